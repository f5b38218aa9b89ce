//! A patched view of a compound file that `cfb` refuses but Office opens. The file is not changed.

use crate::Problem;
use crate::source::{ReadAt, Source};
use binrw::binrw;
use oshared_primitives::binary;
use std::collections::{BTreeMap, HashSet};
use std::io;

const NONE: u32 = u32::MAX;
const LAST_REGULAR_SECTOR: u32 = 0xFFFF_FFFA;
const ENTRY_SIZE: usize = 128;
const MINI_SECTOR: u32 = 64;
const STORAGE: u8 = 1;
const STREAM: u8 = 2;
const ROOT: u8 = 5;
const BLACK: u8 = 1;

/// MS-CFB 2.2
#[binrw]
struct Header {
    signature_to_minor_version: [u8; 26],
    major_version: u16,
    byte_order: u16,
    sector_shift: u16,
    mini_sector_shift_to_table_count: [u8; 16],
    first_directory_sector: u32,
    transaction_to_mini_table_count: [u8; 16],
    first_index_sector: u32,
    index_sector_count: u32,
    table_sectors: [u32; 109],
}

/// MS-CFB 2.6.1
#[binrw]
#[derive(Clone)]
struct DirectoryEntry {
    name: [u16; 32],
    name_size: u16,
    object_type: u8,
    color: u8,
    left: u32,
    right: u32,
    child: u32,
    clsid_to_start_sector: [u8; 40],
    size: u32,
    size_high: u32,
}

impl DirectoryEntry {
    const UNUSED: Self = Self {
        name: [0; 32],
        name_size: 0,
        object_type: 0,
        color: 0,
        left: NONE,
        right: NONE,
        child: NONE,
        clsid_to_start_sector: [0; 40],
        size: 0,
        size_high: 0,
    };

    /// The name, if its length field is possible and it is UTF-16.
    fn name(&self) -> Option<String> {
        let units = self.name.get(..usize::from(self.name_size / 2))?;
        String::from_utf16(units.split_last().map_or(units, |(_nul, name)| name)).ok()
    }

    fn rename(&mut self, name: &str) {
        (self.name, self.name_size) = ([0; 32], 2);
        for (slot, unit) in self.name[..31].iter_mut().zip(name.encode_utf16()) {
            *slot = unit;
            self.name_size += 2;
        }
    }
}

/// Whether `cfb`, which finds entries by path, can reach one of this name.
pub(super) fn is_addressable(name: &str) -> bool {
    !matches!(name, "" | "." | "..") && !name.contains(['/', '\\', ':', '!'])
}

/// The patched view, and what to tell the user. `None` if the directory cannot be found.
pub(super) fn repair(source: &Source) -> Option<(Source, Problem)> {
    let mut header: Header = binary::from_bytes("header", &read(source, 0, 512)?).ok()?;
    header.byte_order = 0xFFFE;
    header.major_version = match header.sector_shift {
        9 => 3,
        12 => 4,
        _ => return None,
    };
    let sector_size = 1usize << header.sector_shift;
    let offset_of = |sector: u32| (u64::from(sector) + 1) << header.sector_shift;
    let sector = |number: u32| read(source, offset_of(number), sector_size);

    let directory = directory_sectors(&header, sector_size, sector)?;
    let mut stored = Vec::new();
    for &number in &directory {
        for entry in sector(number)?.chunks(ENTRY_SIZE) {
            stored.push(binary::from_bytes("directory entry", entry).ok()?);
        }
    }
    let (entries, altered) = rebuild_tree(&stored, header.major_version)?;

    let mut patches = BTreeMap::from([(0, binary::to_bytes("header", &header).ok()?)]);
    for (&number, entries) in directory.iter().zip(entries.chunks(sector_size / ENTRY_SIZE)) {
        patches.insert(offset_of(number), binary::to_bytes("directory", &entries.to_vec()).ok()?);
    }
    let problem = match altered {
        0 => Problem::warning(
            "file.repaired",
            "the compound file's header or directory breaks MS-CFB harmlessly",
        ),
        _ => Problem::error(
            "file.damaged",
            format!("compound file directory: skipped or renamed {altered} of its entries"),
        ),
    };
    Some((Source::new(Patched { source: source.clone(), patches }, source.len), problem))
}

/// `length` bytes, filled out with zeros where the last sector is short.
fn read(source: &Source, offset: u64, length: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length];
    (source.fill(offset, &mut bytes).ok()? > 0).then_some(bytes)
}

fn numbers(sector: &[u8]) -> Vec<u32> {
    sector.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}

fn directory_sectors(
    header: &Header,
    sector_size: usize,
    sector: impl Fn(u32) -> Option<Vec<u8>>,
) -> Option<Vec<u32>> {
    let (mut table_sectors, mut seen) = (header.table_sectors.to_vec(), HashSet::new());
    let mut next = header.first_index_sector;
    while next <= LAST_REGULAR_SECTOR && seen.insert(next) {
        table_sectors.extend(numbers(&sector(next)?));
        next = table_sectors.pop()?;
    }
    let (mut directory, per_sector) = (Vec::new(), sector_size / 4);
    next = header.first_directory_sector;
    while next <= LAST_REGULAR_SECTOR && seen.insert(next) {
        directory.push(next);
        let index = next as usize;
        next =
            *numbers(&sector(*table_sectors.get(index / per_sector)?)?).get(index % per_sector)?;
    }
    Some(directory)
}

/// The entries that can be reached from the root, linked afresh in name order, and the number
/// that had to be dropped or renamed.
fn rebuild_tree(
    stored: &[DirectoryEntry],
    major_version: u16,
) -> Option<(Vec<DirectoryEntry>, usize)> {
    let mut root = DirectoryEntry {
        object_type: ROOT,
        color: BLACK,
        left: NONE,
        right: NONE,
        ..stored.first()?.clone()
    };
    root.rename("Root Entry");
    root.size = root.size.checked_next_multiple_of(MINI_SECTOR)?;
    if major_version == 3 {
        root.size_high = 0;
    }
    let mut entries = vec![DirectoryEntry::UNUSED; stored.len()];
    entries[0] = root;
    let (mut seen, mut storages, mut altered) = (HashSet::from([0]), vec![0], 0);
    while let Some(storage) = storages.pop() {
        let (mut pending, mut children) = (vec![stored[storage].child], BTreeMap::new());
        while let Some(id) = pending.pop() {
            let Some(entry) = stored.get(id as usize).filter(|_| seen.insert(id)) else {
                altered += usize::from(id <= LAST_REGULAR_SECTOR && id as usize >= stored.len());
                continue;
            };
            pending.extend([entry.left, entry.right]);
            let Some(mut name) =
                entry.name().filter(|_| matches!(entry.object_type, STORAGE | STREAM))
            else {
                altered += 1;
                continue;
            };
            if !is_addressable(&name) || children.contains_key(&sort_key(&name)) {
                name = format!("_unnamed{id}");
                altered += 1;
            }
            let copy = &mut entries[id as usize];
            *copy = DirectoryEntry { color: BLACK, child: NONE, ..entry.clone() };
            copy.rename(&name);
            children.insert(sort_key(&name), id);
            if entry.object_type == STORAGE {
                storages.push(id as usize);
            }
        }
        entries[storage].child = link(&mut entries, &children.into_values().collect::<Vec<_>>());
    }
    Some((entries, altered))
}

/// MS-CFB 2.6.4: shorter names first, then by upper case.
fn sort_key(name: &str) -> (usize, String) {
    let upper =
        |c: char| c.to_uppercase().next().filter(|_| c.to_uppercase().len() == 1).unwrap_or(c);
    (name.encode_utf16().count(), name.chars().map(upper).collect())
}

/// Links sorted siblings into a balanced tree, and gives its top.
fn link(entries: &mut [DirectoryEntry], siblings: &[u32]) -> u32 {
    let (before, rest) = siblings.split_at(siblings.len() / 2);
    let Some((&top, after)) = rest.split_first() else { return NONE };
    entries[top as usize].left = link(entries, before);
    entries[top as usize].right = link(entries, after);
    top
}

/// A source with some ranges replaced, by offset. The ranges do not overlap.
struct Patched {
    source: Source,
    patches: BTreeMap<u64, Vec<u8>>,
}

impl ReadAt for Patched {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some((start, patch)) = self.patches.range(..=offset).next_back() {
            let count = patch.read_at(offset - start, buffer)?;
            if count > 0 {
                return Ok(count);
            }
        }
        let gap = self.patches.range(offset + 1..).next().map(|(start, _)| start - offset);
        let length = gap
            .and_then(|gap| usize::try_from(gap).ok())
            .map_or(buffer.len(), |gap| gap.min(buffer.len()));
        self.source.fill(offset, &mut buffer[..length])
    }
}
