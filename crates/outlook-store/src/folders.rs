//! The folder tree, put together from the parent that the node index gives each node.

use crate::header::{Layout, word};
use crate::pages::NodeEntry;
use binrw::{BinRead, BinResult};
use oshared_primitives::{Error, limits};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const TREE: &str = "folder tree";
const FOLDER: u32 = 2;
const SEARCH_FOLDER: u32 = 3;
const ASSOCIATED_MESSAGE: u32 = 8;

/// The place of a folder or a message in one file, for [`Store::properties`](crate::Store::properties).
#[derive(BinRead, Clone, Copy, Debug, PartialEq, Eq)]
#[br(import(layout: Layout))]
pub struct Node {
    /// `nid`
    #[br(parse_with = node_id, args(layout))]
    id: u32,
    /// `bidData`
    #[br(parse_with = word, args(layout))]
    pub(crate) data: u64,
    /// `bidSub`
    #[br(parse_with = word, args(layout))]
    pub(crate) subnodes: u64,
}

impl Node {
    /// The node id (MS-PST 2.2.2.1), which is unique in its file.
    pub fn id(self) -> u32 {
        self.id
    }
}

/// Reads a node id. In a Unicode file it has 32 more bits, which can hold anything.
#[binrw::parser(reader)]
pub(crate) fn node_id(layout: Layout) -> BinResult<u32> {
    let id = u32::read_le(reader)?;
    if layout != Layout::Ansi {
        u32::read_le(reader)?;
    }
    Ok(id)
}

/// A folder or a search folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Folder {
    /// Its node id.
    pub id: u32,
    /// Where its own properties are; `None` if the folder is lost and only its messages remain.
    pub node: Option<Node>,
    /// Its distance from the root. A folder that is cut off from the root also has 0.
    pub depth: usize,
    /// Its folder associated information (FAI) messages.
    pub associated: Vec<Node>,
}

impl Folder {
    /// The id of the root folder.
    pub const ROOT_ID: u32 = 0x122;

    /// Whether it is a search folder.
    pub fn is_search_folder(&self) -> bool {
        node_type(self.id) == SEARCH_FOLDER
    }

    fn new(id: u32) -> Self {
        Self { id, node: None, depth: 0, associated: Vec::new() }
    }
}

fn node_type(id: u32) -> u32 {
    id & 0x1F
}

pub(crate) fn is_folder_or_associated(id: u32) -> bool {
    matches!(node_type(id), FOLDER | SEARCH_FOLDER | ASSOCIATED_MESSAGE)
}

/// Every folder once, each followed by those under it.
pub(crate) fn arrange(entries: Vec<NodeEntry>, problems: &mut Vec<Error>) -> Vec<Folder> {
    let mut unplaced = BTreeMap::<u32, Folder>::new();
    let mut children = BTreeMap::<u32, Vec<u32>>::new();
    let mut seen = BTreeSet::new();
    for NodeEntry { node, parent } in entries.into_iter().filter(|e| seen.insert(e.node.id)) {
        if node_type(node.id) == ASSOCIATED_MESSAGE {
            unplaced.entry(parent).or_insert_with(|| Folder::new(parent)).associated.push(node);
        } else {
            unplaced.entry(node.id).or_insert_with(|| Folder::new(node.id)).node = Some(node);
            if parent != node.id {
                children.entry(parent).or_default().push(node.id);
            }
        }
    }
    let known = children.iter().filter(|(parent, _)| unplaced.contains_key(parent));
    let has_parent: BTreeSet<u32> = known.flat_map(|(_, ids)| ids).copied().collect();
    let mut tops: Vec<u32> = unplaced.keys().copied().collect();
    tops.sort_by_key(|id| (*id != Folder::ROOT_ID, has_parent.contains(id)));

    let mut folders = Vec::with_capacity(unplaced.len());
    for top in tops {
        if has_parent.contains(&top) && unplaced.contains_key(&top) {
            problems.push(Error::malformed(TREE, format!("the parents of {top:#x} form a cycle")));
        }
        let mut pending = VecDeque::from([(top, 0)]);
        while let Some((id, mut depth)) = pending.pop_back() {
            let Some(folder) = unplaced.remove(&id) else { continue };
            if let Err(error) = limits::FOLDER_DEPTH.check(TREE, depth) {
                problems.push(error);
                // Last in line, so that it does not come between a folder and its children.
                unplaced.insert(id, folder);
                pending.push_front((id, 0));
                continue;
            }
            folders.push(Folder { depth, ..folder });
            depth += 1;
            pending.extend(children.get(&id).into_iter().flatten().rev().map(|&id| (id, depth)));
        }
    }
    folders
}
