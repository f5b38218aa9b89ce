//! The smart tags of binary Word, Excel and PowerPoint files.

mod excel;

pub use oshared_smarttags;

use crate::compound::Compound;
use crate::file::Container;
use crate::host;
use crate::host::presentation::Presentation;
use crate::host::word::Fib;
use crate::{CodePage, Finding, Found, Kind, OfficeFile, Result};
use oshared_primitives::limits;
use oshared_smarttags::{PbString, SmartTags};

const UNREADABLE: &str = "smarttags.unreadable";
const DAMAGED: &str = "smarttags.damaged";
/// The pair `fcFactoidData` of the FIB.
const WORD_FACTOID_DATA: usize = 118;
/// `SmartTagStore11Container` (MS-PPT 2.11.28): a count, the store and the bags.
const POWERPOINT_STORE: u16 = 0x36B3;

impl Kind {
    /// A `PropertyBagStore`, then its bags.
    pub const SMART_TAGS: Self = Self("smart-tags");
}

/// The smart tags of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocatedSmartTags {
    /// The stream that holds the store; empty for a bare structure.
    pub place: String,
    /// The store and the bags, with every field.
    pub value: SmartTags,
    /// The stored bytes. Excel's bags are gathered from its sheets and put after the store.
    pub bytes: Vec<u8>,
    /// The page in which its 8-bit text is read.
    pub code_page: CodePage,
    /// One for each bag, with its strings looked up.
    pub tags: Vec<Tag>,
}

impl LocatedSmartTags {
    /// Every breach of the specification.
    pub fn check(&self) -> Vec<Finding> {
        self.value.check().into_iter().map(|finding| finding.within("smart tags")).collect()
    }
}

/// One smart tag. `None` stands for a type or a string that the store lacks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tag {
    /// The id of its type.
    pub type_id: u16,
    /// The namespace of its type.
    pub uri: Option<String>,
    /// The name of its type, such as `date`.
    pub tag: Option<String>,
    /// Keys and values, in stored order.
    pub properties: Vec<(Option<String>, Option<String>)>,
    /// In a workbook, the sheet's name.
    pub sheet: Option<String>,
    /// In a workbook, the cell or range.
    pub cell: Option<String>,
    /// In a workbook, whether the tag is marked as deleted.
    pub is_deleted: bool,
}

/// A store and its bags before they are read.
#[derive(Default)]
struct Stored {
    stream: &'static str,
    bytes: Vec<u8>,
    /// Where each bag is, in a workbook.
    places: Vec<excel::Place>,
}

impl OfficeFile {
    /// The document's smart tag store, if it has one. OOXML keeps smart tags as markup, which is
    /// not searched.
    pub fn smart_tags(&mut self) -> Found<LocatedSmartTags> {
        let mut found = Found::default();
        let stored = match &mut self.container {
            Container::Compound(file) => {
                let located = locate(file, &mut found);
                found.attempt(UNREADABLE, "smart tags", located).flatten()
            }
            _ => self
                .bare_bytes(Kind::SMART_TAGS)
                .map(|bytes| Stored { bytes: bytes.to_vec(), ..Stored::default() }),
        };
        let Some(Stored { stream, bytes, places }) = stored else { return found };
        let Some(value) = found.attempt(UNREADABLE, "smart tags", SmartTags::from_bytes(&bytes))
        else {
            return found;
        };
        value.problems().into_iter().for_each(|error| found.fail(DAMAGED, "smart tags", error));
        let code_page = self.fallback_code_page.unwrap_or(CodePage::WINDOWS_1252);
        let mut tags = Vec::new();
        found.attempt(UNREADABLE, "smart tags", resolve(&value, &places, code_page, &mut tags));
        found.items.push(LocatedSmartTags { place: stream.into(), value, bytes, code_page, tags });
        found
    }

    /// The breaches of the specification in the smart tags.
    pub fn check_smart_tags(&mut self) -> Found<Finding> {
        self.smart_tags().without(DAMAGED).checked(LocatedSmartTags::check)
    }
}

fn locate(file: &mut Compound, found: &mut Found<LocatedSmartTags>) -> Result<Option<Stored>> {
    if let Some(fib) = Fib::read(file)? {
        let bytes = fib.table(file, WORD_FACTOID_DATA)?;
        return Ok(bytes.map(|bytes| Stored {
            stream: fib.table_stream,
            bytes,
            places: Vec::new(),
        }));
    }
    if let Some(presentation) = Presentation::read(file)? {
        let record = presentation.extension_records("___PPT11", POWERPOINT_STORE).next();
        let bytes =
            record.map(|record| record.data.get(size_of::<u32>()..).unwrap_or_default().to_vec());
        return Ok(bytes.map(|bytes| Stored {
            stream: host::powerpoint::MAIN_STREAM,
            bytes,
            places: Vec::new(),
        }));
    }
    Ok(host::excel::workbook(file)?.and_then(|stream| excel::gather(&stream, found)))
}

/// Eight bytes of a bag can name two long strings, so the text is held to a limit.
fn resolve(
    value: &SmartTags,
    places: &[excel::Place],
    code_page: CodePage,
    tags: &mut Vec<Tag>,
) -> Result<()> {
    let mut size = 0;
    let text = |string: Option<&PbString>| string.map(|string| string.text(code_page));
    let mut keep = |text: Option<String>| {
        size += size_of::<Tag>() / 2 + text.as_ref().map_or(0, String::len);
        limits::FOUND_SIZE.check("property bags", size).map(|()| text)
    };
    for (index, resolved) in value.resolve().enumerate() {
        let (kind, place) = (resolved.factoid_type, places.get(index));
        let properties = resolved
            .properties
            .iter()
            .map(|&(key, value)| Ok((keep(text(key))?, keep(text(value))?)));
        tags.push(Tag {
            type_id: resolved.bag.type_id,
            properties: properties.collect::<Result<_>>()?,
            uri: keep(text(kind.map(|kind| &kind.uri)))?,
            tag: keep(text(kind.map(|kind| &kind.tag)))?,
            sheet: keep(place.and_then(|place| place.sheet.as_deref()).map(Into::into))?,
            cell: place.and_then(|place| place.range).map(|range| range.to_string()),
            is_deleted: place.is_some_and(|place| place.is_deleted),
        });
    }
    Ok(())
}
