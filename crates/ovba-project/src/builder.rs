use crate::lines::{after_prefix, lines};
use crate::project::STRUCTURE;
use crate::project_stream::{HOST_EXTENDERS, obscure};
use crate::storage::SortKey;
use crate::{CodePage, Directory, Project, Record, RecordId as Id, Storage, compress};
use oshared_primitives::{Error, Guid, Result, Utf16String, binary};
use std::collections::HashSet;

/// A `_VBA_PROJECT` stream whose version, 0xFFFF, tells the host to compile from source.
const NO_COMPILED_CODE: [u8; 7] = [0xCC, 0x61, 0xFF, 0xFF, 0, 0, 0];
const EDITOR_EXTENDER: &str = "&H00000001={3832D640-CF90-11CF-8E43-00A0C911005A};VBE;&H00000000";
const FORMS_PACKAGE: &str = "{AC9F2F90-E877-11CE-9F68-00AA00574A4F}";
const ENGLISH_US: u32 = 0x0409;
const WIN32: u32 = 1;

/// Builds an unprotected project from source text. The same input gives the same bytes.
///
/// Source may have any line ends and a byte-order mark; the `Attribute VB_Name` line is added
/// if it is missing. Other attributes are the caller's to write.
#[derive(Clone, Debug)]
#[must_use]
pub struct ProjectBuilder {
    name: String,
    id: Guid,
    code_page: CodePage,
    references: Vec<(String, String)>,
    modules: Vec<NewModule>,
}

#[derive(Clone, Debug)]
struct NewModule {
    name: String,
    source: String,
    role: Role,
}

#[derive(Clone, Debug)]
enum Role {
    Standard,
    Class,
    Document,
    Form(Storage),
}

impl ProjectBuilder {
    /// A project in Windows-1252 with no modules. Office's default name is `VBAProject`.
    pub fn new(name: impl Into<String>) -> Self {
        let (references, modules) = (Vec::new(), Vec::new());
        let code_page = CodePage::WINDOWS_1252;
        Self { name: name.into(), id: Guid::NULL, code_page, references, modules }
    }

    /// Sets the project's identifier, which is otherwise null.
    pub fn id(self, id: Guid) -> Self {
        Self { id, ..self }
    }

    /// Sets the code page that names and source are stored in.
    pub fn code_page(self, code_page: CodePage) -> Self {
        Self { code_page, ..self }
    }

    /// Adds a reference to a registered library. A `libid` is `*\G{guid}#version#lcid#path#title`.
    pub fn reference(mut self, name: impl Into<String>, libid: impl Into<String>) -> Self {
        self.references.push((name.into(), libid.into()));
        self
    }

    /// Adds a module of subroutines and functions.
    pub fn standard_module(self, name: impl Into<String>, source: impl Into<String>) -> Self {
        self.module(name.into(), source.into(), Role::Standard)
    }

    /// Adds a class.
    pub fn class_module(self, name: impl Into<String>, source: impl Into<String>) -> Self {
        self.module(name.into(), source.into(), Role::Class)
    }

    /// Adds the code behind a document, workbook or sheet, such as `ThisDocument`.
    pub fn document_module(self, name: impl Into<String>, source: impl Into<String>) -> Self {
        self.module(name.into(), source.into(), Role::Document)
    }

    /// Adds a form: the code behind it, and the streams of its `design`.
    pub fn form(self, name: impl Into<String>, source: impl Into<String>, design: Storage) -> Self {
        self.module(name.into(), source.into(), Role::Form(design))
    }

    fn module(mut self, name: String, source: String, role: Role) -> Self {
        self.modules.push(NewModule { name, source, role });
        self
    }

    /// Lays out the project's streams.
    ///
    /// # Errors
    /// A name is not an identifier, is too long or is taken, or the code page cannot hold the text.
    pub fn build(self) -> Result<Project> {
        self.validate()?;
        let page = self.code_page;
        let mut vba = Storage::new();
        vba.insert("dir", self.directory()?.to_stream()?);
        vba.insert("_VBA_PROJECT", NO_COMPILED_CODE.to_vec());
        let mut root = Storage::new();
        root.insert("PROJECT", page.encode(&self.project_text())?);
        let mut name_map = Vec::new();
        for module in self.modules {
            let name = &module.name;
            name_map.extend([page.encode(name)?, vec![0], utf16(name), vec![0, 0]].concat());
            vba.insert(name, compress(&module.stored_source(page)?));
            if let Role::Form(design) = module.role {
                root.insert(name, design);
            }
        }
        name_map.extend([0, 0]);
        root.insert("PROJECTwm", name_map);
        root.insert("VBA", vba);
        Project::from_storage(root)
    }

    fn validate(&self) -> Result<()> {
        if self.code_page.is_utf16() {
            return Err(invalid("a project cannot be stored in UTF-16".into()));
        }
        validate_name(&self.name, 128)?;
        let mut taken = HashSet::from([SortKey::of("dir")]);
        let root_names = ["VBA", "PROJECT", "PROJECTwm"].map(SortKey::of);
        for NewModule { name, role, .. } in &self.modules {
            validate_name(name, 31)?;
            let key = SortKey::of(name);
            if (matches!(role, Role::Form(_)) && root_names.contains(&key)) || !taken.insert(key) {
                return Err(invalid(format!("the name {name:?} is taken")));
            }
        }
        Ok(())
    }

    fn directory(&self) -> Result<Directory> {
        let page = self.code_page;
        let mut records = vec![
            Record::new(Id::PLATFORM, WIN32.to_le_bytes()),
            Record::new(Id::LCID, ENGLISH_US.to_le_bytes()),
            Record::new(Id::INVOKE_LCID, ENGLISH_US.to_le_bytes()),
            Record::new(Id::CODE_PAGE, page.0.to_le_bytes()),
            Record::new(Id::NAME, page.encode(&self.name)?),
            Record::new(Id::DESCRIPTION, []),
            Record::new(Id::DESCRIPTION_UTF16, []),
            Record::new(Id::HELP_FILE, []),
            Record::new(Id::HELP_FILE_COPY, []),
            Record::new(Id::HELP_CONTEXT, [0; 4]),
            Record::new(Id::LIBRARY_FLAGS, [0; 4]),
            Record::new(Id::VERSION, [1, 0, 0, 0, 0, 0]),
            Record::new(Id::CONSTANTS, []),
            Record::new(Id::CONSTANTS_UTF16, []),
        ];
        let too_long = |kind| Error::new(STRUCTURE, kind);
        for (name, libid) in &self.references {
            let libid = page.encode(libid)?;
            let length: u32 = binary::length("SizeOfLibid", libid.len()).map_err(too_long)?;
            let registered = [&length.to_le_bytes()[..], &libid, &[0; 6]].concat();
            records.extend([
                Record::new(Id::REFERENCE_NAME, page.encode(name)?),
                Record::new(Id::REFERENCE_NAME_UTF16, utf16(name)),
                Record::new(Id::REFERENCE_REGISTERED, registered),
            ]);
        }
        let count: u16 =
            binary::length("the module count", self.modules.len()).map_err(too_long)?;
        records.push(Record::new(Id::MODULE_COUNT, count.to_le_bytes()));
        records.push(Record::new(Id::COOKIE, [0xFF; 2]));
        for module in &self.modules {
            records.extend(module.records(page)?);
        }
        records.push(Record::new(Id::END, []));
        Ok(Directory::new(records))
    }

    fn project_text(&self) -> String {
        let id = self.id.to_braced_string();
        let mut lines = vec![format!("ID=\"{id}\"")];
        if self.modules.iter().any(|module| matches!(module.role, Role::Form(_))) {
            lines.push(format!("Package={FORMS_PACKAGE}"));
        }
        lines.extend(self.modules.iter().map(|NewModule { name, role, .. }| match role {
            Role::Standard => format!("Module={name}"),
            Role::Class => format!("Class={name}"),
            Role::Document => format!("Document={name}/&H00000000"),
            Role::Form(_) => format!("BaseClass={name}"),
        }));
        lines.extend([
            format!("Name=\"{}\"", self.name),
            "HelpContextID=\"0\"".into(),
            "VersionCompatible32=\"393222000\"".into(),
            // Not locked, no password, visible.
            format!("CMG=\"{}\"", obscure(&id, &[0; 4])),
            format!("DPB=\"{}\"", obscure(&id, &[0])),
            format!("GC=\"{}\"", obscure(&id, &[0xFF])),
            format!("\r\n[{HOST_EXTENDERS}]\r\n{EDITOR_EXTENDER}\r\n"),
        ]);
        lines.join("\r\n")
    }
}

impl NewModule {
    fn records(&self, page: CodePage) -> Result<Vec<Record>> {
        let (narrow, wide) = (page.encode(&self.name)?, utf16(&self.name));
        let mut records = vec![
            Record::new(Id::MODULE_NAME, narrow.clone()),
            Record::new(Id::MODULE_NAME_UTF16, wide.clone()),
            Record::new(Id::MODULE_STREAM, narrow),
            Record::new(Id::MODULE_STREAM_UTF16, wide),
            Record::new(Id::MODULE_DESCRIPTION, []),
            Record::new(Id::MODULE_DESCRIPTION_UTF16, []),
            Record::new(Id::MODULE_OFFSET, [0; 4]),
            Record::new(Id::MODULE_HELP_CONTEXT, [0; 4]),
            Record::new(Id::MODULE_COOKIE, [0xFF; 2]),
        ];
        let flags: &[Id] = match self.role {
            Role::Standard => &[Id::MODULE_STANDARD],
            Role::Document => &[Id::MODULE_CLASS],
            Role::Class | Role::Form(_) => &[Id::MODULE_CLASS, Id::MODULE_PRIVATE],
        };
        records.extend(flags.iter().chain(&[Id::MODULE_END]).map(|&id| Record::new(id, [])));
        Ok(records)
    }

    fn stored_source(&self, page: CodePage) -> Result<Vec<u8>> {
        let fault = |cause: &str| invalid(format!("module {:?}: {cause}", self.name));
        let source = page.encode(self.source.trim_start_matches('\u{FEFF}'));
        let source = source.map_err(|error| fault(&error.kind.to_string()))?;
        if source.starts_with(b"VERSION ") {
            return Err(fault(
                "leave out the header of the exported file, up to Attribute VB_Name",
            ));
        }
        let quoted = page.encode(&format!("\"{}\"", self.name))?;
        let stated = lines(&source).find_map(|line| after_prefix(line, "Attribute VB_Name = "));
        let mut out = match stated {
            None => [b"Attribute VB_Name = ", quoted.as_slice(), b"\r\n"].concat(),
            Some(stated) if stated.trim_ascii().eq_ignore_ascii_case(&quoted) => Vec::new(),
            Some(_) => return Err(fault("its Attribute VB_Name line gives another name")),
        };
        lines(&source).for_each(|line| out.extend(line.iter().chain(b"\r\n")));
        Ok(out)
    }
}

fn validate_name(name: &str, longest: usize) -> Result<()> {
    // Beyond ASCII, marks that are not letters belong to words in many scripts.
    let allowed = |c: char| c.is_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace());
    if !name.starts_with(char::is_alphabetic) || !name.chars().all(allowed) {
        Err(invalid(format!("the name {name:?} is not a letter followed by letters, digits or _")))
    } else if name.encode_utf16().count() > longest {
        Err(invalid(format!("the name {name:?} is longer than {longest} characters")))
    } else {
        Ok(())
    }
}

fn utf16(text: &str) -> Vec<u8> {
    Utf16String::from(text).to_le_bytes()
}

fn invalid(cause: String) -> Error {
    Error::invalid_value(STRUCTURE, cause)
}
