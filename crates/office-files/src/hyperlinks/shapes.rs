//! Links on the shapes of an OfficeArt drawing (MS-ODRAW 2.3.4.3, `pihlShape`).

use super::{Gather, LinkPlace, LinkSource, LocatedLink};
use crate::Result;
use crate::host::powerpoint::{self, HEADER_SIZE, Record};
use crate::host::sheets::CellRange;
use oshared_hyperlinks::Hyperlink;
use oshared_primitives::{Error, Utf16String, binary};

const SHAPE_CONTAINER: u16 = 0xF004;
const SHAPE: u16 = 0xF00A;
const PROPERTY_TABLES: [u16; 3] = [0xF00B, 0xF121, 0xF122];
const CLIENT_ANCHOR: u16 = 0xF010;

const NAME: u16 = 0x0380;
const HYPERLINK: u16 = 0x0382;
const TOOLTIP: u16 = 0x038D;
const HAS_BODY: u16 = 0x8000;
const ID_MASK: u16 = 0x3FFF;

#[derive(Default)]
struct Shape<'a> {
    id: Option<u32>,
    anchor: &'a [u8],
    name: &'a [u8],
    tooltip: &'a [u8],
    /// From the CLSID on; empty if the table announces a link and does not hold it.
    hyperlink: Option<&'a [u8]>,
}

/// The records of a drawing in stored order, containers and their content alike. Only a header is
/// stepped over for a container, so a wrong size there does no harm and nesting costs nothing.
pub(super) fn flat_records(mut bytes: &[u8]) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || {
        let (&[version, _, low, high, ..], rest) = bytes.split_first_chunk::<HEADER_SIZE>()?;
        let record = if version & 0xF == 0xF {
            Record {
                kind: u16::from_le_bytes([low, high]),
                instance: 0,
                is_container: true,
                data: &[],
            }
        } else {
            powerpoint::records(bytes).next()?.ok()?
        };
        bytes = rest.get(record.data.len()..)?;
        Some(record)
    })
}

pub(super) fn find(drawing: &[u8], sheet: Option<&str>, links: &mut Gather) -> Result<()> {
    let mut shape = Shape::default();
    for record in flat_records(drawing) {
        match record.kind {
            SHAPE_CONTAINER => std::mem::take(&mut shape).report(sheet, links)?,
            SHAPE => shape.id = record.data.first_chunk().copied().map(u32::from_le_bytes),
            CLIENT_ANCHOR => shape.anchor = record.data,
            kind if PROPERTY_TABLES.contains(&kind) => shape.read_properties(record),
            _ => {}
        }
    }
    shape.report(sheet, links)
}

impl<'a> Shape<'a> {
    fn read_properties(&mut self, table: Record<'a>) {
        let Some((entries, all)) = table.data.split_at_checked(6 * usize::from(table.instance))
        else {
            return;
        };
        let (mut bodies, clsid) = (all, Hyperlink::CLSID.to_bytes());
        for &[low, high, size @ ..] in entries.as_chunks::<6>().0 {
            let (id, size) = (u16::from_le_bytes([low, high]), u32::from_le_bytes(size) as usize);
            if id & HAS_BODY == 0 || size == 0 {
                continue;
            }
            if id & ID_MASK == HYPERLINK && self.hyperlink.is_none() && !bodies.starts_with(&clsid)
            {
                // Office understates the size of some arrays, which shifts the bodies after them.
                bodies = memchr::memmem::find(all, &clsid)
                    .and_then(|at| all.get(at..))
                    .unwrap_or_default();
                self.name = &[];
            }
            let (body, rest) = bodies.split_at(size.min(bodies.len()));
            match id & ID_MASK {
                NAME => self.name = body,
                HYPERLINK => self.hyperlink = Some(body),
                TOOLTIP => self.tooltip = body,
                _ => {}
            }
            bodies = rest;
        }
    }

    fn report(self, sheet: Option<&str>, links: &mut Gather) -> Result<()> {
        let Some(stored) = self.hyperlink else { return Ok(()) };
        let text = |bytes: &[u8]| {
            Some(Utf16String::from_le_bytes(bytes).text()).filter(|text| !text.is_empty())
        };
        // OfficeArtClientAnchorSheet (MS-XLS 2.5.193).
        let anchor = sheet.and_then(|_| binary::from_bytes::<[u16; 9]>("anchor", self.anchor).ok());
        let cell = anchor.map(|[_, column, _, row, ..]| CellRange {
            rows: [row.into(); 2],
            columns: [column.into(); 2],
        });
        let place = LinkPlace {
            sheet: sheet.map(Into::into),
            cell: cell.map(|cell| cell.to_string()),
            shape_id: self.id,
            shape_name: text(self.name),
            ..LinkPlace::default()
        };
        let Some(object) = stored.strip_prefix(&Hyperlink::CLSID.to_bytes()) else {
            return links
                .fail(place, Error::malformed("pihlShape", "it holds no Hyperlink Object"));
        };
        links.push_object(
            LocatedLink {
                tooltip: text(self.tooltip),
                ..LocatedLink::new(LinkSource::Shape, place)
            },
            object,
        )
    }
}
