//! The records of a PowerPoint stream (MS-PPT 2.3.1). OfficeArt drawings share their header.

use crate::Result;
use crate::compound::Compound;
use binrw::binread;
use oshared_primitives::binary;
use std::sync::Arc;

pub(crate) const MAIN_STREAM: &str = "/PowerPoint Document";
pub(crate) const CURRENT_USER_STREAM: &str = "/Current User";

pub(crate) const HEADER_SIZE: usize = 8;
/// `CurrentUserAtom.headerToken` of an encrypted file.
const ENCRYPTED_TOKEN: u32 = 0xF3D1_C4DF;

#[binread]
struct Header {
    version_and_instance: u16,
    kind: u16,
    size: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) kind: u16,
    pub(crate) instance: u16,
    /// Whether the header says that `data` is more records.
    pub(crate) is_container: bool,
    pub(crate) data: &'a [u8],
}

/// The document stream. `None` if this is no presentation, or if it is encrypted.
pub(crate) fn document(file: &mut Compound) -> Result<Option<Arc<Vec<u8>>>> {
    if !file.has_stream(MAIN_STREAM) || is_encrypted(file) {
        return Ok(None);
    }
    file.read_shared(MAIN_STREAM).map(Some)
}

/// The records of one level. A record that runs past the end is the last item, as an error.
pub(crate) fn records(
    bytes: &[u8],
) -> impl Iterator<Item = oshared_primitives::Result<Record<'_>>> {
    let mut next = 0usize;
    std::iter::from_fn(move || {
        let header: Header =
            binary::from_bytes("record", bytes.get(next..)?.get(..HEADER_SIZE)?).ok()?;
        let start = next + HEADER_SIZE;
        next = start.saturating_add(header.size as usize);
        Some(binary::slice("record", bytes, start as u64, header.size.into()).map(|data| Record {
            kind: header.kind,
            instance: header.version_and_instance >> 4,
            is_container: header.version_and_instance & 0xF == 0xF,
            data,
        }))
    })
}

pub(crate) fn is_encrypted(file: &mut Compound) -> bool {
    let head = file.read_head(CURRENT_USER_STREAM, 16).unwrap_or_default();
    head.get(12..) == Some(&ENCRYPTED_TOKEN.to_le_bytes())
}
