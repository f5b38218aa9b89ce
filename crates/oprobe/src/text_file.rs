//! Small files that users name on the command line, in the encodings they save them in.

use crate::failure::{Failure, Result};
use office_files::{CodePage, limits};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = match path == Path::new("-") {
        true => read_under(io::stdin().lock(), limits::STREAM_SIZE),
        false => File::open(path)
            .map_err(Into::into)
            .and_then(|file| read_under(file, limits::STREAM_SIZE)),
    };
    read.map_err(|error| Failure::file(path, error))
}

pub(crate) fn read_under(
    mut reader: impl Read,
    limit: limits::Limit,
) -> office_files::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        // Left to itself, the buffer would double once more for the one byte past the limit.
        let room = bytes.len().max(64 * 1024).min(limit.max + 1 - bytes.len());
        bytes.try_reserve_exact(room).map_err(io::Error::from)?;
        let count = (&mut reader).take(room as u64).read_to_end(&mut bytes)?;
        limit.check("input", bytes.len())?;
        if count < room {
            return Ok(bytes);
        }
    }
}

/// The text of a file in UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let (page, mark) = encoding_of(&bytes);
    page.decode(&bytes[mark..])
        .map_err(|_| Failure::file(path, "the text is neither UTF-8 nor UTF-16; save it as UTF-8"))
}

/// The encoding that the first bytes show, and the length of their byte-order mark.
pub(crate) fn encoding_of(head: &[u8]) -> (CodePage, usize) {
    CodePage::from_byte_order_mark(head).unwrap_or(match head {
        [1..=255, 0, 1..=255, 0, ..] => (CodePage::UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (CodePage::UTF_16BE, 0),
        _ => (CodePage::UTF_8, 0),
    })
}
