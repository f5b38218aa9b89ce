use crate::{PropertyTag, PropertyType};
use binrw::{BinRead, BinWrite, binrw};
use oshared_primitives::{Guid, Utf16String, binary};

const KIND_ID: u32 = 0;
const KIND_STRING: u32 = 1;

/// `Flags` of a [`Column`]. Unlisted bits are kept. With neither justify bit, text is on the left.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ColumnFlags(u32);

bitflags::bitflags! {
    impl ColumnFlags: u32 {
        /// `VCDF_RIGHT_JUSTIFY`
        const RIGHT_JUSTIFY = 0x0001;
        /// `VCDF_CENTER_JUSTIFY`
        const CENTER_JUSTIFY = 0x0002;
        /// `VCDF_BITMAP`: the header is a picture.
        const BITMAP = 0x0008;
        /// `VCDF_NOT_SORTABLE`
        const NOT_SORTABLE = 0x0020;
        /// `VCDF_SORTDESCENDING`
        const SORT_DESCENDING = 0x0040;
        /// `VCDF_MOVEABLE`, deprecated.
        const MOVEABLE = 0x0100;
        /// `VCDF_COLUMNSDLG`, deprecated.
        const COLUMNS_DIALOG = 0x0200;
        /// `VCDF_SORTDLG`
        const SORTABLE = 0x0400;
        /// `VCDF_GROUPDLG`
        const GROUPABLE = 0x0800;
        /// `VCDF_NAMEDPROP`. On writing, it follows [`Column::property_set`].
        const NAMED_PROPERTY = 0x1000;
        /// `VCDF_RCOLUMNSDLG`, deprecated.
        const R_COLUMNS_DIALOG = 0x2000;
        /// `VCDF_MULTIVALUED`
        const MULTIVALUED = 0x4000;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(ColumnFlags);

/// `ColumnPacket` (MS-OXOCFG 2.2.4.1.1). Its header is in the [`ViewStrings`](crate::ViewStrings).
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[bw(assert(name.is_none() || property_set.is_some(), "a column with a name needs a property set"))]
pub struct Column {
    /// `PropertyType`
    pub property_type: PropertyType,
    /// `PropertyID`: the low half of `id`.
    pub property_id: u16,
    /// `Cx`
    pub width: u32,
    /// `Reserved1`
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    pub reserved1: [u8; 4],
    /// `Flags`
    #[bw(map = |_| self.stored_flags())]
    pub flags: ColumnFlags,
    /// `Reserved2`
    #[cfg_attr(feature = "serde", serde(default, with = "oshared_primitives::hex"))]
    pub reserved2: [u8; 12],
    /// `Kind`: 0 for a number, 1 for a string. In a named property, writing makes it fit `name`.
    #[bw(map = |_| self.stored_kind())]
    #[cfg_attr(feature = "serde", serde(default))]
    pub kind: u32,
    /// `ID`: the property's id, or its number in `property_set`. Meaningless beside a `name`.
    pub id: u32,
    /// `Guid`, for a named property.
    #[br(if(flags.contains(ColumnFlags::NAMED_PROPERTY)))]
    pub property_set: Option<Guid>,
    /// `BufferLength`
    #[br(temp, if(property_set.is_some() && kind == KIND_STRING))]
    #[br(assert(name_size.is_none_or(|size| size % 2 == 0), "the name has an odd length"))]
    #[bw(try_calc = self.stored_name().map(|n| binary::length("BufferLength", n.len() * 2)).transpose())]
    name_size: Option<u32>,
    /// `Buffer`
    #[br(temp, if(name_size.is_some()), args(u64::from(name_size.unwrap_or(0) / 2)))]
    #[bw(calc = self.stored_name())]
    buffer: Option<Utf16String>,
    /// The name of a property that is named by a string: `Buffer` without its terminator.
    #[br(calc = buffer.as_ref().map(without_terminator))]
    #[bw(ignore)]
    pub name: Option<Utf16String>,
    /// Whether `Buffer` lacks its terminator.
    #[br(calc = buffer.as_ref().is_some_and(|buffer| buffer.units().last() != Some(&0)))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default))]
    pub name_unterminated: bool,
}

fn without_terminator(buffer: &Utf16String) -> Utf16String {
    buffer.units().strip_suffix(&[0]).unwrap_or(buffer.units()).to_vec().into()
}

impl Column {
    /// The column that opens every view.
    pub fn blank() -> Self {
        let flags = ColumnFlags::BITMAP | ColumnFlags::NOT_SORTABLE;
        Self { flags, ..Self::new(PropertyTag::new(4, PropertyType::NULL), 7) }
    }

    /// A column that can be sorted and grouped, for a property with a fixed id.
    pub fn new(tag: PropertyTag, width: u32) -> Self {
        let PropertyTag { property_type, property_id } = tag;
        let mut flags = ColumnFlags::SORTABLE | ColumnFlags::GROUPABLE;
        flags.set(ColumnFlags::MULTIVALUED, property_type.is_multiple());
        Self { property_type, property_id, width, flags, id: property_id.into(), ..Self::default() }
    }

    /// A column for a property that is named by a number in `set`.
    pub fn numbered(set: Guid, id: u32, property_type: PropertyType, width: u32) -> Self {
        let plain = Self::new(PropertyTag::new(low_half(id), property_type), width);
        let flags = plain.flags | ColumnFlags::NAMED_PROPERTY;
        Self { flags, id, property_set: Some(set), ..plain }
    }

    /// A column for a property that is named by a string in `set`.
    pub fn named(set: Guid, name: &str, property_type: PropertyType, width: u32) -> Self {
        let numbered = Self::numbered(set, 0, property_type, width);
        Self { kind: KIND_STRING, name: Some(name.into()), ..numbered }
    }

    /// The stored type and id. A named property's real id differs from mailbox to mailbox.
    pub fn tag(&self) -> PropertyTag {
        PropertyTag::new(self.property_id, self.property_type)
    }

    /// The property in words: `Subject`, `{set}/0x8503` or `{set}/Keywords`.
    pub fn property(&self) -> String {
        match (self.property_set, &self.name) {
            (Some(set), Some(name)) => format!("{{{set}}}/{name}"),
            (Some(set), None) => format!("{{{set}}}/0x{:04X}", self.id),
            (None, _) => self.tag().to_string(),
        }
    }

    fn stored_flags(&self) -> ColumnFlags {
        let mut flags = self.flags;
        flags.set(ColumnFlags::NAMED_PROPERTY, self.property_set.is_some());
        flags
    }

    fn stored_kind(&self) -> u32 {
        match (self.property_set, &self.name, self.kind) {
            (_, Some(_), _) => KIND_STRING,
            (Some(_), None, KIND_STRING) => KIND_ID,
            (_, None, kind) => kind,
        }
    }

    fn stored_name(&self) -> Option<Utf16String> {
        let terminator = (!self.name_unterminated).then_some(0);
        let units = self.name.as_ref()?.units().iter().copied().chain(terminator);
        Some(units.collect::<Vec<u16>>().into())
    }
}

pub(crate) fn low_half(id: u32) -> u16 {
    let [low, high, ..] = id.to_le_bytes();
    u16::from_le_bytes([low, high])
}
