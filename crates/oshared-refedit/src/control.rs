use crate::block::{
    Block, Derived, has, mask_of, read_aligned, read_end, write_aligned, write_end,
};
use crate::text::{read_text, write_text};
use crate::{Font, Guid, Picture, Result, Text, VariousBits};
use binrw::binrw;
use oshared_primitives::binary;

/// The bits of the mask that stand for a property.
const PROPERTY_BITS: u64 = 0x1_3ff7_ffff;

/// The bit of the mask that is reserved, and always set.
pub(crate) const RESERVED_BIT: u64 = 1 << 31;

/// The data of a RefEdit control (MS-OSHARED 2.3.5): a `MorphDataControl` (MS-OFORMS 2.2.5).
///
/// A property that is `None` is not stored, and has the default of a text box.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = b"\0\x02")] // MinorVersion and MajorVersion
pub struct RefEdit {
    /// `cbMorphData`
    #[bw(calc = Block::with_padding(padding))]
    block: Block,
    /// `PropMask`
    #[bw(calc = self.property_bits() | reserved_bits & !PROPERTY_BITS)]
    mask: u64,
    /// The bits of `PropMask` that stand for no property. Bit 31 is set.
    #[br(calc = mask & !PROPERTY_BITS)]
    #[bw(ignore)]
    pub reserved_bits: u64,
    /// `VariousPropertyBits`: whether it is enabled, locked, multi-line and so on.
    #[br(parse_with = read_aligned, args(&block, has(mask, 0)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub various_bits: Option<VariousBits>,
    /// `BackColor`
    #[br(parse_with = read_aligned, args(&block, has(mask, 1)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub back_color: Option<u32>,
    /// `ForeColor`
    #[br(parse_with = read_aligned, args(&block, has(mask, 2)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub fore_color: Option<u32>,
    /// `MaxLength`
    #[br(parse_with = read_aligned, args(&block, has(mask, 3)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub max_length: Option<u32>,
    /// `BorderStyle`
    #[br(parse_with = read_aligned, args(&block, has(mask, 4)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub border_style: Option<u8>,
    /// `ScrollBars`
    #[br(parse_with = read_aligned, args(&block, has(mask, 5)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub scroll_bars: Option<u8>,
    /// `DisplayStyle`: absent, or 1 for a text box.
    #[br(parse_with = read_aligned, args(&block, has(mask, 6)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub display_style: Option<u8>,
    /// `MousePointer`
    #[br(parse_with = read_aligned, args(&block, has(mask, 7)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub mouse_pointer: Option<u8>,
    /// `PasswordChar`
    #[br(parse_with = read_aligned, args(&block, has(mask, 9)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub password_char: Option<u16>,
    /// `ListWidth`
    #[br(parse_with = read_aligned, args(&block, has(mask, 10)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub list_width: Option<u32>,
    /// `BoundColumn`
    #[br(parse_with = read_aligned, args(&block, has(mask, 11)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub bound_column: Option<u16>,
    /// `TextColumn`
    #[br(parse_with = read_aligned, args(&block, has(mask, 12)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub text_column: Option<i16>,
    /// `ColumnCount`
    #[br(parse_with = read_aligned, args(&block, has(mask, 13)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub column_count: Option<i16>,
    /// `ListRows`
    #[br(parse_with = read_aligned, args(&block, has(mask, 14)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub list_rows: Option<u16>,
    /// `cColumnInfo`
    #[br(parse_with = read_aligned, args(&block, has(mask, 15)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub column_info_count: Option<u16>,
    /// `MatchEntry`
    #[br(parse_with = read_aligned, args(&block, has(mask, 16)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub match_entry: Option<u8>,
    /// `ListStyle`
    #[br(parse_with = read_aligned, args(&block, has(mask, 17)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub list_style: Option<u8>,
    /// `ShowDropButtonWhen`: [`SHOW_ALWAYS`](Self::SHOW_ALWAYS).
    #[br(parse_with = read_aligned, args(&block, has(mask, 18)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub show_drop_button_when: Option<u8>,
    /// `DropButtonStyle`: [`STYLE_REDUCE`](Self::STYLE_REDUCE).
    #[br(parse_with = read_aligned, args(&block, has(mask, 20)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub drop_button_style: Option<u8>,
    /// `MultiSelect`
    #[br(parse_with = read_aligned, args(&block, has(mask, 21)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub multi_select: Option<u8>,
    #[br(args(&block, has(mask, 22)))]
    #[bw(calc = Derived(value.as_ref().map(Text::count), &block))]
    value_count: Derived<'_, u32>,
    #[br(args(&block, has(mask, 23)))]
    #[bw(calc = Derived(caption.as_ref().map(Text::count), &block))]
    caption_count: Derived<'_, u32>,
    /// `PicturePosition`
    #[br(parse_with = read_aligned, args(&block, has(mask, 24)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub picture_position: Option<u32>,
    /// `BorderColor`
    #[br(parse_with = read_aligned, args(&block, has(mask, 25)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub border_color: Option<u32>,
    /// `SpecialEffect`
    #[br(parse_with = read_aligned, args(&block, has(mask, 26)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub special_effect: Option<u32>,
    #[br(args(&block, has(mask, 27)))]
    #[bw(calc = Derived(mouse_icon.as_ref().map(|_| PictureMarker(0xFFFF)), &block))]
    mouse_icon_marker: Derived<'_, PictureMarker>,
    #[br(args(&block, has(mask, 28)))]
    #[bw(calc = Derived(picture.as_ref().map(|_| PictureMarker(0xFFFF)), &block))]
    picture_marker: Derived<'_, PictureMarker>,
    /// `Accelerator`
    #[br(parse_with = read_aligned, args(&block, has(mask, 29)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub accelerator: Option<u16>,
    #[br(args(&block, has(mask, 32)))]
    #[bw(calc = Derived(group_name.as_ref().map(Text::count), &block))]
    group_name_count: Derived<'_, u32>,
    /// `Size`
    #[br(parse_with = read_aligned, args(&block, has(mask, 8)))]
    #[bw(write_with = write_aligned, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub size: Option<Size>,
    /// `Value`: the reference that the box holds.
    #[br(parse_with = read_text, args(&block, value_count.0))]
    #[bw(write_with = write_text, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub value: Option<Text>,
    /// `Caption`
    #[br(parse_with = read_text, args(&block, caption_count.0))]
    #[bw(write_with = write_text, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub caption: Option<Text>,
    /// `GroupName`
    #[br(parse_with = read_text, args(&block, group_name_count.0))]
    #[bw(write_with = write_text, args(&block))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub group_name: Option<Text>,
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
    /// `MouseIcon`
    #[br(if(mouse_icon_marker.0.is_some()))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub mouse_icon: Option<Picture>,
    /// `Picture`
    #[br(if(picture_marker.0.is_some()))]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub picture: Option<Picture>,
    /// `TextProps`
    pub font: Font,
    /// Bytes after the font, where a list would keep the widths of its columns.
    #[br(parse_with = binary::rest)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub trailing: Vec<u8>,
}

/// Stands among the properties for a picture that follows them.
#[binrw]
struct PictureMarker(#[br(assert(self_0 == 0xFFFF, "a picture's marker is not 0xffff"))] u16);

/// `fmSize` (MS-OFORMS 2.4.2), in hundredths of a millimetre.
#[binrw]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Size {
    /// `Width`
    pub width: i32,
    /// `Height`
    pub height: i32,
}

impl RefEdit {
    /// The class by which a form knows a RefEdit.
    pub const CLASS: Guid = Guid::from_u128(0x00024512_0000_0000_c000_000000000046);
    /// `fmShowDropButtonWhenAlways`
    pub const SHOW_ALWAYS: u8 = 2;
    /// `fmDropButtonStyleReduce`
    pub const STYLE_REDUCE: u8 = 3;

    /// An empty, enabled control. The size is in hundredths of a millimetre.
    pub fn new(width: i32, height: i32) -> Self {
        Self {
            reserved_bits: RESERVED_BIT,
            various_bits: Some(VariousBits::from_bits_retain(0x2480_481B)),
            show_drop_button_when: Some(Self::SHOW_ALWAYS),
            drop_button_style: Some(Self::STYLE_REDUCE),
            size: Some(Size { width, height }),
            font: Font::default(),
            back_color: None,
            fore_color: None,
            max_length: None,
            border_style: None,
            scroll_bars: None,
            display_style: None,
            mouse_pointer: None,
            password_char: None,
            list_width: None,
            bound_column: None,
            text_column: None,
            column_count: None,
            list_rows: None,
            column_info_count: None,
            match_entry: None,
            list_style: None,
            multi_select: None,
            value: None,
            caption: None,
            picture_position: None,
            border_color: None,
            special_effect: None,
            mouse_icon: None,
            picture: None,
            accelerator: None,
            group_name: None,
            surplus: Vec::new(),
            padding: Vec::new(),
            trailing: Vec::new(),
        }
    }

    /// Reads one control's part of a form's stream `o`: see [`Site::data`](crate::Site::data).
    ///
    /// # Errors
    /// The bytes are not a `MorphDataControl`, or end early.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes("RefEdit", bytes)
    }

    /// Writes the control's data.
    ///
    /// # Errors
    /// The properties or the font take more than 65,535 bytes.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes("RefEdit", self)
    }

    fn property_bits(&self) -> u64 {
        mask_of(&[
            (0, self.various_bits.is_some()),
            (1, self.back_color.is_some()),
            (2, self.fore_color.is_some()),
            (3, self.max_length.is_some()),
            (4, self.border_style.is_some()),
            (5, self.scroll_bars.is_some()),
            (6, self.display_style.is_some()),
            (7, self.mouse_pointer.is_some()),
            (8, self.size.is_some()),
            (9, self.password_char.is_some()),
            (10, self.list_width.is_some()),
            (11, self.bound_column.is_some()),
            (12, self.text_column.is_some()),
            (13, self.column_count.is_some()),
            (14, self.list_rows.is_some()),
            (15, self.column_info_count.is_some()),
            (16, self.match_entry.is_some()),
            (17, self.list_style.is_some()),
            (18, self.show_drop_button_when.is_some()),
            (20, self.drop_button_style.is_some()),
            (21, self.multi_select.is_some()),
            (22, self.value.is_some()),
            (23, self.caption.is_some()),
            (24, self.picture_position.is_some()),
            (25, self.border_color.is_some()),
            (26, self.special_effect.is_some()),
            (27, self.mouse_icon.is_some()),
            (28, self.picture.is_some()),
            (29, self.accelerator.is_some()),
            (32, self.group_name.is_some()),
        ])
    }
}
