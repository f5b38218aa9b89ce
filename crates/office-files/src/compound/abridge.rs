//! A view of a compound file in which long streams stop after their first bytes.
//!
//! On opening, `cfb` puts every sector in use into two hash tables. Nearly all of them hold text
//! and pictures that most callers never read, so it is shown those only when they are asked for.

use super::layout::{self, END_OF_CHAIN, NONE, ROOT, STREAM, Sectors};
use super::patched::patched;
use super::read::BUFFER;
use crate::source::{Reader, Source};
use std::collections::BTreeMap;
use std::sync::Mutex;

/// The bytes that stay readable at the start of each stream: one fill of `cfb`'s buffer.
pub(super) const KEPT: u64 = BUFFER as u64;
const LONG_STREAM: u64 = 16 * 1024;
/// With fewer, making the view costs more than it saves.
const FEWEST_SECTORS: usize = 256;
/// A shorter stream lies in the mini stream (MS-CFB 2.2).
const MINI_STREAM_CUTOFF: u32 = 4096;

/// Whether the view cuts a stream short. Property sets, whose names open with U+0005, stay whole.
pub(super) fn is_cut(mut name: impl Iterator<Item = u16>, length: u64) -> bool {
    length > LONG_STREAM && name.next() != Some(5)
}

/// The view, or `reader` back if the file is small or its chains are not all sound.
pub(super) fn abridge(mut reader: Reader) -> Result<Source, Box<Reader>> {
    let len = reader.source().len;
    match shortened_table(&mut reader) {
        // The reader has already cached the sectors that `cfb` asks for first.
        Some(patches) => Ok(patched(Source::new(Mutex::new(reader), len), patches)),
        None => Err(Box::new(reader)),
    }
}

/// The sectors of the view's allocation table, by offset.
fn shortened_table(reader: &mut Reader) -> Option<BTreeMap<u64, Vec<u8>>> {
    let (header, mut sectors) = Sectors::open(reader)?;
    if sectors.count() < FEWEST_SECTORS {
        return None;
    }
    let mut index = sectors.table_index(&header)?;
    // A false index could list far more sectors than the file needs.
    index.table_sectors.truncate(sectors.count().div_ceil(sectors.size() / 4));
    let mut table = Table { next: Vec::new(), claimed: Vec::new() };
    for &sector in &index.table_sectors {
        table.next.extend(layout::numbers(&sectors.read(sector)?));
    }
    table.claimed = vec![false; table.next.len().min(sectors.count())];
    index.table_sectors.iter().chain(&index.own_sectors).try_for_each(|&own| table.claim(own))?;

    let mut directory = Vec::new();
    table.follow(header.first_directory_sector, |sector, _| directory.push(sector))?;
    table.follow(header.first_mini_table_sector, |_, _| {})?;
    let kept = BUFFER.div_ceil(sectors.size());
    for entry in sectors.entries(&directory)? {
        let mut count = 0;
        match entry.object_type {
            STREAM if is_cut(entry.name.into_iter(), entry.size.into()) => {
                table.follow(entry.start_sector, |_, next| {
                    count += 1;
                    if count >= kept {
                        *next = if count == kept { END_OF_CHAIN } else { NONE };
                    }
                })?;
            }
            STREAM if entry.size < MINI_STREAM_CUTOFF && entry.size_high == 0 => {}
            STREAM | ROOT => table.follow(entry.start_sector, |_, _| {})?,
            _ => {}
        }
    }
    let stored = table.next.chunks(sectors.size() / 4).map(|numbers| {
        numbers.iter().map(|number| number.to_le_bytes()).collect::<Vec<_>>().into_flattened()
    });
    Some(index.table_sectors.iter().map(|&sector| sectors.offset(sector)).zip(stored).collect())
}

/// The allocation table (MS-CFB 2.3), and which sectors of the file have a known use.
struct Table {
    next: Vec<u32>,
    claimed: Vec<bool>,
}

impl Table {
    /// `None` if the sector is not in the file, or has another use.
    fn claim(&mut self, sector: u32) -> Option<()> {
        let was_claimed = std::mem::replace(self.claimed.get_mut(sector as usize)?, true);
        (!was_claimed).then_some(())
    }

    /// Claims a chain, and gives `visit` each sector with its link, which it may change.
    fn follow(&mut self, start: u32, mut visit: impl FnMut(u32, &mut u32)) -> Option<()> {
        let mut sector = start;
        while sector != END_OF_CHAIN {
            self.claim(sector)?;
            let link = self.next.get_mut(sector as usize)?;
            let next = *link;
            visit(sector, link);
            sector = next;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::Compound;
    use super::*;
    use proptest::prelude::*;
    use std::sync::LazyLock;

    const PATHS: [&str; 5] = ["/Text", "/Pool/Picture", "/\u{5}Properties", "/Medium", "/Small"];

    fn content(path: &str) -> Vec<u8> {
        let index = PATHS.iter().position(|each| *each == path).unwrap();
        let length = [100_000, 16_385, 30_000, 16_384, 100][index];
        path.bytes().chain(0..=250).cycle().take(length).collect()
    }

    static FILE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let add = |file: sample_files::Compound, path: &str| file.stream(path, content(path));
        PATHS.into_iter().fold(sample_files::Compound::new(), add).to_bytes()
    });

    #[test]
    fn the_whole_table_is_loaded_only_for_the_rest_of_a_long_stream() {
        for long in &PATHS[..2] {
            let mut file = Compound::from_bytes(FILE.clone()).unwrap();
            for path in &PATHS[2..] {
                assert_eq!(file.read(path).unwrap(), content(path));
            }
            assert_eq!(file.read_head(long, KEPT).unwrap(), content(long)[..BUFFER]);
            assert_eq!(file.stream_len(long).unwrap(), content(long).len() as u64);
            assert!(file.is_abridged);
            assert_eq!(file.read_range(long, KEPT, 9).unwrap(), content(long)[BUFFER..][..9]);
            assert!(!file.is_abridged);
            assert_eq!(file.read(long).unwrap(), content(long));
        }
    }

    /// All that can be learnt from a file, with what needs the whole table last.
    fn everything(mut file: Compound) -> Vec<Result<Vec<u8>, String>> {
        let mut paths: Vec<_> = file.entries().iter().map(|entry| entry.path.clone()).collect();
        paths.sort_by_key(|path| PATHS[..2].contains(&path.as_str()));
        let mut all: Vec<_> = paths.iter().map(|path| file.read_head(path, KEPT)).collect();
        all.extend(paths.iter().map(|path| file.read(path)));
        all.into_iter().map(|read| read.map_err(|error| error.to_string())).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 600, ..test_support::seeded() })]
        #[test]
        fn a_damaged_table_reads_as_it_does_without_the_view(
            links in prop::collection::vec((0..340usize, prop_oneof![0..340u32, END_OF_CHAIN - 2..]), 1..3)
        ) {
            let (mut bytes, mut reader) = (FILE.clone(), Source::from_bytes(FILE.clone()).reader());
            let (header, mut sectors) = Sectors::open(&mut reader).unwrap();
            let table = sectors.table_index(&header).unwrap().table_sectors;
            for (from, to) in links {
                let at = usize::try_from(sectors.offset(table[from / 128])).unwrap() + from % 128 * 4;
                bytes[at..][..4].copy_from_slice(&to.to_le_bytes());
            }
            if let Ok(plain) = Compound::open_as_is(Source::from_bytes(bytes.clone()).reader()) {
                prop_assert!(everything(Compound::from_bytes(bytes).unwrap()) == everything(plain));
            }
        }
    }
}
