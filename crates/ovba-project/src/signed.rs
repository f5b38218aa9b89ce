//! The normalized data that signatures cover (MS-OVBA 2.4.2), as Office computes it.

use crate::budget::Budget;
use crate::directory::find;
use crate::lines::{after_prefix, lines};
use crate::project::STRUCTURE;
use crate::{CodePage, Entry, Module, Project, Record, RecordId as Id, Storage, project_stream};
use oshared_primitives::{Error, Result, Utf16String, limits::STORAGE_DEPTH};
use std::ops::Range;

const FORM_BLOCK: usize = 1023;
const UNSIGNED_KEYS: [&[u8]; 5] = [b"ID", b"Document", b"CMG", b"DPB", b"GC"];
const DEFAULT_ATTRIBUTES: [&[u8]; 7] = [
    b"Attribute VB_Base = \"0{00020820-0000-0000-C000-000000000046}\"",
    b"Attribute VB_GlobalNameSpace = False",
    b"Attribute VB_Creatable = False",
    b"Attribute VB_PredeclaredId = True",
    b"Attribute VB_Exposed = True",
    b"Attribute VB_TemplateDerived = False",
    b"Attribute VB_Customizable = True",
];

/// The input of the digest of each generation of signature.
///
/// None of them covers compiled code, or the document around the project.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignedContent {
    agile: Vec<u8>,
    /// The legacy content is the start of the agile content.
    legacy_length: usize,
    v3: Vec<u8>,
}

impl SignedContent {
    /// The project's name and constants, and the code without its `Attribute` lines.
    /// Its digest is always MD5, whatever algorithm the signature names.
    pub fn legacy(&self) -> &[u8] {
        self.agile.get(..self.legacy_length).unwrap_or_default()
    }

    /// The [legacy](Self::legacy) content, then the forms.
    pub fn agile(&self) -> &[u8] {
        &self.agile
    }

    /// The code and the forms, with the references, attributes and project properties.
    pub fn v3(&self) -> &[u8] {
        &self.v3
    }
}

pub(crate) fn content(project: &Project) -> Result<SignedContent> {
    let directory = project.directory();
    if let Some(problem) = directory.problems().into_iter().next() {
        return Err(problem);
    }
    let (header, page) = (directory.split_at_modules().0, directory.text_page());
    let (mut agile, mut v3, mut budget) = (legacy_header(header), Vec::new(), Budget::default());
    for record in header {
        append_v3_record(record, page, &mut v3)?;
    }
    for records in directory.module_records() {
        let source = project.source_within(&Module::from_records(records, page), &mut budget)?;
        append_module(records, &source, &mut agile, &mut v3);
    }
    append_empty_record(Id::END, &mut v3);

    let legacy_length = agile.len();
    let mut forms = Vec::new();
    for form in project.forms()? {
        let start = agile.len();
        append_form(form.storage, 1, &mut budget, &mut agile)?;
        forms.push(start..agile.len());
    }
    append_properties(project.project_stream()?, &agile, forms, &mut v3)?;
    Ok(SignedContent { agile, legacy_length, v3 })
}

fn legacy_header(header: &[Record]) -> Vec<u8> {
    let mut out = [Id::NAME, Id::CONSTANTS].map(|id| find(header, id).unwrap_or_default()).concat();
    for record in header {
        match record.id {
            Id::REFERENCE_REGISTERED => out.push(b'{'),
            // Office copies the record as a C string, which ends inside its first length.
            Id::REFERENCE_PROJECT => out.extend(record.data.iter().take_while(|&&byte| byte != 0)),
            _ => {}
        }
    }
    out
}

fn append_v3_record(record: &Record, page: CodePage, out: &mut Vec<u8>) -> Result<()> {
    let size = record.size_field().map_err(|kind| Error::new(STRUCTURE, kind))?.to_le_bytes();
    let id = record.id.0.to_le_bytes();
    let mut append = |parts: &[&[u8]]| parts.iter().for_each(|part| out.extend_from_slice(part));
    match record.id {
        Id::COMPATIBILITY_VERSION => {}
        Id::PLATFORM
        | Id::CODE_PAGE
        | Id::DESCRIPTION
        | Id::DESCRIPTION_UTF16
        | Id::HELP_FILE
        | Id::HELP_FILE_COPY
        | Id::HELP_CONTEXT
        | Id::MODULE_COUNT
        | Id::COOKIE => append(&[&id, &size]),
        Id::REFERENCE_PROJECT | Id::REFERENCE_CONTROL | Id::REFERENCE_EXTENDED => {
            append(&[&id, &record.data]);
        }
        // This libid alone is widened, while its length still counts bytes.
        Id::REFERENCE_REGISTERED => {
            let (libid, reserved) = record.libid().unwrap_or_default();
            let wide = Utf16String::from(page.decode(libid)?).to_le_bytes();
            append(&[&id, record.data.get(..4).unwrap_or_default(), &wide, reserved]);
        }
        _ => append(&[&id, &size, &record.data]),
    }
    Ok(())
}

fn append_empty_record(id: Id, out: &mut Vec<u8>) {
    out.extend(id.0.to_le_bytes());
    out.extend([0; 4]);
}

fn append_module(records: &[Record], source: &[u8], legacy: &mut Vec<u8>, v3: &mut Vec<u8>) {
    for id in [Id::MODULE_STANDARD, Id::MODULE_READ_ONLY, Id::MODULE_PRIVATE] {
        if find(records, id).is_some() {
            append_empty_record(id, v3);
        }
    }
    legacy.reserve(source.len());
    v3.reserve(source.len());
    let start = v3.len();
    for line in lines(source) {
        if after_prefix(line, "attribute").is_none() {
            legacy.extend_from_slice(line);
        } else if is_default_attribute(line) {
            continue;
        }
        v3.extend_from_slice(line);
        v3.push(b'\n');
    }
    if v3.len() > start {
        let name = find(records, Id::MODULE_NAME_UTF16).or(find(records, Id::MODULE_NAME));
        v3.extend_from_slice(name.unwrap_or_default());
        v3.push(b'\n');
    }
}

fn is_default_attribute(line: &[u8]) -> bool {
    after_prefix(line, "Attribute VB_Name = ").is_some() || DEFAULT_ATTRIBUTES.contains(&line)
}

pub(crate) fn append_form(
    storage: &Storage,
    depth: usize,
    budget: &mut Budget,
    out: &mut Vec<u8>,
) -> Result<()> {
    STORAGE_DEPTH.check(STRUCTURE, depth)?;
    for (_, entry) in storage.iter() {
        budget.spend(STRUCTURE, Budget::ITEM)?;
        match entry {
            Entry::Storage(inner) => append_form(inner, depth + 1, budget, out)?,
            Entry::Stream(bytes) => {
                let padded = bytes.len().next_multiple_of(FORM_BLOCK);
                budget.spend(STRUCTURE, padded)?;
                out.extend_from_slice(bytes);
                out.resize(out.len() + padded - bytes.len(), 0);
            }
        }
    }
    Ok(())
}

/// `forms` gives each form's place in `form_data`, in the order that `stream` names them.
fn append_properties(
    stream: &[u8],
    form_data: &[u8],
    forms: Vec<Range<usize>>,
    out: &mut Vec<u8>,
) -> Result<()> {
    let mut forms = forms.into_iter().filter_map(|place| form_data.get(place));
    for property in project_stream::properties(stream) {
        let property = property?;
        if property.names_a_form() {
            out.extend_from_slice(forms.next().unwrap_or_default());
        }
        if !UNSIGNED_KEYS.contains(&property.key) {
            out.extend_from_slice(property.key);
            out.extend_from_slice(property.value);
        }
    }
    project_stream::host_extenders(stream).for_each(|line| out.extend_from_slice(line));
    Ok(())
}
