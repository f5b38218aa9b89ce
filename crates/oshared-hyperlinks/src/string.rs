use binrw::binrw;
use office_codepage::AnsiString;
use oshared_primitives::{Utf16String, binary::length};
use std::fmt;

/// `HyperlinkString` (MS-OSHARED 2.3.7.9). It displays as its text, up to the first NUL.
///
/// With the `serde` feature it is a string, or `{"unterminated": string}` if it lacks its NUL.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(from = "Form", into = "Form")
)]
pub struct HyperlinkString {
    #[bw(try_calc = length("length", text.len() + usize::from(!unterminated)))]
    count: u32,
    #[br(temp, args(count.into()))]
    #[bw(calc = terminate(text, *unterminated))]
    stored: Utf16String,
    /// `string`, without its terminator.
    #[br(calc = stored.units().strip_suffix(&[0]).unwrap_or(stored.units()).to_vec().into())]
    #[bw(ignore)]
    pub text: Utf16String,
    /// Whether the terminator is missing.
    #[br(calc = text.len() == stored.len())]
    #[bw(ignore)]
    pub unterminated: bool,
}

/// `text` as it is stored.
pub(crate) fn terminate(text: &Utf16String, unterminated: bool) -> Utf16String {
    text.units().iter().copied().chain((!unterminated).then_some(0)).collect::<Vec<_>>().into()
}

/// `text` with `?` for what is not ASCII: the ANSI twin of a Unicode string.
pub(crate) fn ascii(text: &str) -> AnsiString {
    let bytes = text.chars().map(|c| u8::try_from(c).ok().filter(u8::is_ascii).unwrap_or(b'?'));
    bytes.collect::<Vec<_>>().into()
}

impl From<Utf16String> for HyperlinkString {
    fn from(text: Utf16String) -> Self {
        Self { text, unterminated: false }
    }
}

impl From<&str> for HyperlinkString {
    fn from(text: &str) -> Self {
        Utf16String::from(text).into()
    }
}

impl From<String> for HyperlinkString {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl fmt::Display for HyperlinkString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text.text())
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "expected a string")]
enum Form {
    Terminated(Utf16String),
    Unterminated { unterminated: Utf16String },
}

#[cfg(feature = "serde")]
impl From<Form> for HyperlinkString {
    fn from(form: Form) -> Self {
        match form {
            Form::Terminated(text) => text.into(),
            Form::Unterminated { unterminated: text } => Self { text, unterminated: true },
        }
    }
}

#[cfg(feature = "serde")]
impl From<HyperlinkString> for Form {
    fn from(HyperlinkString { text, unterminated }: HyperlinkString) -> Self {
        if unterminated {
            Self::Unterminated { unterminated: text }
        } else {
            Self::Terminated(text)
        }
    }
}
