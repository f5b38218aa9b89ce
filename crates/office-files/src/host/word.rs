//! The file information block (FIB) that opens a Word document (MS-DOC 2.5).

use crate::Result;
use crate::compound::Compound;
use binrw::binread;
use oshared_primitives::binary;

pub(crate) const MAIN_STREAM: &str = "/WordDocument";

const ENCRYPTED: u16 = 0x0100;
const TABLE_1: u16 = 0x0200;
const WORD_97: u16 = 0x00C0;
const BASE_SIZE: u64 = 12;
/// Past the last pair that any version of Word defines.
const LARGEST_FIB: u64 = 2048;

/// The start of `FibBase`, which Word 6 shares.
#[binread]
struct Base {
    #[br(pad_before = 2)]
    version: u16,
    #[br(pad_before = 6)]
    flags: u16,
}

#[binread]
struct Pairs {
    #[br(temp, pad_before = 0x98)]
    count: u16,
    #[br(count = count.min(232))]
    pairs: Vec<(u32, u32)>,
}

/// Where the structures of a document lie in its table stream.
pub(crate) struct Fib {
    pub(crate) table_stream: &'static str,
    pairs: Vec<(u32, u32)>,
}

impl Fib {
    /// `None` if this is no Word 97 or later document, or if it is encrypted.
    pub(crate) fn read(file: &mut Compound) -> Result<Option<Self>> {
        if !file.has_stream(MAIN_STREAM) {
            return Ok(None);
        }
        let head = file.read_head(MAIN_STREAM, LARGEST_FIB)?;
        let base: Base = binary::from_bytes("Fib", &head)?;
        if base.version < WORD_97 || base.flags & ENCRYPTED != 0 {
            return Ok(None);
        }
        let Pairs { pairs } = binary::from_bytes("Fib", &head)?;
        let table_stream = if base.flags & TABLE_1 != 0 { "/1Table" } else { "/0Table" };
        Ok(Some(Self { table_stream, pairs }))
    }

    /// The offset and size that pair `index` of `FibRgFcLcb` gives, if its structure is present.
    pub(crate) fn pair(&self, index: usize) -> Option<(u32, u32)> {
        self.pairs.get(index).copied().filter(|&(_, size)| size > 0)
    }

    /// The bytes of the structure at pair `index`, if it is present.
    pub(crate) fn table(&self, file: &mut Compound, index: usize) -> Result<Option<Vec<u8>>> {
        let read = |(offset, size): (u32, u32)| {
            file.read_range(self.table_stream, offset.into(), size.into())
        };
        self.pair(index).map(read).transpose()
    }
}

pub(crate) fn is_encrypted(file: &mut Compound) -> bool {
    let head = file.read_head(MAIN_STREAM, BASE_SIZE).unwrap_or_default();
    binary::from_bytes("Fib", &head).is_ok_and(|base: Base| base.flags & ENCRYPTED != 0)
}
