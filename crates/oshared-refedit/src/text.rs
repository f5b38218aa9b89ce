use crate::Utf16String;
use crate::block::Block;
use binrw::BinResult;
use oshared_primitives::binary;
use std::fmt;

/// The top bit of a `CountOfBytesWithCompressionFlag`.
const COMPRESSED: u32 = 1 << 31;

/// `fmString` (MS-OFORMS 2.4.14): the text of a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Text {
    /// The text.
    pub text: Utf16String,
    /// `fCompressed`: it is stored in one byte a character, provided that all are below U+0100.
    pub compressed: bool,
}

impl Text {
    /// Text that is stored compressed if it can be.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), compressed: text.chars().all(|c| c <= '\u{FF}') }
    }

    /// The stored bytes, and whether they are compressed.
    fn stored(&self) -> (Vec<u8>, bool) {
        let narrow = self.text.units().iter().map(|&unit| u8::try_from(unit).ok());
        match narrow.collect::<Option<Vec<u8>>>() {
            Some(bytes) if self.compressed => (bytes, true),
            _ => (self.text.to_le_bytes(), false),
        }
    }

    /// Its `CountOfBytesWithCompressionFlag`. Text too long for it fails with its block's size.
    pub(crate) fn count(&self) -> u32 {
        let (bytes, compressed) = self.stored();
        u32::try_from(bytes.len()).unwrap_or(u32::MAX) | if compressed { COMPRESSED } else { 0 }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.text, f)
    }
}

#[binrw::parser(reader, endian)]
pub(crate) fn read_text(block: &Block, count: Option<u32>) -> BinResult<Option<Text>> {
    let Some(count) = count else { return Ok(None) };
    block.read_padding(reader, 4)?;
    let compressed = count & COMPRESSED != 0;
    let start = reader.stream_position()?;
    let bytes = binary::bytes(reader, endian, ((count & !COMPRESSED).into(),))?;
    let text = if compressed {
        bytes.into_iter().map(u16::from).collect::<Vec<_>>().into()
    } else if bytes.len() % 2 == 0 {
        Utf16String::from_le_bytes(&bytes)
    } else {
        return Err(binary::fail(start, format!("UTF-16 text cannot have {count} bytes")));
    };
    Ok(Some(Text { text, compressed }))
}

#[binrw::writer(writer)]
pub(crate) fn write_text(text: &Option<Text>, block: &Block) -> BinResult<()> {
    text.iter().try_for_each(|text| {
        block.write_padding(writer, 4)?;
        Ok(writer.write_all(&text.stored().0)?)
    })
}
