//! Lays out streams by hand, without the writer that is under test.

use oleps_props::{Guid, PropertySet, PropertySetStream, fmtid};
use test_support::{hex, utf16};

pub const SUMMARY: Guid = fmtid::SUMMARY;
pub const DOCUMENT: Guid = fmtid::DOCUMENT_SUMMARY;
pub const CUSTOM: Guid = fmtid::CUSTOM;
pub const PRIVATE: Guid = Guid::from_u128(0x1234);

/// Where the set starts in a stream that has one.
pub const SET: usize = 48;

pub fn word(number: usize) -> Vec<u8> {
    u32::try_from(number).unwrap().to_le_bytes().to_vec()
}

pub fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

pub fn counted(bytes: &[u8]) -> Vec<u8> {
    [&word(bytes.len()), bytes].concat()
}

pub fn page(number: u16) -> (u32, Vec<u8>) {
    (1, [word(2), word(number.into())].concat())
}

pub fn i4(number: i32) -> Vec<u8> {
    [word(3), number.to_le_bytes().to_vec()].concat()
}

/// A VT_LPSTR with exactly these characters, padded.
pub fn lpstr(characters: &[u8]) -> Vec<u8> {
    padded([word(0x1E), counted(characters)].concat())
}

pub fn lpwstr(text: &str) -> Vec<u8> {
    let characters = utf16(&format!("{text}\0"));
    padded([word(0x1F), word(characters.len() / 2), characters].concat())
}

pub fn blob(bytes: &[u8]) -> Vec<u8> {
    padded([word(0x41), counted(bytes)].concat())
}

/// An 8-bit dictionary, padded.
pub fn names(entries: &[(u32, &[u8])]) -> (u32, Vec<u8>) {
    let each = entries.iter().flat_map(|(id, name)| [word(*id as usize), counted(name)].concat());
    (0, padded(word(entries.len()).into_iter().chain(each).collect()))
}

/// A set whose values follow one another exactly as given.
pub fn set(properties: &[(u32, Vec<u8>)]) -> Vec<u8> {
    let (mut table, mut values) = (Vec::new(), Vec::new());
    for (id, value) in properties {
        table.extend([word(*id as usize), word(8 + 8 * properties.len() + values.len())].concat());
        values.extend(value);
    }
    [word(8 + table.len() + values.len()), word(properties.len()), table, values].concat()
}

pub fn stream_of(sets: &[(Guid, Vec<u8>)]) -> Vec<u8> {
    let mut header = [hex("feff 0000 0600 0200"), vec![0; 16], word(sets.len())].concat();
    let mut body = Vec::new();
    for (fmtid, set) in sets {
        header
            .extend([fmtid.to_bytes().to_vec(), word(28 + 20 * sets.len() + body.len())].concat());
        body.extend(set);
    }
    [header, body].concat()
}

pub fn stream(fmtid: Guid, properties: &[(u32, Vec<u8>)]) -> Vec<u8> {
    stream_of(&[(fmtid, set(properties))])
}

/// A document summary stream whose custom set has these properties.
pub fn custom(properties: &[(u32, Vec<u8>)]) -> Vec<u8> {
    stream_of(&[(DOCUMENT, set(&[page(1252)])), (CUSTOM, set(properties))])
}

pub fn patched(mut bytes: Vec<u8>, offset: usize, patch: &[u8]) -> Vec<u8> {
    bytes[offset..offset + patch.len()].copy_from_slice(patch);
    bytes
}

/// Reads a stream, and requires it to come back byte for byte.
#[track_caller]
pub fn read(bytes: &[u8]) -> PropertySetStream {
    let stream = PropertySetStream::from_bytes(bytes).unwrap();
    assert_eq!(stream.to_bytes().unwrap(), bytes);
    stream
}

#[track_caller]
pub fn last_set(bytes: &[u8]) -> PropertySet {
    read(bytes).into_sets().pop().unwrap()
}

#[track_caller]
pub fn findings(bytes: &[u8]) -> Vec<&'static str> {
    test_support::codes(&read(bytes).check())
}

/// Each entry as `name=value`, or `id=value` if it has no name.
pub fn listing(set: &PropertySet) -> Vec<String> {
    let name = |entry: &oleps_props::Entry<'_>| entry.name.map_or(entry.id.to_string(), Into::into);
    set.entries().map(|entry| format!("{}={}", name(&entry), entry.value)).collect()
}

pub fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}
