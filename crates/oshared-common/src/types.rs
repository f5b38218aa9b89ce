//! The small data types of MS-OSHARED 2.2.1.

use binrw::{BinRead, BinWrite, binrw};
use oshared_primitives::{Error, Result};

/// `ObjectUpdateEnum` (MS-OSHARED 2.2.1.1): when a linked object is updated.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct ObjectUpdate(pub u32);

named_values! {
    ObjectUpdate, "ObjectUpdateEnum", "MS-OSHARED 2.2.1.1";
    ALWAYS = 1, "OU_Always", "whenever its source changes.";
    ON_CALL = 3, "OU_OnCall", "only on request.";
}

/// `DataViewAspectEnum` (MS-OSHARED 2.2.1.2): how an object is shown.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct DataViewAspect(pub u32);

named_values! {
    DataViewAspect, "DataViewAspectEnum", "MS-OSHARED 2.2.1.2";
    CONTENT = 1, "OR_Content", "as embedded content.";
    THUMBNAIL = 2, "OR_Thumbnail", "as a small picture.";
    ICON = 4, "OR_Icon", "as an icon.";
    DOC_PRINT = 8, "OR_DocPrint", "as it would be printed.";
}

/// `WebScreenSizeEnum` (MS-OSHARED 2.2.1.4): the screen that a web page is made for.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct WebScreenSize(pub u8);

macro_rules! screen_sizes {
    ($($constant:ident = $value:literal, $name:literal, $width:literal x $height:literal;)*) => {
        named_values! {
            WebScreenSize, "WebScreenSizeEnum", "MS-OSHARED 2.2.1.4";
            $($constant = $value, $name, concat!($width, " by ", $height, " pixels.");)*
        }

        impl WebScreenSize {
            /// `MSOWOPTScreenSizeWebTV`: another name for 544 by 376 pixels.
            pub const WEB_TV: Self = Self::SIZE_544X376;

            /// The width and the height.
            pub fn pixels(self) -> Option<(u16, u16)> {
                match self.0 {
                    $($value => Some(($width, $height)),)*
                    _ => None,
                }
            }
        }
    };
}

screen_sizes! {
    SIZE_544X376 = 0x00, "MSOWOPTScreenSize544x376", 544 x 376;
    SIZE_640X480 = 0x01, "MSOWOPTScreenSize640x480", 640 x 480;
    SIZE_720X512 = 0x02, "MSOWOPTScreenSize720x512", 720 x 512;
    SIZE_800X600 = 0x03, "MSOWOPTScreenSize800x600", 800 x 600;
    SIZE_1024X768 = 0x04, "MSOWOPTScreenSize1024x768", 1024 x 768;
    SIZE_1152X882 = 0x05, "MSOWOPTScreenSize1152x882", 1152 x 882;
    SIZE_1152X900 = 0x06, "MSOWOPTScreenSize1152x900", 1152 x 900;
    SIZE_1280X1024 = 0x07, "MSOWOPTScreenSize1280x1024", 1280 x 1024;
    SIZE_1600X1200 = 0x08, "MSOWOPTScreenSize1600x1200", 1600 x 1200;
    SIZE_1800X1440 = 0x09, "MSOWOPTScreenSize1800x1440", 1800 x 1440;
    SIZE_1920X1200 = 0x0A, "MSOWOPTScreenSize1920x1200", 1920 x 1200;
}

/// `FilePointer` (MS-OSHARED 2.2.1.5): a place in a stream or file.
#[binrw]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FilePointer {
    /// `offset`, in bytes from the start.
    pub offset: u32,
}

bytes_in_and_out!(FilePointer, "FilePointer");

/// `FixedPoint` (MS-OSHARED 2.2.1.6): a real number in steps of 1/65536.
///
/// The specification lists the integral part first. Files hold one little-endian 32-bit number,
/// so there the fraction comes first, and that is the order read and written here.
#[binrw]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct FixedPoint {
    /// `Fractional`, in 65536ths. It is added to the integral part, even to a negative one.
    pub fractional: u16,
    /// `Integral`
    pub integral: i16,
}

bytes_in_and_out!(FixedPoint, "FixedPoint");

impl FixedPoint {
    const ONE: f64 = 65536.0;

    /// The nearest number to `value`.
    ///
    /// # Errors
    /// `value` is not a number, or is outside -32768 to just under 32768.
    pub fn from_f64(value: f64) -> Result<Self> {
        let steps = (value * Self::ONE).round();
        if !(f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&steps) {
            let cause = format!("{value} is outside -32768 to just under 32768");
            return Err(Error::invalid_value("FixedPoint", cause));
        }
        #[expect(clippy::cast_possible_truncation, reason = "whole and in range")]
        Self::from_bytes(&(steps as i32).to_le_bytes())
    }

    /// Its exact value.
    pub fn to_f64(self) -> f64 {
        f64::from(self.integral) + f64::from(self.fractional) / Self::ONE
    }
}
