//! The border between binrw and the public API: bounded reads and error conversion.

use crate::{Error, ErrorKind, Result};
use binrw::{BinRead, BinResult, BinWrite};
use std::io::{Cursor, SeekFrom};

/// Reads a little-endian `T` at the cursor. An error names `structure` and the closest offset.
pub fn read<T: BinRead>(
    structure: &'static str,
    reader: &mut Cursor<&[u8]>,
    args: T::Args<'_>,
) -> Result<T> {
    let start = reader.position();
    T::read_le_args(reader, args).map_err(|error| convert(structure, start, &error))
}

/// Reads a little-endian `T` from the start of `bytes`, ignoring what follows it.
pub fn from_bytes<T>(structure: &'static str, bytes: &[u8]) -> Result<T>
where
    T: for<'a> BinRead<Args<'a>: Default>,
{
    read(structure, &mut Cursor::new(bytes), Default::default())
}

/// Writes `value` little-endian.
pub fn to_bytes<T>(structure: &'static str, value: &T) -> Result<Vec<u8>>
where
    T: for<'a> BinWrite<Args<'a>: Default>,
{
    to_bytes_with(structure, value, Default::default())
}

/// Like [`to_bytes`], for a structure that takes arguments.
pub fn to_bytes_with<T: BinWrite>(
    structure: &'static str,
    value: &T,
    args: T::Args<'_>,
) -> Result<Vec<u8>> {
    let mut out = Cursor::new(Vec::new());
    value.write_le_args(&mut out, args).map_err(|error| write_error(structure, &error))?;
    Ok(out.into_inner())
}

/// A failure to write is the fault of a value, and has no offset.
pub fn write_error(structure: &'static str, error: &binrw::Error) -> Error {
    let error = convert(structure, 0, error);
    match error.kind {
        ErrorKind::Malformed(cause) => Error::invalid_value(error.structure, cause),
        kind => Error::new(error.structure, kind),
    }
}

/// Turns binrw's error into ours. A custom [`Error`] inside it keeps its own structure name.
pub fn convert(structure: &'static str, start: u64, error: &binrw::Error) -> Error {
    use binrw::Error as Cause;
    let (offset, kind) = match error.root_cause() {
        Cause::Custom { pos, err } => {
            if let Some(inner) = err.downcast_ref::<Error>() {
                return inner.clone().at(inner.offset.unwrap_or(*pos));
            }
            let kind = err.downcast_ref::<ErrorKind>().cloned();
            (*pos, kind.unwrap_or_else(|| ErrorKind::Malformed(err.to_string())))
        }
        Cause::AssertFail { pos, message } => (*pos, ErrorKind::Malformed(message.clone())),
        Cause::BadMagic { pos, found } => {
            (*pos, ErrorKind::Malformed(format!("unexpected signature {found:x?}")))
        }
        _ if error.is_eof() => (start, ErrorKind::Truncated),
        Cause::NoVariantMatch { pos } | Cause::EnumErrors { pos, .. } => {
            (*pos, ErrorKind::Malformed("matches none of its known forms".into()))
        }
        other => (start, ErrorKind::Malformed(other.to_string())),
    };
    Error::new(structure, kind).at(offset)
}

/// Carries an [`Error`] or [`ErrorKind`] out of a binrw parser or writer.
pub fn fail(pos: u64, cause: impl binrw::error::CustomError + 'static) -> binrw::Error {
    binrw::Error::Custom { pos, err: Box::new(cause) }
}

/// Reads `need` bytes. Memory follows the bytes present; binrw's `count` would reserve `need`.
#[binrw::parser(reader)]
pub fn bytes(need: u64) -> BinResult<Vec<u8>> {
    let pos = reader.stream_position()?;
    let have = reader.seek(SeekFrom::End(0))?.saturating_sub(pos);
    let Some(length) = usize::try_from(need).ok().filter(|_| need <= have) else {
        return Err(fail(pos, ErrorKind::Overrun { need, have }));
    };
    reader.seek(SeekFrom::Start(pos))?;
    // Not `vec![0; length]`: for the usual few bytes, `calloc` is the slower way.
    let mut out: Vec<u8> = std::iter::repeat_n(0, length).collect();
    reader.read_exact(&mut out)?;
    Ok(out)
}

/// Reads all remaining bytes.
#[binrw::parser(reader)]
pub fn rest() -> BinResult<Vec<u8>> {
    let mut out = Vec::new();
    reader.read_to_end(&mut out)?;
    Ok(out)
}

/// The `length` bytes at `offset`.
pub fn slice<'a>(
    structure: &'static str,
    bytes: &'a [u8],
    offset: u64,
    length: u64,
) -> Result<&'a [u8]> {
    let tail = usize::try_from(offset).ok().and_then(|at| bytes.get(at..)).unwrap_or_default();
    usize::try_from(length).ok().and_then(|length| tail.get(..length)).ok_or_else(|| {
        Error::new(structure, ErrorKind::Overrun { need: length, have: tail.len() as u64 })
            .at(offset)
    })
}

/// Narrows a length to the type of its `field`, for `#[bw(try_calc = ...)]`.
pub fn length<T: TryFrom<usize>>(field: &str, length: usize) -> Result<T, ErrorKind> {
    T::try_from(length)
        .map_err(|_| ErrorKind::InvalidValue(format!("{field} cannot hold a length of {length}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[binrw::binrw]
    #[derive(Debug, PartialEq)]
    struct Counted {
        #[bw(try_calc = length("cb", data.len()))]
        size: u8,
        #[br(parse_with = bytes, args(size.into()))]
        data: Vec<u8>,
    }

    #[test]
    fn an_overrun_gives_the_place_and_both_lengths() {
        let error = from_bytes::<Counted>("Counted", &[200, 1, 2, 3]).unwrap_err();
        assert_eq!(error.to_string(), "Counted at offset 0x1: length says 200 bytes, 3 remain");
        assert_eq!(from_bytes::<Counted>("Counted", &[]).unwrap_err().kind, ErrorKind::Truncated);
    }

    #[test]
    fn a_length_that_does_not_fit_names_its_field() {
        assert_eq!(to_bytes("Counted", &Counted { data: vec![7] }), Ok(vec![1, 7]));
        let error = to_bytes("Counted", &Counted { data: vec![0; 256] }).unwrap_err();
        assert_eq!(error.to_string(), "Counted: cb cannot hold a length of 256");
    }

    #[test]
    fn slices_stay_inside_the_input() {
        assert_eq!(slice("S", b"abcd", 1, 2), Ok(&b"bc"[..]));
        let overrun = ErrorKind::Overrun { need: 1, have: 0 };
        assert_eq!(slice("S", b"abcd", u64::MAX, 1).unwrap_err().kind, overrun);
    }
}
