/// A class of characters in the ABNF of MS-OSHARED 2.1.
///
/// The other rules of that section each name one ASCII character, or CR LF.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CharacterClass {
    /// `ASCII-DIGIT`
    Digit,
    /// `ASCII-DIGIT-HEXADECIMAL`, in either case.
    HexDigit,
    /// `ASCII-ALL`: from the space to DEL, so no other control character.
    Ascii,
    /// `UTF16-CHAR-NON-ASCII`: any code unit from 0x80 up, surrogates included.
    NonAscii,
}

impl CharacterClass {
    /// Whether the UTF-16 code `unit` is in the class.
    pub fn contains(self, unit: u16) -> bool {
        match self {
            Self::Digit => u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_digit()),
            Self::HexDigit => u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_hexdigit()),
            Self::Ascii => (0x20..=0x7F).contains(&unit),
            Self::NonAscii => unit >= 0x80,
        }
    }

    /// Whether all of `text` is in the class.
    pub fn contains_all(self, text: &str) -> bool {
        text.encode_utf16().all(|unit| self.contains(unit))
    }
}
