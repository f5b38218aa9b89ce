//! The records of an Excel workbook, each with the sheet that it belongs to (MS-XLS 2.1.7.20).

use super::excel::{self, Record};
use binrw::BinRead;
use oshared_primitives::{Result, Utf16String, binary};
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

pub(crate) const BOF: u16 = 0x0809;
pub(crate) const EOF: u16 = 0x000A;
pub(crate) const CONTINUE: u16 = 0x003C;
const BOUND_SHEET: u16 = 0x0085;

/// Each record with its sheet's name. The globals, and a sheet that they do not list, have none.
pub(crate) fn records(
    stream: &[u8],
) -> impl Iterator<Item = Result<(Record<'_>, Option<Rc<str>>)>> {
    let (mut names, mut sheet, mut depth) = (HashMap::new(), None, 0usize);
    excel::records(stream).map_while(move |record| {
        let record = match record {
            Ok(record) => record,
            // Writers leave anything after the last sheet.
            Err(error) => return (depth > 0).then_some(Err(error)),
        };
        match record.kind {
            BOUND_SHEET => names.extend(bound_sheet(record.data)),
            BOF => {
                // A chart nests inside its sheet, and is not listed.
                if let Some(name) = names.remove(&record.offset) {
                    (sheet, depth) = (Some(name), 0);
                } else if depth == 0 {
                    sheet = None;
                }
                depth += 1;
            }
            EOF => depth = depth.saturating_sub(1),
            _ => {}
        }
        Some(Ok((record, sheet.clone())))
    })
}

/// `BoundSheet8` (MS-XLS 2.4.28): the offset of a sheet's `BOF`, and its name.
fn bound_sheet(data: &[u8]) -> Option<(usize, Rc<str>)> {
    let (offset, _, count, flags): (u32, u16, u8, u8) =
        binary::from_bytes("BoundSheet8", data).ok()?;
    let (text, count) = (data.get(8..)?, usize::from(count));
    let name: String = match flags & 1 {
        0 => text.iter().take(count).map(|&low| char::from(low)).collect(),
        _ => Utf16String::from_le_bytes(text.get(..2 * count).unwrap_or(text)).to_string(),
    };
    Some((offset as usize, name.into()))
}

/// `Ref8U` (MS-XLS 2.5.209), widened. It displays as `B3` or `B3:C4`.
#[derive(BinRead, Clone, Copy)]
pub(crate) struct CellRange {
    #[br(map = |rows: [u16; 2]| rows.map(u32::from))]
    pub(crate) rows: [u32; 2],
    #[br(map = |columns: [u16; 2]| columns.map(u32::from))]
    pub(crate) columns: [u32; 2],
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, last] = [0, 1].map(|end| (self.rows[end], self.columns[end]));
        write_cell(f, first)?;
        if last != first {
            f.write_str(":")?;
            write_cell(f, last)?;
        }
        Ok(())
    }
}

fn write_cell(f: &mut fmt::Formatter<'_>, (row, column): (u32, u32)) -> fmt::Result {
    let columns = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<_> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    write!(f, "{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_spelled_as_in_excel() {
        let text = |rows, columns| CellRange { rows, columns }.to_string();
        assert_eq!(text([0, 0], [25, 25]), "Z1");
        assert_eq!(text([9, 1_048_575], [26, 16_383]), "AA10:XFD1048576");
    }
}
