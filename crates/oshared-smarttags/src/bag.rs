use binrw::{BinRead, BinWrite, binrw};
use oshared_primitives::{Result, binary};

const NAME: &str = "PropertyBag";

/// `PropertyBag` (MS-OSHARED 2.3.4.3): one smart tag.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct PropertyBag {
    /// `id`: the low 16 bits of a [`FactoidType`](crate::FactoidType)'s id.
    pub type_id: u16,
    #[bw(try_calc = binary::length("cProp", properties.len()))]
    count: u16,
    /// `cbUnknown`: should be 0.
    #[cfg_attr(feature = "serde", serde(default))]
    pub reserved: u16,
    /// `properties`
    #[br(count = count)]
    pub properties: Vec<Property>,
}

impl PropertyBag {
    /// Reads a bag from the start of `bytes`, and gives its size.
    ///
    /// # Errors
    /// The data ends early.
    pub fn from_prefix(bytes: &[u8]) -> Result<(Self, usize)> {
        crate::read_prefix(NAME, bytes)
    }

    /// Writes the bag alone.
    ///
    /// # Errors
    /// It has more than 65,535 properties.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(NAME, self)
    }
}

/// `Property` (MS-OSHARED 2.3.4.4): two indexes into the store's strings.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Property {
    /// `keyIndex`
    pub key_index: u32,
    /// `valueIndex`
    pub value_index: u32,
}
