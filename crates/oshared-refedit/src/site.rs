use crate::block::{Block, has, read_aligned};
use crate::text::read_text;
use crate::{Error, Result, Text};
use binrw::binread;
use oshared_primitives::binary;

pub(crate) const SITE: &str = "OleSiteConcreteControl";

/// A form's entry for one RefEdit control.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    /// The name by which macros know the control. It is empty if none is stored or readable.
    pub name: String,
    /// The control's number, which is unique in the form.
    pub id: u32,
    /// Its place in the tab order, if it has one.
    pub tab_index: Option<i16>,
    /// Free text for macros.
    pub tag: Option<String>,
    /// Its tooltip.
    pub tooltip: Option<String>,
    /// Where its data starts in `o`: after that of all earlier sites.
    offset: Option<u64>,
    size: u32,
}

impl Site {
    pub(crate) fn new(stored: StoredSite, offset: Option<u64>) -> Self {
        let string = |text: Option<Text>| text.map(|text| text.to_string());
        let strings = stored.strings.unwrap_or_default();
        Self {
            name: string(strings.name).unwrap_or_default(),
            id: stored.id.unwrap_or(0),
            tab_index: stored.tab_index,
            tag: string(strings.tag),
            tooltip: string(strings.tooltip),
            offset,
            size: stored.data_size.unwrap_or(0),
        }
    }

    /// The control's part of `objects`, the stream `o` that lies beside the form's `f`.
    ///
    /// # Errors
    /// The stream is too short, or an earlier site was too damaged to give its data's size.
    pub fn data<'a>(&self, objects: &'a [u8]) -> Result<&'a [u8]> {
        let offset = self.offset.ok_or_else(|| {
            Error::malformed(
                "RefEdit",
                "an earlier site is damaged, so the data's place is unknown",
            )
        })?;
        binary::slice("RefEdit", objects, offset, self.size.into())
    }
}

/// `OleSiteConcreteControl` (MS-OFORMS 2.2.10.12).
#[binread]
#[br(magic = 0u16)] // Version
pub(crate) struct StoredSite {
    /// `cbSite`
    #[br(temp)]
    block: Block,
    /// `PropMask`
    #[br(temp)]
    mask: u32,
    /// `NameData`
    #[br(temp, parse_with = read_aligned, args(&block, has(mask, 0)))]
    name_count: Option<u32>,
    /// `TagData`
    #[br(temp, parse_with = read_aligned, args(&block, has(mask, 1)))]
    tag_count: Option<u32>,
    /// `ID`
    #[br(parse_with = read_aligned, args(&block, has(mask, 2)))]
    id: Option<u32>,
    /// `HelpContextID`
    #[br(temp, parse_with = read_aligned, args(&block, has(mask, 3)))]
    _help_context: Option<u32>,
    /// `BitFlags`
    #[br(temp, parse_with = read_aligned, args(&block, has(mask, 4)))]
    _flags: Option<u32>,
    /// `ObjectStreamSize`
    #[br(parse_with = read_aligned, args(&block, has(mask, 5)))]
    pub data_size: Option<u32>,
    /// `TabIndex`
    #[br(parse_with = read_aligned, args(&block, has(mask, 6)))]
    tab_index: Option<i16>,
    /// `ClsidCacheIndex`: from 0x8000 up, an entry of the class table.
    #[br(parse_with = read_aligned, args(&block, has(mask, 7)))]
    pub class_index: Option<u16>,
    /// `None` if they are damaged, which loses no other control.
    #[br(try, args(&block, mask, name_count, tag_count))]
    pub strings: Option<Strings>,
}

/// The end of a `SiteDataBlock`, and its `SiteExtraDataBlock` up to the tooltip.
#[binread]
#[derive(Default)]
#[br(import(block: &Block, mask: u32, name_count: Option<u32>, tag_count: Option<u32>))]
pub(crate) struct Strings {
    /// `GroupID`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 9)))]
    _group: Option<u16>,
    /// `ControlTipTextData`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 11)))]
    tooltip_count: Option<u32>,
    /// `RuntimeLicKeyData`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 12)))]
    _licence_count: Option<u32>,
    /// `ControlSourceData`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 13)))]
    _source_count: Option<u32>,
    /// `RowSourceData`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 14)))]
    _rows_count: Option<u32>,
    /// `Name`
    #[br(parse_with = read_text, args(block, name_count))]
    name: Option<Text>,
    /// `Tag`
    #[br(parse_with = read_text, args(block, tag_count))]
    tag: Option<Text>,
    /// `SitePosition`
    #[br(temp, parse_with = read_aligned, args(block, has(mask, 8)))]
    _position: Option<[i32; 2]>,
    /// `ControlTipText`
    #[br(parse_with = read_text, args(block, tooltip_count))]
    tooltip: Option<Text>,
}
