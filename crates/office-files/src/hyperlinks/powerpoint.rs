//! Links in a binary presentation. They are plain strings in one list (MS-PPT 2.10.16), which
//! text and shapes refer to by id.

use super::shapes::flat_records;
use super::{Gather, LinkPlace, LinkSource, LocatedLink};
use crate::Result;
use crate::compound::Compound;
use crate::host::powerpoint::{self, Record};
use crate::host::presentation::{Presentation, STRING, children, text};
use std::collections::{BTreeSet, HashMap};

const SLIDE: u16 = 0x03EE;
const SLIDE_PERSIST: u16 = 0x03F3;
const OBJECT_LIST: u16 = 0x0409;
const HYPERLINK_ID: u16 = 0x0FD3;
const HYPERLINK: u16 = 0x0FD7;
const HYPERLINK_9: u16 = 0x0FE4;
const SLIDE_LIST: u16 = 0x0FF0;
const INTERACTIVE_INFO: u16 = 0x0FF3;

/// `listed` is `_PID_HLINKS`, where PowerPoint often keeps the only copy of a target.
pub(super) fn find(file: &mut Compound, listed: &[LocatedLink], links: &mut Gather) -> Result<()> {
    let Some(presentation) = Presentation::read(file)? else { return Ok(()) };
    let all =
        || presentation.document_records(OBJECT_LIST).flat_map(|list| children(list, HYPERLINK));
    let count = all().count();
    if count == 0 {
        return Ok(());
    }
    let slides = slides_by_link(&presentation, links)?;
    let tips: HashMap<_, _> = presentation
        .extension_records("___PPT9", HYPERLINK_9)
        .map(|more| (id(more), more))
        .collect();
    // The property has no ids, but follows the order of the list.
    let listed = if listed.len() == count { listed } else { &[] };
    for (index, record) in all().enumerate() {
        let mut link = LocatedLink::new(LinkSource::Slide, LinkPlace::default());
        [link.display, link.target, link.location] =
            [0, 1, 3].map(|instance| string(record, instance));
        link.display = link.display.map(|name| name.trim_end().into());
        if let (None, None, Some(listed)) = (&link.target, &link.location, listed.get(index)) {
            (link.target, link.location) = (listed.target.clone(), listed.location.clone());
        }
        let id = id(record);
        link.tooltip = tips.get(&id).and_then(|&more| string(more, 0));
        let Some(slides) = id.and_then(|id| slides.get(&id)) else {
            links.push(link)?;
            continue;
        };
        for &slide in slides {
            link.place.slide = Some(slide);
            links.push(link.clone())?;
        }
    }
    Ok(())
}

fn word(record: Record<'_>, index: usize) -> Option<u32> {
    record.data.as_chunks().0.get(index).copied().map(u32::from_le_bytes)
}

fn id(link: Record<'_>) -> Option<u32> {
    word(children(link, HYPERLINK_ID).next()?, 0)
}

fn string(link: Record<'_>, instance: u16) -> Option<String> {
    children(link, STRING).find(|string| string.instance == instance).map(text)
}

/// The numbers of the slides that use each link. The text of placeholders is in the list of
/// slides; the rest is in each slide.
fn slides_by_link(
    presentation: &Presentation,
    links: &mut Gather,
) -> Result<HashMap<u32, BTreeSet<u32>>> {
    let lists = presentation.document_records(SLIDE_LIST).filter(|list| list.instance == 0);
    let (mut slides, mut number) = (HashMap::<_, BTreeSet<_>>::new(), 0);
    for record in lists.flat_map(|list| powerpoint::records(list.data).flatten()) {
        let holder = if record.kind == SLIDE_PERSIST {
            number += 1;
            word(record, 0).and_then(|id| presentation.object(id, SLIDE))
        } else {
            Some(record).filter(|record| record.is_container && number > 0)
        };
        let Some(holder) = holder else { continue };
        // Many entries can name one slide.
        links.spend(holder.data.len())?;
        let uses = flat_records(holder.data).filter(|record| record.kind == INTERACTIVE_INFO);
        for id in uses.filter_map(|info| word(info, 1)) {
            slides.entry(id).or_default().insert(number);
        }
    }
    Ok(slides)
}
