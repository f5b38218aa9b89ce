//! Tests on bytes laid out from MS-OSHARED 2.3.7.
#![allow(clippy::unwrap_used)]

mod checks;
#[cfg(feature = "serde")]
mod json;
mod layout;
mod round_trip;

use test_support::{hex, utf16};

const URL: &str = "e0c9ea79 f9ba ce11 8c82 00aa004ba90b";
const FILE: &str = "03030000 0000 0000 c000 000000000046";
const ITEM: &str = "04030000 0000 0000 c000 000000000046";
const ANTI: &str = "05030000 0000 0000 c000 000000000046";
const COMPOSITE: &str = "09030000 0000 0000 c000 000000000046";
const SERIAL: &str = "795881f4 3b1d 7f48 af2c 825dc4852763";
const RESERVED: &str = "00000000000000000000000000000000 00000000";

/// Hex digits, with `<text>` standing for UTF-16 and `[text]` for ASCII.
fn bytes(layout: &str) -> Vec<u8> {
    let piece = |piece: &str| match piece.split_at(piece.len().saturating_sub(1)) {
        (text, ">") => utf16(text),
        (text, "]") => text.as_bytes().to_vec(),
        (digits, "<" | "[") => hex(digits),
        _ => hex(piece),
    };
    layout.split_inclusive(['<', '>', '[', ']']).flat_map(piece).collect()
}

/// Reads `layout`, and holds the writer against the same bytes.
fn read(layout: &str) -> oshared_hyperlinks::Hyperlink {
    let link = oshared_hyperlinks::Hyperlink::from_bytes(&bytes(layout)).unwrap();
    assert_eq!(link.to_bytes().unwrap(), bytes(layout));
    link
}
