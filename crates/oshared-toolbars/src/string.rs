use crate::{ErrorKind, Utf16String};
use binrw::binrw;
use std::{fmt, ops::Deref};

/// `WString` (MS-OSHARED 2.3.1.4): up to 255 UTF-16 code units, with no terminator.
#[binrw]
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct WString {
    /// `cLen`
    #[bw(try_calc = u8::try_from(text.len()).map_err(|_| too_long(text)))]
    length: u8,
    /// `data`
    #[br(args(length.into()))]
    text: Utf16String,
}

standalone!(WString = "WString");

fn too_long(text: &Utf16String) -> ErrorKind {
    let start: String = text.to_string().chars().take(20).collect();
    ErrorKind::InvalidValue(format!(
        "the text that starts {start:?} has {} characters; a toolbar string holds at most 255",
        text.len()
    ))
}

impl Deref for WString {
    type Target = Utf16String;

    fn deref(&self) -> &Utf16String {
        &self.text
    }
}

impl From<Utf16String> for WString {
    fn from(text: Utf16String) -> Self {
        Self { text }
    }
}

impl From<&str> for WString {
    fn from(text: &str) -> Self {
        Self { text: text.into() }
    }
}

impl From<String> for WString {
    fn from(text: String) -> Self {
        Self { text: text.into() }
    }
}

impl fmt::Display for WString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.text, f)
    }
}

impl fmt::Debug for WString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.text, f)
    }
}
