//! Sizes, counts and offsets of a set as it was read.

use super::{Findings, place};
use crate::layout::StreamLayout;
use crate::packets::{PropertyLocation, SetHeader};
use crate::{Property, PropertySet, StandardProperty};
use oshared_primitives::Finding;

const SET: &str = "MS-OLEPS 2.20";

pub(super) fn check(set: &PropertySet, stream: &StreamLayout, found: &mut Findings) {
    let Some(layout) = set.layout else { return };
    let mut warn = |code, section, place: String, message: String| {
        found.add(Finding::warning(code, section, place, message));
    };
    let mut values: Vec<_> =
        set.properties.iter().filter_map(|p| Some((p.id, p.layout?))).collect();
    values.retain(|(_, at)| at.length > 0);

    if layout.shift != 0 {
        let message = format!("the set starts {} bytes after its offset", layout.shift);
        warn("props.set-offset", "MS-OLEPS 2.21", String::new(), message);
    }
    if layout.excess_count != 0 {
        let (room, excess) = (set.properties.len(), layout.excess_count);
        let message = format!(
            "the count is {excess} too high: the values start after {room} entries, and would be read as more ids"
        );
        warn("props.property-count", SET, String::new(), message);
    }
    let size = layout.size as usize;
    let table_end = SetHeader::SIZE + set.properties.len() * PropertyLocation::SIZE;
    let content_end = values.iter().map(|(_, at)| at.end()).fold(table_end, usize::max);
    let room = stream.length.saturating_sub(layout.start());
    if size > room {
        let message = format!("the size is {size}, but the stream ends after {room} bytes");
        warn("props.set-size", SET, String::new(), message);
    } else if size < content_end {
        let message = format!("the size is {size}, but the values end at {content_end}");
        warn("props.set-size", SET, String::new(), message);
    }
    if !size.is_multiple_of(4) {
        let message = format!("the size, {size}, is not a multiple of 4");
        warn("props.unaligned-size", "MS-OSHARED 2.3.3.2.2", String::new(), message);
    }

    let mut previous = None;
    for (id, at) in &values {
        if at.offset % 4 != 0 {
            let is_usual =
                previous.is_some_and(|(id, end)| end == at.offset as usize && is_packed(set, id));
            let remark = if is_usual { ", as is usual in Office's files" } else { "" };
            let message = format!("the offset {:#x} is not a multiple of 4{remark}", at.offset);
            warn("props.unaligned-offset", "MS-OLEPS 2.19", place(set, *id), message);
        }
        previous = Some((*id, at.end()));
    }
    for [(_, before), (id, at)] in values.array_windows() {
        if at.offset < before.offset {
            let message =
                format!("the offset {:#x} is listed after {:#x}", at.offset, before.offset);
            warn("props.offset-order", SET, place(set, *id), message);
        }
    }
    values.sort_by_key(|(_, at)| at.offset);
    for [(other, before), (id, at)] in values.array_windows() {
        if before.end() > at.offset as usize {
            let message = format!("the value starts inside that of {}", place(set, *other));
            warn("props.overlap", SET, place(set, *id), message);
        }
    }
}

/// Whether Office puts no padding between this value and the next.
fn is_packed(set: &PropertySet, id: u32) -> bool {
    use StandardProperty::{DocumentParts, HeadingPairs};
    id == Property::DICTIONARY
        || matches!(StandardProperty::from_id(set.kind(), id), Some(DocumentParts | HeadingPairs))
}
