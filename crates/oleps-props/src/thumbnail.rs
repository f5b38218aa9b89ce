//! The preview image of the summary set.

use crate::ClipboardData;
use binrw::binrw;
use oshared_primitives::binary;

pub(crate) const CF_WINDOWS: u32 = 0xFFFF_FFFF;
/// As real files have it; MS-OSHARED prints 0xFFFFF000.
pub(crate) const CF_MACINTOSH: u32 = 0xFFFF_FFFE;
const PICT: u32 = u32::from_le_bytes(*b"PICT");

/// `VtThumbnailValue` (MS-OSHARED 2.3.3.1.2), as a view of [`ClipboardData`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thumbnail<'a> {
    /// `cftag`: 0 for no image, 0xFFFFFFFF for Windows, 0xFFFFFFFE for the Mac.
    pub tag: u32,
    /// `formatId`, which is absent if there is no image.
    pub format_id: Option<u32>,
    /// `cfDataBytes`
    pub data: &'a [u8],
}

/// The kinds of image that a thumbnail can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ThumbnailFormat {
    /// `CF_METAFILEPICT`
    Wmf,
    /// `CF_ENHMETAFILE`
    Emf,
    /// `CF_DIB`
    Bmp,
    /// `CF_JPEG`
    Jpeg,
    /// A QuickDraw picture.
    Pict,
}

impl ThumbnailFormat {
    /// The usual file name extension, without its dot.
    pub const fn extension(self) -> &'static str {
        match self {
            Self::Wmf => "wmf",
            Self::Emf => "emf",
            Self::Bmp => "bmp",
            Self::Jpeg => "jpg",
            Self::Pict => "pict",
        }
    }

    const fn tag_and_id(self) -> (u32, u32) {
        match self {
            Self::Wmf => (CF_WINDOWS, 3),
            Self::Emf => (CF_WINDOWS, 0x0E),
            Self::Bmp => (CF_WINDOWS, 8),
            Self::Jpeg => (CF_WINDOWS, 0x333),
            Self::Pict => (CF_MACINTOSH, PICT),
        }
    }
}

impl<'a> Thumbnail<'a> {
    /// A thumbnail of `data`, which is in the clipboard's form of `format`.
    pub fn new(format: ThumbnailFormat, data: &'a [u8]) -> Self {
        let (tag, format_id) = format.tag_and_id();
        Self { tag, format_id: Some(format_id), data }
    }

    /// Splits clipboard data into its fields.
    pub fn from_clipboard_data(clipboard: &'a ClipboardData) -> Self {
        let tag = clipboard.format;
        match clipboard.data.split_first_chunk() {
            Some((id, data)) if tag != 0 => {
                Self { tag, format_id: Some(u32::from_le_bytes(*id)), data }
            }
            _ => Self { tag, format_id: None, data: &clipboard.data },
        }
    }

    /// The value to store.
    pub fn to_clipboard_data(&self) -> ClipboardData {
        let id = self.format_id.into_iter().flat_map(u32::to_le_bytes);
        ClipboardData { format: self.tag, data: id.chain(self.data.iter().copied()).collect() }
    }

    /// The kind of image, if it is a known one.
    pub fn format(&self) -> Option<ThumbnailFormat> {
        use ThumbnailFormat::{Bmp, Emf, Jpeg, Pict, Wmf};
        let id = self.format_id?;
        [Wmf, Emf, Bmp, Jpeg, Pict].into_iter().find(|format| format.tag_and_id().1 == id)
    }

    /// The image as a file of its [format](Self::format), with the header that the clipboard's
    /// form lacks. `None` if the format is unknown or the data too short.
    pub fn to_file(&self) -> Option<Vec<u8>> {
        match self.format()? {
            ThumbnailFormat::Jpeg => Some(self.data.to_vec()),
            ThumbnailFormat::Pict => Some([&[0; 512], self.data].concat()),
            ThumbnailFormat::Emf => {
                // The signature is at byte 40 of the file; some writers put a handle before it.
                let is_file = |data: &&[u8]| data.get(40..44) == Some(b" EMF");
                let data = [0, 4, 8].iter().filter_map(|&at| self.data.get(at..)).find(is_file);
                Some(data.unwrap_or(self.data).to_vec())
            }
            // A mapping mode, two extents and a handle come before the records.
            ThumbnailFormat::Wmf => self.data.get(8..).map(<[u8]>::to_vec),
            ThumbnailFormat::Bmp => bitmap_file(self.data),
        }
    }
}

/// The start of a `BITMAPINFOHEADER` (MS-WMF 2.2.2.3).
#[binrw]
struct BitmapInfo {
    header_size: u32,
    #[brw(pad_before = 10)]
    bit_count: u16,
    compression: u32,
    #[brw(pad_before = 12)]
    colors_used: u32,
}

fn bitmap_file(dib: &[u8]) -> Option<Vec<u8>> {
    const FILE_HEADER: u32 = 14;
    const BIT_FIELDS: u32 = 3;
    let info: BitmapInfo = binary::from_bytes("BITMAPINFOHEADER", dib).ok()?;
    let colors = match (info.colors_used, info.bit_count) {
        (0, bits @ 1..=8) => 1 << bits,
        (used, _) => used,
    };
    let masks = if info.compression == BIT_FIELDS && info.header_size == 40 { 12 } else { 0 };
    let pixels =
        colors.checked_mul(4)?.checked_add(info.header_size)?.checked_add(FILE_HEADER + masks)?;
    let size = u32::try_from(dib.len()).ok()?.checked_add(FILE_HEADER)?;
    let header = binary::to_bytes("BITMAPFILEHEADER", &(*b"BM", size, 0u32, pixels)).ok()?;
    Some([&header, dib].concat())
}
