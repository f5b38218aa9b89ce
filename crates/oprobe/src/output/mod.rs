//! The three forms of output. In each, a file's text stays text.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod page;
pub(crate) mod words;

pub(crate) use words::counted;

use crate::failure::{Failure, Result};
use std::borrow::Cow;
use std::io::{self, Write};

/// Whether a terminal would act on `c`, or reorder the line for it, in place of showing it.
fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with each character that a terminal would act on spelt out.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_active) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_active(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped.into()
}

/// One line on standard error.
pub(crate) fn message(text: &str) {
    // With standard error closed, there is nowhere left to say so.
    let _ = io::stderr().write_all(format!("oprobe: {}\n", printable(text)).as_bytes());
}

/// Writes to standard output, for a command that has one result.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Result {
    let mut out = io::stdout().lock();
    out.write_all(bytes.as_ref()).and_then(|()| out.flush()).map_err(Failure::stdout)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_direction_overrides_are_spelt_out() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}\u{202e}é"), r"a\u{1b}[2J\n\u{9b}\u{202e}é");
    }
}
