use crate::block::{
    Block, Derived, has, mask_of, read_aligned, read_end, write_aligned, write_end,
};
use crate::text::{read_text, write_text};
use crate::{FontEffects, Text};
use binrw::binrw;

/// The bits of the mask that stand for a property.
const PROPERTY_BITS: u32 = 0xF7;

/// `TextProps` (MS-OFORMS 2.3.1): a control's font. The default stores no property.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = b"\0\x02")] // MinorVersion and MajorVersion
pub struct Font {
    /// `cbTextProps`
    #[bw(calc = Block::with_padding(padding))]
    block: Block,
    /// `PropMask`
    #[bw(try_calc = u32::try_from(self.property_bits()).map(|bits| bits | reserved_bits & !PROPERTY_BITS))]
    mask: u32,
    /// The bits of `PropMask` that stand for no property.
    #[br(calc = mask & !PROPERTY_BITS)]
    #[bw(ignore)]
    pub reserved_bits: u32,
    #[br(args(&block, has(mask, 0)))]
    #[bw(calc = Derived(name.as_ref().map(Text::count), &block))]
    name_count: Derived<'_, u32>,
    /// `FontEffects`
    #[br(parse_with = read_aligned, args(&block, has(mask, 1)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub effects: Option<FontEffects>,
    /// `FontHeight`, in twentieths of a point.
    #[br(parse_with = read_aligned, args(&block, has(mask, 2)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub height: Option<u32>,
    /// `FontCharSet`
    #[br(parse_with = read_aligned, args(&block, has(mask, 4)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub character_set: Option<u8>,
    /// `FontPitchAndFamily`
    #[br(parse_with = read_aligned, args(&block, has(mask, 5)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub pitch_and_family: Option<u8>,
    /// `ParagraphAlign`
    #[br(parse_with = read_aligned, args(&block, has(mask, 6)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub alignment: Option<u8>,
    /// `FontWeight`
    #[br(parse_with = read_aligned, args(&block, has(mask, 7)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub weight: Option<u16>,
    /// `FontName`
    #[br(parse_with = read_text, args(&block, name_count.0))]
    #[bw(write_with = write_text, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub name: Option<Text>,
    /// What the block holds beyond the properties that its mask lists.
    #[br(parse_with = read_end, args(&block))]
    #[bw(write_with = write_end, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub surplus: Vec<u8>,
    /// The block's padding bytes in order, unless all are zero.
    #[br(calc = block.padding())]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub padding: Vec<u8>,
}

impl Font {
    fn property_bits(&self) -> u64 {
        mask_of(&[
            (0, self.name.is_some()),
            (1, self.effects.is_some()),
            (2, self.height.is_some()),
            (4, self.character_set.is_some()),
            (5, self.pitch_and_family.is_some()),
            (6, self.alignment.is_some()),
            (7, self.weight.is_some()),
        ])
    }
}
