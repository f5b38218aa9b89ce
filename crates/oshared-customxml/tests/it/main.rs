//! Each item against XML laid out by hand, and round trips of generated values.
#![allow(clippy::unwrap_used, clippy::panic)]

mod content_type;
mod content_type_checks;
mod long_properties;
mod round_trip;
mod simple_items;

/// `text` with the one occurrence of `old` replaced.
fn replaced(text: &str, old: &str, new: &str) -> String {
    assert_eq!(text.matches(old).count(), 1, "{old}");
    text.replace(old, new)
}

fn text(bytes: oshared_customxml::Result<Vec<u8>>) -> String {
    String::from_utf8(bytes.unwrap()).unwrap()
}
