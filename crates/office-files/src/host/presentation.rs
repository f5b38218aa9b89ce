//! The current version of a presentation. A fast save leaves earlier ones in the stream, so its
//! parts are reached through the persist directory (MS-PPT 2.1.2).

use super::powerpoint::{self, CURRENT_USER_STREAM, Record};
use crate::Result;
use crate::compound::Compound;
use binrw::binread;
use oshared_primitives::{Utf16String, binary};
use std::collections::HashMap;
use std::sync::Arc;

const DOCUMENT: u16 = 0x03E8;
const USER_EDIT: u16 = 0x0FF5;
const PERSIST_DIRECTORY: u16 = 0x1772;
const DOCUMENT_INFO: u16 = 0x07D0;
const PROGRAM_TAGS: u16 = 0x1388;
const BINARY_TAG: u16 = 0x138A;
const BINARY_TAG_DATA: u16 = 0x138B;
pub(crate) const STRING: u16 = 0x0FBA;

/// `UserEditAtom` (MS-PPT 2.3.3).
#[binread]
struct UserEdit {
    #[br(pad_before = 8)]
    previous: u32,
    directory: u32,
    document_id: u32,
}

pub(crate) struct Presentation {
    stream: Arc<Vec<u8>>,
    /// Offsets by persist id.
    objects: HashMap<u32, u32>,
    document_id: u32,
}

impl Presentation {
    /// `None` if this is no presentation of PowerPoint 97 or later, or if it is encrypted.
    pub(crate) fn read(file: &mut Compound) -> Result<Option<Self>> {
        let Some(stream) = powerpoint::document(file)? else { return Ok(None) };
        let head = file.read_head(CURRENT_USER_STREAM, 20).unwrap_or_default();
        let newest =
            binary::from_bytes::<[u32; 5]>("CurrentUserAtom", &head).ok().map(|atom| atom[4]);
        let mut presentation = Self { stream, objects: HashMap::new(), document_id: 0 };
        let newest = newest.filter(|&at| presentation.at(at, USER_EDIT).is_some());
        let Some(newest) = newest.or_else(|| presentation.last_edit()) else {
            let is_damaged =
                presentation.at(0, DOCUMENT).is_some() && file.has_stream(CURRENT_USER_STREAM);
            return if is_damaged { Err(damaged("UserEditAtom")) } else { Ok(None) };
        };
        presentation.read_directories(newest)?;
        presentation.document().ok_or_else(|| damaged("DocumentContainer"))?;
        Ok(Some(presentation))
    }

    /// For a file whose `Current User` stream is missing or stale.
    fn last_edit(&self) -> Option<u32> {
        let (mut offset, mut last) = (0, None);
        for record in powerpoint::records(&self.stream).flatten() {
            last = if record.kind == USER_EDIT { u32::try_from(offset).ok() } else { last };
            offset += powerpoint::HEADER_SIZE + record.data.len();
        }
        last
    }

    fn read_directories(&mut self, newest: u32) -> Result<()> {
        // Directories do not overlap and edits lead backwards, which bounds the work.
        let (mut objects, mut offset, mut unread) = (HashMap::new(), newest, self.stream.len());
        while let Some(record) = self.at(offset, USER_EDIT) {
            let edit: UserEdit = binary::from_bytes("UserEditAtom", record.data)?;
            let directory = self.at(edit.directory, PERSIST_DIRECTORY).map(|record| record.data);
            let directory = directory.filter(|data| data.len() <= unread);
            let directory = directory.ok_or_else(|| damaged("PersistDirectoryAtom"))?;
            unread -= directory.len();
            let mut words = directory.as_chunks().0.iter().copied().map(u32::from_le_bytes);
            while let Some(run) = words.next() {
                let (first, count) = (run & 0xF_FFFF, run >> 20);
                for (id, at) in (first..first + count).zip(words.by_ref()) {
                    objects.entry(id).or_insert(at);
                }
            }
            if offset == newest {
                self.document_id = edit.document_id;
            }
            if !(1..offset).contains(&edit.previous) {
                break;
            }
            offset = edit.previous;
        }
        self.objects = objects;
        Ok(())
    }

    fn at(&self, offset: u32, kind: u16) -> Option<Record<'_>> {
        let record = powerpoint::records(self.stream.get(offset as usize..)?).next()?.ok()?;
        (record.kind == kind).then_some(record)
    }

    /// The record with this persist id, if it is of this `kind`.
    pub(crate) fn object(&self, id: u32, kind: u16) -> Option<Record<'_>> {
        self.at(*self.objects.get(&id)?, kind)
    }

    fn document(&self) -> Option<Record<'_>> {
        self.object(self.document_id, DOCUMENT)
    }

    /// The records of one `kind` in the `DocumentContainer`.
    pub(crate) fn document_records(&self, kind: u16) -> impl Iterator<Item = Record<'_>> {
        self.document().into_iter().flat_map(move |document| children(document, kind))
    }

    /// The records of one `kind` in the extension block `name`, such as `___PPT9`.
    pub(crate) fn extension_records(
        &self,
        name: &str,
        kind: u16,
    ) -> impl Iterator<Item = Record<'_>> {
        self.document_records(DOCUMENT_INFO)
            .flat_map(|info| children(info, PROGRAM_TAGS))
            .flat_map(|tags| children(tags, BINARY_TAG))
            .filter(move |&tag| children(tag, STRING).any(|string| text(string) == name))
            .flat_map(|tag| children(tag, BINARY_TAG_DATA))
            .flat_map(move |data| children(data, kind))
    }
}

fn damaged(structure: &str) -> crate::Error {
    crate::Error::unreadable(
        powerpoint::MAIN_STREAM,
        format!("the {structure} is missing or cut short"),
    )
}

/// The records of one `kind` directly inside `parent`.
pub(crate) fn children(parent: Record<'_>, kind: u16) -> impl Iterator<Item = Record<'_>> {
    powerpoint::records(parent.data).flatten().filter(move |record| record.kind == kind)
}

/// The text of a `CString` record.
pub(crate) fn text(string: Record<'_>) -> String {
    Utf16String::from_le_bytes(string.data).text()
}
