use crate::{CodePage, Result};

/// 8-bit text exactly as stored, in a structure that does not say which code page it uses.
///
/// With the `serde` feature it is a string with one Windows-1252 character for each byte. That
/// holds any bytes, whatever their real page.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnsiString(Vec<u8>);

impl AnsiString {
    /// `text` in `code_page`, with no terminator.
    ///
    /// # Errors
    /// The page is unknown, or cannot hold one of the characters.
    pub fn encode(text: &str, code_page: CodePage) -> Result<Self> {
        code_page.encode(text).map(Self)
    }

    /// The stored bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The text before the first NUL, with U+FFFD for what is invalid in `code_page`.
    pub fn text(&self, code_page: CodePage) -> String {
        code_page.decode_lossy(self.0.split(|&byte| byte == 0).next().unwrap_or_default())
    }
}

impl From<Vec<u8>> for AnsiString {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for AnsiString {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&CodePage::WINDOWS_1252.decode_lossy(&self.0))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for AnsiString {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Self::encode(&String::deserialize(from)?, CodePage::WINDOWS_1252)
            .map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stops_at_the_first_nul() {
        assert_eq!(AnsiString::from(b"\xC6a\0x".to_vec()).text(CodePage(1251)), "Жa");
    }

    #[test]
    fn windows_1252_carries_every_byte() {
        let (bytes, page) = ((0..=255).collect::<Vec<u8>>(), CodePage::WINDOWS_1252);
        assert_eq!(AnsiString::encode(&page.decode_lossy(&bytes), page), Ok(bytes.into()));
    }
}
