use crate::Guid;
use binrw::binrw;
use oshared_primitives::binary::{bytes, length};

/// `GuidAndPicture` (MS-OFORMS 2.4.8): an image file that a control or form carries.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Picture {
    /// `CLSID_StdPicture`
    pub class: Guid,
    /// `Preamble`: 0x746C.
    pub preamble: u32,
    /// `Size`
    #[bw(try_calc = length("a picture's size", data.len()))]
    size: u32,
    /// `Data`: the file.
    #[br(parse_with = bytes, args(size.into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

impl Picture {
    /// Wraps the bytes of a bitmap, icon or metafile.
    pub fn new(data: Vec<u8>) -> Self {
        let class = Guid::from_u128(0x0be35204_8f91_11ce_9de3_00aa004bb851);
        Self { class, preamble: 0x746C, data }
    }
}
