//! JSON output, and the pieces that several reports share.

use office_files::Severity;
use oshared_primitives::hex;
use schemars::JsonSchema;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::io;
use std::path::Path;

/// The length of `\u0000`.
const ESCAPE_SIZE: usize = 6;

/// The characters that JSON allows raw but a terminal would act on, by offset.
fn active(json: &[u8]) -> impl Iterator<Item = (usize, char)> {
    // In UTF-8, each of those characters starts with one of these bytes, and has at most three.
    memchr::memchr3_iter(0x7F, 0xC2, 0xE2, json).filter_map(|start| {
        let bytes = &json[start..json.len().min(start + 3)];
        let first = bytes.utf8_chunks().next()?.valid().chars().next()?;
        super::is_active(first).then_some((start, first))
    })
}

/// `json` with a line end and its [`active`] characters escaped, unless that is over `max` bytes.
fn finish(mut json: Vec<u8>, max: usize) -> Option<Vec<u8>> {
    json.push(b'\n');
    let fitting = |size: usize| (size <= max).then_some(size);
    let size = active(&json).try_fold(fitting(json.len())?, |size, (_, c)| {
        fitting(size + ESCAPE_SIZE - c.len_utf8())
    })?;
    if size == json.len() {
        return Some(json);
    }
    json.shrink_to_fit();
    let (mut escaped, mut copied) = (Vec::with_capacity(size), 0);
    for (start, c) in active(&json) {
        escaped.extend(&json[copied..start]);
        escaped.extend(format!("\\u{:04x}", u32::from(c)).bytes());
        copied = start + c.len_utf8();
    }
    escaped.extend(&json[copied..]);
    Some(escaped)
}

/// A buffer that refuses to grow past `max` bytes.
struct Bounded {
    bytes: Vec<u8>,
    max: usize,
}

impl io::Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.bytes.len() + bytes.len() > self.max {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `value` on one line, with its line end, unless that is over `max` bytes.
pub(crate) fn line_within(value: &impl Serialize, max: usize) -> Option<Vec<u8>> {
    let mut out = Bounded { bytes: Vec::with_capacity(8192), max };
    match serde_json::to_writer(&mut out, value) {
        Ok(()) => finish(out.bytes, max),
        Err(error) if error.is_io() => None,
        Err(error) => unreachable!("a report has only string keys: {error}"),
    }
}

/// `value` on one line, with its line end.
pub(crate) fn line(value: &impl Serialize) -> Vec<u8> {
    line_within(value, usize::MAX).unwrap_or_default()
}

/// `value` indented, with a line end.
pub(crate) fn pretty(value: &impl Serialize) -> serde_json::Result<Vec<u8>> {
    Ok(finish(serde_json::to_vec_pretty(value)?, usize::MAX).unwrap_or_default())
}

/// The keys that open every report on a file.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Subject<'a> {
    /// The path as given.
    pub(crate) path: Cow<'a, str>,
    /// The path's bytes in hex, only where it is not Unicode.
    #[serde(skip_serializing_if = "Option::is_none")]
    path_bytes: Option<String>,
    /// The format or the structure's kind; null if the file could not be opened.
    format: Option<&'static str>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(path: &'a Path, format: Option<office_files::Format>) -> Self {
        let path_bytes =
            path.to_str().is_none().then(|| hex::encode(path.as_os_str().as_encoded_bytes()));
        Self {
            path: path.to_string_lossy(),
            path_bytes,
            format: format.map(office_files::Format::as_str),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "Severity")]
pub(crate) enum Level {
    Warning,
    Error,
}

impl From<Severity> for Level {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Warning => Self::Warning,
            Severity::Error => Self::Error,
        }
    }
}

/// What could not be read, and why.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Problem {
    pub(crate) severity: Level,
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

impl From<office_files::Problem> for Problem {
    fn from(problem: office_files::Problem) -> Self {
        Self { severity: problem.severity.into(), code: problem.code, message: problem.message }
    }
}

/// Bytes that are too many to print.
#[derive(Debug, Serialize, JsonSchema)]
pub(crate) struct Blob {
    pub(crate) size: usize,
    pub(crate) sha256: String,
}

impl Blob {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self { size: bytes.len(), sha256: hex::encode(&Sha256::digest(bytes)) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_control_character_is_raw() {
        let text = "é\x1b\x7f\u{9b}\u{202e}";
        assert_eq!(line(&text), "\"é\\u001b\\u007f\\u009b\\u202e\"\n".as_bytes());
        assert_eq!(pretty(&text).unwrap(), line(&text));
    }

    #[test]
    fn escapes_count_towards_the_size() {
        for text in ["abcdef", "\x01", "\x7f", "\u{202e}"] {
            assert_eq!(line_within(&text, 9).unwrap().len(), 9);
            assert_eq!(line_within(&text, 8), None);
            assert_eq!(line_within(&text, 3), None);
        }
    }

    #[test]
    fn characters_with_the_same_first_byte_stay_raw() {
        assert_eq!(line(&"©\u{85}€\u{2028}—"), "\"©\\u0085€\\u2028—\"\n".as_bytes());
    }
}
