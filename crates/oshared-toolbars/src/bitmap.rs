use binrw::binrw;
use oshared_primitives::binary::{bytes, length};

/// What `cbDIB` counts besides the colours and the pixels: the header, and 10 more.
const OVERHEAD: usize = 40;

/// `TBCBitmap` (MS-OSHARED 2.3.1.1): an icon's picture or mask.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[bw(assert(
    colors.len() == header.palette_length(),
    "a bitmap of {} bits a pixel needs {} colors, not {}",
    header.bit_count, header.palette_length(), colors.len()
))]
pub struct Bitmap {
    /// `cbDIB`
    #[bw(try_calc = length("cbDIB", OVERHEAD + 4 * colors.len() + data.len()))]
    size: u32,
    /// `biHeader`
    pub header: BitmapHeader,
    #[br(temp, try_calc = u64::from(size)
        .checked_sub((OVERHEAD + 4 * header.palette_length()) as u64)
        .ok_or_else(|| format!("cbDIB is {size}, too small for the header and colors")))]
    #[bw(ignore)]
    data_size: u64,
    /// `colors`: the palette, for up to 8 bits a pixel.
    #[br(count = header.palette_length())]
    pub colors: Vec<Color>,
    /// `bitmapData`: rows from the bottom up, each padded to 4 bytes.
    #[br(parse_with = bytes, args(data_size))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

/// `BITMAPINFOHEADER` (MS-OSHARED 2.3.1.2). Its fields are narrower than those of Windows.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct BitmapHeader {
    /// `bData`: 40.
    pub signature: u32,
    /// `biWidth`
    pub width: i16,
    /// `biHeight`
    pub height: i16,
    /// `biPlanes`: 1.
    pub planes: u8,
    /// `biBitCount`: 1, 4, 8, 16, 24 or 32.
    pub bit_count: u8,
    /// `biCompression`: 0.
    pub compression: u16,
    /// `biSizeImage`, where it is not the size that the dimensions give. Office often stores 0.
    #[br(map = |size: u16| (size != image_size(width, height, bit_count)).then_some(size))]
    #[bw(map = |size| size.unwrap_or(image_size(*width, *height, *bit_count)))]
    pub stated_size: Option<u16>,
    /// `biXPelsPerMeter`: 0.
    pub x_pixels_per_meter: u32,
    /// `biYPelsPerMeter`: 0.
    pub y_pixels_per_meter: u32,
    /// `biClrUsed`: 0, or the length of the palette.
    pub colors_used: u32,
    /// `biClrImportant`: 0.
    pub colors_important: u32,
}

/// `RGBQuad` (MS-OSHARED 2.3.1.3): an entry of a palette.
#[binrw]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Color {
    /// `blue`
    pub blue: u8,
    /// `green`
    pub green: u8,
    /// `red`
    pub red: u8,
    /// `reserved`
    pub reserved: u8,
}

standalone!(Bitmap = "TBCBitmap", BitmapHeader = "BITMAPINFOHEADER", Color = "RGBQuad");

fn row_size(width: i16, bit_count: u8) -> usize {
    (usize::from(width.unsigned_abs()) * usize::from(bit_count)).div_ceil(32) * 4
}

/// The largest bitmap is one byte too big for the field, and gets the 0 that is always allowed.
fn image_size(width: i16, height: i16, bit_count: u8) -> u16 {
    let size = row_size(width, bit_count).saturating_mul(height.unsigned_abs().into());
    u16::try_from(size).unwrap_or(0)
}

impl BitmapHeader {
    /// The header of an uncompressed bitmap.
    pub fn new(width: i16, height: i16, bit_count: u8) -> Self {
        Self {
            signature: 40,
            width,
            height,
            planes: 1,
            bit_count,
            compression: 0,
            stated_size: None,
            x_pixels_per_meter: 0,
            y_pixels_per_meter: 0,
            colors_used: 0,
            colors_important: 0,
        }
    }

    pub(crate) fn palette_length(&self) -> usize {
        if self.bit_count <= 8 { 1 << self.bit_count } else { 0 }
    }

    pub(crate) fn row_size(&self) -> usize {
        row_size(self.width, self.bit_count)
    }

    pub(crate) fn data_size(&self) -> usize {
        self.row_size().saturating_mul(self.height.unsigned_abs().into())
    }

    /// Why the pixels cannot be decoded, if they cannot.
    pub(crate) fn fault(&self) -> Option<String> {
        let Self { width, height, bit_count, compression, .. } = self;
        if !(1..=128).contains(width) || !(1..=128).contains(height) {
            Some(format!("the size is {width} x {height}; each side must be from 1 to 128"))
        } else if ![1, 4, 8, 16, 24, 32].contains(bit_count) {
            Some(format!("biBitCount is {bit_count}, not 1, 4, 8, 16, 24 or 32"))
        } else {
            (*compression != 0).then(|| format!("biCompression is {compression}, not 0"))
        }
    }
}

impl Bitmap {
    /// A black bitmap, with a black palette if it needs one.
    ///
    /// # Errors
    /// A side is not from 1 to 128, or `bit_count` is not 1, 4, 8, 16, 24 or 32.
    pub fn new(width: i16, height: i16, bit_count: u8) -> crate::Result<Self> {
        let header = BitmapHeader::new(width, height, bit_count);
        if let Some(fault) = header.fault() {
            return Err(crate::Error::invalid_value("TBCBitmap", fault));
        }
        let colors = vec![Color::default(); header.palette_length()];
        Ok(Self { header, colors, data: vec![0; header.data_size()] })
    }
}
