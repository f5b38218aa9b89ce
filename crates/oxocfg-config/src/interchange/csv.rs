//! Categories as CSV.
//!
//! ```
//! use oxocfg_config::{CategoryList, Color, FileTime, interchange::csv};
//!
//! let import = csv::read_categories("Our categories\n\nName;Colour\nTravel;dark blue\n")?.value;
//! let mut list = CategoryList::default();
//! import.apply_to(&mut list, FileTime(0))?;
//! assert_eq!(list.get("Travel").map(|category| category.color), Some(Color::DARK_BLUE));
//! assert!(csv::write_categories(&list)?.value.contains("\r\nTravel,Dark Blue,"));
//! # Ok::<(), oxocfg_config::Error>(())
//! ```

use super::import::Row;
use super::{CategoryImport, Converted, plain_name};
use crate::categories::{category::fold, time};
use crate::{Category, CategoryList, ItemKind, TimeOfDay};
use oshared_primitives::{Error, ErrorKind, FileTime, Result};

const STRUCTURE: &str = "CSV";
/// A last row of our own, which a quote that is never closed swallows.
const END: &str = "\0";

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Name,
    Color,
    Shortcut,
    Default,
    Guid,
    RenameOnFirstUse,
    UsageCount,
    LastSessionUsed,
    LastTimeUsed(Option<ItemKind>),
}

impl Column {
    fn all() -> impl Iterator<Item = Self> {
        let first = [
            Self::Name,
            Self::Color,
            Self::Shortcut,
            Self::Default,
            Self::Guid,
            Self::RenameOnFirstUse,
            Self::UsageCount,
            Self::LastSessionUsed,
            Self::LastTimeUsed(None),
        ];
        first.into_iter().chain(ItemKind::ALL.iter().map(|kind| Self::LastTimeUsed(Some(*kind))))
    }

    fn heading(self) -> String {
        match self {
            Self::Name => "name",
            Self::Color => "color",
            Self::Shortcut => "shortcut",
            Self::Default => "default",
            Self::Guid => "guid",
            Self::RenameOnFirstUse => "rename_on_first_use",
            Self::UsageCount => "usage_count",
            Self::LastSessionUsed => "last_session_used",
            Self::LastTimeUsed(None) => "last_time_used",
            Self::LastTimeUsed(Some(kind)) => return format!("last_time_used_{}", kind.as_str()),
        }
        .into()
    }

    fn from_heading(heading: &str) -> Option<Self> {
        match plain_name(heading).as_str() {
            "" => None,
            "name" | "displayname" | "categoryname" => Some(Self::Name),
            "color" | "colour" => Some(Self::Color),
            "keyboardshortcut" | "shortcutkey" => Some(Self::Shortcut),
            other => Self::all().find(|column| plain_name(&column.heading()) == other),
        }
    }

    fn write(self, category: &Category, is_default: bool) -> Result<String> {
        fn optional(value: Option<impl ToString>) -> String {
            value.map(|value| value.to_string()).unwrap_or_default()
        }
        Ok(match self {
            Self::Name if needs_guard(&category.name) => format!("'{}", category.name),
            Self::Name => category.name.clone(),
            Self::Color => category.color.to_string(),
            Self::Shortcut => category.shortcut.to_string(),
            Self::Default => is_default.to_string(),
            Self::Guid => optional(category.guid),
            Self::RenameOnFirstUse => category.rename_on_first_use.to_string(),
            Self::UsageCount => optional(category.usage_count),
            Self::LastSessionUsed => optional(category.last_session_used),
            Self::LastTimeUsed(kind) => {
                let used =
                    kind.map_or(category.last_time_used, |kind| category.last_time_used_for(kind));
                optional(used.map(time::format).transpose()?.map(|time| time + "Z"))
            }
        })
    }

    /// Takes in a cell that is not blank.
    fn read(self, cell: &str, row: &mut Row) -> Result<(), String> {
        let expected = |what: &str| format!("{}: expected {what}, found {cell:?}", self.heading());
        let cause = |error: Error| error.kind.to_string();
        let flag = || read_flag(cell).ok_or_else(|| expected("true or false"));
        let category = &mut row.category;
        match self {
            Self::Name => {
                category.name =
                    cell.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(cell).into()
            }
            Self::Color => row.color = Some(cell.parse().map_err(cause)?),
            Self::Shortcut => row.shortcut = Some(cell.parse().map_err(cause)?),
            Self::Default => row.is_default = Some(flag()?),
            Self::Guid => category.guid = Some(cell.parse().map_err(cause)?),
            Self::RenameOnFirstUse => row.rename_on_first_use = Some(flag()?),
            Self::UsageCount => {
                category.usage_count =
                    Some(read_whole(cell).ok_or_else(|| expected("a whole number"))?)
            }
            Self::LastSessionUsed => {
                category.last_session_used =
                    Some(read_whole(cell).ok_or_else(|| expected("a whole number"))?)
            }
            Self::LastTimeUsed(kind) => {
                let used = Some(
                    read_time(cell)
                        .ok_or_else(|| expected("a time such as 2024-03-31T17:30:00Z"))?,
                );
                match kind {
                    Some(kind) => category.set_last_time_used_for(kind, used),
                    None => category.last_time_used = used,
                }
            }
        }
        Ok(())
    }
}

/// Whether a spreadsheet could take the name for a formula. Apostrophes in front count too, so
/// that adding one can always be undone.
fn needs_guard(name: &str) -> bool {
    name.trim_start_matches('\'').starts_with(|c: char| c.is_whitespace() || "=+-@".contains(c))
}

/// Excel saves `true` and `false` in the language of its user.
fn read_flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "true" | "t" | "yes" | "y" | "x" | "1" | "wahr" | "vrai" | "verdadero" | "verdadeiro"
        | "vero" | "waar" => Some(true),
        "false" | "f" | "no" | "n" | "0" | "falsch" | "faux" | "falso" | "onwaar" => Some(false),
        _ => None,
    }
}

/// A spreadsheet may give a whole number decimals or an exponent.
fn read_whole<T: std::str::FromStr>(cell: &str) -> Option<T> {
    cell.parse::<f64>().ok()?.to_string().parse().ok()
}

/// UTC unless it has an offset. The XML ignores one, which here would misread the user.
fn read_time(cell: &str) -> Option<FileTime> {
    let Some((_, clock)) = cell.split_once(['T', 't', ' ']) else {
        return time::parse(&format!("{cell}T00:00"));
    };
    let FileTime(local) = time::parse(cell)?;
    let Some((_, offset)) = clock.split_once(['+', '-']) else { return Some(FileTime(local)) };
    let digits = format!("{:0<4}", offset.replace(':', ""));
    let (hours, minutes) = digits.split_at_checked(2).filter(|_| offset.len() >= 2)?;
    let offset = TimeOfDay::new(hours.parse().ok()?, minutes.parse().ok()?, 0)?;
    let ticks = u64::from(offset.seconds()) * FileTime::TICKS_PER_SECOND;
    if clock.contains('+') { local.checked_sub(ticks) } else { local.checked_add(ticks) }
        .map(FileTime)
}

/// The list as CSV with a header and CRLF line ends, with every attribute of the schema.
///
/// A name that a spreadsheet could take for a formula gets an apostrophe in front, which
/// [`read_categories`] removes.
///
/// # Errors
/// A time is past the year 30827.
pub fn write_categories(list: &CategoryList) -> Result<Converted<String>> {
    let failed =
        |error: &dyn std::error::Error| Error::new(STRUCTURE, ErrorKind::Io(error.to_string()));
    let mut writer =
        ::csv::WriterBuilder::new().terminator(::csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(Column::all().map(Column::heading)).map_err(|error| failed(&error))?;
    let default = list.default_name().map(fold);
    for category in list.categories() {
        let is_default = default == Some(fold(&category.name));
        let cells: Result<Vec<_>> =
            Column::all().map(|column| column.write(category, is_default)).collect();
        writer.write_record(cells?).map_err(|error| failed(&error))?;
    }
    String::from_utf8(writer.into_inner().map_err(|error| failed(&error))?)
        .map(Converted::without_notes)
        .map_err(|error| failed(&error))
}

/// The rows of `text`, each with its number in a spreadsheet and with its cells trimmed.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
    let mut builder = ::csv::ReaderBuilder::new();
    let reader =
        builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // Reading valid text from memory, with rows of any length, cannot fail.
    reader.into_records().map_while(Result::ok).scan(0, move |number, record| {
        let start = record.position().and_then(|position| usize::try_from(position.byte()).ok());
        let skipped = start.and_then(|start| text.get(start..)).unwrap_or_default();
        *number += 1 + skipped.bytes().take_while(|byte| *byte == b'\n').count();
        Some((*number, record.iter().map(trim).collect()))
    })
}

fn trim(cell: &str) -> String {
    let trimmed =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'));
    // After `, ` the parser takes quotes for text.
    match trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) if cell.starts_with(' ') => quoted.replace("\"\"", "\""),
        _ => trimmed.into(),
    }
}

/// The columns, if these cells are the header.
fn header(cells: &[String]) -> Option<Vec<Option<Column>>> {
    let has = |names: &[&str]| cells.iter().any(|cell| names.contains(&plain_name(cell).as_str()));
    let columns =
        has(&["color", "colour"]).then(|| cells.iter().map(|cell| Column::from_heading(cell)))?;
    Some(columns.collect::<Vec<_>>()).filter(|columns| columns.contains(&Some(Column::Name)))
}

/// Reads categories from CSV with the columns `name` and `color`, and any others of those that
/// [`write_categories`] gives. A blank cell says nothing. See [`Color`](crate::Color) for the ways
/// to give a colour.
///
/// Commas, semicolons, tabs or bars may separate the cells. The case and order of the headings,
/// space around a cell, blank rows and rows above the header do not matter.
///
/// # Errors
/// There is no header, or a row has a name that is repeated or not valid, a cell that cannot be
/// read, or too many or too few cells. The error gives the row's number in a spreadsheet.
pub fn read_categories(text: &str) -> Result<Converted<CategoryImport>> {
    let text =
        text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n") + "\n" + END;
    let headers = b",;\t|".iter().filter_map(|&separator| {
        rows(&text, separator)
            .find_map(|(number, cells)| Some((number, separator, header(&cells)?, cells)))
    });
    let (start, separator, columns, headings) =
        headers.min_by_key(|(number, ..)| *number).ok_or_else(|| {
            Error::malformed(
                STRUCTURE,
                "no header with the headings name and color, and no JSON or XML at the start",
            )
        })?;
    let mut import = CategoryImport::new(STRUCTURE, "row");
    if let Some(column) = Column::all()
        .find(|column| columns.iter().filter(|found| **found == Some(*column)).count() > 1)
    {
        return Err(import.refuse(start, format!("two columns are both {}", column.heading())));
    }
    let unknown = headings
        .iter()
        .zip(&columns)
        .filter(|(heading, column)| column.is_none() && !heading.is_empty());
    let mut notes: Vec<_> = unknown
        .map(|(heading, _)| format!("the column {heading:?} is not known, and was ignored"))
        .collect();
    let is_required =
        |column: &Option<Column>| matches!(column, Some(Column::Name | Column::Color));
    let fewest = columns.iter().rposition(is_required).map_or(0, |last| last + 1);
    let most = headings.iter().rposition(|heading| !heading.is_empty()).map_or(0, |last| last + 1);

    let (mut default_row, mut colorless) = (None, Vec::new());
    for (number, cells) in rows(&text, separator).filter(|(number, _)| *number > start) {
        if cells.last().is_some_and(|last| last.ends_with(END)) {
            if cells != [END] {
                return Err(import.refuse(number, "a quote is opened and never closed"));
            }
        } else if cells.iter().any(|cell| !cell.is_empty()) && cells != headings {
            if cells.len() < fewest {
                return Err(import
                    .refuse(number, "a name and a colour are needed; for no colour, give None"));
            }
            if cells.iter().skip(most).any(|cell| !cell.is_empty()) {
                let cause = "there are more cells than headings; a name cannot have a comma, and a cell with the separator in it needs quotes";
                return Err(import.refuse(number, cause));
            }
            let mut row = Row::default();
            for (cell, column) in cells.iter().zip(&columns).filter(|(cell, _)| !cell.is_empty()) {
                column
                    .map_or(Ok(()), |column| column.read(cell, &mut row))
                    .map_err(|cause| import.refuse(number, cause))?;
            }
            if row.is_default == Some(true)
                && let Some(first) = default_row.replace(number)
            {
                return Err(import.refuse(number, format!("row {first} is already the default")));
            }
            colorless.extend(row.color.is_none().then_some(number));
            import.push(number, row)?;
        }
    }
    // Such a row may be no category at all, but a total or a remark.
    notes.extend(colorless.first().map(|first| {
        let count = colorless.len();
        format!("row {first}: the color is blank ({count} in all), so a new category gets none")
    }));
    Ok(Converted { value: import, notes })
}
