//! The header, allocation table and directory as they are stored, for the views that `cfb` is given.

use crate::source::Reader;
use binrw::binrw;
use oshared_primitives::binary;
use std::collections::HashSet;
use std::io::{Read, Seek, SeekFrom};

/// No entry, or a free sector.
pub(super) const NONE: u32 = u32::MAX;
pub(super) const END_OF_CHAIN: u32 = 0xFFFF_FFFE;
pub(super) const LAST_REGULAR_SECTOR: u32 = 0xFFFF_FFFA;
pub(super) const ENTRY_SIZE: usize = 128;
pub(super) const STORAGE: u8 = 1;
pub(super) const STREAM: u8 = 2;
pub(super) const ROOT: u8 = 5;
const HEADER_SIZE: usize = 512;

/// MS-CFB 2.2
#[binrw]
pub(super) struct Header {
    signature_to_minor_version: [u8; 26],
    pub major_version: u16,
    pub byte_order: u16,
    pub sector_shift: u16,
    mini_sector_shift_to_table_count: [u8; 16],
    pub first_directory_sector: u32,
    transaction_and_cutoff: [u8; 8],
    pub first_mini_table_sector: u32,
    mini_table_count: u32,
    first_index_sector: u32,
    index_sector_count: u32,
    table_sectors: [u8; 436],
}

/// MS-CFB 2.6.1
#[binrw]
#[derive(Clone)]
pub(super) struct DirectoryEntry {
    pub name: [u16; 32],
    pub name_size: u16,
    pub object_type: u8,
    pub color: u8,
    pub left: u32,
    pub right: u32,
    pub child: u32,
    pub clsid_to_times: [u8; 36],
    pub start_sector: u32,
    pub size: u32,
    pub size_high: u32,
}

impl DirectoryEntry {
    pub(super) const UNUSED: Self = Self {
        name: [0; 32],
        name_size: 0,
        object_type: 0,
        color: 0,
        left: NONE,
        right: NONE,
        child: NONE,
        clsid_to_times: [0; 36],
        start_sector: 0,
        size: 0,
        size_high: 0,
    };

    /// The name, if its length field is possible and it is UTF-16.
    pub(super) fn name(&self) -> Option<String> {
        let units = self.name.get(..usize::from(self.name_size / 2))?;
        String::from_utf16(units.split_last().map_or(units, |(_nul, name)| name)).ok()
    }

    pub(super) fn rename(&mut self, name: &str) {
        (self.name, self.name_size) = ([0; 32], 2);
        for (slot, unit) in self.name[..31].iter_mut().zip(name.encode_utf16()) {
            *slot = unit;
            self.name_size += 2;
        }
    }
}

/// The DIFAT (MS-CFB 2.5).
pub(super) struct TableIndex {
    /// The sectors of the allocation table, in order. Unused places are [`NONE`].
    pub table_sectors: Vec<u32>,
    pub own_sectors: Vec<u32>,
}

/// The sectors of a file. `None` from a method means that they are missing or make no sense.
pub(super) struct Sectors<'a> {
    reader: &'a mut Reader,
    shift: u16,
}

impl<'a> Sectors<'a> {
    pub(super) fn open(reader: &'a mut Reader) -> Option<(Header, Self)> {
        let header: Header = binary::from_bytes("header", &read(reader, 0, HEADER_SIZE)?).ok()?;
        let shift = header.sector_shift;
        matches!(shift, 9 | 12).then_some((header, Self { reader, shift }))
    }

    pub(super) fn size(&self) -> usize {
        1 << self.shift
    }

    /// How many the file holds whole.
    pub(super) fn count(&self) -> usize {
        let with_header = self.reader.source().len >> self.shift;
        usize::try_from(with_header.saturating_sub(1)).unwrap_or(usize::MAX)
    }

    pub(super) fn offset(&self, sector: u32) -> u64 {
        (u64::from(sector) + 1) << self.shift
    }

    pub(super) fn read(&mut self, sector: u32) -> Option<Vec<u8>> {
        let (offset, size) = (self.offset(sector), self.size());
        read(self.reader, offset, size)
    }

    pub(super) fn table_index(&mut self, header: &Header) -> Option<TableIndex> {
        let (mut table_sectors, mut seen) =
            (numbers(&header.table_sectors).collect::<Vec<_>>(), HashSet::new());
        let mut next = header.first_index_sector;
        while next <= LAST_REGULAR_SECTOR && seen.insert(next) {
            table_sectors.extend(numbers(&self.read(next)?));
            next = table_sectors.pop()?;
        }
        Some(TableIndex { table_sectors, own_sectors: seen.into_iter().collect() })
    }

    pub(super) fn entries(&mut self, directory: &[u32]) -> Option<Vec<DirectoryEntry>> {
        let mut entries = Vec::new();
        for &sector in directory {
            for entry in self.read(sector)?.chunks(ENTRY_SIZE) {
                entries.push(binary::from_bytes("directory entry", entry).ok()?);
            }
        }
        Some(entries)
    }
}

/// `length` bytes, filled out with zeros where the last sector is short.
fn read(reader: &mut Reader, offset: u64, length: usize) -> Option<Vec<u8>> {
    let present = reader.source().len.checked_sub(offset).filter(|&left| left > 0)?;
    let mut bytes = vec![0; length];
    let present = usize::try_from(present).map_or(length, |present| present.min(length));
    reader.seek(SeekFrom::Start(offset)).ok()?;
    reader.read_exact(&mut bytes[..present]).ok()?;
    Some(bytes)
}

pub(super) fn numbers(sector: &[u8]) -> impl Iterator<Item = u32> {
    sector.as_chunks().0.iter().copied().map(u32::from_le_bytes)
}
