//! Finding the property set streams of a compound file.

use super::UNREADABLE;
use crate::compound::{Compound, Entry};
use crate::file::Container;
use crate::{CodePage, Finding, Found, Kind, OfficeFile, StructureError, limits};
use oleps_props::{PropertySetStream, Value, fmtid_of_stream_name};

pub(super) const ROOT: &str = "/";
pub(super) const SUMMARY: &str = "/\u{5}SummaryInformation";
pub(super) const DOCUMENT_SUMMARY: &str = "/\u{5}DocumentSummaryInformation";
const BYTE_ORDER_MARK: [u8; 2] = [0xFE, 0xFF];

/// A property set stream and its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocatedStream {
    /// Its path for people, without the U+0005 that opens its name; empty for a bare stream.
    pub place: String,
    /// The storage that it describes: `/` for the document, or an embedded object's.
    pub storage: String,
    /// The stream's whole path; empty for a bare stream.
    pub path: String,
    /// Its sets. [`to_bytes`](PropertySetStream::to_bytes) gives the stored bytes.
    pub value: PropertySetStream,
}

impl LocatedStream {
    /// The breaches of the specifications, each with its place.
    pub fn check(&self) -> Vec<Finding> {
        self.value.check().into_iter().map(|finding| finding.within(&self.place)).collect()
    }
}

pub(super) fn place(path: &str) -> String {
    path.replace('\u{5}', "")
}

/// Some programs create the stream and never fill it.
pub(super) fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == 0)
}

impl OfficeFile {
    /// Every property set stream of a compound file, the document's own first.
    ///
    /// Damage inside a stream is left to its [`problems`](PropertySetStream::problems).
    pub fn property_streams(&mut self) -> Found<LocatedStream> {
        self.search_streams().found
    }

    pub(super) fn search_streams(&mut self) -> Search {
        let mut search = Search {
            fallback: self.fallback_code_page,
            is_encrypted: self.is_encrypted(),
            ..Search::default()
        };
        if let Some(bytes) = self.bare_bytes(Kind::PROPERTY_SET) {
            search.add(ROOT.into(), String::new(), bytes);
        } else if let Container::Compound(compound) = &mut self.container {
            let mut candidates: Vec<_> = compound.entries().iter().filter_map(candidate).collect();
            candidates.sort_by_key(|candidate| candidate.storage != ROOT);
            for candidate in candidates {
                if let Err(limit) = search.visit(compound, candidate) {
                    search.found.fail(UNREADABLE, "property sets", limit);
                    break;
                }
            }
        }
        search
    }
}

struct Candidate {
    storage: String,
    path: String,
    length: u64,
    /// Whether the name promises a property set; otherwise only the content can tell.
    is_standard: bool,
}

fn candidate(entry: &Entry) -> Option<Candidate> {
    let (mut storage, mut name) = entry.parent_and_name();
    // A non-simple set is a storage with the set's name (MS-OLEPS 2.22).
    if name.eq_ignore_ascii_case("CONTENTS") {
        (storage, name) = storage.rsplit_once('/')?;
    }
    // Visio and SolidWorks leave the U+0005 out of their private names.
    (entry.is_stream && (name.starts_with('\u{5}') || name.ends_with("Information"))).then(|| {
        Candidate {
            storage: if storage.is_empty() { ROOT } else { storage }.into(),
            path: entry.path.clone(),
            length: entry.len,
            is_standard: fmtid_of_stream_name(name).is_some(),
        }
    })
}

#[derive(Default)]
pub(super) struct Search {
    pub(super) found: Found<LocatedStream>,
    /// The paths of the streams that hold nothing, not even a header.
    pub(super) blank: Vec<String>,
    fallback: Option<CodePage>,
    is_encrypted: bool,
    /// What has been read so far: streams can share sectors, so the file's size bounds neither.
    bytes: u64,
    values: usize,
}

impl Search {
    /// An error ends the search.
    fn visit(&mut self, file: &mut Compound, candidate: Candidate) -> Result<(), StructureError> {
        let Candidate { storage, path, length, is_standard } = candidate;
        limits::FAMILY_SIZE.check("property sets", self.bytes)?;
        limits::PROPERTY_VALUES.check("all streams together", self.values)?;
        if !is_standard && !file.read_head(&path, 2).is_ok_and(|head| head == BYTE_ORDER_MARK) {
            return Ok(());
        }
        self.bytes += length.min(limits::PROPERTY_STREAM_SIZE.max as u64);
        match file.read_under(&path, limits::PROPERTY_STREAM_SIZE) {
            Err(error) => self.found.fail(UNREADABLE, place(&path), error),
            Ok(bytes) if is_blank(&bytes) => self.blank.push(path),
            Ok(bytes) if self.is_encrypted && !bytes.starts_with(&BYTE_ORDER_MARK) => {}
            Ok(bytes) => {
                self.add(storage, path, &bytes);
                self.found.items.pop_if(|last| !is_standard && last.value.sets().is_empty());
            }
        }
        Ok(())
    }

    fn add(&mut self, storage: String, path: String, bytes: &[u8]) {
        let read = match self.fallback {
            Some(page) => PropertySetStream::from_bytes_with(bytes, page),
            None => PropertySetStream::from_bytes(bytes),
        };
        match read {
            Ok(stream) => {
                let properties = stream.sets().iter().flat_map(|set| set.properties());
                self.values += stream.sets().len();
                self.values += properties.map(|each| count(each.value())).sum::<usize>();
                self.found.items.push(LocatedStream {
                    place: place(&path),
                    storage,
                    path,
                    value: stream,
                });
            }
            Err(error) => self.found.fail(UNREADABLE, place(&path), error),
        }
    }
}

fn count(value: &Value) -> usize {
    match value {
        Value::Dictionary(names) => 1 + names.entries.len(),
        _ => 1 + value.as_list().unwrap_or_default().iter().map(count).sum::<usize>(),
    }
}
