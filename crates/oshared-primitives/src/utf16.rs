use binrw::{BinRead, BinResult, BinWrite, Endian};
use std::fmt::{self, Write as _};
use std::io::{Read, Seek};

/// UTF-16 text exactly as stored, unpaired surrogates and NULs included.
///
/// It displays with U+FFFD for an unpaired surrogate. With the `serde` feature it is a string,
/// or a list of code units when no string can hold it.
#[derive(BinWrite, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Utf16String(Vec<u16>);

impl Utf16String {
    /// From little-endian bytes. An odd last byte is ignored.
    pub fn from_le_bytes(bytes: &[u8]) -> Self {
        Self(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect())
    }

    /// The code units as little-endian bytes.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|unit| unit.to_le_bytes()).collect()
    }

    /// The code units.
    pub fn units(&self) -> &[u16] {
        &self.0
    }

    /// The number of code units.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no code units.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The text before the first NUL.
    pub fn text(&self) -> String {
        String::from_utf16_lossy(self.0.split(|&unit| unit == 0).next().unwrap_or_default())
    }
}

/// The argument is the number of code units.
impl BinRead for Utf16String {
    type Args<'a> = (u64,);

    fn read_options<R: Read + Seek>(
        reader: &mut R,
        endian: Endian,
        (units,): (u64,),
    ) -> BinResult<Self> {
        let bytes = crate::binary::bytes(reader, endian, (units.saturating_mul(2),))?;
        Ok(Self::from_le_bytes(&bytes))
    }
}

impl From<&str> for Utf16String {
    fn from(text: &str) -> Self {
        Self(text.encode_utf16().collect())
    }
}

impl From<String> for Utf16String {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Vec<u16>> for Utf16String {
    fn from(units: Vec<u16>) -> Self {
        Self(units)
    }
}

impl fmt::Display for Utf16String {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::decode_utf16(self.0.iter().copied())
            .try_for_each(|c| f.write_char(c.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}

impl fmt::Debug for Utf16String {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_string(), f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Utf16String {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match String::from_utf16(&self.0) {
            Ok(text) => to.serialize_str(&text),
            Err(_) => self.0.serialize(to),
        }
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Utf16String {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(untagged, expecting = "a string or a list of UTF-16 code units")]
        enum Form {
            Text(String),
            Units(Vec<u16>),
        }
        Ok(match Form::deserialize(from)? {
            Form::Text(text) => text.into(),
            Form::Units(units) => units.into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stops_at_the_first_nul() {
        assert_eq!(Utf16String::from_le_bytes(b"\x16\x04a\0\0\0x\0").text(), "Жa");
    }

    #[cfg(feature = "serde")]
    #[test]
    fn an_unpaired_surrogate_survives_json() {
        let stored = Utf16String::from(vec![0x61, 0xD800]);
        assert_eq!(serde_json::to_string(&stored).unwrap(), "[97,55296]");
        assert_eq!(serde_json::from_str::<Utf16String>("[97,55296]").unwrap(), stored);
    }
}
