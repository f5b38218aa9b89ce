//! The `PROJECT` stream (MS-OVBA 2.3.1): `key=value` lines, then sections.

use crate::lines::lines;
use oshared_primitives::{Error, Result};

pub(crate) const STRUCTURE: &str = "PROJECT stream";
pub(crate) const HOST_EXTENDERS: &str = "Host Extender Info";

pub(crate) struct Property<'a> {
    pub(crate) key: &'a [u8],
    /// Without its enclosing quotes.
    pub(crate) value: &'a [u8],
}

impl Property<'_> {
    /// Matched loosely, so that no spelling hides a form from a signature.
    pub(crate) fn names_a_form(&self) -> bool {
        self.key.trim_ascii().eq_ignore_ascii_case(b"BaseClass")
    }
}

/// The properties before the first section.
pub(crate) fn properties(stream: &[u8]) -> impl Iterator<Item = Result<Property<'_>>> {
    let numbered = (1u64..).zip(lines(stream).take_while(|line| section_name(line).is_none()));
    numbered.filter(|(_, line)| !line.trim_ascii().is_empty()).map(|(number, line)| {
        let mut halves = line.splitn(2, |&byte| byte == b'=');
        match (halves.next(), halves.next()) {
            (Some(key), Some([b'"', value @ .., b'"'] | value)) => Ok(Property { key, value }),
            _ => Err(Error::malformed(STRUCTURE, format!("line {number} is not key=value"))),
        }
    })
}

/// The name of the host extender section, then its lines.
pub(crate) fn host_extenders(stream: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut inside = false;
    lines(stream).filter_map(move |line| {
        let name = section_name(line);
        if let Some(name) = name {
            inside = name.eq_ignore_ascii_case(HOST_EXTENDERS.as_bytes());
        }
        inside.then_some(name.unwrap_or(line))
    })
}

fn section_name(line: &[u8]) -> Option<&[u8]> {
    line.trim_ascii().strip_prefix(b"[")?.strip_suffix(b"]")
}

/// Obscures a protection setting as the keys `CMG`, `DPB` and `GC` hold it (MS-OVBA 2.4.3).
pub(crate) fn obscure(project_id: &str, data: &[u8]) -> String {
    // With these two bits of the seed clear, no filler comes before the length.
    const SEED: u8 = !0b110;
    const VERSION: u8 = 2;
    let key = project_id.bytes().fold(0, u8::wrapping_add);
    let mut out = vec![SEED, SEED ^ VERSION, SEED ^ key];
    let (mut plain_before, mut before, mut before_that) = (key, SEED ^ key, SEED ^ VERSION);
    for &plain in data.len().to_le_bytes().iter().take(4).chain(data) {
        let obscured = plain ^ before_that.wrapping_add(plain_before);
        (plain_before, before, before_that) = (plain, obscured, before);
        out.push(obscured);
    }
    oshared_primitives::hex::encode(&out).to_ascii_uppercase()
}
