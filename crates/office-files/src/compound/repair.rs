//! A patched view of a compound file that `cfb` refuses but Office opens. The file is not changed.

use super::layout::{self, DirectoryEntry, ENTRY_SIZE, Header, Sectors};
use super::layout::{LAST_REGULAR_SECTOR, NONE, ROOT, STORAGE, STREAM};
use super::patched::patched;
use crate::Problem;
use crate::source::Source;
use oshared_primitives::binary;
use std::collections::{BTreeMap, HashSet};

const MINI_SECTOR: u32 = 64;
const BLACK: u8 = 1;

/// Whether `cfb`, which finds entries by path, can reach one of this name.
pub(super) fn is_addressable(name: &str) -> bool {
    !matches!(name, "" | "." | "..") && !name.contains(['/', '\\', ':', '!'])
}

/// The patched view, and what to tell the user. `None` if the directory cannot be found.
pub(super) fn repair(source: &Source) -> Option<(Source, Problem)> {
    let mut reader = source.reader();
    let (mut header, mut sectors) = Sectors::open(&mut reader)?;
    header.byte_order = 0xFFFE;
    header.major_version = if header.sector_shift == 9 { 3 } else { 4 };
    let directory = directory_sectors(&header, &mut sectors)?;
    let stored = sectors.entries(&directory)?;
    let (entries, altered) = rebuild_tree(&stored, header.major_version)?;

    let mut patches = BTreeMap::from([(0, binary::to_bytes("header", &header).ok()?)]);
    for (&number, entries) in directory.iter().zip(entries.chunks(sectors.size() / ENTRY_SIZE)) {
        patches
            .insert(sectors.offset(number), binary::to_bytes("directory", &entries.to_vec()).ok()?);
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
    Some((patched(source.clone(), patches), problem))
}

/// Only the parts of the table that the directory needs are read, so damage elsewhere does no harm.
fn directory_sectors(header: &Header, sectors: &mut Sectors<'_>) -> Option<Vec<u32>> {
    let index = sectors.table_index(header)?;
    let mut seen: HashSet<u32> = index.own_sectors.into_iter().collect();
    let (mut directory, per_sector) = (Vec::new(), sectors.size() / 4);
    let mut next = header.first_directory_sector;
    while next <= LAST_REGULAR_SECTOR && seen.insert(next) {
        directory.push(next);
        let table = sectors.read(*index.table_sectors.get(next as usize / per_sector)?)?;
        next = layout::numbers(&table).nth(next as usize % per_sector)?;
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
