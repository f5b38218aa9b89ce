//! Macros that lie outside a file's own VBA project, where no signature covers them.

use crate::compound::{Compound, join};
use crate::file::Container;
use crate::host::{excel, vba};
use crate::package::{self, Package};
use crate::{Error, Format, OfficeFile, Result};
use std::fmt;
use std::io::{BufRead, BufReader, Read, Seek};

const BOUND_SHEET: u16 = 0x0085;
const END_OF_GLOBALS: u16 = 0x000A;
/// `BoundSheet8.dt` (MS-XLS 2.4.28), and its offset in the record.
const MACRO_SHEET: u8 = 1;
const SHEET_TYPE_AT: usize = 5;

/// A text format is told within these many bytes.
const HEAD: u64 = 16 * 1024;
/// `ActiveMime` in Base64, which opens the project in MHTML and in Word 2003 XML.
const ENCODED_PROJECT: &[u8] = b"QWN0aXZlTWltZ";
/// The sign of each text format, in lower case, and the sign of a project in it.
const TEXT_FORMATS: [(&str, &[u8]); 3] = [
    ("/office/2006/xmlpackage", b"ms-office.vbaProject"),
    ("/office/word/2003/wordml", ENCODED_PROJECT),
    ("mime-version", ENCODED_PROJECT),
];

/// Macros that no VBA signature of the file covers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OtherMacros {
    /// A workbook has at least one Excel 4 macro sheet.
    MacroSheets,
    /// This storage of a compound file holds a further VBA project, such as an embedded object's.
    Project(String),
}

impl fmt::Display for OtherMacros {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MacroSheets => f.write_str("Excel 4 macro sheets"),
            Self::Project(storage) => write!(f, "the VBA project in {storage}"),
        }
    }
}

impl OfficeFile {
    /// The macros beside those that [`macros`](Self::macros) finds. Files that are embedded or
    /// attached as a whole are not opened.
    ///
    /// # Errors
    /// Damage or encryption hides a workbook's list of sheets.
    pub fn other_macros(&mut self) -> Result<Vec<OtherMacros>> {
        let own = vba::find(self)?.map(|site| site.place);
        let (is_workbook, is_encrypted) = (self.format() == Format::Xls, self.is_encrypted());
        let (has_sheets, projects) = match &mut self.container {
            _ if is_workbook && is_encrypted => return Err(Error::Encrypted),
            Container::Compound(file) => (lists_macro_sheet(file)?, projects(file, own.as_deref())),
            Container::Package(package) => (relates_macro_sheet(package)?, Vec::new()),
            Container::Mailbox | Container::Bare(_) => (false, Vec::new()),
        };
        Ok(has_sheets.then_some(OtherMacros::MacroSheets).into_iter().chain(projects).collect())
    }
}

fn projects(file: &Compound, own: Option<&str>) -> Vec<OtherMacros> {
    let own = own.map(|root| join(root, "VBA")).unwrap_or_default();
    let directories = file.entries().iter().filter(|each| each.name().eq_ignore_ascii_case("dir"));
    directories
        .filter(|entry| entry.is_stream && !entry.parent().eq_ignore_ascii_case(&own))
        .filter_map(|entry| entry.parent().rsplit_once('/'))
        .filter(|(_, storage)| storage.eq_ignore_ascii_case("VBA"))
        .map(|(root, _)| OtherMacros::Project(root.into()))
        .collect()
}

fn lists_macro_sheet(file: &mut Compound) -> Result<bool> {
    for path in [excel::MAIN_STREAM, excel::OLD_MAIN_STREAM] {
        if !file.has_stream(path) {
            continue;
        }
        let stream = file.read_shared(path)?;
        for record in excel::records(&stream) {
            let record = record.map_err(|error| Error::unreadable(path, error))?;
            match (record.kind, record.data.get(SHEET_TYPE_AT)) {
                (BOUND_SHEET, Some(&MACRO_SHEET)) => return Ok(true),
                (END_OF_GLOBALS, _) => break,
                _ => {}
            }
        }
    }
    Ok(false)
}

fn relates_macro_sheet(package: &mut Package) -> Result<bool> {
    let Some(main) = package.main_part()? else { return Ok(false) };
    let relationships = package.relationships(&main)?;
    Ok(relationships.iter().any(|each| each.is("xlMacrosheet") || each.is("xlIntlMacrosheet")))
}

/// Whether a file that [`OfficeFile`] refuses as [`Error::UnknownFormat`] shows signs of macros: a
/// VBA project in flat OPC, Word 2003 XML, MHTML or a package that has lost its content types, or
/// a macro sheet of Excel 4 or earlier.
///
/// # Errors
/// The reader fails.
pub fn has_signs_of_macros(mut reader: impl Read + Seek) -> Result<bool> {
    let mut head = Vec::new();
    (&mut reader).take(HEAD).read_to_end(&mut head)?;
    reader.rewind()?;
    if head.starts_with(&package::SIGNATURE) {
        let is_project =
            |name: &[u8]| name.to_ascii_lowercase().ends_with(vba::USUAL_PART.as_bytes());
        return Ok(zip::ZipArchive::new(BufReader::new(reader))
            .is_ok_and(|archive| archive.file_names_raw().any(is_project)));
    }
    // The BOF record of a macro sheet in BIFF 2, 3 and 4.
    if matches!(head[..], [0x09, 0 | 2 | 4, 4 | 6, 0, _, _, 0x40, 0, ..]) {
        return Ok(true);
    }
    // Without its NULs, UTF-16 reads as ASCII.
    head.retain(|&byte| byte != 0);
    let head = String::from_utf8_lossy(&head).to_ascii_lowercase();
    match TEXT_FORMATS.iter().find(|(sign, _)| head.contains(sign)) {
        Some((_, project)) => contains(BufReader::new(reader), project),
        None => Ok(false),
    }
}

/// The first byte of `wanted` must not recur in it.
fn contains(text: impl BufRead, wanted: &[u8]) -> Result<bool> {
    let mut matched = 0;
    for byte in text.bytes() {
        let byte = byte?;
        let fits = |at: usize| wanted.get(at).is_some_and(|next| next.eq_ignore_ascii_case(&byte));
        matched = match byte {
            0 => matched,
            _ if fits(matched) => matched + 1,
            _ => fits(0).into(),
        };
        if matched == wanted.len() {
            return Ok(true);
        }
    }
    Ok(false)
}
