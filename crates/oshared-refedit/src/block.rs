//! The property block that MS-OFORMS uses everywhere: a size, a mask, then the properties whose
//! bits are set, each aligned to its own size.

use binrw::{BinRead, BinResult, BinWrite, Endian};
use oshared_primitives::binary;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{Read, Seek, SeekFrom, Write};

/// A block that is being read or written. On disk it is the 2-byte size.
#[derive(Default)]
pub(crate) struct Block {
    /// Where the mask starts. Alignment and the size count from here.
    start: Cell<u64>,
    size: u16,
    /// The padding met so far, or still to be written. Office leaves old memory in it.
    padding: RefCell<VecDeque<u8>>,
}

impl BinRead for Block {
    type Args<'a> = ();

    fn read_options<R: Read + Seek>(reader: &mut R, _: Endian, (): ()) -> BinResult<Self> {
        let size = u16::read_le(reader)?;
        Ok(Self { start: reader.stream_position()?.into(), size, ..Self::default() })
    }
}

/// Leaves room for the size, which [`write_end`] fills in.
impl BinWrite for Block {
    type Args<'a> = ();

    fn write_options<W: Write + Seek>(&self, writer: &mut W, _: Endian, (): ()) -> BinResult<()> {
        0u16.write_le(writer)?;
        self.start.set(writer.stream_position()?);
        Ok(())
    }
}

impl Block {
    pub(crate) fn with_padding(padding: &[u8]) -> Self {
        Self { padding: RefCell::new(padding.iter().copied().collect()), ..Self::default() }
    }

    /// The padding that was read, or nothing if it was all zeros.
    pub(crate) fn padding(&self) -> Vec<u8> {
        let padding = self.padding.take();
        if padding.iter().all(|&byte| byte == 0) { Vec::new() } else { padding.into() }
    }

    fn end(&self) -> u64 {
        self.start.get() + u64::from(self.size)
    }

    fn gap(&self, position: u64, alignment: usize) -> u64 {
        self.start.get().wrapping_sub(position) % alignment.min(4) as u64
    }

    pub(crate) fn read_padding(
        &self,
        reader: &mut (impl Read + Seek),
        alignment: usize,
    ) -> BinResult<()> {
        for _ in 0..self.gap(reader.stream_position()?, alignment) {
            self.padding.borrow_mut().push_back(u8::read_le(reader)?);
        }
        Ok(())
    }

    pub(crate) fn write_padding(
        &self,
        writer: &mut (impl Write + Seek),
        alignment: usize,
    ) -> BinResult<()> {
        (0..self.gap(writer.stream_position()?, alignment))
            .try_for_each(|_| self.padding.borrow_mut().pop_front().unwrap_or(0).write_le(writer))
    }
}

/// Whether `mask` has `bit`.
pub(crate) fn has(mask: impl Into<u64>, bit: u32) -> bool {
    mask.into() >> bit & 1 == 1
}

/// The mask that has each bit whose property is present.
pub(crate) fn mask_of(properties: &[(u32, bool)]) -> u64 {
    properties.iter().fold(0, |mask, (bit, is_present)| mask | u64::from(*is_present) << bit)
}

#[binrw::parser(reader)]
pub(crate) fn read_aligned<T>(block: &Block, is_present: bool) -> BinResult<Option<T>>
where
    T: for<'a> BinRead<Args<'a> = ()>,
{
    if !is_present {
        return Ok(None);
    }
    block.read_padding(reader, size_of::<T>())?;
    T::read_le_args(reader, ()).map(Some)
}

#[binrw::writer(writer)]
pub(crate) fn write_aligned<T>(value: &Option<T>, block: &Block) -> BinResult<()>
where
    T: for<'a> BinWrite<Args<'a> = ()>,
{
    value.iter().try_for_each(|value| {
        block.write_padding(writer, size_of::<T>())?;
        value.write_le_args(writer, ())
    })
}

/// Reads the last padding, and gives what the block holds beyond its known properties.
#[binrw::parser(reader, endian)]
pub(crate) fn read_end(block: &Block) -> BinResult<Vec<u8>> {
    block.read_padding(reader, 4)?;
    let used = reader.stream_position()?;
    let Some(surplus) = block.end().checked_sub(used) else {
        let (size, need) = (block.size, used - block.start.get());
        let cause = format!("the block's size is {size}, and its properties take {need} bytes");
        return Err(binary::fail(block.start.get(), cause));
    };
    binary::bytes(reader, endian, (surplus,))
}

#[binrw::writer(writer)]
pub(crate) fn write_end(surplus: &impl AsRef<[u8]>, block: &Block) -> BinResult<()> {
    block.write_padding(writer, 4)?;
    writer.write_all(surplus.as_ref())?;
    let (start, end) = (block.start.get(), writer.stream_position()?);
    let size = u16::try_from(end - start).map_err(|_| {
        binary::fail(start, format!("the properties take {} bytes; at most 65535 fit", end - start))
    })?;
    writer.seek(SeekFrom::Start(start - 2))?;
    size.write_le(writer)?;
    writer.seek(SeekFrom::Start(end))?;
    Ok(())
}

/// A property that is computed on writing, such as the length of a string.
pub(crate) struct Derived<'a, T>(pub Option<T>, pub &'a Block);

impl<'block, T: for<'a> BinRead<Args<'a> = ()>> BinRead for Derived<'block, T> {
    type Args<'a> = (&'block Block, bool);

    fn read_options<R: Read + Seek>(
        reader: &mut R,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> BinResult<Self> {
        Ok(Self(read_aligned(reader, endian, args)?, args.0))
    }
}

impl<T: for<'a> BinWrite<Args<'a> = ()>> BinWrite for Derived<'_, T> {
    type Args<'a> = ();

    fn write_options<W: Write + Seek>(
        &self,
        writer: &mut W,
        endian: Endian,
        (): (),
    ) -> BinResult<()> {
        write_aligned(&self.0, writer, endian, (self.1,))
    }
}
