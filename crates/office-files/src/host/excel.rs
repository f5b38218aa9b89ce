//! The records of an Excel workbook stream (MS-XLS 2.1.4).

use crate::Result;
use crate::compound::Compound;
use oshared_primitives::binary;
use std::sync::Arc;

pub(crate) const MAIN_STREAM: &str = "/Workbook";
/// Excel 5 and 95, whose records hold none of the structures that this crate reads.
pub(crate) const OLD_MAIN_STREAM: &str = "/Book";

const FILE_PASS: u16 = 0x002F;
/// `FilePass` follows the first `BOF`, with at most a few empty or short records between.
const FILE_PASS_WITHIN: u64 = 128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) kind: u16,
    /// Of the record's header in the stream.
    pub(crate) offset: usize,
    pub(crate) data: &'a [u8],
}

/// The workbook stream. `None` if this is no Excel 97 or later workbook, or if it is encrypted.
pub(crate) fn workbook(file: &mut Compound) -> Result<Option<Arc<Vec<u8>>>> {
    if !file.has_stream(MAIN_STREAM) || is_encrypted(file) {
        return Ok(None);
    }
    file.read_shared(MAIN_STREAM).map(Some)
}

/// Each record in turn. A record that runs past the end is the last item, as an error.
pub(crate) fn records(
    stream: &[u8],
) -> impl Iterator<Item = oshared_primitives::Result<Record<'_>>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let offset = next;
        let &[kind_low, kind_high, size_low, size_high] = stream.get(offset..)?.first_chunk()?;
        let (kind, size) =
            (u16::from_le_bytes([kind_low, kind_high]), u16::from_le_bytes([size_low, size_high]));
        next += 4 + usize::from(size);
        let data = binary::slice("Excel record", stream, offset as u64 + 4, size.into());
        Some(data.map(|data| Record { kind, offset, data }))
    })
}

pub(crate) fn is_encrypted(file: &mut Compound) -> bool {
    let head = file.read_head(MAIN_STREAM, FILE_PASS_WITHIN);
    let head =
        head.or_else(|_| file.read_head(OLD_MAIN_STREAM, FILE_PASS_WITHIN)).unwrap_or_default();
    // FilePass itself can be longer than the head, so only each header is looked at.
    let ends = records(&head)
        .map_while(|record| record.ok())
        .map(|record| record.offset + 4 + record.data.len());
    ends.take(4).any(|end| head.get(end..end + 2) == Some(&FILE_PASS.to_le_bytes()))
}
