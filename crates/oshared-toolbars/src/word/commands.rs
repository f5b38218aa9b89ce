use super::{
    AllocatedCommand, Command, CommandId, CommandStrings, KeyMapping, Macro, MacroName, Toolbars,
};
use crate::damage::Input;
use crate::macros::prefix;
use crate::{Damage, Error, Result, Utf16String};
use binrw::{BinRead, BinResult, BinWrite, Endian, binrw};
use oshared_primitives::binary;
use std::collections::HashMap;
use std::io::{Read, Seek, SeekFrom, Write};

const TERMINATOR: u8 = 0x40;

/// The longest macro name or argument that Word stores. Thousands of keys can refer to one, so
/// a longer one is not handed out for each.
const LONGEST_NAME: usize = 255;

/// `Tcg` (MS-DOC 2.9.315): a document's macro commands, key maps and toolbars.
///
/// The FIB's `fcCmds` and `lcbCmds` give its place in the table stream.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = 0xFFu8)] // nTcgVer
#[br(import(input: &Input<'_>, origin: u32))]
#[bw(import(origin: u32))]
pub struct Commands {
    #[br(temp, parse_with = read_blocks, args(input, origin))]
    #[bw(ignore)]
    stored: (Vec<Block>, Option<Damage>),
    /// `rgtcgData`, in stored order.
    #[br(calc = stored.0)]
    #[bw(write_with = write_blocks, args(origin))]
    pub blocks: Vec<Block>,
    /// Everything from the first block that could not be read. It takes the terminator's place.
    #[br(calc = stored.1)]
    #[bw(map = |damage| damage.as_ref().map_or(vec![TERMINATOR], |damage| damage.bytes.clone()))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub damage: Option<Damage>,
    /// Bytes after the terminator.
    #[br(parse_with = binary::rest)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

/// One of the tagged structures in a `Tcg255` (MS-DOC 2.9.316).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Block {
    /// `PlfMcd`, tag 0x01.
    Macros(Vec<Macro>),
    /// `PlfAcd`, tag 0x02.
    AllocatedCommands(Vec<AllocatedCommand>),
    /// `PlfKme`, tag 0x03.
    KeyMap(Vec<KeyMapping>),
    /// `PlfKme`, tag 0x04: it may have entries with no key, or with the same keys.
    UncheckedKeyMap(Vec<KeyMapping>),
    /// `TcgSttbf`, tag 0x10.
    Strings(CommandStrings),
    /// `MacroNames`, tag 0x11.
    MacroNames(Vec<MacroName>),
    /// `CTBWRAPPER`, tag 0x12.
    Toolbars(Toolbars),
}

/// Blocks state no size, so one that cannot be read hides those after it.
fn read_blocks<R: Read + Seek>(
    reader: &mut R,
    _: Endian,
    (input, origin): (&Input<'_>, u32),
) -> BinResult<(Vec<Block>, Option<Damage>)> {
    let mut blocks = Vec::new();
    loop {
        let start = reader.stream_position()?;
        match read_block(reader, input, u64::from(origin) + start) {
            Ok(Some(block)) => blocks.push(block),
            Ok(None) => return Ok((blocks, None)),
            Err(error) => {
                reader.seek(SeekFrom::End(0))?;
                let cause = binary::convert("Tcg", start, &error);
                let damage = Damage::new(blocks.len(), 0, input.after(start), cause);
                return Ok((blocks, Some(damage)));
            }
        }
    }
}

fn read_block<R: Read + Seek>(
    reader: &mut R,
    input: &Input<'_>,
    fc: u64,
) -> BinResult<Option<Block>> {
    let start = reader.stream_position()?;
    admit(reader, input, 1)?;
    Ok(Some(match u8::read_le(reader)? {
        0x01 => Block::Macros(read_counted::<u32, _>(reader, input)?),
        0x02 => Block::AllocatedCommands(read_counted::<u32, _>(reader, input)?),
        0x03 => Block::KeyMap(read_counted::<u32, _>(reader, input)?),
        0x04 => Block::UncheckedKeyMap(read_counted::<u32, _>(reader, input)?),
        0x10 => {
            let table = CommandStrings::read_le(reader)?;
            admit(reader, input, table.strings.len())?;
            Block::Strings(table)
        }
        0x11 => Block::MacroNames(read_counted::<u16, _>(reader, input)?),
        0x12 => {
            reader.seek(SeekFrom::Start(start))?;
            Block::Toolbars(Toolbars::read_le_args(reader, (input, fc, false))?)
        }
        TERMINATOR => return Ok(None),
        tag => return Err(binary::fail(start, format!("no block has the tag {tag:#04x}"))),
    }))
}

fn read_counted<Count, T>(reader: &mut (impl Read + Seek), input: &Input<'_>) -> BinResult<Vec<T>>
where
    Count: for<'a> BinRead<Args<'a> = ()> + Into<u32>,
    T: for<'a> BinRead<Args<'a> = ()>,
{
    let count = Count::read_le_args(reader, ())?.into();
    (0..count).map(|_| admit(reader, input, 1).and_then(|()| T::read_le_args(reader, ()))).collect()
}

fn admit(reader: &mut impl Seek, input: &Input<'_>, count: usize) -> BinResult<()> {
    let position = reader.stream_position()?;
    input.admit("Tcg", count).map_err(|limit| binary::fail(position, limit))
}

fn write_blocks<W: Write + Seek>(
    blocks: &impl AsRef<[Block]>,
    writer: &mut W,
    _: Endian,
    (origin,): (u32,),
) -> BinResult<()> {
    blocks.as_ref().iter().try_for_each(|block| match block {
        Block::Macros(items) => write_counted::<u32, _>(writer, 0x01, items),
        Block::AllocatedCommands(items) => write_counted::<u32, _>(writer, 0x02, items),
        Block::KeyMap(items) => write_counted::<u32, _>(writer, 0x03, items),
        Block::UncheckedKeyMap(items) => write_counted::<u32, _>(writer, 0x04, items),
        Block::Strings(strings) => (0x10u8, strings).write_le(writer),
        Block::MacroNames(items) => write_counted::<u16, _>(writer, 0x11, items),
        Block::Toolbars(toolbars) => {
            let fc = u64::from(origin) + writer.stream_position()?;
            toolbars.write_at(writer, fc)
        }
    })
}

fn write_counted<Count, T>(writer: &mut (impl Write + Seek), tag: u8, items: &[T]) -> BinResult<()>
where
    Count: for<'a> BinWrite<Args<'a> = ()> + TryFrom<usize>,
    T: for<'a> BinWrite<Args<'a> = ()>,
{
    let count: Count = binary::length("iMac", items.len()).map_err(|e| binary::fail(0, e))?;
    tag.write_le(writer)?;
    count.write_le_args(writer, ())?;
    items.iter().try_for_each(|item| item.write_le_args(writer, ()))
}

impl Commands {
    /// The commands that consist of `blocks`.
    pub fn new(blocks: Vec<Block>) -> Self {
        Self { blocks, ..Self::default() }
    }

    /// Reads the structure with each `fc` counted from its own start.
    ///
    /// # Errors
    /// The bytes do not open with 0xFF.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes_with(bytes, 0)
    }

    /// Reads the structure that starts `offset` bytes into a table stream: `fcCmds`.
    /// See [`problems`](Self::problems) for what was damaged.
    ///
    /// # Errors
    /// The bytes do not open with 0xFF.
    pub fn from_bytes_with(bytes: &[u8], offset: u32) -> Result<Self> {
        prefix("Tcg", bytes, (&Input::new(bytes), offset)).map(|(commands, _)| commands)
    }

    /// Writes the structure with each `fc` counted from its own start.
    ///
    /// # Errors
    /// A value does not fit its field, or contradicts another.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.to_bytes_with(0)
    }

    /// Writes the structure for a place `offset` bytes into a table stream.
    ///
    /// # Errors
    /// A value does not fit its field, or contradicts another.
    pub fn to_bytes_with(&self, offset: u32) -> Result<Vec<u8>> {
        binary::to_bytes_with("Tcg", self, (offset,))
    }

    /// Why each damaged block, toolbar or control could not be read.
    pub fn problems(&self) -> Vec<Error> {
        let own = self.damage.iter().map(|damage| damage.problem("Tcg"));
        self.toolbars().flat_map(Toolbars::problems).chain(own).collect()
    }

    /// The sets of toolbars. Word writes at most one.
    pub fn toolbars(&self) -> impl Iterator<Item = &Toolbars> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Toolbars(toolbars) => Some(toolbars),
            _ => None,
        })
    }

    /// The entries of all key maps.
    pub fn key_mappings(&self) -> impl Iterator<Item = &KeyMapping> {
        self.blocks.iter().flat_map(|block| match block {
            Block::KeyMap(keys) | Block::UncheckedKeyMap(keys) => keys.as_slice(),
            _ => &[],
        })
    }

    /// The names of the macros that can serve as commands.
    pub fn macro_names(&self) -> impl Iterator<Item = &MacroName> {
        self.blocks.iter().flat_map(|block| match block {
            Block::MacroNames(names) => names.as_slice(),
            _ => &[],
        })
    }

    /// An index for finding what a [`CommandId`] refers to.
    pub fn names(&self) -> CommandNames<'_> {
        let mut names = CommandNames::default();
        for entry in self.macro_names() {
            names.macros.entry(entry.key).or_insert(&entry.name);
        }
        for block in &self.blocks {
            match block {
                Block::AllocatedCommands(commands) => names.allocated.extend(commands),
                Block::Strings(table) => {
                    names.strings.extend(table.strings.iter().map(|s| &s.text))
                }
                _ => {}
            }
        }
        names
    }
}

/// Resolves command ids through the tables of one [`Commands`]. The default resolves none.
///
/// A name or argument of more than 255 characters counts as missing.
#[derive(Clone, Debug, Default)]
pub struct CommandNames<'a> {
    macros: HashMap<u16, &'a Utf16String>,
    allocated: Vec<&'a AllocatedCommand>,
    strings: Vec<&'a Utf16String>,
}

impl<'a> CommandNames<'a> {
    /// The macro that `id` runs, if it runs one.
    pub fn macro_name(&self, id: CommandId) -> Option<&'a Utf16String> {
        let Command::Macro(key) = id.command()? else { return None };
        self.macros.get(&key).copied().filter(|name| name.len() <= LONGEST_NAME)
    }

    /// The allocated command that `id` runs, if it runs one, and its argument.
    pub fn allocated(&self, id: CommandId) -> Option<(&'a AllocatedCommand, &'a Utf16String)> {
        let Command::Allocated(index) = id.command()? else { return None };
        let command = *self.allocated.get(usize::from(index))?;
        let argument = *self.strings.get(usize::from(command.string_index))?;
        (argument.len() <= LONGEST_NAME).then_some((command, argument))
    }

    /// The style that `id` applies, if it applies one.
    pub fn style(&self, id: CommandId) -> Option<Style> {
        let (command, argument) = self.allocated(id)?;
        match argument.units() {
            _ if command.command != AllocatedCommand::APPLY_STYLE => None,
            [1, high, low] => Some(Style::BuiltIn(high << 8 | low & 0xFF)),
            [2, name @ ..] => Some(Style::Named(String::from_utf16_lossy(name))),
            _ => None,
        }
    }
}

/// The style that an [`AllocatedCommand`] applies (MS-DOC 2.9.1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Style {
    /// One of Word's own, by its `sti`: 0 is Normal, and 1 to 9 are the headings.
    BuiltIn(u16),
    /// Any other, by its name.
    Named(String),
}
