use crate::string::ascii;
use binrw::{BinRead, BinWrite, binrw};
use office_codepage::{AnsiString, CodePage};
use oshared_primitives::Utf16String;
use oshared_primitives::binary::{bytes, length};

/// `ItemMoniker` (MS-OSHARED 2.3.7.5): an object inside a container, such as a range of cells.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct ItemMoniker {
    /// `delimiterAnsi` and `delimiterUnicode`: what stands between the container and the item.
    pub delimiter: ItemString,
    /// `itemAnsi` and `itemUnicode`
    pub item: ItemString,
}

impl ItemMoniker {
    /// A moniker for `item`. The usual delimiter is `!`.
    pub fn new(delimiter: &str, item: &str) -> Self {
        Self { delimiter: delimiter.into(), item: item.into() }
    }
}

/// Either string of an [`ItemMoniker`] (MS-OSHARED 2.3.7.5).
#[binrw]
#[bw(assert(!ansi.as_bytes().contains(&0), "the ANSI text of an item moniker cannot hold a NUL"))]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct ItemString {
    #[bw(try_calc = length("itemLength", ansi.as_bytes().len() + 1 + 2 * unicode.len()))]
    size: u32,
    #[br(temp, parse_with = bytes, args(size.into()))]
    #[bw(calc = [ansi.as_bytes(), &[0], &unicode.to_le_bytes()].concat())]
    stored: Vec<u8>,
    /// The ANSI text, without its terminator.
    #[br(calc = stored.iter().copied().take_while(|&byte| byte != 0).collect::<Vec<_>>().into())]
    #[bw(ignore)]
    pub ansi: AnsiString,
    /// The Unicode text, which wins. Empty when the ANSI text is complete.
    #[br(try_calc = unicode_after(&ansi, &stored))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default))]
    pub unicode: Utf16String,
}

fn unicode_after(ansi: &AnsiString, stored: &[u8]) -> Result<Utf16String, &'static str> {
    match stored.get(ansi.as_bytes().len() + 1..) {
        None => Err("the ANSI text of an item moniker has no terminator"),
        Some(rest) if rest.len() % 2 == 1 => {
            Err("the Unicode text of an item moniker has an odd size")
        }
        Some(rest) => Ok(Utf16String::from_le_bytes(rest)),
    }
}

impl ItemString {
    /// The text. `code_page` serves when there is no Unicode form.
    pub fn text(&self, code_page: CodePage) -> String {
        if self.unicode.is_empty() { self.ansi.text(code_page) } else { self.unicode.text() }
    }
}

impl From<&str> for ItemString {
    fn from(text: &str) -> Self {
        let unicode = if text.is_ascii() { Utf16String::default() } else { text.into() };
        Self { ansi: ascii(text), unicode }
    }
}
