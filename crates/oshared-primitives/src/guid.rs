use crate::Error;
use binrw::{BinRead, BinWrite};
use std::{fmt, str::FromStr};
use uuid::Uuid;

/// A GUID (MS-DTYP 2.3.4). It displays in lower case without braces.
#[derive(BinRead, BinWrite, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[br(map = Self::from_bytes)]
#[bw(map = |guid: &Self| guid.to_bytes())]
pub struct Guid(Uuid);

impl Guid {
    /// All zeros.
    pub const NULL: Self = Self(Uuid::nil());

    /// From the digits in the order in which they are printed.
    pub const fn from_u128(value: u128) -> Self {
        Self(Uuid::from_u128(value))
    }

    /// The digits in the order in which they are printed.
    pub const fn to_u128(self) -> u128 {
        self.0.as_u128()
    }

    /// From the stored form, whose first three groups are little-endian.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(Uuid::from_bytes_le(bytes))
    }

    /// The stored form.
    pub const fn to_bytes(self) -> [u8; 16] {
        self.0.to_bytes_le()
    }

    /// Whether all bits are zero.
    pub const fn is_null(self) -> bool {
        self.0.is_nil()
    }

    /// Upper case in braces, as Office writes it in XML.
    pub fn to_braced_string(self) -> String {
        format!("{:X}", self.0.braced())
    }
}

impl FromStr for Guid {
    type Err = Error;

    /// Takes either case, with or without braces.
    fn from_str(text: &str) -> Result<Self, Error> {
        Uuid::try_parse(text.trim())
            .map(Self)
            .map_err(|_| Error::invalid_value("GUID", format!("{text:?} is not a GUID")))
    }
}

impl fmt::Display for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.hyphenated().fmt(f)
    }
}

impl fmt::Debug for Guid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Guid {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Guid {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
    }
}
