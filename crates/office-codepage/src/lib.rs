#![doc = include_str!("../README.md")]

mod ansi;
mod codec;
mod mac;

pub use ansi::AnsiString;
use codec::Codec;
pub use oshared_primitives::{Error, ErrorKind, Result};
use std::fmt;

/// A Windows code page identifier. Any number can be held; not every one is [known](Self::is_known).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct CodePage(pub u16);

impl CodePage {
    /// Western European, the usual fallback.
    pub const WINDOWS_1252: Self = Self(1252);
    /// UTF-16, little-endian.
    pub const UTF_16LE: Self = Self(1200);
    /// UTF-16, big-endian.
    pub const UTF_16BE: Self = Self(1201);
    /// UTF-8.
    pub const UTF_8: Self = Self(65001);

    /// The page whose byte-order mark opens `bytes`, UTF-8 or UTF-16, and the mark's length.
    pub fn from_byte_order_mark(bytes: &[u8]) -> Option<(Self, usize)> {
        match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::UTF_8, 3)),
            [0xFF, 0xFE, ..] => Some((Self::UTF_16LE, 2)),
            [0xFE, 0xFF, ..] => Some((Self::UTF_16BE, 2)),
            _ => None,
        }
    }

    /// Whether text in this page can be decoded and encoded.
    pub fn is_known(self) -> bool {
        Codec::of(self).is_some()
    }

    /// Whether its code units are 16 bits wide.
    pub fn is_utf16(self) -> bool {
        matches!(self, Self::UTF_16LE | Self::UTF_16BE)
    }

    /// Whether it is a Mac CJK page, for which the nearest Windows page stands in.
    pub fn is_approximated(self) -> bool {
        codec::stand_in(self.0).is_some()
    }

    /// Decodes `bytes` exactly. A byte-order mark or a NUL is a character like any other.
    ///
    /// # Errors
    /// The page is unknown, or the bytes are not text in it.
    pub fn decode(self, bytes: &[u8]) -> Result<String> {
        match self.codec()?.decode(bytes) {
            (text, false) => Ok(text),
            (_, true) => Err(Error::malformed("text", format!("not valid in code page {self}"))),
        }
    }

    /// Decodes `bytes` for display, with U+FFFD for what is invalid.
    /// In an unknown page, that is every byte outside ASCII.
    pub fn decode_lossy(self, bytes: &[u8]) -> String {
        Codec::of(self).unwrap_or(Codec::Ascii).decode(bytes).0
    }

    /// Encodes `text`, with no terminator.
    ///
    /// # Errors
    /// The page is unknown, or it cannot hold one of the characters, which the error names.
    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        let codec = self.codec()?;
        codec.encode(text).ok_or_else(|| {
            let lacks = |c: &char| codec.encode(c.encode_utf8(&mut [0; 4])).is_none();
            let cause = match text.chars().find(lacks) {
                Some(c) => format!("code page {self} cannot hold {c:?} (U+{:04X})", u32::from(c)),
                None => format!("code page {self} cannot hold {text:?}"),
            };
            Error::invalid_value("text", cause)
        })
    }

    fn codec(self) -> Result<Codec> {
        Codec::of(self)
            .ok_or_else(|| Error::unsupported("text", format!("unknown code page {self}")))
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
