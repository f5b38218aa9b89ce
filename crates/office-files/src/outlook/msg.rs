//! The properties of a .msg file's own message (MS-OXMSG 2.1 and 2.4).

use super::UNREADABLE;
use super::object::{self, Object};
use crate::compound::{Compound, Entry};
use crate::{CodePage, Found};
use binrw::BinRead;
use oshared_primitives::binary;
use outlook_store::{Properties, Property};

const FIXED_STREAM: &str = "/__properties_version1.0";
const FIXED_HEADER_SIZE: usize = 32;
const VALUE_PREFIX: &str = "/__substg1.0_";

/// A fixed-length property entry (MS-OXMSG 2.4.2.1).
#[derive(BinRead)]
struct FixedEntry {
    property_type: u16,
    id: u16,
    /// `Value`, after `Flags`.
    #[br(pad_before = 4)]
    value: [u8; 8],
}

/// The id, type and path of a wanted value that has a stream of its own.
fn value_stream(entry: &Entry) -> Option<(u16, u16, String)> {
    let (prefix, tag) = entry.path.split_at_checked(VALUE_PREFIX.len())?;
    let (id, property_type) = tag.split_at_checked(4).filter(|_| tag.len() == 8)?;
    let id = u16::from_str_radix(id, 16).ok().filter(|&id| object::is_wanted(id))?;
    let property_type = u16::from_str_radix(property_type, 16).ok()?;
    (entry.is_stream && prefix.eq_ignore_ascii_case(VALUE_PREFIX))
        .then(|| (id, property_type, entry.path.clone()))
}

pub(super) fn objects(compound: &mut Compound, fallback: Option<CodePage>) -> Found<Object> {
    let mut found = Found::default();
    let mut streams: Vec<_> = compound.entries().iter().filter_map(value_stream).collect();
    if !streams.iter().any(|(id, ..)| object::holds_setting(*id)) {
        return found;
    }
    streams.sort();
    streams.dedup_by_key(|(id, ..)| *id);

    let mut properties = Properties::default();
    let fixed = found.attempt(UNREADABLE, FIXED_STREAM, compound.read(FIXED_STREAM));
    let fixed = fixed.as_ref().and_then(|fixed| fixed.get(FIXED_HEADER_SIZE..)).unwrap_or_default();
    for entry in fixed.chunks_exact(16) {
        if let Ok(FixedEntry { property_type, id, value }) = binary::from_bytes(FIXED_STREAM, entry)
            && matches!(property_type, Property::INTEGER32 | Property::TIME)
            && object::is_wanted(id)
        {
            properties.insert(Property::new(id, property_type, value.into()));
        }
    }
    for (id, property_type, path) in streams {
        if let Some(bytes) = found.attempt(UNREADABLE, &path, compound.read(&path)) {
            properties.insert(Property::new(id, property_type, bytes));
        }
    }

    let mut guess = None;
    let code_page = object::code_page(&properties, fallback, &mut guess);
    let message = Object::message(None, None, properties, code_page);
    if message.is_relevant() {
        found.problems.extend(guess);
        found.items.push(message);
    }
    found
}
