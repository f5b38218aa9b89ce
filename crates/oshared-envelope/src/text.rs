use binrw::{BinRead, BinResult, BinWrite, binrw};
use office_codepage::{AnsiString, CodePage};
use oshared_primitives::Utf16String;
use oshared_primitives::binary::{bytes, length};

/// A string of the envelope's header (MS-OSHARED 2.3.8.2): Unicode in version 8, else ANSI.
#[derive(BinWrite, Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum Text {
    /// The form of version 6.
    Ansi(#[bw(map = CountedAnsi::new)] AnsiString),
    /// The form of version 8.
    Unicode(#[bw(map = |text| CountedUnicode { text: text.clone() })] Utf16String),
}

/// Derived variants would be tried in turn, which hides the cause of an error.
#[binrw::parser(reader, endian)]
pub(crate) fn read_text(unicode: bool) -> BinResult<Text> {
    Ok(if unicode {
        Text::Unicode(CountedUnicode::read_options(reader, endian, ())?.text)
    } else {
        Text::Ansi(CountedAnsi::read_options(reader, endian, ())?.into_inner())
    })
}

impl Text {
    /// The text before the first NUL. `code_page` serves for the ANSI form.
    pub fn text(&self, code_page: CodePage) -> String {
        match self {
            Self::Ansi(text) => text.text(code_page),
            Self::Unicode(text) => text.text(),
        }
    }
}

/// The Unicode form.
impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::Unicode(text.into())
    }
}

/// ANSI text after a 16-bit size; `PT_STRING8` (MS-OSHARED 2.3.8.12).
#[binrw]
pub(crate) struct CountedAnsi {
    #[bw(try_calc = length("the size of a string", data.len()))]
    size: u16,
    #[br(parse_with = bytes, args(size.into()))]
    data: Vec<u8>,
}

impl CountedAnsi {
    pub(crate) fn new(text: &AnsiString) -> Self {
        Self { data: text.as_bytes().to_vec() }
    }

    pub(crate) fn into_inner(self) -> AnsiString {
        self.data.into()
    }
}

/// Unicode text after a 16-bit count of characters.
#[binrw]
struct CountedUnicode {
    #[bw(try_calc = length("the size of a string", text.len()))]
    count: u16,
    #[br(args(count.into()))]
    text: Utf16String,
}

/// `IntroText` (MS-OSHARED 2.3.8.19): the words above the document in the message.
#[binrw]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct IntroText {
    #[br(assert(size.is_multiple_of(2), "IntroTextSize is {size}, which is odd"))]
    #[bw(try_calc = length("IntroTextSize", 2 * text.len()))]
    size: u32,
    /// `IntroText`
    #[br(args((size / 2).into()))]
    pub text: Utf16String,
}

impl From<&str> for IntroText {
    fn from(text: &str) -> Self {
        Self { text: text.into() }
    }
}
