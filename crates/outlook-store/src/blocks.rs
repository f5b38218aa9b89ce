//! The internal blocks, which join data blocks into values and list a node's subnodes.

use crate::database::{Database, block_key, is_internal};
use crate::folders::{Node, node_id};
use crate::header::{Layout, word};
use binrw::{BinRead, binread};
use oshared_primitives::{Error, Result, binary, limits};
use std::collections::HashSet;
use std::io::{Cursor, Read, Seek};

const DATA_TREE: &str = "XBLOCK";
const SUBNODES: &str = "SLBLOCK";
const SMALLEST_BLOCK: usize = 64;

#[derive(BinRead)]
#[br(import(layout: Layout))]
struct BlockId(#[br(parse_with = word, args(layout))] u64);

/// `XBLOCK` or `XXBLOCK` (MS-PST 2.2.2.8.3.2).
#[binread]
#[br(magic = 1u8, import(layout: Layout))]
struct DataTree {
    /// `cLevel`
    level: u8,
    /// `cEnt`, then `lcbTotal`.
    #[br(temp, pad_after = 4)]
    count: u16,
    /// `rgbid`
    #[br(count = count, args { inner: (layout,) })]
    blocks: Vec<BlockId>,
}

/// `SIENTRY` (MS-PST 2.2.2.8.3.3.2.1).
#[derive(BinRead)]
#[br(import(layout: Layout))]
struct SubnodeBranch {
    /// `nid`
    #[br(parse_with = node_id, args(layout))]
    first: u32,
    /// `bid`
    #[br(parse_with = word, args(layout))]
    block: u64,
}

/// `SLBLOCK` or `SIBLOCK` (MS-PST 2.2.2.8.3.3).
#[binread]
#[br(magic = 2u8, import(layout: Layout))]
struct SubnodeBlock {
    /// `cLevel`
    #[br(temp)]
    level: u8,
    /// `cEnt`
    #[br(temp, pad_after = layout.width() - 4)]
    count: u16,
    /// `rgentries` at level 0.
    #[br(count = if level == 0 { count } else { 0 }, args { inner: (layout,) })]
    leaves: Vec<Node>,
    /// `rgentries` at level 1.
    #[br(count = if level == 0 { 0 } else { count }, args { inner: (layout,) })]
    branches: Vec<SubnodeBranch>,
}

impl<R: Read + Seek> Database<R> {
    /// The data blocks that `id` stands for, in order.
    pub fn data_blocks(&mut self, id: u64) -> Result<Vec<u64>> {
        let (mut blocks, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = vec![(id, 3)];
        while let Some((id, parent_level)) = pending.pop() {
            if !is_internal(id) {
                blocks.push(id);
                limits::STREAM_SIZE.check(DATA_TREE, blocks.len() * SMALLEST_BLOCK)?;
                continue;
            }
            let tree: DataTree = self.internal_block(DATA_TREE, id)?;
            if tree.level >= parent_level || !seen.insert(block_key(id)) {
                let cause = format!("block {id:#x} is out of place in its tree");
                return Err(Error::malformed(DATA_TREE, cause));
            }
            pending.extend(tree.blocks.iter().rev().map(|block| (block.0, tree.level)));
        }
        Ok(blocks)
    }

    /// The whole data of the subnode `id` of `owner`.
    pub fn subnode_data(&mut self, owner: Node, id: u32) -> Result<Vec<u8>> {
        let subnode = self.subnode(owner, id)?;
        let mut data = Vec::new();
        if subnode.data != 0 {
            for block in self.data_blocks(subnode.data)? {
                let block = self.block(block)?;
                limits::STREAM_SIZE.check(DATA_TREE, data.len() + block.len())?;
                data.extend(block);
            }
        }
        Ok(data)
    }

    fn subnode(&mut self, owner: Node, id: u32) -> Result<Node> {
        let missing = || Error::malformed(SUBNODES, format!("subnode {id:#x} is missing"));
        if owner.subnodes == 0 {
            return Err(missing());
        }
        let mut block: SubnodeBlock = self.internal_block(SUBNODES, owner.subnodes)?;
        if let Some(branch) = block.branches.iter().rfind(|branch| branch.first <= id) {
            block = self.internal_block(SUBNODES, branch.block)?;
        }
        block.leaves.into_iter().find(|leaf| leaf.id() == id).ok_or_else(missing)
    }

    fn internal_block<T>(&mut self, name: &'static str, id: u64) -> Result<T>
    where
        T: for<'a> BinRead<Args<'a> = (Layout,)>,
    {
        let bytes = self.block(id)?;
        binary::read(name, &mut Cursor::new(&bytes), (self.header.layout,))
            .map_err(|error| Error::malformed(name, format!("block {id:#x}: {}", error.kind)))
    }
}
