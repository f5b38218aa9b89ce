//! A button's picture and mask, to and from RGBA.

use crate::{Bitmap, Color, Error, ErrorKind, Result};
use binrw::binrw;

/// `icon` and `iconMask` of a button (MS-OSHARED 2.3.1.17).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Icon {
    /// `icon`
    pub picture: Bitmap,
    /// `iconMask`: one bit a pixel, white where the picture is transparent.
    pub mask: Bitmap,
}

/// Decoded pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// The width in pixels.
    pub width: u16,
    /// The height in pixels.
    pub height: u16,
    /// Red, green, blue and alpha for each pixel, row by row from the top.
    pub rgba: Vec<u8>,
}

impl Bitmap {
    /// The pixels, all opaque.
    ///
    /// # Errors
    /// The header is not one that the specification allows, or there is too little data for it.
    pub fn to_rgba(&self) -> Result<Image> {
        let header = &self.header;
        if let Some(fault) = header.fault() {
            return Err(Error::malformed("TBCBitmap", fault));
        }
        let data = self.data.get(..header.data_size()).ok_or_else(|| {
            let (need, have) = (header.data_size() as u64, self.data.len() as u64);
            Error::new("TBCBitmap", ErrorKind::Overrun { need, have })
        })?;
        let (width, height) = (header.width.unsigned_abs(), header.height.unsigned_abs());
        let rows = data.chunks_exact(header.row_size()).rev();
        let rgba = rows
            .flat_map(|row| (0..width.into()).map(|x| self.pixel(row, x).unwrap_or_default()))
            .flat_map(|color| [color.red, color.green, color.blue, 0xFF])
            .collect();
        Ok(Image { width, height, rgba })
    }

    fn pixel(&self, row: &[u8], x: usize) -> Option<Color> {
        let bits = usize::from(self.header.bit_count);
        match (bits, row.get(x * bits / 8..)?) {
            (..=8, &[byte, ..]) => {
                let index = usize::from(byte) >> (8 - bits - x * bits % 8) & ((1 << bits) - 1);
                self.colors.get(index).copied()
            }
            (16, &[low, high, ..]) => {
                let widen = |five: u8| five << 3 | (five & 0x1F) >> 2;
                let (red, green) = (widen(high >> 2), widen(high << 3 | low >> 5));
                Some(Color { blue: widen(low), green, red, reserved: 0 })
            }
            // The fourth byte of a 32-bit pixel is not alpha.
            (_, &[blue, green, red, ..]) => Some(Color { blue, green, red, reserved: 0 }),
            _ => None,
        }
    }
}

impl Icon {
    /// A 24-bit icon from RGBA pixels, top row first. Alpha under 128 becomes transparent.
    ///
    /// # Errors
    /// A side is not from 1 to 128, or `rgba` is not four bytes for each pixel.
    pub fn from_rgba(width: u16, height: u16, rgba: &[u8]) -> Result<Self> {
        let side = |pixels: u16| i16::try_from(pixels).unwrap_or(i16::MAX);
        let mut picture = Bitmap::new(side(width), side(height), 24)?;
        let mut mask = Bitmap::new(side(width), side(height), 1)?;
        let row_size = usize::from(width) * 4;
        if rgba.len() != row_size * usize::from(height) {
            let cause = format!("{} bytes are not {width} x {height} RGBA pixels", rgba.len());
            return Err(Error::invalid_value("TBCBitmap", cause));
        }
        mask.colors =
            vec![Color::default(), Color { blue: 255, green: 255, red: 255, reserved: 0 }];
        let picture_rows = picture.data.chunks_exact_mut(picture.header.row_size());
        let mask_rows = mask.data.chunks_exact_mut(mask.header.row_size());
        for (row, (colors, bits)) in
            rgba.chunks_exact(row_size).rev().zip(picture_rows.zip(mask_rows))
        {
            let pixels = row.as_chunks::<4>().0;
            for (color, &[red, green, blue, _]) in colors.as_chunks_mut().0.iter_mut().zip(pixels) {
                *color = [blue, green, red];
            }
            for (byte, eight) in bits.iter_mut().zip(pixels.chunks(8)) {
                for (x, [.., alpha]) in eight.iter().enumerate() {
                    *byte |= u8::from(*alpha < 128) << (7 - x);
                }
            }
        }
        Ok(Self { picture, mask })
    }

    /// The picture, transparent where the mask is white.
    ///
    /// A mask that cannot be decoded or has another size is left out; `check` reports it.
    ///
    /// # Errors
    /// As for [`Bitmap::to_rgba`] on the picture.
    pub fn to_rgba(&self) -> Result<Image> {
        let mut image = self.picture.to_rgba()?;
        if let Ok(mask) = self.mask.to_rgba()
            && (mask.width, mask.height) == (image.width, image.height)
        {
            let pixels = image.rgba.as_chunks_mut::<4>().0.iter_mut();
            for ([.., alpha], shade) in pixels.zip(mask.rgba.as_chunks::<4>().0) {
                if shade.iter().all(|&channel| channel >= 128) {
                    *alpha = 0;
                }
            }
        }
        Ok(image)
    }
}
