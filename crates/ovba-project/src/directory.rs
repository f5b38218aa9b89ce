use crate::budget::Budget;
use crate::decompress::decompress_within;
use crate::record::{Part, Record, RecordId};
use crate::{CodePage, check, compress, layout};
use oshared_primitives::{Error, Finding, Result, Utf16String, binary};
use std::io::Cursor;

pub(crate) const STRUCTURE: &str = "dir stream";

/// The `dir` stream (MS-OVBA 2.3.4.2): a project's name, references and list of modules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Directory {
    /// The records in stored order, up to and including the terminator.
    pub records: Vec<Record>,
    /// What follows the terminator, or the first record that could not be read and all after it.
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
    #[cfg_attr(feature = "serde", serde(skip))]
    fallback: Option<CodePage>,
}

/// A module as the `dir` stream lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// Its name in the editor.
    pub name: String,
    /// The stream in the storage `VBA` that holds its code.
    pub stream_name: String,
    /// Its description, often empty.
    pub description: String,
    /// What it is.
    pub kind: ModuleKind,
    /// Where the compressed source starts in the stream. Compiled code comes before it.
    pub source_offset: Option<u32>,
    /// Whether it is marked read-only.
    pub read_only: bool,
    /// Whether only its own project can use it.
    pub private: bool,
    /// The stream's name as the code page spells it.
    pub(crate) narrow_stream_name: String,
}

/// The kinds of module that the `dir` stream tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModuleKind {
    /// Subroutines and functions.
    Standard,
    /// A class, or the code behind a document, sheet or form.
    Class,
}

/// A library or another project that the code uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// Its name in code, such as `stdole`; empty if none is stored.
    pub name: String,
    /// What it is.
    pub kind: ReferenceKind,
    /// Its identifier, which holds the path that it had on the author's machine.
    pub libid: String,
}

/// What a [`Reference`] points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReferenceKind {
    /// A registered type library.
    Registered,
    /// Another VBA project.
    Project,
    /// The type library of a control.
    Control,
}

impl Directory {
    /// A directory of `records`. [`ProjectBuilder`](crate::ProjectBuilder) makes them for you.
    pub fn new(records: Vec<Record>) -> Self {
        Self { records, ..Self::default() }
    }

    /// Reads the stream as it is stored, compressed.
    ///
    /// # Errors
    /// It cannot be decompressed, or as [`from_bytes`](Self::from_bytes).
    pub fn from_stream(stream: &[u8]) -> Result<Self> {
        let bytes = decompress_within(stream, &mut Budget::default());
        Self::from_bytes(&bytes.map_err(|error| renamed(STRUCTURE, error))?)
    }

    /// Reads the decompressed stream, as far as it goes: see [`problems`](Self::problems).
    ///
    /// # Errors
    /// Not even the first record can be read, or the records are past the limit for a project.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (mut reader, mut budget) = (Cursor::new(bytes), Budget::default());
        let (mut records, mut used) = (Vec::<Record>::new(), 0);
        while records.last().is_none_or(|last| last.id != RecordId::END) {
            match binary::read::<Record>(STRUCTURE, &mut reader, ()) {
                Ok(record) => {
                    budget.spend(STRUCTURE, Budget::ITEM + record.data.len())?;
                    used += 6 + record.data.len();
                    records.push(record);
                }
                Err(error) if records.is_empty() => return Err(error),
                Err(_) => break,
            }
        }
        let trailing = bytes.get(used..).unwrap_or_default().to_vec();
        Ok(Self { records, trailing, fallback: None })
    }

    /// Writes the decompressed stream.
    ///
    /// # Errors
    /// A record's data does not have the length that its id prescribes.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(STRUCTURE, &(&self.records, &self.trailing))
    }

    /// Writes the stream as it is stored, compressed.
    ///
    /// # Errors
    /// As [`to_bytes`](Self::to_bytes).
    pub fn to_stream(&self) -> Result<Vec<u8>> {
        Ok(compress(&self.to_bytes()?))
    }

    /// What could not be read, or could be read in two ways; each kind of fault once.
    pub fn problems(&self) -> Vec<Error> {
        layout::problems(self)
    }

    /// Breaches of the specification, the [`problems`](Self::problems) among them.
    pub fn check(&self) -> Vec<Finding> {
        check::directory(self)
    }

    /// Decodes text in `code_page`, not Windows-1252, if the stored page is missing or unknown.
    #[must_use]
    pub fn with_fallback_code_page(self, code_page: CodePage) -> Self {
        Self { fallback: Some(code_page), ..self }
    }

    /// The stored code page. Real files can hold 0.
    pub fn code_page(&self) -> Option<CodePage> {
        let stored = find(&self.records, RecordId::CODE_PAGE)?.first_chunk()?;
        Some(CodePage(u16::from_le_bytes(*stored)))
    }

    /// The project's name.
    pub fn name(&self) -> String {
        self.text_page().decode_lossy(find(&self.records, RecordId::NAME).unwrap_or_default())
    }

    /// The project's description, often empty.
    pub fn description(&self) -> String {
        text(&self.records, RecordId::DESCRIPTION, RecordId::DESCRIPTION_UTF16, self.text_page())
    }

    /// The constants for conditional compilation, such as `DEBUG = 1 : DEMO = 0`.
    pub fn constants(&self) -> String {
        text(&self.records, RecordId::CONSTANTS, RecordId::CONSTANTS_UTF16, self.text_page())
    }

    /// The references, in stored order.
    pub fn references(&self) -> Vec<Reference> {
        use RecordId as Id;
        let page = self.text_page();
        let kind_of = |last: &Record| match last.id {
            Id::REFERENCE_REGISTERED => Some(ReferenceKind::Registered),
            Id::REFERENCE_PROJECT => Some(ReferenceKind::Project),
            Id::REFERENCE_EXTENDED => Some(ReferenceKind::Control),
            _ => None,
        };
        let reference = |records: &[Record]| {
            let last = records.last()?;
            let kind = kind_of(last)?;
            let libid = find(records, Id::REFERENCE_ORIGINAL).or(last.libid().map(|pair| pair.0));
            let name = text(records, Id::REFERENCE_NAME, Id::REFERENCE_NAME_UTF16, page);
            Some(Reference { name, kind, libid: page.decode_lossy(libid.unwrap_or_default()) })
        };
        let groups = self.records.split_inclusive(|record| kind_of(record).is_some());
        groups.filter_map(reference).collect()
    }

    /// The modules, in stored order.
    pub fn modules(&self) -> Vec<Module> {
        let page = self.text_page();
        self.module_records().map(|records| Module::from_records(records, page)).collect()
    }

    /// The page that text is decoded in.
    pub(crate) fn text_page(&self) -> CodePage {
        let stored = self.code_page().filter(|page| page.is_known() && !page.is_utf16());
        stored.or(self.fallback).unwrap_or(CodePage::WINDOWS_1252)
    }

    /// The records before the first module, and the rest without the terminator.
    pub(crate) fn split_at_modules(&self) -> (&[Record], &[Record]) {
        let records = match self.records.split_last() {
            Some((last, records)) if last.id == RecordId::END => records,
            _ => &self.records,
        };
        let first = records.iter().position(|record| record.id.part() == Some(Part::Modules));
        records.split_at(first.unwrap_or(records.len()))
    }

    pub(crate) fn module_records(&self) -> impl Iterator<Item = &[Record]> {
        self.split_at_modules().1.split_inclusive(|record| record.id == RecordId::MODULE_END)
    }
}

impl Module {
    pub(crate) fn from_records(records: &[Record], page: CodePage) -> Self {
        use RecordId as Id;
        let has = |id| find(records, id).is_some();
        let offset = find(records, Id::MODULE_OFFSET).and_then(<[u8]>::first_chunk);
        Self {
            name: text(records, Id::MODULE_NAME, Id::MODULE_NAME_UTF16, page),
            stream_name: text(records, Id::MODULE_STREAM, Id::MODULE_STREAM_UTF16, page),
            description: text(records, Id::MODULE_DESCRIPTION, Id::MODULE_DESCRIPTION_UTF16, page),
            kind: if has(Id::MODULE_CLASS) { ModuleKind::Class } else { ModuleKind::Standard },
            source_offset: offset.copied().map(u32::from_le_bytes),
            read_only: has(Id::MODULE_READ_ONLY),
            private: has(Id::MODULE_PRIVATE),
            narrow_stream_name: page
                .decode_lossy(find(records, Id::MODULE_STREAM).unwrap_or_default()),
        }
    }
}

impl ModuleKind {
    /// `standard` or `class`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Class => "class",
        }
    }
}

impl ReferenceKind {
    /// `registered`, `project` or `control`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Registered => "registered",
            Self::Project => "project",
            Self::Control => "control",
        }
    }
}

/// The data of the first record with `id`.
pub(crate) fn find(records: &[Record], id: RecordId) -> Option<&[u8]> {
    records.iter().find(|record| record.id == id).map(|record| record.data.as_slice())
}

/// A text that is stored twice. The UTF-16 twin wins, since a code page can lose characters.
fn text(records: &[Record], narrow: RecordId, twin: RecordId, page: CodePage) -> String {
    match find(records, twin) {
        Some(twin) if !twin.is_empty() => Utf16String::from_le_bytes(twin).text(),
        _ => page.decode_lossy(find(records, narrow).unwrap_or_default()),
    }
}

/// The same error, told of `structure`.
pub(crate) fn renamed(structure: &'static str, mut error: Error) -> Error {
    error.structure = structure;
    error
}
