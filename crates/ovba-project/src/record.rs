use binrw::{BinRead, BinWrite, binrw};
use oshared_primitives::{ErrorKind, binary};
use std::fmt;

/// One record of the `dir` stream (MS-OVBA 2.3.4.2).
///
/// The UTF-16 twin of a text, which the specification counts as part of that text's record, has
/// the same layout, and is a record of its own here.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct Record {
    /// `Id`
    pub id: RecordId,
    #[bw(try_calc = self.size_field())]
    size: u32,
    /// `Size`, if it is not the one that the id prescribes. Such a record is read by its id.
    #[br(calc = id.fixed_size().is_some_and(|fixed| fixed != size).then_some(size))]
    #[bw(ignore)]
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub wrong_size: Option<u32>,
    /// All that follows `Size`.
    #[br(parse_with = binary::bytes, args(id.fixed_length().unwrap_or(size).into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

impl Record {
    /// A record that holds `data`.
    pub fn new(id: RecordId, data: impl Into<Vec<u8>>) -> Self {
        Self { id, wrong_size: None, data: data.into() }
    }

    pub(crate) fn size_field(&self) -> Result<u32, ErrorKind> {
        let length = binary::length("Size", self.data.len())?;
        match self.id.fixed_length() {
            None => Ok(length),
            Some(fixed) if fixed == length => {
                Ok(self.wrong_size.or(self.id.fixed_size()).unwrap_or(length))
            }
            Some(fixed) => Err(ErrorKind::InvalidValue(format!(
                "record {} holds {fixed} bytes, not {length}",
                self.id
            ))),
        }
    }

    /// The first libid of a reference record, and what follows it.
    pub(crate) fn libid(&self) -> Option<(&[u8], &[u8])> {
        split_counted(&self.data)
    }

    /// Whether the lengths inside a reference record add up to its size.
    pub(crate) fn lengths_agree(&self) -> bool {
        let after_libid = self.libid().map(|(_, rest)| rest);
        let (rest, expected) = match self.id {
            RecordId::REFERENCE_REGISTERED | RecordId::REFERENCE_CONTROL => (after_libid, 6),
            RecordId::REFERENCE_EXTENDED => (after_libid, 26),
            RecordId::REFERENCE_PROJECT => {
                (after_libid.and_then(split_counted).map(|(_, rest)| rest), 6)
            }
            _ => return true,
        };
        rest.is_some_and(|rest| rest.len() == expected)
    }
}

fn split_counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u32::from_le_bytes(*length).try_into().ok()?)
}

/// The `Id` of a [`Record`].
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct RecordId(pub u16);

/// The parts of the `dir` stream, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Information,
    References,
    ModulesHeader,
    Modules,
    End,
}

macro_rules! record_ids {
    ($($part:ident { $($name:ident = $id:literal, $size:expr, $doc:literal;)* })*) => {
        impl RecordId {
            $($(#[doc = $doc] pub const $name: Self = Self($id);)*)*

            pub(crate) fn part(self) -> Option<Part> {
                match self.0 {
                    $($($id => Some(Part::$part),)*)*
                    _ => None,
                }
            }

            fn fixed_size(self) -> Option<u32> {
                match self.0 {
                    $($($id => $size,)*)*
                    _ => None,
                }
            }
        }
    };
}

record_ids! {
    Information {
        PLATFORM = 0x01, Some(4), "`PROJECTSYSKIND`";
        COMPATIBILITY_VERSION = 0x4A, Some(4), "`PROJECTCOMPATVERSION`";
        LCID = 0x02, Some(4), "`PROJECTLCID`";
        INVOKE_LCID = 0x14, Some(4), "`PROJECTLCIDINVOKE`";
        CODE_PAGE = 0x03, Some(2), "`PROJECTCODEPAGE`";
        NAME = 0x04, None, "`PROJECTNAME`";
        DESCRIPTION = 0x05, None, "`PROJECTDOCSTRING`";
        DESCRIPTION_UTF16 = 0x40, None, "The UTF-16 twin of the description.";
        HELP_FILE = 0x06, None, "`PROJECTHELPFILEPATH`";
        HELP_FILE_COPY = 0x3D, None, "The help file's path again.";
        HELP_CONTEXT = 0x07, Some(4), "`PROJECTHELPCONTEXT`";
        LIBRARY_FLAGS = 0x08, Some(4), "`PROJECTLIBFLAGS`";
        VERSION = 0x09, Some(4), "`PROJECTVERSION`, which says 4 bytes and holds 6.";
        CONSTANTS = 0x0C, None, "`PROJECTCONSTANTS`";
        CONSTANTS_UTF16 = 0x3C, None, "The UTF-16 twin of the constants.";
    }
    References {
        REFERENCE_NAME = 0x16, None, "`REFERENCENAME`";
        REFERENCE_NAME_UTF16 = 0x3E, None, "The UTF-16 twin of a reference's name.";
        REFERENCE_REGISTERED = 0x0D, None, "`REFERENCEREGISTERED`";
        REFERENCE_PROJECT = 0x0E, None, "`REFERENCEPROJECT`";
        REFERENCE_ORIGINAL = 0x33, None, "`REFERENCEORIGINAL`";
        REFERENCE_CONTROL = 0x2F, None, "The twiddled part of `REFERENCECONTROL`.";
        REFERENCE_EXTENDED = 0x30, None, "The extended part of `REFERENCECONTROL`.";
    }
    ModulesHeader {
        MODULE_COUNT = 0x0F, Some(2), "The count that opens `PROJECTMODULES`.";
        COOKIE = 0x13, Some(2), "`PROJECTCOOKIE`";
    }
    Modules {
        MODULE_NAME = 0x19, None, "`MODULENAME`";
        MODULE_NAME_UTF16 = 0x47, None, "`MODULENAMEUNICODE`";
        MODULE_STREAM = 0x1A, None, "`MODULESTREAMNAME`";
        MODULE_STREAM_UTF16 = 0x32, None, "The UTF-16 twin of a module's stream name.";
        MODULE_DESCRIPTION = 0x1C, None, "`MODULEDOCSTRING`";
        MODULE_DESCRIPTION_UTF16 = 0x48, None, "The UTF-16 twin of a module's description.";
        MODULE_OFFSET = 0x31, Some(4), "`MODULEOFFSET`";
        MODULE_HELP_CONTEXT = 0x1E, Some(4), "`MODULEHELPCONTEXT`";
        MODULE_COOKIE = 0x2C, Some(2), "`MODULECOOKIE`";
        MODULE_STANDARD = 0x21, Some(0), "`MODULETYPE` of a standard module.";
        MODULE_CLASS = 0x22, Some(0), "`MODULETYPE` of a document, class or form.";
        MODULE_READ_ONLY = 0x25, Some(0), "`MODULEREADONLY`";
        MODULE_PRIVATE = 0x28, Some(0), "`MODULEPRIVATE`";
        MODULE_END = 0x2B, Some(0), "The terminator of a module.";
    }
    End {
        END = 0x10, Some(0), "The terminator of the stream.";
    }
}

impl RecordId {
    fn fixed_length(self) -> Option<u32> {
        if self == Self::VERSION { Some(6) } else { self.fixed_size() }
    }
}

impl fmt::Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#06x}", self.0)
    }
}
