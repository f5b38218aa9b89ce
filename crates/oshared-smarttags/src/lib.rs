#![doc = include_str!("../README.md")]

mod bag;
mod check;
mod store;
mod string;
mod tags;

pub use bag::{Property, PropertyBag};
pub use office_codepage::{AnsiString, CodePage};
pub use oshared_primitives::{Error, ErrorKind, Finding, Result, Severity, Utf16String};
pub use store::{FactoidType, PropertyBagStore};
pub use string::PbString;
pub use tags::{SmartTag, SmartTags};

/// Reads a `T` from the start of `bytes`, and gives its size.
fn read_prefix<T>(structure: &'static str, bytes: &[u8]) -> Result<(T, usize)>
where
    T: for<'a> binrw::BinRead<Args<'a> = ()>,
{
    let mut reader = std::io::Cursor::new(bytes);
    let value = oshared_primitives::binary::read(structure, &mut reader, ())?;
    Ok((value, usize::try_from(reader.position()).unwrap_or(bytes.len())))
}
