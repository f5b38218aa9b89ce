//! JSON output, and the pieces that several reports share.

use office_files::Severity;
use oshared_primitives::hex;
use schemars::JsonSchema;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::path::Path;

/// Escapes the characters that JSON allows raw but a terminal would act on.
fn inert(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c >= '\u{7F}' && super::is_active(c) {
            true => escaped += &format!("\\u{:04x}", u32::from(c)),
            false => escaped.push(c),
        }
    }
    escaped
}

/// `value` on one line, with its line end.
pub(crate) fn line(value: &impl Serialize) -> Vec<u8> {
    let mut out = Vec::with_capacity(8192);
    if let Err(error) = serde_json::to_writer(&mut out, value) {
        unreachable!("a report has only string keys, and a Vec takes any write: {error}");
    }
    // In UTF-8, each of those characters starts with one of these bytes.
    if memchr::memchr3(0x7F, 0xC2, 0xE2, &out).is_some() {
        out = inert(&String::from_utf8_lossy(&out)).into_bytes();
    }
    out.push(b'\n');
    out
}

/// `value` indented, with a line end.
pub(crate) fn pretty(value: &impl Serialize) -> serde_json::Result<String> {
    Ok(inert(&serde_json::to_string_pretty(value)?) + "\n")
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
        assert_eq!(pretty(&text).unwrap().as_bytes(), line(&text));
    }
}
