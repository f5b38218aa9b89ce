use crate::commands::codec::{Bytes, CodecResult, Structure};
use office_files::{CodePage, Kind};
use oshared_toolbars::{excel, word};

macro_rules! structures {
    ($($structure:ty = $kind:expr),*) => {$(
        impl Structure for $structure {
            const KIND: Kind = $kind;

            fn decode(bytes: &Bytes, _: Option<CodePage>, problems: &mut Vec<String>) -> CodecResult<Self> {
                let value = Self::from_bytes(&bytes.structure)?;
                problems.extend(value.problems().iter().map(ToString::to_string));
                Ok(value)
            }

            fn encode(&self) -> CodecResult<Bytes> {
                Ok(Bytes { structure: self.to_bytes()?, strings: None })
            }
        }
    )*};
}

structures!(
    word::Toolbars = Kind::WORD_TOOLBARS,
    word::Commands = Kind::WORD_COMMANDS,
    excel::Toolbars = Kind::EXCEL_TOOLBARS
);
