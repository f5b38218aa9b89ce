//! Compound files (MS-CFB). A path is like `/ObjectPool/_1/Data`, and matches in any letter case.

mod abridge;
mod format;
mod layout;
mod patched;
mod read;
mod repair;
mod write;

use crate::source::{Reader, Source};
use crate::{Error, Guid, Problem, Result};
use oshared_primitives::limits;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) const SIGNATURE: [u8; 8] = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

/// A stream or a storage other than the root.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) path: String,
    pub(crate) is_stream: bool,
    pub(crate) len: u64,
}

impl Entry {
    pub(crate) fn name(&self) -> &str {
        self.parent_and_name().1
    }

    /// The path of the storage that holds it: `/` or `/ObjectPool/_1`.
    pub(crate) fn parent(&self) -> &str {
        self.parent_and_name().0
    }

    pub(crate) fn parent_and_name(&self) -> (&str, &str) {
        match self.path.rsplit_once('/') {
            Some(("", name)) => ("/", name),
            other => other.unwrap_or(("/", &self.path)),
        }
    }
}

/// The path of `name` inside `storage`.
pub(crate) fn join(storage: &str, name: &str) -> String {
    [storage.trim_end_matches('/'), "/", name].concat()
}

/// Whether `path` is `storage` or lies under it. Both are in the same letter case.
fn is_within(path: &str, storage: &str) -> bool {
    path.strip_prefix(storage).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn key(path: &str) -> String {
    path.to_lowercase()
}

/// New content and its path, by lower-case path.
type Written = BTreeMap<String, (String, Arc<Vec<u8>>)>;

/// The edits of a [`Compound`] at one moment.
pub(crate) struct Checkpoint(Vec<Entry>, Written, Vec<String>);

/// An open compound file. Edits are held in memory, and reads see them.
pub(crate) struct Compound {
    file: cfb::CompoundFile<Reader>,
    /// The file itself, or its repaired view.
    source: Source,
    /// Whether `file` reads the view of `source` in which long streams stop early.
    is_abridged: bool,
    entries: Vec<Entry>,
    problems: Vec<Problem>,
    written: Written,
    /// Lower-case paths of the stored streams and storages that are gone.
    removed: Vec<String>,
    /// The main stream, which several families of structures search in turn.
    last_shared: Option<(String, Arc<Vec<u8>>)>,
}

impl Compound {
    /// Opens a compound file that is nested in another file.
    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::open(Source::from_bytes(bytes).reader())
    }

    pub(crate) fn open(reader: Reader) -> Result<Self> {
        let source = reader.source().clone();
        let reader = match abridge::abridge(reader).map(|view| Self::open_as_is(view.reader())) {
            Ok(Ok(compound)) => return Ok(Self { source, is_abridged: true, ..compound }),
            Ok(Err(_)) => source.reader(),
            Err(reader) => *reader,
        };
        let refusal = match Self::open_as_is(reader) {
            Ok(compound) => return Ok(compound),
            Err(refusal) => refusal,
        };
        let repaired = repair::repair(&source).and_then(|(view, problem)| {
            let mut compound = Self::open_as_is(view.reader()).ok()?;
            compound.problems.push(problem);
            Some(compound)
        });
        repaired.ok_or_else(|| match refusal.kind() {
            std::io::ErrorKind::UnexpectedEof => Error::unreadable("compound file", "cut short"),
            _ => Error::unreadable("compound file", format!("cut short or damaged ({refusal})")),
        })
    }

    fn open_as_is(reader: Reader) -> std::io::Result<Self> {
        let source = reader.source().clone();
        let file = read::open(reader)?;
        let (mut entries, mut problems) = (Vec::new(), Vec::new());
        let mut open = vec![("/".to_owned(), file.read_root_storage())];
        while let Some((storage, children)) = open.last_mut() {
            let Some(child) = children.next() else {
                open.pop();
                continue;
            };
            if !repair::is_addressable(child.name()) {
                return Err(std::io::Error::other("an entry has no usable name"));
            }
            let path = join(storage, child.name());
            if child.is_storage() {
                match limits::STORAGE_DEPTH.check("compound file", open.len()) {
                    Ok(()) => open.push((path.clone(), file.read_storage(&path)?)),
                    Err(error) if problems.is_empty() => {
                        problems.push((&Error::from(error)).into())
                    }
                    Err(_) => {}
                }
            }
            entries.push(Entry { path, is_stream: child.is_stream(), len: child.len() });
        }
        drop(open);
        Ok(Self {
            file,
            source,
            is_abridged: false,
            entries,
            problems,
            written: BTreeMap::new(),
            removed: Vec::new(),
            last_shared: None,
        })
    }

    /// What was wrong with the container itself. An error means that entries are missing or renamed.
    pub(crate) fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub(crate) fn root_clsid(&self) -> Guid {
        Guid::from_u128(self.file.root_entry().clsid().as_u128())
    }

    /// Every entry, each storage before its content, siblings in the file's name order.
    /// Entries added by an edit come last.
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The entries at any depth under `storage`, in the order of [`entries`](Self::entries).
    pub(crate) fn descendants(&self, storage: &str) -> impl Iterator<Item = &Entry> + use<'_> {
        let prefix = join(storage, "");
        self.entries.iter().filter(move |entry| {
            entry.path.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(&prefix))
        })
    }

    fn is_removed(&self, path: &str) -> bool {
        self.removed.iter().any(|removed| is_within(&key(path), removed))
    }

    fn edited(&self, path: &str) -> Option<&Arc<Vec<u8>>> {
        if self.written.is_empty() {
            return None;
        }
        self.written.get(&key(path)).map(|(_, bytes)| bytes)
    }

    pub(crate) fn has_stream(&self, path: &str) -> bool {
        self.edited(path).is_some() || (self.file.is_stream(path) && !self.is_removed(path))
    }

    pub(crate) fn has_storage(&self, path: &str) -> bool {
        let holds = |written: &String| written.starts_with(&key(&join(path, "")));
        (self.file.is_storage(path) && !self.is_removed(path)) || self.written.keys().any(holds)
    }

    /// Replaces or creates a stream, and any storage above it. Equal content is no edit.
    pub(crate) fn put(&mut self, path: &str, bytes: Vec<u8>) {
        if self.has_stream(path) && self.read(path).is_ok_and(|old| old == bytes) {
            return;
        }
        let len = bytes.len() as u64;
        for (end, _) in path.match_indices('/').skip(1) {
            if !self.has_storage(&path[..end]) {
                self.entries.push(Entry { path: path[..end].to_owned(), is_stream: false, len: 0 });
            }
        }
        let lower = key(path);
        match self.entries.iter_mut().find(|entry| key(&entry.path) == lower) {
            Some(entry) => entry.len = len,
            None => self.entries.push(Entry { path: path.to_owned(), is_stream: true, len }),
        }
        self.written.insert(lower, (path.to_owned(), Arc::new(bytes)));
        self.last_shared = None;
    }

    /// Removes a stream, or a storage with all that it holds.
    pub(crate) fn remove(&mut self, path: &str) {
        let lower = key(path);
        self.entries.retain(|entry| !is_within(&key(&entry.path), &lower));
        self.written.retain(|written, _| !is_within(written, &lower));
        if self.file.exists(path) {
            self.removed.push(lower);
        }
        self.last_shared = None;
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.entries.clone(), self.written.clone(), self.removed.clone())
    }

    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        Checkpoint(self.entries, self.written, self.removed) = checkpoint;
        self.last_shared = None;
    }

    pub(crate) fn is_modified(&self) -> bool {
        !self.written.is_empty() || !self.removed.is_empty()
    }
}
