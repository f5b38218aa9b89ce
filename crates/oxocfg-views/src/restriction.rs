use crate::condition::{
    BitMask, Comment, Compare, Content, Exist, Group, Not, Property, Size, SubObject,
};
use crate::{FuzzyLevel, PropertyTag, PropertyValue, Relation, Value, ValueLayout};
use binrw::{BinRead, BinResult, BinWrite, Endian};
use oshared_primitives::{Error, Result, binary, limits};
use std::io::{Cursor, Read, Seek, Write};

pub(crate) const NAME: &str = "RestrictionBlock";

/// `RestrictionBlock` (MS-OXOCFG 2.2.4.1.3) with all that is under it: the test that a message
/// must pass to be shown. The layout is not that of MS-OXCDATA's restrictions.
///
/// It displays as an [`expression`](Self::expression) in which each string is `?`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "type", rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Restriction {
    /// `RES_AND`
    And(Group),
    /// `RES_OR`
    Or(Group),
    /// `RES_NOT`
    Not(Not),
    /// `RES_CONTENT`
    Content(Content),
    /// `RES_PROPERTY`
    Property(Property),
    /// `RES_COMPAREPROPS`
    Compare(Compare),
    /// `RES_BITMASK`
    BitMask(BitMask),
    /// `RES_SIZE`
    Size(Size),
    /// `RES_EXIST`
    Exist(Exist),
    /// `RES_SUBRESTRICTION`
    SubObject(SubObject),
    /// `RES_COMMENT`
    Comment(Comment),
}

impl Restriction {
    /// Every one of `conditions` holds.
    pub fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::And(Group { reserved: [0; 8], conditions: conditions.into_iter().collect() })
    }

    /// At least one of `conditions` holds.
    pub fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::Or(Group { reserved: [0; 8], conditions: conditions.into_iter().collect() })
    }

    /// The property matches `value`, which is text or bytes.
    pub fn content(tag: PropertyTag, fuzzy_level: FuzzyLevel, value: Value) -> Self {
        let value = PropertyValue::new(tag.property_id, value);
        Self::Content(Content { fuzzy_level, tag, reserved: [0; 4], value })
    }

    /// The property stands in `relation` to `value`.
    pub fn property(tag: PropertyTag, relation: Relation, value: Value) -> Self {
        let value = PropertyValue::new(tag.property_id, value);
        Self::Property(Property { relation, tag, reserved: [0; 4], value })
    }

    /// One property stands in `relation` to another.
    pub fn compare(left: PropertyTag, relation: Relation, right: PropertyTag) -> Self {
        Self::Compare(Compare { relation, left, right })
    }

    /// At least one bit of `mask` is set in the property.
    pub fn any_bits(tag: PropertyTag, mask: u32) -> Self {
        Self::BitMask(BitMask { relation: BitMask::NOT_ZERO, tag, mask })
    }

    /// No bit of `mask` is set in the property.
    pub fn no_bits(tag: PropertyTag, mask: u32) -> Self {
        Self::BitMask(BitMask { relation: BitMask::ZERO, tag, mask })
    }

    /// The property's size in bytes stands in `relation` to `size`.
    pub fn size(tag: PropertyTag, relation: Relation, size: u32) -> Self {
        Self::Size(Size { relation, tag, size })
    }

    /// The message has the property.
    pub fn exists(tag: PropertyTag) -> Self {
        Self::Exist(Exist { reserved1: [0; 4], tag, reserved2: [0; 4] })
    }

    /// A row of `table`, the recipients or the attachments, meets `condition`.
    pub fn sub_object(table: PropertyTag, condition: Self) -> Self {
        Self::SubObject(SubObject { table, reserved: [0; 8], condition: condition.into() })
    }

    /// `condition`, annotated with `values`.
    pub fn comment(values: impl IntoIterator<Item = PropertyValue>, condition: Self) -> Self {
        let values = values.into_iter().collect();
        Self::Comment(Comment { reserved: [0; 8], values, condition: condition.into() })
    }

    /// Reads a `RestrictionPacket` (2.2.4.1.2) from the start of `bytes`; also gives its size.
    ///
    /// # Errors
    /// The bytes end early, hold an unknown type or a wrong count, or nest past the limit.
    pub fn from_prefix_with(bytes: &[u8], layout: ValueLayout) -> Result<(Self, usize)> {
        let mut cursor = Cursor::new(bytes);
        let restriction = binary::read(NAME, &mut cursor, (layout, 1))?;
        Ok((restriction, usize::try_from(cursor.position()).unwrap_or(bytes.len())))
    }

    /// Writes it as a `RestrictionPacket`.
    ///
    /// # Errors
    /// It nests past the limit, or a value does not fit its place.
    pub fn to_bytes_with(&self, layout: ValueLayout) -> Result<Vec<u8>> {
        #[derive(BinWrite)]
        struct Packet<'a> {
            #[bw(ignore)]
            layout: ValueLayout,
            #[bw(args(*layout, 1))]
            restriction: &'a Restriction,
        }
        binary::to_bytes(NAME, &Packet { layout, restriction: self })
    }

    /// The conditions directly under it.
    pub fn conditions(&self) -> &[Self] {
        match self {
            Self::And(group) | Self::Or(group) => &group.conditions,
            Self::Not(Not { condition, .. })
            | Self::SubObject(SubObject { condition, .. })
            | Self::Comment(Comment { condition, .. }) => std::slice::from_ref(condition),
            _ => &[],
        }
    }

    /// It and all conditions under it, in stored order.
    pub fn iter(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|next| pending.extend(next.conditions().iter().rev()))
        })
    }

    /// How many of the [`ViewStrings`](crate::ViewStrings) it uses.
    pub fn string_count(&self) -> usize {
        let values = self.iter().flat_map(Self::values);
        values.filter(|value| value.value.property_type().is_text()).count()
    }

    /// Its own values, without those of the conditions under it.
    pub(crate) fn values(&self) -> &[PropertyValue] {
        match self {
            Self::Content(Content { value, .. }) | Self::Property(Property { value, .. }) => {
                std::slice::from_ref(value)
            }
            Self::Comment(comment) => &comment.values,
            _ => &[],
        }
    }
}

/// `!restriction` is its `RES_NOT`.
impl std::ops::Not for Restriction {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Not { reserved: [0; 12], condition: self.into() })
    }
}

fn check_depth(stream: &mut impl Seek, depth: usize) -> BinResult<u64> {
    let position = stream.stream_position()?;
    limits::RESTRICTION_DEPTH.check(NAME, depth).map_err(|error| binary::fail(position, error))?;
    Ok(position)
}

// A derived enum would try each variant in turn and report none of their errors.
impl BinRead for Restriction {
    type Args<'a> = (ValueLayout, usize);

    fn read_options<R: Read + Seek>(
        reader: &mut R,
        _: Endian,
        (layout, depth): Self::Args<'_>,
    ) -> BinResult<Self> {
        let position = check_depth(reader, depth)?;
        match u32::read_le(reader)? {
            0 => Group::read_le_args(reader, (layout, depth)).map(Self::And),
            1 => Group::read_le_args(reader, (layout, depth)).map(Self::Or),
            2 => Not::read_le_args(reader, (layout, depth)).map(Self::Not),
            3 => Content::read_le_args(reader, (layout,)).map(Self::Content),
            4 => Property::read_le_args(reader, (layout,)).map(Self::Property),
            5 => Compare::read_le(reader).map(Self::Compare),
            6 => BitMask::read_le(reader).map(Self::BitMask),
            7 => Size::read_le(reader).map(Self::Size),
            8 => Exist::read_le(reader).map(Self::Exist),
            9 => SubObject::read_le_args(reader, (layout, depth)).map(Self::SubObject),
            10 => Comment::read_le_args(reader, (layout, depth)).map(Self::Comment),
            other => {
                let cause = format!("unknown restriction type {other:#x}");
                Err(binary::fail(position, Error::malformed(NAME, cause)))
            }
        }
    }
}

impl BinWrite for Restriction {
    type Args<'a> = (ValueLayout, usize);

    fn write_options<W: Write + Seek>(
        &self,
        writer: &mut W,
        _: Endian,
        (layout, depth): Self::Args<'_>,
    ) -> BinResult<()> {
        fn block<W: Write + Seek, T: BinWrite>(
            writer: &mut W,
            restriction_type: u32,
            body: &T,
            args: T::Args<'_>,
        ) -> BinResult<()> {
            restriction_type.write_le(writer)?;
            body.write_le_args(writer, args)
        }
        check_depth(writer, depth)?;
        match self {
            Self::And(body) => block(writer, 0, body, (layout, depth)),
            Self::Or(body) => block(writer, 1, body, (layout, depth)),
            Self::Not(body) => block(writer, 2, body, (layout, depth)),
            Self::Content(body) => block(writer, 3, body, (layout,)),
            Self::Property(body) => block(writer, 4, body, (layout,)),
            Self::Compare(body) => block(writer, 5, body, ()),
            Self::BitMask(body) => block(writer, 6, body, ()),
            Self::Size(body) => block(writer, 7, body, ()),
            Self::Exist(body) => block(writer, 8, body, ()),
            Self::SubObject(body) => block(writer, 9, body, (layout, depth)),
            Self::Comment(body) => block(writer, 10, body, (layout, depth)),
        }
    }
}
