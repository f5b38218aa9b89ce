//! Format identifiers, and the stream names that go with them (MS-OLEPS 2.23).

use oshared_primitives::Guid;
use std::fmt;

/// The well-known format identifiers (MS-OLEPS 2.23, 2.25).
pub mod fmtid {
    use oshared_primitives::Guid;

    /// `FMTID_SummaryInformation`
    pub const SUMMARY: Guid = Guid::from_u128(0xF29F85E0_4FF9_1068_AB91_08002B27B3D9);
    /// `FMTID_DocSummaryInformation`
    pub const DOCUMENT_SUMMARY: Guid = Guid::from_u128(0xD5CDD502_2E9C_101B_9397_08002B2CF9AE);
    /// `FMTID_UserDefinedProperties`
    pub const CUSTOM: Guid = Guid::from_u128(0xD5CDD505_2E9C_101B_9397_08002B2CF9AE);
    /// `FMTID_GlobalInfo`
    pub const GLOBAL_INFO: Guid = Guid::from_u128(0x56616F00_C154_11CE_8553_00AA00A1F95B);
    /// `FMTID_ImageContents`
    pub const IMAGE_CONTENTS: Guid = Guid::from_u128(0x56616400_C154_11CE_8553_00AA00A1F95B);
    /// `FMTID_ImageInfo`
    pub const IMAGE_INFO: Guid = Guid::from_u128(0x56616500_C154_11CE_8553_00AA00A1F95B);
    /// `FMTID_PropertyBag`
    pub const PROPERTY_BAG: Guid = Guid::from_u128(0x20001801_5DE6_11D1_8E38_00C04FB9386D);
}

/// Which of Office's three sets a set is. It displays in snake_case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SetKind {
    /// SummaryInformation (MS-OSHARED 2.3.3.2.1).
    Summary,
    /// DocumentSummaryInformation (MS-OSHARED 2.3.3.2.2).
    DocumentSummary,
    /// The user-defined set (MS-OSHARED 2.3.3.2.3).
    Custom,
    /// Any other set.
    Other,
}

impl SetKind {
    /// The kind that `fmtid` stands for. Word 6 for the Mac writes it big-endian, which counts too.
    pub fn from_fmtid(fmtid: Guid) -> Self {
        let matches = |known: Guid| {
            fmtid == known || fmtid == Guid::from_bytes(known.to_u128().to_be_bytes())
        };
        [Self::Summary, Self::DocumentSummary, Self::Custom]
            .into_iter()
            .find(|kind| kind.fmtid().is_some_and(matches))
            .unwrap_or(Self::Other)
    }

    /// Its format identifier; `None` for [`Other`](Self::Other).
    pub const fn fmtid(self) -> Option<Guid> {
        match self {
            Self::Summary => Some(fmtid::SUMMARY),
            Self::DocumentSummary => Some(fmtid::DOCUMENT_SUMMARY),
            Self::Custom => Some(fmtid::CUSTOM),
            Self::Other => None,
        }
    }

    /// `summary`, `document_summary`, `custom` or `other`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Summary => "summary",
            Self::DocumentSummary => "document_summary",
            Self::Custom => "custom",
            Self::Other => "other",
        }
    }
}

impl fmt::Display for SetKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

const NAMED: [(Guid, &str); 6] = [
    (fmtid::SUMMARY, "SummaryInformation"),
    (fmtid::DOCUMENT_SUMMARY, "DocumentSummaryInformation"),
    (fmtid::CUSTOM, "DocumentSummaryInformation"),
    (fmtid::GLOBAL_INFO, "GlobalInfo"),
    (fmtid::IMAGE_CONTENTS, "ImageContents"),
    (fmtid::IMAGE_INFO, "ImageInfo"),
];
const ALPHABET: &[u8; 32] = b"abcdefghijklmnopqrstuvwxyz012345";

/// The name of the stream or storage for a set, U+0005 included, cased as Windows does.
pub fn stream_name(fmtid: Guid) -> String {
    if let Some((_, name)) = NAMED.iter().find(|(known, _)| *known == fmtid) {
        return format!("\u{5}{name}");
    }
    let bits = u128::from_le_bytes(fmtid.to_bytes());
    let letters = (0..26).map(|index| {
        let letter = char::from(ALPHABET[(bits >> (5 * index) & 31) as usize]);
        if index % 8 == 0 { letter.to_ascii_uppercase() } else { letter }
    });
    std::iter::once('\u{5}').chain(letters).collect()
}

/// The format identifier that a stream's name stands for, in any letter case.
pub fn fmtid_of_stream_name(name: &str) -> Option<Guid> {
    let name = name.strip_prefix('\u{5}')?;
    if let Some((fmtid, _)) = NAMED.iter().find(|(_, known)| known.eq_ignore_ascii_case(name)) {
        return Some(*fmtid);
    }
    if name.len() != 26 {
        return None;
    }
    let bits = name.bytes().rev().try_fold(0u128, |bits, letter| {
        let digit = ALPHABET.iter().position(|known| known.eq_ignore_ascii_case(&letter))?;
        Some(bits.checked_mul(32)? | digit as u128)
    })?;
    Some(Guid::from_bytes(bits.to_le_bytes()))
}
