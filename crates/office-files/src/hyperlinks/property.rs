//! The links that Office lists in the `_PID_HLINKS` property (MS-OSHARED 2.3.3.1.21).

use super::{Gather, LinkPlace, LinkSource, LocatedLink};
use crate::compound::Compound;
use crate::{CodePage, Result};
use oleps_props::{PropertySet, PropertySetStream, SetKind};
use oshared_primitives::limits;

pub(super) const NAME: &str = "_PID_HLINKS";
/// The meanings of the low half of `dwInfo`.
const HOLDERS: [&str; 8] =
    ["background", "picture", "fill", "outline", "shape", "field", "cell", "slide"];
const STREAM: &str = "/\u{5}DocumentSummaryInformation";

/// Unless the caller has chosen a `code_page`, this also takes the one that the properties give
/// for the paths in the document's links, which name none.
pub(super) fn find(
    file: &mut Compound,
    code_page: Option<CodePage>,
    links: &mut Gather,
) -> Result<()> {
    if !file.has_stream(STREAM) {
        return Ok(());
    }
    let bytes = file.read_under(STREAM, limits::PROPERTY_STREAM_SIZE)?;
    let stream = match PropertySetStream::from_bytes(&bytes) {
        Ok(stream) => stream,
        // Damage that hides no link is not this search's to report.
        Err(_) if memchr::memmem::find(&bytes, NAME.as_bytes()).is_none() => return Ok(()),
        Err(error) => return Err(error.into()),
    };
    let is_ansi = |page: &CodePage| page.is_known() && !page.is_utf16() && *page != CodePage::UTF_8;
    let stored = stream.sets().iter().filter_map(PropertySet::code_page).find(is_ansi);
    links.code_page = code_page.or(stored).unwrap_or(links.code_page);
    let Some(list) = stream.set(SetKind::Custom).and_then(PropertySet::hyperlinks) else {
        return Ok(());
    };
    for (index, entry) in (0..).zip(list?.links) {
        let place = LinkPlace {
            index: Some(index),
            shape_id: Some(entry.shape_id).filter(|&id| id != 0),
            ..LinkPlace::default()
        };
        let (target, location) = (Some(entry.target()), Some(entry.location()));
        let listed_for = HOLDERS.get((entry.info & 0xFFFF) as usize).copied();
        links.push(LocatedLink {
            target,
            location,
            listed_for,
            ..LocatedLink::new(LinkSource::Property, place)
        })?;
    }
    Ok(())
}
