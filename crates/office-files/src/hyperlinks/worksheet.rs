//! The cells that use a sheet's hyperlink relationships, in XML and in binary parts. They are
//! listed after the sheet's data, which is passed over as it is inflated.

use super::package::{Targets, attribute};
use super::{Gather, LocatedLink};
use crate::host::sheets::CellRange;
use crate::package::Package;
use crate::{Error, Result};
use binrw::binread;
use office_xml::unescape_xstring;
use oshared_primitives::{Utf16String, binary, limits};
use quick_xml::events::Event;
use std::io::{self, BufRead, BufReader, Read};

const LIST: &str = "hyperlinks";
const CHUNK: u64 = 64 * 1024;
const BRT_BUNDLE_SH: u32 = 156;
const BRT_HLINK: u32 = 494;

pub(super) fn is_binary(part: &str) -> bool {
    part.to_ascii_lowercase().ends_with(".bin")
}

pub(super) fn find(
    package: &mut Package,
    part: &str,
    targets: &mut Targets<'_>,
    links: &mut Gather,
) -> Result<()> {
    let mut report =
        |id: &str, cell: Option<String>, [location, tooltip, display]: [Option<String>; 3]| {
            let Some(mut link) = targets.link(id) else { return Ok(()) };
            link.place.cell = cell;
            let location = location.filter(|text| !text.is_empty()).or(link.location.take());
            links.push(LocatedLink { location, tooltip, display, ..link })
        };
    if is_binary(part) {
        return binary_records(package, part, BRT_HLINK, |data| {
            let BinaryLink { rows, columns, id, texts } = binary::from_bytes("BrtHLink", data)?;
            report(
                &id.text.to_string(),
                Some(CellRange { rows, columns }.to_string()),
                texts.map(|wide| Some(wide.text.to_string())),
            )
        });
    }
    let mut stream = package.stream(part)?;
    let start = skip_to_list(&mut stream).map_err(|error| Error::unreadable(part, error))?;
    let rest = start.as_slice().chain(stream).take(limits::STREAM_SIZE.max as u64);
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(rest)), Vec::new());
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    loop {
        match reader.read_event_into(&mut buffer).map_err(|error| Error::unreadable(part, error))? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "hyperlink" => {
                let text =
                    |name| attribute(&tag, name).map(|text| unescape_xstring(&text).into_owned());
                let id = attribute(&tag, "id").unwrap_or_default();
                report(&id, attribute(&tag, "ref"), ["location", "tooltip", "display"].map(text))?;
            }
            Event::End(tag) if tag.local_name().as_ref() == LIST => return Ok(()),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

/// Reads up to the first mention of the list, and gives what was read from there on.
fn skip_to_list(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut window = Vec::new();
    while stream.by_ref().take(CHUNK).read_to_end(&mut window)? > 0 {
        if let Some(at) = memchr::memmem::find(&window, LIST.as_bytes()) {
            return Ok(window.split_off(at));
        }
        window.drain(..window.len().saturating_sub(LIST.len()));
    }
    Ok(Vec::new())
}

/// `XLNullableWideString` (MS-XLSB 2.5.166); null reads as empty.
#[binread]
struct Wide {
    #[br(temp, map = |count: u32| if count == u32::MAX { 0 } else { count })]
    count: u32,
    #[br(args(count.into()))]
    text: Utf16String,
}

/// `BrtHLink`: the range, the relationship, then the location, the tip and the display text.
#[binread]
struct BinaryLink {
    rows: [u32; 2],
    columns: [u32; 2],
    id: Wide,
    texts: [Wide; 3],
}

/// The relationship id and the name of each sheet, from the workbook's `BrtBundleSh` records.
pub(super) fn binary_sheets(
    package: &mut Package,
    workbook: &str,
) -> Result<Vec<(String, Option<String>)>> {
    let (mut sheets, mut size) = (Vec::new(), 0);
    binary_records(package, workbook, BRT_BUNDLE_SH, |data| {
        size += data.len();
        limits::XML_SIZE.check("list of sheets", size)?;
        let (_, id, name): (u64, Wide, Wide) = binary::from_bytes("BrtBundleSh", data)?;
        sheets.push((id.text.to_string(), Some(name.text.to_string())));
        Ok(())
    })?;
    Ok(sheets)
}

/// Visits the records of one type in a binary part (MS-XLSB 2.1.4).
fn binary_records(
    package: &mut Package,
    part: &str,
    wanted: u32,
    mut visit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let unreadable = |error| Error::unreadable(part, error);
    let (mut stream, mut data) = (BufReader::new(package.stream(part)?), Vec::new());
    while !stream.fill_buf().map_err(unreadable)?.is_empty() {
        let kind = variable_integer(&mut stream, 2).map_err(unreadable)?;
        let size = variable_integer(&mut stream, 4).map_err(unreadable)?;
        limits::STREAM_SIZE.check("record", size)?;
        data.clear();
        stream.by_ref().take(size.into()).read_to_end(&mut data).map_err(unreadable)?;
        if kind == wanted {
            visit(&data)?;
        }
    }
    Ok(())
}

/// Seven bits from each of up to `most` bytes, low bits first.
fn variable_integer(stream: &mut impl Read, most: u32) -> io::Result<u32> {
    let (mut value, mut byte) = (0, [0]);
    for index in 0..most {
        stream.read_exact(&mut byte)?;
        value |= u32::from(byte[0] & 0x7F) << (7 * index);
        if byte[0] < 0x80 {
            break;
        }
    }
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_found_across_two_chunks() {
        let sheet = " ".repeat(64 * 1024 - 4) + "<hyperlinks>";
        assert_eq!(skip_to_list(&mut sheet.as_bytes()).unwrap(), b"hyperlinks>");
    }
}
