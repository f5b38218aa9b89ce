//! Links in the fields and on the shapes of a binary Word document.

use super::field_code::FieldCode;
use super::word_text::Text;
use super::{Gather, LinkPlace, LinkSource, LocatedLink, shapes};
use crate::compound::Compound;
use crate::host::powerpoint::{self, HEADER_SIZE};
use crate::host::word::{Fib, MAIN_STREAM};
use crate::{Error, Result};
use oshared_hyperlinks::Hyperlink;
use oshared_primitives::{binary, limits};
use std::ops::Range;

/// The `PlcFld` of each story. A document with none has no fields, and its text is not read.
const FIELD_TABLES: [usize; 7] = [16, 17, 18, 19, 48, 57, 59];
const DRAWINGS: usize = 50;
const DATA_STREAM: &str = "/Data";

const DATA_MARK: u16 = 0x01;
const BEGIN: u16 = 0x13;
const SEPARATOR: u16 = 0x14;
const END: u16 = 0x15;

/// In `NilPICFAndBinData` (MS-DOC 2.9.158) with an `HFD`: the CLSID, then the object.
const CLSID: Range<usize> = 69..85;
/// How much of the `Data` stream is read at once. Most of it is pictures.
const WINDOW: u64 = 32 * 1024;

/// Indexes into the text.
struct Field {
    begin: usize,
    separator: Option<usize>,
    end: usize,
    /// Where the field's data is in the `Data` stream.
    data: Option<u32>,
}

pub(super) fn find_fields(file: &mut Compound, fib: &Fib, links: &mut Gather) -> Result<()> {
    if FIELD_TABLES.iter().all(|&table| fib.pair(table).is_none()) {
        return Ok(());
    }
    let text = Text::read(file, fib)?;
    if text.is_cut_short() {
        links.fail(
            MAIN_STREAM,
            Error::unreadable(MAIN_STREAM, "some of the text lies past its end"),
        )?;
    }
    let mut fields = Vec::new();
    let scanned = scan(&text, &mut fields, links);
    // In the order of the stream, so that each stretch of it is read once.
    fields.sort_by_key(|field| field.data);
    let (mut data, first) = (Data::default(), links.found.items.len());
    let read = fields.iter().try_for_each(|field| field.report(&text, &mut data, file, links));
    let order = |link: &LocatedLink| {
        (link.place.story.map(|story| (story != "main", story)), link.place.position)
    };
    links.found.items.get_mut(first..).unwrap_or_default().sort_by_key(order);
    read.and(scanned)
}

/// Adds the fields that have data or a `HYPERLINK` code.
fn scan(text: &Text, fields: &mut Vec<Field>, links: &mut Gather) -> Result<()> {
    let mut open: Vec<Field> = Vec::new();
    for (index, &unit) in text.units.iter().enumerate().filter(|&(_, &unit)| unit <= END) {
        match (unit, open.last_mut()) {
            (BEGIN, _) => {
                limits::FIELD_DEPTH.check("fields", open.len() + 1)?;
                open.push(Field { begin: index, separator: None, end: index, data: None });
            }
            (DATA_MARK, Some(Field { separator: None, data, .. })) => {
                *data = text.data_offset(index).or(*data)
            }
            (SEPARATOR, Some(Field { separator: separator @ None, .. })) => {
                *separator = Some(index)
            }
            (END, Some(field)) => {
                field.end = index;
                let is_link = |field: &Field| {
                    field.data.is_some() || FieldCode::parse(&field.code(text)).is_some()
                };
                if let Some(field) = open.pop().filter(is_link) {
                    links.spend(size_of::<Field>())?;
                    fields.push(field);
                }
            }
            _ => {}
        }
    }
    Ok(())
}

impl Field {
    fn code(&self, text: &Text) -> String {
        visible(text, self.begin + 1..self.separator.unwrap_or(self.end))
    }

    fn report(
        &self,
        text: &Text,
        data: &mut Data,
        file: &mut Compound,
        links: &mut Gather,
    ) -> Result<()> {
        let (story, position) = text.story(self.begin).unzip();
        let mut link = LocatedLink::new(
            LinkSource::Field,
            LinkPlace { story, position, ..LinkPlace::default() },
        );
        match self.data.map(|offset| data.object(file, offset.into())) {
            Some(Ok(Some(object))) => links.read_object(&mut link, object)?,
            Some(Err(error)) => links.fail(&link.place, error)?,
            Some(Ok(None)) | None => {}
        }
        let code = self.code(text);
        match FieldCode::parse(&code) {
            Some(parsed) => parsed.complete(&mut link),
            None if link.object.is_none() => return Ok(()),
            None => {}
        }
        link.field_code = Some(code);
        link.display = self.separator.map(|separator| visible(text, separator + 1..self.end));
        links.push(link)
    }
}

/// The text as it is shown: of a nested field, only its result.
fn visible(text: &Text, range: Range<usize>) -> String {
    // The nesting level, and the level of the outermost field whose code is being skipped.
    let (mut level, mut hidden, mut shown) = (0usize, None, Vec::new());
    for &unit in text.units.get(range).unwrap_or_default() {
        match unit {
            BEGIN => {
                level += 1;
                hidden.get_or_insert(level);
            }
            SEPARATOR | END => {
                hidden.take_if(|hidden| *hidden == level);
                level = level.saturating_sub(usize::from(unit == END));
            }
            _ if hidden.is_some() => {}
            // Ends of cells, lines and paragraphs, and tabs.
            0x07 | 0x09..=0x0D => shown.push(b' '.into()),
            0x1E => shown.push(b'-'.into()),
            0x20.. => shown.push(unit),
            _ => {}
        }
    }
    String::from_utf16_lossy(&shown).trim().into()
}

/// The stretch of the `Data` stream that was read last.
#[derive(Default)]
struct Data {
    start: u64,
    bytes: Vec<u8>,
}

impl Data {
    /// The Hyperlink Object in the entry at `offset`; `None` for other data, such as a form field's.
    fn object(&mut self, file: &mut Compound, offset: u64) -> Result<Option<&[u8]>> {
        let header = self.at(file, offset, CLSID.end as u64)?;
        if header.get(CLSID) != Some(&Hyperlink::CLSID.to_bytes()) {
            return Ok(None);
        }
        let size: u32 = binary::from_bytes("HFD", header)?;
        // An entry that the stream cuts short still gives the link's first parts.
        Ok(Some(self.at(file, offset, size.into())?.get(CLSID.end..).unwrap_or_default()))
    }

    /// Up to `length` bytes at `offset`.
    fn at(&mut self, file: &mut Compound, offset: u64, length: u64) -> Result<&[u8]> {
        if offset < self.start || offset + length > self.start + self.bytes.len() as u64 {
            let left = file.stream_len(DATA_STREAM)?.saturating_sub(offset);
            (self.start, self.bytes) =
                (offset, file.read_range(DATA_STREAM, offset, length.max(WINDOW).min(left))?);
        }
        let left = (self.start + self.bytes.len() as u64).saturating_sub(offset);
        Ok(binary::slice("HFD", &self.bytes, offset - self.start, length.min(left))?)
    }
}

/// `OfficeArtContent` (MS-DOC 2.9.171): one container, then each drawing after a byte.
pub(super) fn find_shapes(file: &mut Compound, fib: &Fib, links: &mut Gather) -> Result<()> {
    let Some(content) = fib.table(file, DRAWINGS)? else { return Ok(()) };
    let mut rest = content.as_slice();
    while let Some(record) = powerpoint::records(rest).next() {
        let drawing =
            record.map_or(rest.get(HEADER_SIZE..).unwrap_or_default(), |record| record.data);
        shapes::find(drawing, None, links)?;
        rest = rest.get(HEADER_SIZE + drawing.len() + 1..).unwrap_or_default();
    }
    Ok(())
}
