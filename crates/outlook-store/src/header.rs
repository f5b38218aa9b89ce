//! The file header, and the sizes that follow from its version.

use binrw::{BinRead, BinResult, binread};
use oshared_primitives::{Error, Result, binary};
use std::io::SeekFrom;

/// What a mailbox file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileKind {
    /// A personal store, which stands alone.
    Pst,
    /// An offline copy of a mailbox on a server.
    Ost,
}

impl FileKind {
    /// The kind of the file that begins with `start`, of which 10 bytes are needed.
    pub fn detect(start: &[u8]) -> Option<Self> {
        match start {
            [b'!', b'B', b'D', b'N', _, _, _, _, b'S', b'M', ..] => Some(Self::Pst),
            [b'!', b'B', b'D', b'N', _, _, _, _, b'S', b'O', ..] => Some(Self::Ost),
            _ => None,
        }
    }
}

/// The sizes of a file's pages and ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// 32-bit ids and 512-byte pages, up to Outlook 2002.
    Ansi,
    /// 64-bit ids and 512-byte pages.
    Unicode,
    /// 64-bit ids, 4096-byte pages and compressed blocks: OST files since Outlook 2013.
    Unicode4k,
}

impl Layout {
    /// The bytes in a block id or a file offset.
    pub(crate) fn width(self) -> u64 {
        if self == Self::Ansi { 4 } else { 8 }
    }
}

/// How a file's data blocks are disguised: `bCryptMethod`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// Not at all.
    Plain,
    /// By one substitution (MS-PST 5.1), which Outlook calls compressible encryption.
    Permute,
    /// By a substitution that changes with each byte (MS-PST 5.2), called high encryption.
    Cyclic,
}

/// Reads a block id or a file offset.
#[binrw::parser(reader)]
pub(crate) fn word(layout: Layout) -> BinResult<u64> {
    match layout {
        Layout::Ansi => u32::read_le(reader).map(u64::from),
        _ => u64::read_le(reader),
    }
}

/// The checksum of MS-PST 5.3: CRC-32 with neither of its usual inversions.
pub(crate) fn checksum(bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(u32::MAX);
    hasher.update(bytes);
    !hasher.finalize()
}

/// `BREF` (MS-PST 2.2.2.4).
#[derive(BinRead, Clone, Copy, Debug)]
#[br(import(layout: Layout))]
pub(crate) struct Reference {
    /// `bid`
    #[br(parse_with = word, args(layout))]
    pub id: u64,
    /// `ib`
    #[br(parse_with = word, args(layout))]
    pub offset: u64,
}

/// The fields of `HEADER` (MS-PST 2.2.2.6) that a reader needs.
#[binread]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    /// `dwMagic` and `wMagicClient`, with `dwCRCPartial` between them.
    #[br(temp)]
    start: [u8; 10],
    #[br(try_calc = FileKind::detect(&start).ok_or_else(|| {
        Error::malformed(Self::NAME, "not a PST or OST file")
    }))]
    pub kind: FileKind,
    /// `wVer`
    #[br(try_map = |version: u16| layout_of(version, kind))]
    pub layout: Layout,
    /// `root.BREFNBT`
    #[br(seek_before = SeekFrom::Start(if layout == Layout::Ansi { 184 } else { 216 }))]
    #[br(args(layout))]
    pub nodes: Reference,
    /// `root.BREFBBT`
    #[br(args(layout))]
    pub blocks: Reference,
    /// `bCryptMethod`
    #[br(seek_before = SeekFrom::Start(if layout == Layout::Ansi { 461 } else { 513 }))]
    #[br(try_map = encoding_of)]
    pub encoding: Encoding,
}

impl Header {
    pub const NAME: &str = "HEADER";
    /// Enough for every layout.
    pub const SIZE: u64 = 564;

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes(Self::NAME, bytes)
    }

    /// Whether `dwCRCPartial` is right.
    pub fn is_intact(bytes: &[u8]) -> bool {
        let computed = bytes.get(8..479).map(|covered| checksum(covered).to_le_bytes());
        computed.is_some_and(|computed| bytes.get(4..8) == Some(&computed))
    }
}

fn layout_of(version: u16, kind: FileKind) -> Result<Layout> {
    match (version, kind) {
        (14 | 15, _) => Ok(Layout::Ansi),
        // 37 marks a file whose writer knows Windows Information Protection.
        (21 | 23, _) | (37, FileKind::Pst) => Ok(Layout::Unicode),
        (36 | 37, _) => Ok(Layout::Unicode4k),
        _ => Err(Error::unsupported(Header::NAME, format!("unknown file version {version}"))),
    }
}

fn encoding_of(method: u8) -> Result<Encoding> {
    let cause = match method {
        0 => return Ok(Encoding::Plain),
        1 => return Ok(Encoding::Permute),
        2 => return Ok(Encoding::Cyclic),
        0x10 => "the file is encrypted with Windows Information Protection".into(),
        _ => format!("unknown encoding {method:#04x}"),
    };
    Err(Error::unsupported(Header::NAME, cause))
}
