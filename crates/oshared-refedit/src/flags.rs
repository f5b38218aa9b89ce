//! The flag words among a control's properties.

use binrw::{BinRead, BinWrite};

bitflags::bitflags! {
    /// `VariousPropertyBits` (MS-OFORMS). Reserved bits, and the IME mode in bits 15 to 18, are kept.
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[br(map = Self::from_bits_retain)]
    #[bw(map = Self::bits)]
    pub struct VariousBits: u32 {
        /// `Enabled`
        const ENABLED = 1 << 1;
        /// `Locked`
        const LOCKED = 1 << 2;
        /// `BackStyle`
        const OPAQUE = 1 << 3;
        /// `ColumnHeads`
        const COLUMN_HEADS = 1 << 10;
        /// `IntegralHeight`
        const INTEGRAL_HEIGHT = 1 << 11;
        /// `MatchRequired`
        const MATCH_REQUIRED = 1 << 12;
        /// `Alignment`
        const CAPTION_LEFT = 1 << 13;
        /// `Editable`
        const EDITABLE = 1 << 14;
        /// `DragBehavior`
        const DRAG_ENABLED = 1 << 19;
        /// `EnterKeyBehavior`
        const ENTER_STARTS_LINE = 1 << 20;
        /// `EnterFieldBehavior`
        const KEEP_SELECTION = 1 << 21;
        /// `TabKeyBehavior`
        const TAB_IS_TEXT = 1 << 22;
        /// `WordWrap`
        const WORD_WRAP = 1 << 23;
        /// `BordersSuppress`
        const BORDERS_SUPPRESSED = 1 << 25;
        /// `SelectionMargin`
        const SELECTION_MARGIN = 1 << 26;
        /// `AutoWordSelect`
        const AUTO_WORD_SELECT = 1 << 27;
        /// `AutoSize`
        const AUTO_SIZE = 1 << 28;
        /// `HideSelection`
        const HIDE_SELECTION = 1 << 29;
        /// `AutoTab`
        const AUTO_TAB = 1 << 30;
        /// `MultiLine`
        const MULTI_LINE = 1 << 31;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(VariousBits);

bitflags::bitflags! {
    /// `FontEffects` (MS-OFORMS). Unlisted bits are kept.
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[br(map = Self::from_bits_retain)]
    #[bw(map = Self::bits)]
    pub struct FontEffects: u32 {
        /// Bold.
        const BOLD = 1;
        /// Italic.
        const ITALIC = 1 << 1;
        /// Underlined.
        const UNDERLINE = 1 << 2;
        /// Struck out.
        const STRIKEOUT = 1 << 3;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(FontEffects);
