use crate::PbString;
use binrw::binrw;
use oshared_primitives::{Result, binary};

const NAME: &str = "PropertyBagStore";

/// `PropertyBagStore` (MS-OSHARED 2.3.4.1): the types and strings that a document's tags share.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct PropertyBagStore {
    #[bw(try_calc = binary::length("cFactoidType", types.len()))]
    type_count: u32,
    /// `factoidTypes`
    #[br(count = type_count)]
    pub types: Vec<FactoidType>,
    /// `cbHdr`: should be [`Self::HEADER_SIZE`].
    pub header_size: u16,
    /// `sVer`: should be [`Self::VERSION`].
    pub version: u16,
    /// `cFactoid`, which holds anything.
    #[cfg_attr(feature = "serde", serde(default))]
    pub reserved: u32,
    #[bw(try_calc = binary::length("cste", strings.len()))]
    string_count: u32,
    /// `stringTable`
    #[br(count = string_count)]
    pub strings: Vec<PbString>,
}

impl PropertyBagStore {
    /// The one valid `cbHdr`.
    pub const HEADER_SIZE: u16 = 12;
    /// The one valid `sVer`.
    pub const VERSION: u16 = 0x0100;

    /// Reads a store from the start of `bytes`, and gives its size.
    ///
    /// # Errors
    /// The data ends early.
    pub fn from_prefix(bytes: &[u8]) -> Result<(Self, usize)> {
        crate::read_prefix(NAME, bytes)
    }

    /// Writes the store alone.
    ///
    /// # Errors
    /// A string has more than 32,767 characters.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(NAME, self)
    }

    /// The string at `index`.
    pub fn string(&self, index: u32) -> Option<&PbString> {
        self.strings.get(usize::try_from(index).ok()?)
    }
}

impl Default for PropertyBagStore {
    fn default() -> Self {
        let (header_size, version) = (Self::HEADER_SIZE, Self::VERSION);
        Self { types: Vec::new(), header_size, version, reserved: 0, strings: Vec::new() }
    }
}

/// `FactoidType` (MS-OSHARED 2.3.4.2): a kind of smart tag.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct FactoidType {
    #[bw(try_calc = binary::length("cbFactoid", fields_size([uri, tag, download_url]) + trailing.len()))]
    size: u32,
    /// `id`. Word can leave junk in its high half; see [`short_id`](Self::short_id).
    pub id: u32,
    /// `rgbUri`: the XML namespace.
    pub uri: PbString,
    /// `rgbTag`
    pub tag: PbString,
    /// `rgbDownloadURL`. It can hold leftovers of other strings.
    #[cfg_attr(feature = "serde", serde(default))]
    pub download_url: PbString,
    #[br(temp, try_calc = u64::from(size)
        .checked_sub(fields_size([&uri, &tag, &download_url]) as u64)
        .ok_or("cbFactoid is smaller than the fields of its FactoidType"))]
    #[bw(ignore)]
    left: u64,
    /// Further bytes that `cbFactoid` covers.
    #[br(parse_with = binary::bytes, args(left))]
    #[cfg_attr(
        feature = "serde",
        serde(default, with = "oshared_primitives::hex", skip_serializing_if = "Vec::is_empty")
    )]
    pub trailing: Vec<u8>,
}

fn fields_size(strings: [&PbString; 3]) -> usize {
    size_of::<u32>() + strings.map(PbString::size).iter().sum::<usize>()
}

impl FactoidType {
    /// A type with no download URL.
    pub fn new(id: u16, uri: &str, tag: &str) -> Self {
        Self { id: id.into(), uri: uri.into(), tag: tag.into(), ..Self::default() }
    }

    /// The low half of the id, by which bags name the type.
    pub fn short_id(&self) -> u16 {
        let [low, high, ..] = self.id.to_le_bytes();
        u16::from_le_bytes([low, high])
    }
}
