//! Opening a file by its content.

use crate::compound::{self, Compound};
use crate::package::{self, Package};
use crate::source::Source;
use crate::{CodePage, Error, Format, Kind, Problem, Result, Severity};
use office_xml::RootName;
use oshared_primitives::limits;
use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const MAILBOX_SIGNATURE: [u8; 4] = *b"!BDN";
const OFFLINE_MAILBOX: [u8; 2] = *b"SO";
/// An XML file is told by a root element that starts within these many bytes.
const XML_HEAD: u64 = 16 * 1024;

pub(crate) enum Container {
    Compound(Box<Compound>),
    Package(Box<Package>),
    /// A PST or OST file, which is read from [`OfficeFile::source`].
    Mailbox,
    /// The bytes of one structure, whose kind is in [`Format::Structure`].
    Bare(Vec<u8>),
}

#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) path: PathBuf,
    pub(crate) metadata: Metadata,
}

/// An Office or Outlook file.
///
/// Opening reads the container's directory only; each method then reads what it needs. Edits are
/// held in memory, where later reads see them, until the file is saved.
pub struct OfficeFile {
    pub(crate) container: Container,
    pub(crate) source: Source,
    pub(crate) origin: Option<Origin>,
    pub(crate) fallback_code_page: Option<CodePage>,
    pub(crate) view_strings: Option<Vec<u8>>,
    format: Format,
    is_encrypted: bool,
}

impl OfficeFile {
    /// Opens the file at `path`, whatever its extension.
    ///
    /// # Errors
    /// It cannot be read, is not a regular file, is of no known format, or its container is broken.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (source, origin) = open_regular(path.as_ref())?;
        Ok(Self { origin: Some(origin), ..Self::from_source(source)? })
    }

    /// Opens the file at `path` as one bare structure.
    ///
    /// # Errors
    /// It cannot be read, is not a regular file, is empty, or is past the size limit.
    pub fn open_as(path: impl AsRef<Path>, kind: Kind) -> Result<Self> {
        let (source, origin) = open_regular(path.as_ref())?;
        Ok(Self { origin: Some(origin), ..Self::bare(source, kind)? })
    }

    /// Opens a file that is held in memory.
    ///
    /// # Errors
    /// It is of no known format, or its container is broken.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::from_source(Source::from_bytes(bytes))
    }

    /// Opens one bare structure that is held in memory.
    ///
    /// # Errors
    /// It is empty, or past the size limit.
    pub fn from_bytes_as(bytes: Vec<u8>, kind: Kind) -> Result<Self> {
        Self::bare(Source::from_bytes(bytes), kind)
    }

    /// Opens a file through any reader, which needs no buffer of its own.
    ///
    /// # Errors
    /// The reader fails, the content is of no known format, or its container is broken.
    pub fn from_reader(mut reader: impl Read + Seek + Send + 'static) -> Result<Self> {
        let len = reader.seek(SeekFrom::End(0))?;
        Self::from_source(Source::new(Mutex::new(reader), len))
    }

    fn from_source(source: Source) -> Result<Self> {
        let (mut reader, mut head) = (source.reader(), Vec::new());
        (&mut reader).take(16).read_to_end(&mut head)?;
        if head.is_empty() {
            Err(Error::Empty)
        } else if head.starts_with(&compound::SIGNATURE) {
            let mut compound = Compound::open(reader)?;
            let format = compound.format();
            let is_encrypted = compound.is_encrypted(format);
            Ok(Self {
                is_encrypted,
                ..Self::new(source, Container::Compound(Box::new(compound)), format)
            })
        } else if head.starts_with(&package::SIGNATURE) {
            let mut package = Package::open(reader)?;
            let format = package.format().ok_or(Error::UnknownFormat)?;
            Ok(Self::new(source, Container::Package(Box::new(package)), format))
        } else if head.starts_with(&MAILBOX_SIGNATURE) {
            let format =
                if head.get(8..10) == Some(&OFFLINE_MAILBOX) { Format::Ost } else { Format::Pst };
            Ok(Self::new(source, Container::Mailbox, format))
        } else {
            reader.take(XML_HEAD).read_to_end(&mut head)?;
            let kind = RootName::sniff(&head).and_then(|root| xml_kind(&root, &head));
            Self::bare(source, kind.ok_or(Error::UnknownFormat)?)
        }
    }

    fn bare(source: Source, kind: Kind) -> Result<Self> {
        if source.len == 0 {
            return Err(Error::Empty);
        }
        limits::STREAM_SIZE.check(kind.as_str(), source.len)?;
        let mut bytes = Vec::new();
        source.reader().read_to_end(&mut bytes)?;
        Ok(Self::new(source, Container::Bare(bytes), Format::Structure(kind)))
    }

    fn new(source: Source, container: Container, format: Format) -> Self {
        Self {
            container,
            source,
            origin: None,
            fallback_code_page: None,
            view_strings: None,
            format,
            is_encrypted: false,
        }
    }

    /// What the file is.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether a password or rights management hides its content. What is in clear can still be read.
    pub fn is_encrypted(&self) -> bool {
        self.is_encrypted
    }

    /// Whether the document as a whole, and not just its macros, carries a digital signature.
    /// That signature is not verified.
    pub fn has_document_signature(&mut self) -> bool {
        match &mut self.container {
            Container::Compound(compound) => self.format != Format::Otm && compound.is_signed(),
            Container::Package(package) => package.is_signed(),
            Container::Mailbox | Container::Bare(_) => false,
        }
    }

    /// Sets the code page for 8-bit text whose own is missing or unknown. Without one, it is 1252.
    pub fn set_fallback_code_page(&mut self, code_page: CodePage) {
        self.fallback_code_page = Some(code_page);
    }

    /// Gives a bare view descriptor its strings, which Outlook keeps in a property of their own.
    pub fn set_view_strings(&mut self, strings: Vec<u8>) {
        self.view_strings = Some(strings);
    }

    /// What is wrong with the container itself, and whether encryption hides anything.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = match &self.container {
            Container::Compound(compound) => compound.problems().to_vec(),
            Container::Package(package) if package.has_duplicate_names() => {
                vec![Problem::error(
                    "file.damaged",
                    "two entries of the ZIP archive have the same name",
                )]
            }
            _ => Vec::new(),
        };
        if self.is_encrypted {
            problems.push(Problem::warning(
                "file.encrypted",
                "the file is encrypted; only what is in clear is read",
            ));
        }
        problems
    }

    /// Whether entries of the container may be lost.
    pub(crate) fn is_damaged(&self) -> bool {
        self.problems().iter().any(|problem| problem.severity == Severity::Error)
    }

    /// The bytes, if this is one bare structure of `kind`.
    pub(crate) fn bare_bytes(&self, kind: Kind) -> Option<&[u8]> {
        match &self.container {
            Container::Bare(bytes) if self.format == Format::Structure(kind) => Some(bytes),
            _ => None,
        }
    }

    /// Runs an edit of several steps. If one fails, the earlier ones are undone.
    pub(crate) fn all_or_nothing<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.ensure_editable()?;
        let before = match &self.container {
            Container::Compound(compound) => (Some(compound.checkpoint()), None),
            Container::Package(package) => (None, Some(package.checkpoint())),
            Container::Mailbox | Container::Bare(_) => (None, None),
        };
        edit(self).inspect_err(|_| match (&mut self.container, before) {
            (Container::Compound(compound), (Some(before), _)) => compound.restore(before),
            (Container::Package(package), (_, Some(before))) => package.restore(before),
            _ => {}
        })
    }

    /// Every edit starts with this.
    pub(crate) fn ensure_editable(&self) -> Result<()> {
        match self.container {
            _ if self.is_encrypted => Err(Error::Encrypted),
            Container::Compound(_) | Container::Package(_) => Ok(()),
            Container::Mailbox | Container::Bare(_) => Err(Error::Unsupported(format!(
                "only documents can be edited, and this is a {} file",
                self.format
            ))),
        }
    }
}

impl fmt::Debug for OfficeFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OfficeFile").field("format", &self.format).finish_non_exhaustive()
    }
}

fn xml_kind(root: &RootName, head: &[u8]) -> Option<Kind> {
    type Recognizer = fn(&RootName, &[u8]) -> Option<Kind>;
    let families: &[Recognizer] = &[
        #[cfg(feature = "custom-xml")]
        |root, _| crate::custom_xml::xml_kind(root),
        #[cfg(feature = "outlook")]
        crate::outlook::xml_kind,
    ];
    families.iter().find_map(|kind_of| kind_of(root, head))
}

fn open_regular(path: &Path) -> Result<(Source, Origin)> {
    let file = open_without_blocking(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(Error::NotAFile);
    }
    Ok((Source::new(file, metadata.len()), Origin { path: path.to_owned(), metadata }))
}

/// A plain open of a named pipe waits for a writer, perhaps for ever.
fn open_without_blocking(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}
