//! OOXML packages (ECMA-376 part 2). A part's name is like `word/document.xml`, with no leading
//! slash, and matches in any letter case.

mod content_types;
mod inflate;
mod relationships;
mod write;

pub(crate) use relationships::Relationship;

use crate::source::Reader;
use crate::{Error, Format, Result};
use oshared_primitives::limits::{self, Limit};
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Read};
use std::sync::Arc;
use zip::ZipArchive;
use zip::result::ZipError;

pub(crate) const SIGNATURE: [u8; 4] = *b"PK\x03\x04";

/// The source of the package's own relationships.
pub(crate) const ROOT: &str = "";

/// Name and new content, or `None` for a removed part, by [`key`].
type Edits = BTreeMap<String, (String, Option<Vec<u8>>)>;

/// The edits of a [`Package`] at one moment.
pub(crate) struct Checkpoint(Edits);

/// An open package. Edits are held in memory, and reads see them.
pub(crate) struct Package {
    archive: ZipArchive<Reader>,
    /// Name and index in the archive, by [`key`].
    stored: BTreeMap<String, (String, usize)>,
    edits: Edits,
    /// By the [`key`] of the relationships part.
    relationships: HashMap<String, Arc<[Relationship]>>,
    content_types: Option<content_types::ContentTypes>,
    has_duplicate_names: bool,
    inflater: inflate::Inflater,
    inflated: u64,
}

/// What two spellings of one part's name have in common. Some writers percent-encode a name
/// in the archive, in a relationship, or in both.
fn key(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii() && byte != b'%') {
        return name.to_ascii_lowercase();
    }
    let mut pieces = name.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).to_lowercase()
}

impl Package {
    pub(crate) fn open(reader: Reader) -> Result<Self> {
        let archive = ZipArchive::new(reader).map_err(|error| match error {
            ZipError::Io(error) if error.raw_os_error().is_some() => error.into(),
            _ => Error::unreadable(
                "ZIP archive",
                "cut short or damaged: its directory cannot be read",
            ),
        })?;
        let (mut stored, mut has_duplicate_names) =
            (BTreeMap::new(), archive.has_duplicate_names());
        for (index, name) in archive.file_names_raw().enumerate() {
            let name =
                String::from_utf8_lossy(name).replace('\\', "/").trim_start_matches('/').to_owned();
            if !name.ends_with('/') {
                has_duplicate_names |= stored.insert(key(&name), (name, index)).is_some();
            }
        }
        let (edits, relationships) = (BTreeMap::new(), HashMap::new());
        Ok(Self {
            archive,
            stored,
            edits,
            relationships,
            content_types: None,
            has_duplicate_names,
            inflater: inflate::Inflater::default(),
            inflated: 0,
        })
    }

    /// `None` for a ZIP archive of another kind.
    pub(crate) fn format(&mut self) -> Option<Format> {
        if !self.has_part(content_types::PART) {
            return None;
        }
        let content_type =
            self.main_part().ok().flatten().and_then(|main| self.content_type(&main).ok()?);
        Some(
            content_type
                .map_or(Format::Package, |content_type| Format::of_main_part(&content_type)),
        )
    }

    /// Whether two entries claim one name, so that another reader may see other content.
    pub(crate) fn has_duplicate_names(&self) -> bool {
        self.has_duplicate_names
    }

    /// Whether the document as a whole is signed.
    pub(crate) fn is_signed(&mut self) -> bool {
        let origins = self.related(ROOT, "origin").unwrap_or_default();
        origins
            .iter()
            .any(|origin| self.related(origin, "signature").map_or(true, |found| !found.is_empty()))
    }

    /// The name of every part, sorted.
    pub(crate) fn parts(&self) -> Vec<String> {
        let stored = self.stored.iter().filter(|(key, _)| !self.edits.contains_key(*key));
        let edited = self.edits.values().filter(|(_, bytes)| bytes.is_some());
        let mut names: Vec<_> = stored
            .map(|(_, (name, _))| name)
            .chain(edited.map(|(name, _)| name))
            .cloned()
            .collect();
        names.sort();
        names
    }

    pub(crate) fn has_part(&self, name: &str) -> bool {
        let key = key(name);
        self.edits
            .get(&key)
            .map_or_else(|| self.stored.contains_key(&key), |(_, bytes)| bytes.is_some())
    }

    /// A part's content as it is inflated, for one too large to hold.
    pub(crate) fn stream(&mut self, name: &str) -> Result<Box<dyn Read + '_>> {
        let key = key(name);
        if self.edited(&key).is_some() {
            return Ok(Box::new(self.edited(&key).unwrap_or_default()));
        }
        let index = self.admit(name, &key, limits::INFLATED_SIZE)?;
        Ok(Box::new(self.entry(name, index)?))
    }

    fn edited(&self, key: &str) -> Option<&[u8]> {
        self.edits.get(key)?.1.as_deref()
    }

    /// The index of a stored part, once its declared size has been counted against the limits.
    fn admit(&mut self, name: &str, key: &str, limit: Limit) -> Result<usize> {
        let stored = self.stored.get(key).filter(|_| !self.edits.contains_key(key));
        let &(_, index) = stored.ok_or_else(|| Error::unreadable(name, "no such part"))?;
        let entry =
            self.archive.by_index_raw(index).map_err(|error| Error::unreadable(name, error))?;
        let size = entry.size();
        limit.check("part", size)?;
        limits::INFLATED_SIZE.check("package", self.inflated.saturating_add(size))?;
        self.inflated += size;
        Ok(index)
    }

    fn entry(&mut self, name: &str, index: usize) -> Result<impl Read + use<'_>> {
        let entry = self.archive.by_index(index).map_err(|error| Error::unreadable(name, error))?;
        Ok(Declared { remaining: entry.size(), entry })
    }

    /// A whole part.
    pub(crate) fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        self.read_under(name, limits::STREAM_SIZE)
    }

    /// A whole part, refused unread if it is larger than `limit`.
    pub(crate) fn read_under(&mut self, name: &str, limit: Limit) -> Result<Vec<u8>> {
        let key = key(name);
        if let Some(bytes) = self.edited(&key) {
            return Ok(bytes.to_vec());
        }
        let index = self.admit(name, &key, limit)?;
        if let Some(bytes) = self.inflater.whole(&mut self.archive, index) {
            return Ok(bytes);
        }
        let mut bytes = Vec::with_capacity(4096);
        let read = self.entry(name, index)?.read_to_end(&mut bytes);
        read.map(|_| bytes).map_err(|error| Error::unreadable(name, error))
    }

    /// An XML part, decoded. `structure` names it in errors.
    pub(crate) fn read_xml(
        &mut self,
        name: &str,
        structure: &'static str,
    ) -> Result<office_xml::Source> {
        Ok(office_xml::Source::from_bytes(structure, &self.read_under(name, limits::XML_SIZE)?)?)
    }

    /// Replaces or creates a part's content and nothing else. Equal content is no edit.
    pub(crate) fn put(&mut self, name: &str, bytes: Vec<u8>) {
        if !self.read(name).is_ok_and(|old| old == bytes) {
            self.record(name, Some(bytes));
        }
    }

    /// Creates a part with its content type, and relates `source` to it.
    pub(crate) fn add_part(
        &mut self,
        source: &str,
        relationship_type: &str,
        name: &str,
        content_type: &str,
        bytes: Vec<u8>,
    ) -> Result<()> {
        self.set_content_type(name, content_type)?;
        self.add_relationship(source, relationship_type, name)?;
        self.put(name, bytes);
        Ok(())
    }

    /// Removes a part with its content type and its own relationships, but not their targets.
    /// The relationships that lead to it go by [`remove_relationships`](Self::remove_relationships).
    pub(crate) fn remove_part(&mut self, name: &str) -> Result<()> {
        for name in [name, &relationships::part_of(name)] {
            self.remove_content_type(name)?;
            if self.has_part(name) {
                self.record(name, None);
            }
        }
        Ok(())
    }

    fn record(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        let key = key(name);
        self.relationships.remove(&key);
        if name.eq_ignore_ascii_case(content_types::PART) {
            self.content_types = None;
        }
        match bytes {
            None if !self.stored.contains_key(&key) => self.edits.remove(&key),
            bytes => self.edits.insert(key, (name.to_owned(), bytes)),
        };
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.edits.clone())
    }

    pub(crate) fn restore(&mut self, Checkpoint(edits): Checkpoint) {
        self.edits = edits;
        self.relationships.clear();
        self.content_types = None;
    }

    pub(crate) fn is_modified(&self) -> bool {
        !self.edits.is_empty()
    }
}

/// An entry held to its declared size, on which the limits were checked.
struct Declared<R> {
    entry: R,
    remaining: u64,
}

impl<R: Read> Read for Declared<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.entry.read(buffer)?;
        let remaining = self.remaining.checked_sub(count as u64);
        self.remaining =
            remaining.ok_or_else(|| io::Error::other("it inflates past its declared size"))?;
        Ok(count)
    }
}
