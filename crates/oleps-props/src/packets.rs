//! The fixed and length-prefixed packets from which streams, sets and values are made.

use binrw::binrw;
use oshared_primitives::Guid;
use oshared_primitives::binary::{bytes, length};
use std::fmt;

/// The fields of a `PropertySetStream` before its list of sets (MS-OLEPS 2.21).
#[binrw]
#[brw(magic = 0xFFFE_u16)]
pub(crate) struct StreamHeader {
    /// `Version`
    pub version: u16,
    /// `SystemIdentifier`
    pub system_identifier: SystemIdentifier,
    /// `CLSID`
    pub clsid: Guid,
    /// `NumPropertySets`
    pub set_count: u32,
}

impl StreamHeader {
    pub const SIZE: usize = 28;
}

/// `FMTID0` and `Offset0`, or `FMTID1` and `Offset1` (MS-OLEPS 2.21).
#[binrw]
pub(crate) struct SetLocation {
    pub fmtid: Guid,
    pub offset: u32,
}

impl SetLocation {
    pub const SIZE: usize = 20;
}

/// The fields of a `PropertySet` before its table (MS-OLEPS 2.20).
#[binrw]
pub(crate) struct SetHeader {
    /// `Size`
    pub size: u32,
    /// `NumProperties`
    pub count: u32,
}

impl SetHeader {
    pub const SIZE: usize = 8;
}

/// `PropertyIdentifierAndOffset` (MS-OLEPS 2.19).
#[binrw]
pub(crate) struct PropertyLocation {
    /// `PropertyIdentifier`
    pub id: u32,
    /// `Offset`, from the start of the set.
    pub offset: u32,
}

impl PropertyLocation {
    pub const SIZE: usize = 8;
}

/// The fields of a `TypedPropertyValue` before its value (MS-OLEPS 2.15).
#[binrw]
pub(crate) struct TypeHeader {
    /// `Type`
    pub value_type: crate::ValueType,
    /// `Padding`
    pub padding: u16,
}

/// A count of `unit`-byte items and their bytes, without padding: `CodePageString`,
/// `UnicodeString`, `BLOB` and a dictionary entry's name (MS-OLEPS 2.5, 2.7, 2.9, 2.16).
#[binrw]
#[brw(import(unit: u8))]
pub(crate) struct Counted {
    #[bw(try_calc = length("Size", data.len() / usize::from(unit)))]
    count: u32,
    #[br(parse_with = bytes, args(u64::from(count) * u64::from(unit)))]
    pub data: Vec<u8>,
}

/// `ArrayHeader` (MS-OLEPS 2.14.4).
#[binrw]
pub(crate) struct ArrayHeader {
    /// `Type`
    pub element_type: u32,
    #[br(assert((1..=31).contains(&count), "an array has 1 to 31 dimensions, not {}", count))]
    #[bw(try_calc = length("NumDimensions", dimensions.len()))]
    count: u32,
    /// `Dimension 0` to `Dimension n`
    #[br(count = count)]
    pub dimensions: Vec<ArrayDimension>,
}

/// `ArrayDimension` (MS-OLEPS 2.14.3).
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct ArrayDimension {
    /// `Size`
    pub size: u32,
    /// `IndexOffset`: the first index, usually 0 or 1.
    pub index_offset: i32,
}

/// `PropertySetSystemIdentifier` (MS-OSHARED 2.3.3.1.1): the system that wrote a stream.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct SystemIdentifier {
    /// `OSMajorVersion`
    pub major_version: u8,
    /// `OSMinorVersion`
    pub minor_version: u8,
    /// `OSType`: 0 is 16-bit Windows, 1 Macintosh and 2 Windows.
    pub os_type: u16,
}

impl Default for SystemIdentifier {
    /// The value that MS-OLEPS gives for Windows Vista and later.
    fn default() -> Self {
        Self { major_version: 6, minor_version: 0, os_type: 2 }
    }
}

/// `ClipboardData` (MS-OLEPS 2.11). [`Thumbnail`](crate::Thumbnail) interprets it.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct ClipboardData {
    #[br(assert(size >= 4, "a size of {} leaves no room for the format", size))]
    #[bw(try_calc = length("Size", data.len().saturating_add(4)))]
    size: u32,
    /// `Format`
    pub format: u32,
    /// `Data`
    #[br(parse_with = bytes, args(size.saturating_sub(4).into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

/// `DECIMAL` (MS-OLEPS 2.6). It displays exactly, in decimal notation.
#[binrw]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Decimal {
    /// `wReserved`
    pub reserved: u16,
    /// `scale`: the number of digits after the point.
    pub scale: u8,
    /// `sign`: 0x80 for a negative number.
    pub sign: u8,
    /// `Hi32`
    pub high: u32,
    /// `Lo64`
    pub low: u64,
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = usize::from(self.scale);
        let magnitude = u128::from(self.high) << 64 | u128::from(self.low);
        let mut digits = format!("{magnitude:0width$}", width = scale + 1);
        if scale > 0 {
            digits.insert(digits.len() - scale, '.');
        }
        write!(f, "{}{digits}", if self.sign & 0x80 == 0 { "" } else { "-" })
    }
}

/// The bytes that bring `length` up to a multiple of 4.
pub(crate) const fn padding(length: usize) -> usize {
    length.wrapping_neg() % 4
}
