use binrw::binrw;
use office_codepage::{AnsiString, CodePage};
use oshared_primitives::binary::bytes;
use oshared_primitives::{ErrorKind, Utf16String};

/// `fAnsiString`, above the 15 bits of `cch`.
const ANSI: u16 = 0x8000;

/// `PBString` (MS-OSHARED 2.3.4.5). Contrary to that section, it has no terminator.
#[binrw]
#[br(map = Stored::into_string)]
#[bw(map = Stored::new)]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
pub enum PbString {
    /// `rgxch` with `fAnsiString` set.
    Ansi(AnsiString),
    /// `rgxch` with `fAnsiString` clear.
    Unicode(Utf16String),
}

#[binrw]
struct Stored {
    #[bw(try_calc = self.header())]
    header: u16,
    #[br(calc = header & ANSI != 0)]
    #[bw(ignore)]
    ansi: bool,
    #[br(parse_with = bytes, args(u64::from(header & !ANSI) << u8::from(!ansi)))]
    data: Vec<u8>,
}

impl Stored {
    fn new(string: &PbString) -> Self {
        match string {
            PbString::Ansi(text) => Self { ansi: true, data: text.as_bytes().to_vec() },
            PbString::Unicode(text) => Self { ansi: false, data: text.to_le_bytes() },
        }
    }

    fn into_string(self) -> PbString {
        if self.ansi {
            PbString::Ansi(self.data.into())
        } else {
            PbString::Unicode(Utf16String::from_le_bytes(&self.data))
        }
    }

    fn header(&self) -> Result<u16, ErrorKind> {
        let (count, flag) =
            if self.ansi { (self.data.len(), ANSI) } else { (self.data.len() / 2, 0) };
        let count: i16 = oshared_primitives::binary::length("cch", count)?;
        Ok(count.cast_unsigned() | flag)
    }
}

impl PbString {
    /// The text before the first NUL. `code_page` serves for the ANSI form.
    pub fn text(&self, code_page: CodePage) -> String {
        match self {
            Self::Ansi(text) => text.text(code_page),
            Self::Unicode(text) => text.text(),
        }
    }

    /// The stored size in bytes.
    pub(crate) fn size(&self) -> usize {
        2 + match self {
            Self::Ansi(text) => text.as_bytes().len(),
            Self::Unicode(text) => 2 * text.len(),
        }
    }
}

impl Default for PbString {
    fn default() -> Self {
        Self::Ansi(AnsiString::default())
    }
}

/// ASCII takes the ANSI form and other text the Unicode one, as in files saved by Office.
impl From<&str> for PbString {
    fn from(text: &str) -> Self {
        if text.is_ascii() {
            Self::Ansi(text.as_bytes().to_vec().into())
        } else {
            Self::Unicode(text.into())
        }
    }
}
