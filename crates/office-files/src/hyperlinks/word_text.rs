//! The text of a binary Word document, and as much of its formatting as leads to a field's data.

use crate::compound::Compound;
use crate::host::word::{Fib, MAIN_STREAM};
use crate::{CodePage, Result};
use oshared_primitives::{Error, binary, limits};
use std::sync::LazyLock;

const CHARACTER_PAGES: usize = 12;
const PIECE_TABLE: usize = 33;
const PAGE_SIZE: usize = 512;
const COMPRESSED: u32 = 1 << 30;
const SPRM_IS_DATA: u16 = 0x0806;
const SPRM_LOCATION: u16 = 0x6A03;

/// `ccpText` and the counts after it in `FibRgLw97` (MS-DOC 2.5.4).
const STORY_LENGTHS: u64 = 0x4C;
const STORIES: [&str; 8] = [
    "main",
    "footnotes",
    "headers",
    "macros",
    "comments",
    "endnotes",
    "text_boxes",
    "header_text_boxes",
];

/// What each byte of compressed text stands for (MS-DOC 2.9.73).
static COMPRESSED_UNITS: LazyLock<Vec<u16>> = LazyLock::new(|| {
    CodePage::WINDOWS_1252.decode_lossy(&(0..=u8::MAX).collect::<Vec<_>>()).encode_utf16().collect()
});

/// A run of text that is stored in one piece (MS-DOC 2.9.177).
struct Piece {
    start: usize,
    length: usize,
    offset: usize,
    unit_size: usize,
}

pub(super) struct Text {
    /// All stories, one after another.
    pub(super) units: Vec<u16>,
    pieces: Vec<Piece>,
    /// For each page of character formatting: the offset of the first text in it, and its own.
    pages: Vec<(usize, usize)>,
    /// The main stream, up to the last piece or page. Pictures come after those.
    stream: Vec<u8>,
    story_lengths: [u32; 8],
}

impl Text {
    pub(super) fn read(file: &mut Compound, fib: &Fib) -> Result<Self> {
        let mut pieces = pieces(&fib.table(file, PIECE_TABLE)?.unwrap_or_default())?;
        let pages = pages(&fib.table(file, CHARACTER_PAGES)?.unwrap_or_default());
        let ends = pieces
            .iter()
            .map(|piece| piece.offset.saturating_add(piece.length.saturating_mul(piece.unit_size)));
        let end =
            ends.chain(pages.iter().map(|(_, page)| page + PAGE_SIZE)).max().unwrap_or(0) as u64;
        let end = end.min(file.stream_len(MAIN_STREAM)?);
        let stream = file.read_range(MAIN_STREAM, 0, end)?;
        let mut units = Vec::new();
        for piece in &mut pieces {
            let stored = stream
                .get(piece.offset..)
                .unwrap_or_default()
                .chunks_exact(piece.unit_size)
                .take(piece.length);
            // Pieces may share their text.
            limits::STREAM_SIZE.check("document text", 2 * (units.len() + stored.len()))?;
            piece.start = units.len();
            let table = COMPRESSED_UNITS.as_slice();
            units.extend(stored.map(|unit| match *unit {
                [low, high] => u16::from_le_bytes([low, high]),
                [byte] => table.get(usize::from(byte)).copied().unwrap_or_default(),
                _ => 0,
            }));
        }
        let story_lengths =
            binary::from_bytes("Fib", binary::slice("Fib", &stream, STORY_LENGTHS, 32)?)?;
        Ok(Self { units, pieces, pages, stream, story_lengths })
    }

    /// Whether the piece table names text that the stream does not hold.
    pub(super) fn is_cut_short(&self) -> bool {
        self.pieces.iter().map(|piece| piece.length as u64).sum::<u64>() > self.units.len() as u64
    }

    /// The story that holds the character at `index`, and its position there.
    pub(super) fn story(&self, index: usize) -> Option<(&'static str, u32)> {
        let mut position = u32::try_from(index).ok()?;
        for (story, length) in STORIES.into_iter().zip(self.story_lengths) {
            match position.checked_sub(length) {
                Some(later) => position = later,
                None => return Some((story, position)),
            }
        }
        None
    }

    /// The offset in the `Data` stream that the character at `index` points to, unless it is a picture.
    pub(super) fn data_offset(&self, index: usize) -> Option<u32> {
        let (mut sprms, mut is_data, mut location) = (self.formatting(index)?, false, None);
        while let Some((&opcode, rest)) = sprms.split_first_chunk() {
            let opcode = u16::from_le_bytes(opcode);
            // MS-DOC 2.2.5.1: the top three bits give the operand's size.
            let size = match opcode >> 13 {
                0 | 1 => 1,
                3 => 4,
                6 => 1 + rest.first().map_or(0, |&size| usize::from(size)),
                7 => 3,
                _ => 2,
            };
            let Some((operand, rest)) = rest.split_at_checked(size) else { break };
            match opcode {
                SPRM_IS_DATA => is_data = operand.first().is_some_and(|value| value & 1 == 1),
                SPRM_LOCATION => location = operand.first_chunk().copied().map(u32::from_le_bytes),
                _ => {}
            }
            sprms = rest;
        }
        location.filter(|_| is_data)
    }

    /// The modifiers of the character at `index`, from its `ChpxFkp` (MS-DOC 2.9.33).
    fn formatting(&self, index: usize) -> Option<&[u8]> {
        let piece = self
            .pieces
            .get(self.pieces.partition_point(|piece| piece.start <= index).checked_sub(1)?)?;
        let offset = piece.offset + (index - piece.start) * piece.unit_size;
        let &(_, page) = self
            .pages
            .get(self.pages.partition_point(|&(first, _)| first <= offset).checked_sub(1)?)?;
        let page = self.stream.get(page..)?.get(..PAGE_SIZE)?;
        let runs = usize::from(*page.last()?);
        let (bounds, starts) = page.split_at_checked(4 * (runs + 1))?;
        let run = words(bounds).position(|bound| bound as usize > offset)?.checked_sub(1)?;
        let start = 2 * usize::from(*starts.get(run).filter(|&&start| start != 0)?);
        let (&size, rest) = page.get(start..)?.split_first()?;
        rest.get(..size.into())
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes)
}

/// The positions and the data of a PLC (MS-DOC 2.2.2) whose items have `size` bytes.
fn split_plc(plc: &[u8], size: usize) -> (&[u8], &[u8]) {
    plc.split_at_checked(4 + 4 * (plc.len().saturating_sub(4) / (4 + size))).unwrap_or_default()
}

/// `PlcBteChpx` (MS-DOC 2.8.5).
fn pages(plc: &[u8]) -> Vec<(usize, usize)> {
    let (firsts, numbers) = split_plc(plc, 4);
    let page =
        |(first, number): (u32, u32)| (first as usize, (number & 0x3F_FFFF) as usize * PAGE_SIZE);
    words(firsts).zip(words(numbers)).map(page).collect()
}

/// `Clx` (MS-DOC 2.9.38): formatting blocks, then the piece table.
fn pieces(mut clx: &[u8]) -> oshared_primitives::Result<Vec<Piece>> {
    while let [1, low, high, rest @ ..] = clx {
        clx = rest.get(u16::from_le_bytes([*low, *high]).into()..).unwrap_or_default();
    }
    let &[2, a, b, c, d, ..] = clx else {
        return Err(Error::malformed("Clx", "it has no piece table"));
    };
    let (positions, descriptors) =
        split_plc(binary::slice("Clx", clx, 5, u32::from_le_bytes([a, b, c, d]).into())?, 8);
    let lengths = words(positions)
        .zip(words(positions).skip(1))
        .map(|(start, end)| end.saturating_sub(start) as usize);
    let piece = |(length, &[_, _, a, b, c, d, _, _]): (usize, &[u8; 8])| {
        let stored = u32::from_le_bytes([a, b, c, d]);
        let offset = (stored & (COMPRESSED - 1)) as usize;
        let (offset, unit_size) =
            if stored & COMPRESSED == 0 { (offset, 2) } else { (offset / 2, 1) };
        Piece { start: 0, length, offset, unit_size }
    };
    Ok(lengths.zip(descriptors.as_chunks().0).map(piece).collect())
}
