//! Excel keeps the store in its globals and each bag with its cell (MS-XLS 2.4.111, 2.4.112).

use super::{LocatedSmartTags, Stored, UNREADABLE};
use crate::Found;
use crate::host::excel::{self, MAIN_STREAM};
use crate::host::sheets::{self, CONTINUE, CellRange};
use binrw::binread;
use oshared_primitives::{Result, binary};
use oshared_smarttags::{PropertyBag, PropertyBagStore};
use std::io::Cursor;
use std::rc::Rc;

const FEATURE_HEADER: u16 = 0x0867;
const FEATURE: u16 = 0x0868;
const CONTINUE_FUTURE: u16 = 0x0812;
/// The record type and the flags that open a `ContinueFrt`.
const CONTINUE_FUTURE_HEADER: usize = 4;
/// `isf` after the 12 bytes of a future record's header: `ISFFACTOID`.
const FEATURE_KIND: std::ops::Range<usize> = 12..14;
const SMART_TAGS: [u8; 2] = [4, 0];
const STORE_OFFSET: usize = 19;
const DELETED: u8 = 1;

pub(super) struct Place {
    pub(super) sheet: Option<Rc<str>>,
    pub(super) range: Option<CellRange>,
    pub(super) is_deleted: bool,
}

/// A `Feat` record up to its first bag (MS-XLS 2.5.114).
#[binread]
struct Feature {
    #[br(temp, pad_before = 19, pad_after = 6)]
    range_count: u16,
    #[br(count = range_count)]
    ranges: Vec<CellRange>,
    #[br(pad_before = 4)]
    bag_count: u8,
}

pub(super) fn gather(stream: &[u8], found: &mut Found<LocatedSmartTags>) -> Option<Stored> {
    let (mut store, mut bags) = (None, Stored::default());
    for item in sheets::records(stream) {
        let Some((record, sheet)) = found.attempt(UNREADABLE, MAIN_STREAM, item) else { break };
        if ![FEATURE_HEADER, FEATURE].contains(&record.kind)
            || record.data.get(FEATURE_KIND) != Some(&SMART_TAGS)
        {
            continue;
        }
        let data = continued(stream.get(record.offset..).unwrap_or_default());
        if record.kind == FEATURE {
            let added = add_bags(&data, sheet.as_ref(), &mut bags);
            // The same damage in a million records is worth one mention.
            if found.problems.is_empty() {
                found.attempt(
                    UNREADABLE,
                    format_args!("smart tags on {}", sheet.as_deref().unwrap_or("a sheet")),
                    added,
                );
            }
        } else if data.len() > STORE_OFFSET {
            store.get_or_insert(data);
        }
    }
    let Some(mut bytes) = store.map(|mut data| data.split_off(STORE_OFFSET)) else {
        if !bags.places.is_empty() {
            found.fail(
                UNREADABLE,
                "smart tags",
                oshared_primitives::Error::malformed(
                    "FeatHdr",
                    "cells have tags, but there is no store",
                ),
            );
        }
        return None;
    };
    // Anything after the store would be taken for a bag.
    bytes.truncate(
        found.attempt(UNREADABLE, "smart tags", PropertyBagStore::from_prefix(&bytes))?.1,
    );
    bytes.extend(bags.bytes);
    Some(Stored { stream: MAIN_STREAM, bytes, places: bags.places })
}

/// The data of the record at the start of `stream`, and of those that continue it.
fn continued(stream: &[u8]) -> Vec<u8> {
    let pieces = excel::records(stream).flatten().map_while(|record| match record.kind {
        CONTINUE_FUTURE => record.data.get(CONTINUE_FUTURE_HEADER..),
        kind => (kind == CONTINUE || record.offset == 0).then_some(record.data),
    });
    pieces.flatten().copied().collect()
}

fn add_bags(data: &[u8], sheet: Option<&Rc<str>>, bags: &mut Stored) -> Result<()> {
    let reader = &mut Cursor::new(data);
    let Feature { ranges, bag_count } = binary::read("Feat", reader, ())?;
    for _ in 0..bag_count {
        let flags: u8 = binary::read("FactoidData", reader, ())?;
        let rest = usize::try_from(reader.position())
            .ok()
            .and_then(|at| data.get(at..))
            .unwrap_or_default();
        let (_, size) = PropertyBag::from_prefix(rest)?;
        reader.set_position(reader.position() + size as u64);
        bags.bytes.extend(rest.iter().take(size));
        bags.places.push(Place {
            sheet: sheet.cloned(),
            range: ranges.first().copied(),
            is_deleted: flags & DELETED != 0,
        });
    }
    Ok(())
}
