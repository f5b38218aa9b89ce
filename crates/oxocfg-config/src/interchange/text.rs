//! Files as people save them: their encoding and their format.

use super::Converted;
use office_codepage::CodePage;
use oshared_primitives::{Error, Result, limits::IMPORT_SIZE};

const STRUCTURE: &str = "text";

/// The formats that settings come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CSV, with any of the usual separators.
    Csv,
    /// Microsoft Graph's JSON.
    Graph,
    /// Outlook's own XML.
    Xml,
}

impl Format {
    /// Tells a file by its first characters, in any encoding. What is neither XML nor JSON is CSV.
    pub fn detect(bytes: &[u8]) -> Self {
        // Dropping all but visible ASCII disposes of byte-order marks and of UTF-16 alike.
        let mut marks = bytes.iter().copied().filter(u8::is_ascii_graphic);
        match (marks.next(), marks.next()) {
            (Some(b'<'), _) => Self::Xml,
            (Some(b'{'), _) | (Some(b'['), Some(b'{' | b']')) => Self::Graph,
            _ => Self::Csv,
        }
    }
}

/// Decodes CSV or JSON as editors, spreadsheets and shells save it.
///
/// A byte-order mark decides, and UTF-16 is recognised without one. Other bytes are in
/// `code_page`. With none given they are UTF-8 if they can be; or else Windows-1252, with a note,
/// but only if that gives likely Western text.
///
/// # Errors
/// The bytes are empty, past the size limit, not text, or need a `code_page`. The last is an
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported).
pub fn decode_text(bytes: &[u8], code_page: Option<CodePage>) -> Result<Converted<String>> {
    IMPORT_SIZE.check(STRUCTURE, bytes.len())?;
    if bytes.is_empty() {
        return Err(Error::malformed(STRUCTURE, "the file is empty"));
    }
    let mut notes = Vec::new();
    let zeros_at =
        |parity| bytes.iter().skip(parity).step_by(2).take(256).filter(|byte| **byte == 0).count();
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(Error::malformed(
                STRUCTURE,
                "this is a workbook or another binary file; save it as CSV",
            ));
        }
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        _ if let Some((page, _)) = CodePage::from_byte_order_mark(bytes) => page.decode(bytes)?,
        _ if zeros_at(1) > 2 * zeros_at(0) + 2 => CodePage::UTF_16LE.decode(bytes)?,
        _ if zeros_at(0) > 2 * zeros_at(1) + 2 => CodePage::UTF_16BE.decode(bytes)?,
        _ => match (std::str::from_utf8(bytes), code_page) {
            (_, Some(page)) => page.decode(bytes)?,
            (Ok(text), None) => text.to_owned(),
            (Err(_), None) if bytes.contains(&0) => return Err(binary()),
            (Err(_), None) => {
                notes.push("the file is not UTF-8, and was read as Windows-1252".into());
                western(bytes)?
            }
        },
    };
    // DOS tools end a file with Ctrl+Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\x1A']);
    if text.contains('\0') {
        return Err(binary());
    }
    Ok(Converted { value: text.to_owned(), notes })
}

fn binary() -> Error {
    Error::malformed(STRUCTURE, "the file has NUL bytes, so it is not CSV or JSON")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|bytes| char::from_u32(unit(*bytes))).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::malformed(STRUCTURE, "the file is not valid UTF-32"))
}

fn western(bytes: &[u8]) -> Result<String> {
    let text = CodePage::WINDOWS_1252.decode_lossy(bytes);
    match text.lines().position(|line| !looks_western(line)) {
        None => Ok(text),
        Some(index) => {
            let cause =
                format!("line {} is neither UTF-8 nor likely to be Windows-1252", index + 1);
            Err(Error::unsupported(STRUCTURE, cause))
        }
    }
}

/// Other code pages, read as 1252, give runs of accents, and symbols or capitals inside words.
fn looks_western(line: &str) -> bool {
    let line: Vec<char> = [' '].into_iter().chain(line.chars()).chain([' ']).collect();
    line.array_windows().all(|&[before, this, after]: &[char; 3]| {
        let is_run = !before.is_ascii() && !after.is_ascii();
        let is_symbol = !this.is_alphabetic() && !"’´–—·…\u{A0}\u{AD}".contains(this);
        let is_odd = this.is_control()
            || "\u{FFFD}‚ƒˆ‡¤¦¨¬¯¸".contains(this)
            || (this.is_uppercase() && before.is_lowercase())
            || (is_symbol && before.is_alphabetic() && after.is_alphabetic());
        this.is_ascii() || !(is_run || is_odd)
    })
}
