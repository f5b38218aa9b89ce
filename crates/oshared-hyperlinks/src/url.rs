use crate::string::terminate;
use binrw::{BinRead, BinResult, BinWrite, binrw};
use oshared_primitives::binary::{bytes, length};
use oshared_primitives::{Guid, Utf16String};
use std::io::SeekFrom;

/// `URLMoniker` (MS-OSHARED 2.3.7.6).
#[binrw]
#[bw(assert(!url.units().contains(&0), "a URL cannot hold a NUL"))]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct UrlMoniker {
    #[bw(try_calc = length("length", self.size()))]
    size: u32,
    /// `url`, without its terminator. It can be a relative path.
    #[br(parse_with = until_nul, args(size.into()))]
    #[bw(map = |url| terminate(url, self.unterminated))]
    pub url: Utf16String,
    /// Whether the terminator is missing.
    #[br(calc = url.len() as u64 == u64::from(size / 2))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "crate::is_default"))]
    pub unterminated: bool,
    #[br(temp, calc = u64::from(size).saturating_sub(2 * (url.len() as u64 + u64::from(!unterminated))))]
    #[bw(ignore)]
    left: u64,
    /// The optional fields after the URL.
    #[br(if(left >= UrlSerial::SIZE as u64))]
    pub serial: Option<UrlSerial>,
    /// Further bytes that `length` covers.
    #[br(parse_with = bytes, args(left.checked_sub(UrlSerial::SIZE as u64).unwrap_or(left)))]
    #[cfg_attr(
        feature = "serde",
        serde(default, with = "oshared_primitives::hex", skip_serializing_if = "Vec::is_empty")
    )]
    pub trailing: Vec<u8>,
}

impl UrlMoniker {
    /// The short form, with no optional fields.
    pub fn new(url: &str) -> Self {
        Self { url: url.into(), ..Self::default() }
    }

    fn size(&self) -> usize {
        let serial = self.serial.map_or(0, |_| UrlSerial::SIZE);
        2 * (self.url.len() + usize::from(!self.unterminated)) + serial + self.trailing.len()
    }
}

/// Reads text that ends at a NUL or after `size` bytes, and steps past the NUL.
#[binrw::parser(reader, endian)]
fn until_nul(size: u64) -> BinResult<Utf16String> {
    let start = reader.stream_position()?;
    let all = Utf16String::from_le_bytes(&bytes(reader, endian, (size,))?);
    let text = all.units().split(|&unit| unit == 0).next().unwrap_or_default();
    reader.seek(SeekFrom::Start(start + 2 * all.len().min(text.len() + 1) as u64))?;
    Ok(text.to_vec().into())
}

/// The optional fields of a [`UrlMoniker`] (MS-OSHARED 2.3.7.6).
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct UrlSerial {
    /// `serialGUID`: should be [`Self::GUID`].
    pub guid: Guid,
    /// `serialVersion`: should be 0.
    pub version: u32,
    /// `uriFlags`
    pub flags: UriCreateFlags,
}

impl UrlSerial {
    /// The one valid `serialGUID`.
    pub const GUID: Guid = Guid::from_u128(0xF4815879_1D3B_487F_AF2C_825DC4852763);
    const SIZE: usize = 24;

    /// The valid GUID and version, with `flags`.
    pub fn new(flags: UriCreateFlags) -> Self {
        Self { guid: Self::GUID, version: 0, flags }
    }
}

bitflags::bitflags! {
    /// `URICreateFlags` (MS-OSHARED 2.3.7.7). Reserved bits are kept.
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[br(map = Self::from_bits_retain)]
    #[bw(map = Self::bits)]
    pub struct UriCreateFlags: u32 {
        /// `createAllowRelative`
        const ALLOW_RELATIVE = 1;
        /// `createAllowImplicitWildcardScheme`
        const ALLOW_IMPLICIT_WILDCARD_SCHEME = 1 << 1;
        /// `createAllowImplicitFileScheme`
        const ALLOW_IMPLICIT_FILE_SCHEME = 1 << 2;
        /// `createNoFrag`
        const NO_FRAGMENT = 1 << 3;
        /// `createNoCanonicalize`
        const NO_CANONICALIZE = 1 << 4;
        /// `createCanonicalize`
        const CANONICALIZE = 1 << 5;
        /// `createFileUseDosPath`
        const FILE_USE_DOS_PATH = 1 << 6;
        /// `createDecodeExtraInfo`
        const DECODE_EXTRA_INFO = 1 << 7;
        /// `createNoDecodeExtraInfo`
        const NO_DECODE_EXTRA_INFO = 1 << 8;
        /// `createCrackUnknownSchemes`
        const CRACK_UNKNOWN_SCHEMES = 1 << 9;
        /// `createNoCrackUnknownSchemes`
        const NO_CRACK_UNKNOWN_SCHEMES = 1 << 10;
        /// `createPreProcessHtmlUri`
        const PREPROCESS_HTML_URI = 1 << 11;
        /// `createNoPreProcessHtmlUri`
        const NO_PREPROCESS_HTML_URI = 1 << 12;
        /// `createIESettings`
        const IE_SETTINGS = 1 << 13;
        /// `createNoIESettings`
        const NO_IE_SETTINGS = 1 << 14;
        /// `createNoEncodeForbiddenCharacters`
        const NO_ENCODE_FORBIDDEN_CHARACTERS = 1 << 15;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(UriCreateFlags);
