//! Reading streams, whole or in part.
//!
//! `cfb` follows a stream's whole chain of sectors on each read, so reads are few and large.

use super::{Compound, abridge};
use crate::source::Reader;
use crate::{Error, Result};
use oshared_primitives::limits::{self, Limit};
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

/// The least that `cfb` allows. By default it reads a megabyte to give a stream's first bytes.
pub(super) const BUFFER: usize = 1024;
/// `cfb` passes its buffer by for a read of this size.
pub(super) const DIRECT_READ: usize = 64 * 1024;

pub(super) fn open(reader: Reader) -> io::Result<cfb::CompoundFile<Reader>> {
    cfb::OpenOptions::new().max_buffer_size(BUFFER).open_with(reader)
}

fn failure(path: &str, error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => cut_short(path),
        _ => Error::unreadable(path, error),
    }
}

fn cut_short(path: &str) -> Error {
    Error::unreadable(path, "the stream is cut short, or its chain of sectors is broken")
}

impl Compound {
    /// Makes all of every stream readable.
    pub(super) fn unabridge(&mut self) -> Result<()> {
        if self.is_abridged {
            self.file = open(self.source.reader())
                .map_err(|error| Error::unreadable("compound file", error))?;
            self.is_abridged = false;
        }
        Ok(())
    }

    /// The stored stream. It does not see edits.
    pub(super) fn stream(&mut self, path: &str) -> Result<cfb::Stream<Reader>> {
        let stream = self.stream_start(path)?;
        let name = || path.rsplit('/').next().unwrap_or(path).encode_utf16();
        if !self.is_abridged || !abridge::is_cut(name(), stream.len()) {
            return Ok(stream);
        }
        self.unabridge()?;
        self.stream_start(path)
    }

    /// The stored stream, of which only the first [`abridge::KEPT`] bytes are sure to be readable.
    fn stream_start(&mut self, path: &str) -> Result<cfb::Stream<Reader>> {
        let stream = self.file.open_stream(path).ok().filter(|_| !self.is_removed(path));
        stream.ok_or_else(|| Error::unreadable(path, "no such stream"))
    }

    /// The size that the directory gives for a stored stream.
    pub(crate) fn stream_len(&mut self, path: &str) -> Result<u64> {
        Ok(self.stream_start(path)?.len())
    }

    /// A whole stream.
    pub(crate) fn read(&mut self, path: &str) -> Result<Vec<u8>> {
        self.read_under(path, limits::STREAM_SIZE)
    }

    /// A whole stream, refused unread if it is larger than `limit`.
    pub(crate) fn read_under(&mut self, path: &str, limit: Limit) -> Result<Vec<u8>> {
        if let Some(bytes) = self.edited(path) {
            return Ok(bytes.to_vec());
        }
        let (mut stream, mut bytes) = (self.stream(path)?, Vec::new());
        limit.check("stream", stream.len())?;
        match stream.read_to_end(&mut bytes) {
            Ok(count) if count as u64 == stream.len() => Ok(bytes),
            Ok(_) => Err(cut_short(path)),
            Err(error) => Err(failure(path, error)),
        }
    }

    /// A whole stream, read from the file only once for consecutive calls.
    pub(crate) fn read_shared(&mut self, path: &str) -> Result<Arc<Vec<u8>>> {
        match &self.last_shared {
            Some((last, bytes)) if last == path => Ok(Arc::clone(bytes)),
            _ => {
                let bytes = Arc::new(self.read(path)?);
                self.last_shared = Some((path.to_owned(), Arc::clone(&bytes)));
                Ok(bytes)
            }
        }
    }

    /// Up to `length` bytes from the start of a stored stream.
    pub(crate) fn read_head(&mut self, path: &str, length: u64) -> Result<Vec<u8>> {
        let stream =
            if length <= abridge::KEPT { self.stream_start(path) } else { self.stream(path) }?;
        let length = length.min(stream.len());
        self.read_part(path, stream, 0, length)
    }

    /// Exactly `length` bytes at `offset` of a stored stream.
    pub(crate) fn read_range(&mut self, path: &str, offset: u64, length: u64) -> Result<Vec<u8>> {
        let stream = self.stream(path)?;
        let end = stream.len();
        if offset.saturating_add(length) > end {
            let cause = format!("{length} bytes at {offset:#x} lie past its end at {end:#x}");
            return Err(Error::unreadable(path, cause));
        }
        self.read_part(path, stream, offset, length)
    }

    fn read_part(
        &self,
        path: &str,
        mut stream: cfb::Stream<Reader>,
        offset: u64,
        length: u64,
    ) -> Result<Vec<u8>> {
        limits::STREAM_SIZE.check("stream", length)?;
        let length = usize::try_from(length).ok().filter(|_| length <= self.source.len);
        let length = length.ok_or_else(|| cut_short(path))?;
        let mut bytes = vec![0; if length > 4 * BUFFER { length.max(DIRECT_READ) } else { length }];
        let mut read = || {
            stream.seek(SeekFrom::Start(offset))?;
            let first = stream.read(&mut bytes)?.min(length);
            stream.read_exact(&mut bytes[first..length])
        };
        read().map_err(|error| failure(path, error))?;
        bytes.truncate(length);
        Ok(bytes)
    }
}
