use crate::database::Database;
use crate::{Encoding, FileKind, Folder, Layout, Node, Properties, folders, heap};
use oshared_primitives::{Error, Result};
use std::io::{Read, Seek};

/// An open PST or OST file.
///
/// It reads whole pages and blocks, so a `File` needs no `BufReader`.
#[derive(Debug)]
pub struct Store<R> {
    database: Database<R>,
    folders: Vec<Folder>,
}

impl<R: Read + Seek> Store<R> {
    /// Reads the header and the node index. Damage in the index goes to [`problems`](Self::problems).
    ///
    /// # Errors
    /// The header cannot be read, is not a mailbox file's, or names an unknown version or encoding.
    pub fn from_reader(reader: R) -> Result<Self> {
        let mut database = Database::open(reader)?;
        let nodes = database.nodes(folders::is_folder_or_associated);
        let folders = folders::arrange(nodes, &mut database.problems);
        Ok(Self { database, folders })
    }

    /// Whether it is a PST or an OST.
    pub fn kind(&self) -> FileKind {
        self.database.header.kind
    }

    /// The sizes of its pages and ids.
    pub fn layout(&self) -> Layout {
        self.database.header.layout
    }

    /// How its data is disguised.
    pub fn encoding(&self) -> Encoding {
        self.database.header.encoding
    }

    /// Every folder, each followed by those under it: first the root's tree, then any folders
    /// that are cut off from it.
    pub fn folders(&self) -> Vec<Folder> {
        self.folders.clone()
    }

    /// Reads those properties of a folder or a message whose id is `wanted`.
    /// A value that is damaged goes to [`Properties::unreadable`].
    ///
    /// # Errors
    /// The list of the node's properties cannot be read, or a size limit is passed.
    pub fn properties(
        &mut self,
        node: Node,
        wanted: impl FnMut(u16) -> bool,
    ) -> Result<Properties> {
        heap::read_properties(&mut self.database, node, wanted)
    }

    /// The parts of the node index that are lost, and the faults in the folder tree.
    /// Offsets are the file's.
    pub fn problems(&self) -> Vec<Error> {
        self.database.problems.clone()
    }

    /// The header, pages and blocks read so far whose checksum is wrong. They were used all the same.
    pub fn bad_checksums(&self) -> Vec<Error> {
        let cause = "its checksum is wrong, so what was read from it may be too";
        let places = self.database.bad_checksums.iter();
        places.map(|(&offset, structure)| Error::malformed(structure, cause).at(offset)).collect()
    }
}
