//! Links in the cells and on the shapes of a binary workbook.

use super::{Gather, LinkPlace, LinkSource, LocatedLink, shapes};
use crate::compound::Compound;
use crate::host::excel::{self, Record};
use crate::host::sheets::{self, BOF, CONTINUE, CellRange, EOF};
use crate::{Guid, Result};
use oshared_primitives::{Utf16String, binary, limits};
use std::rc::Rc;

const HLINK: u16 = 0x01B8;
const HLINK_TOOLTIP: u16 = 0x0800;
const DRAWING: u16 = 0x00EC;
const OBJECT: u16 = 0x005D;
const TEXT_OBJECT: u16 = 0x01B6;

/// The range and the CLSID in front of the object in `HLink` (MS-XLS 2.4.140).
const HLINK_HEADER: usize = 24;
/// The record type and the range in front of the text in `HLinkTooltip` (MS-XLS 2.4.141).
const TOOLTIP_HEADER: usize = 10;

/// What the next `Continue` record continues.
#[derive(Default)]
enum Continues {
    #[default]
    Other,
    Drawing,
    /// A text box: its characters, then its bytes of formatting, then the drawing again.
    Text {
        characters: usize,
        formatting: usize,
    },
}

/// The drawing of a sheet or a chart, which is spread over many records.
#[derive(Default)]
struct Drawing {
    sheet: Option<Rc<str>>,
    bytes: Vec<u8>,
    continues: Continues,
}

impl Drawing {
    fn take(&mut self, Record { kind, data, .. }: Record<'_>) {
        match (kind, &mut self.continues) {
            (DRAWING, _)
            | (CONTINUE, Continues::Drawing | Continues::Text { characters: 0, formatting: 0 }) => {
                self.bytes.extend_from_slice(data);
                self.continues = Continues::Drawing;
            }
            (CONTINUE, Continues::Text { characters: 0, formatting }) => {
                *formatting = formatting.saturating_sub(data.len());
            }
            (CONTINUE, Continues::Text { characters, .. }) => {
                let count = data.split_first().map_or(0, |(flags, text)| text.len() >> (flags & 1));
                *characters = characters.saturating_sub(count);
            }
            (OBJECT, _) => self.continues = Continues::Drawing,
            (TEXT_OBJECT, _) => {
                let [.., characters, formatting] =
                    binary::from_bytes::<[u16; 7]>("TxO", data).unwrap_or_default();
                self.continues = Continues::Text {
                    characters: characters.into(),
                    formatting: formatting.into(),
                };
            }
            _ => self.continues = Continues::Other,
        }
    }

    fn report(self, links: &mut Gather) -> Result<()> {
        shapes::find(&self.bytes, self.sheet.as_deref(), links)
    }
}

pub(super) fn find(file: &mut Compound, links: &mut Gather) -> Result<()> {
    let Some(stream) = excel::workbook(file)? else { return Ok(()) };
    // A sheet's drawing, then that of a chart inside it.
    let mut drawings: Vec<Drawing> = Vec::new();
    for item in sheets::records(&stream) {
        let (record, sheet) = match item {
            Ok(item) => item,
            Err(error) => {
                links.fail(excel::MAIN_STREAM, error)?;
                break;
            }
        };
        match record.kind {
            BOF => {
                limits::RECORD_DEPTH.check("workbook", drawings.len() + 1)?;
                drawings.push(Drawing { sheet, ..Drawing::default() });
                continue;
            }
            EOF => {
                drawings.pop().map(|drawing| drawing.report(links)).transpose()?;
                continue;
            }
            HLINK => {
                cell_link(stream.get(record.offset..).unwrap_or_default(), sheet.as_deref(), links)?
            }
            _ => {}
        }
        if let Some(drawing) = drawings.last_mut() {
            drawing.take(record);
        }
    }
    drawings.into_iter().try_for_each(|drawing| drawing.report(links))
}

/// Reads the `HLink` record at the start of `stream`, with what continues it and its tip.
fn cell_link(stream: &[u8], sheet: Option<&str>, links: &mut Gather) -> Result<()> {
    let mut records = excel::records(stream).flatten().peekable();
    let mut data = records.next().map(|record| record.data.to_vec()).unwrap_or_default();
    while let Some(more) = records.next_if(|record| record.kind == CONTINUE) {
        data.extend_from_slice(more.data);
    }
    let mut place = LinkPlace { sheet: sheet.map(Into::into), ..LinkPlace::default() };
    match binary::from_bytes::<(CellRange, Guid)>("HLink", &data) {
        Ok((range, _)) => place.cell = Some(range.to_string()),
        Err(error) => return links.fail(sheet.unwrap_or(excel::MAIN_STREAM), error),
    }
    let mut link = LocatedLink::new(LinkSource::Cell, place);
    let tip = records.next_if(|record| record.kind == HLINK_TOOLTIP);
    link.tooltip = tip
        .and_then(|tip| tip.data.get(TOOLTIP_HEADER..))
        .map(|text| Utf16String::from_le_bytes(text).text());
    links.push_object(link, data.get(HLINK_HEADER..).unwrap_or_default())
}
