#![doc = include_str!("../README.md")]

#[macro_use]
mod macros;

mod characters;
mod crc;
mod date_format;
mod hash;
mod number_format;
mod types;

pub use characters::CharacterClass;
pub use crc::crc32;
pub use date_format::{DateLocale, FormatIndex};
pub use hash::{HashVariant, hyperlink_hash, hyperlink_hash_utf16, string_hash, string_hash_utf16};
pub use number_format::NumberFormat;
pub use oshared_primitives::{Error, ErrorKind, Finding, Result, Severity};
pub use types::{DataViewAspect, FilePointer, FixedPoint, ObjectUpdate, WebScreenSize};
