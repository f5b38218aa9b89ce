//! A node's heap, and the property context (MS-PST 2.3.3) that it holds.

use crate::database::Database;
use crate::folders::Node;
use crate::header::Layout;
use crate::properties::{Properties, Property};
use binrw::BinRead;
use oshared_primitives::{Error, Result, binary, limits};
use std::collections::HashSet;
use std::io::{Read, Seek};

const HEAP: &str = "heap-on-node";
const CONTEXT: &str = "property context";

/// `HNHDR` (MS-PST 2.3.1.2) of a property context.
#[derive(BinRead)]
struct HeapHeader {
    /// `ibHnpm`
    _map_offset: u16,
    /// `hidUserRoot`, after `bSig` and `bClientSig`.
    #[br(magic = b"\xEC\xBC")]
    root: u32,
}

/// `BTHHEADER` (MS-PST 2.3.2.1), with a property context's key and entry sizes.
#[derive(BinRead)]
#[br(magic = b"\xB5\x02\x06")]
struct TreeHeader {
    /// `bIdxLevels`
    levels: u8,
    /// `hidRoot`
    root: u32,
}

/// An intermediate record (MS-PST 2.3.2.2).
#[derive(BinRead)]
struct IndexRecord {
    /// `hidNextLevel`, after `key`.
    #[br(pad_before = 2)]
    next: u32,
}

/// A leaf record (MS-PST 2.3.3.3).
#[derive(BinRead)]
struct Record {
    /// `wPropId`
    id: u16,
    /// `wPropType`
    property_type: u16,
    /// `dwValueHnid`
    value: u32,
}

struct Heap<'a, R> {
    database: &'a mut Database<R>,
    node: Node,
    blocks: Vec<u64>,
    /// The block read last, with its index.
    current: Option<(u32, Vec<u8>)>,
}

/// Reads the `wanted` properties of `node`.
pub(crate) fn read_properties<R: Read + Seek>(
    database: &mut Database<R>,
    node: Node,
    mut wanted: impl FnMut(u16) -> bool,
) -> Result<Properties> {
    let blocks = database.data_blocks(node.data)?;
    let mut heap = Heap { database, node, blocks, current: None };
    let mut properties = Properties::default();
    let mut total = 0;
    for record in heap.records()?.into_iter().filter(|record| wanted(record.id)) {
        match heap.value(&record) {
            Ok(bytes) => {
                total += bytes.len();
                limits::STREAM_SIZE.check(CONTEXT, total)?;
                properties.insert(Property::new(record.id, record.property_type, bytes));
            }
            Err(error) => properties.lost.push((record.id, error)),
        }
    }
    Ok(properties)
}

impl<R: Read + Seek> Heap<'_, R> {
    fn records(&mut self) -> Result<Vec<Record>> {
        let header: HeapHeader = parse(HEAP, self.block(0)?)?;
        let tree: TreeHeader = parse(CONTEXT, self.item(header.root)?)?;
        limits::MAILBOX_TREE_DEPTH.check(CONTEXT, usize::from(tree.levels) + 1)?;
        let (mut records, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = vec![(tree.root, tree.levels)];
        while let Some((id, level)) = pending.pop() {
            // Ids have 16 bits, so more records than that means that items overlap.
            if !seen.insert(id) || records.len() + pending.len() > usize::from(u16::MAX) {
                return Err(Error::malformed(CONTEXT, "its index repeats records"));
            }
            let item = self.item(id)?;
            if level == 0 {
                for record in item.chunks(8) {
                    records.push(parse(CONTEXT, record)?);
                }
            } else {
                for record in item.chunks(6).rev() {
                    pending.push((parse::<IndexRecord>(CONTEXT, record)?.next, level - 1));
                }
            }
        }
        Ok(records)
    }

    fn value(&mut self, record: &Record) -> Result<Vec<u8>> {
        let inline = |size| record.value.to_le_bytes().into_iter().take(size).collect();
        match record.property_type {
            0x000B => Ok(inline(1)),
            0x0002 => Ok(inline(2)),
            0x0000 | 0x0001 | 0x0003 | 0x0004 | 0x000A => Ok(inline(4)),
            _ if record.value & 0x1F == 0 => self.item(record.value).map(<[u8]>::to_vec),
            _ => self.database.subnode_data(self.node, record.value),
        }
    }

    /// The allocation that a `HID` (MS-PST 2.3.1.1) names. Zero names an empty one.
    fn item(&mut self, id: u32) -> Result<&[u8]> {
        if id == 0 {
            return Ok(&[]);
        }
        let block_shift = if self.database.header.layout == Layout::Unicode4k { 19 } else { 16 };
        let index = (id & ((1 << block_shift) - 1)) >> 5;
        allocation(self.block(id >> block_shift)?, index as usize)
            .ok_or_else(|| Error::malformed(HEAP, format!("item {id:#x} is missing")))
    }

    fn block(&mut self, index: u32) -> Result<&[u8]> {
        let block = match self.current.take() {
            Some(current) if current.0 == index => current,
            _ => match self.blocks.get(index as usize) {
                Some(&id) => (index, self.database.block(id)?),
                None => return Err(Error::malformed(HEAP, format!("it has no block {index}"))),
            },
        };
        Ok(&self.current.insert(block).1)
    }
}

/// Item `index`, counted from 1, by the block's `HNPAGEMAP` (MS-PST 2.3.1.5).
fn allocation(block: &[u8], index: usize) -> Option<&[u8]> {
    let number =
        |at: usize| Some(usize::from(u16::from_le_bytes(*block.get(at..)?.first_chunk()?)));
    let map = number(0)?;
    if !(1..=number(map)?).contains(&index) {
        return None;
    }
    block.get(number(map + 2 + 2 * index)?..number(map + 4 + 2 * index)?)
}

/// An offset inside an item would be taken for one in the file, so the error has none.
fn parse<T>(name: &'static str, bytes: &[u8]) -> Result<T>
where
    T: for<'a> BinRead<Args<'a>: Default>,
{
    binary::from_bytes(name, bytes).map_err(|error| Error::new(name, error.kind))
}
