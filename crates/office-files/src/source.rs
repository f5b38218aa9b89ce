//! Random access to a file's bytes, through a cache sized to what is being read.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

/// Bytes that can be read at any offset through a shared reference.
pub(crate) trait ReadAt: Send + Sync {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;
}

#[cfg(unix)]
impl ReadAt for File {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        std::os::unix::fs::FileExt::read_at(self, buffer, offset)
    }
}

#[cfg(not(unix))]
impl ReadAt for File {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self;
        file.seek(SeekFrom::Start(offset))?;
        file.read(buffer)
    }
}

impl ReadAt for Vec<u8> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let tail = usize::try_from(offset).ok().and_then(|offset| self.get(offset..));
        tail.unwrap_or_default().read(buffer)
    }
}

impl<R: Read + Seek + Send> ReadAt for Mutex<R> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut reader = self.lock().unwrap_or_else(PoisonError::into_inner);
        reader.seek(SeekFrom::Start(offset))?;
        reader.read(buffer)
    }
}

/// The bytes of one file. Clones share them.
#[derive(Clone)]
pub(crate) struct Source {
    bytes: Arc<dyn ReadAt>,
    pub(crate) len: u64,
}

impl Source {
    pub(crate) fn new(bytes: impl ReadAt + 'static, len: u64) -> Self {
        Self { bytes: Arc::new(bytes), len }
    }

    pub(crate) fn from_bytes(bytes: Vec<u8>) -> Self {
        let len = bytes.len() as u64;
        Self::new(bytes, len)
    }

    /// Fills `buffer`, stopping short only at the end of the file.
    pub(crate) fn fill(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let available = usize::try_from(self.len.saturating_sub(offset)).unwrap_or(usize::MAX);
        let (wanted, mut filled) = (buffer.len().min(available), 0);
        while filled < wanted {
            match self.bytes.read_at(offset + filled as u64, &mut buffer[filled..wanted]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    pub(crate) fn reader(&self) -> Reader {
        Reader { source: self.clone(), position: 0, windows: Default::default(), oldest: 0 }
    }
}

const SECTOR: usize = 512;
const PAGE: usize = 4096;
const LARGEST_WINDOW: usize = 64 * 1024;
/// In a larger file the allocation table lies in thousands of scattered sectors, and reading a
/// page around each would multiply the bytes read by eight.
const LARGEST_PAGED_FILE: u64 = 4 << 20;

#[derive(Default)]
struct Window {
    start: u64,
    bytes: Vec<u8>,
}

impl Window {
    fn from(&self, position: u64) -> &[u8] {
        let skip = position.checked_sub(self.start).and_then(|skip| usize::try_from(skip).ok());
        skip.and_then(|skip| self.bytes.get(skip..)).unwrap_or_default()
    }

    fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }
}

/// A cursor on a [`Source`]. Unlike `BufReader` it keeps what it has read across seeks, and it
/// reads further ahead only while the caller keeps going forward.
pub(crate) struct Reader {
    source: Source,
    position: u64,
    windows: [Window; 4],
    oldest: usize,
}

impl Reader {
    pub(crate) fn source(&self) -> &Source {
        &self.source
    }

    /// Loads the window that holds the current position, and gives its index.
    fn load(&mut self, wanted: usize) -> io::Result<usize> {
        let block = if self.source.len <= LARGEST_PAGED_FILE { PAGE } else { SECTOR };
        let start = self.position - self.position % block as u64;
        let continued = self.windows.iter().position(|w| !w.bytes.is_empty() && w.end() == start);
        let (index, size) = match continued {
            Some(index) => (index, self.windows[index].bytes.len() * 2),
            None => {
                self.oldest = (self.oldest + 1) % self.windows.len();
                (self.oldest, block)
            }
        };
        let window = &mut self.windows[index];
        let mut bytes = std::mem::take(&mut window.bytes);
        let size = size.max(wanted).min(LARGEST_WINDOW).next_multiple_of(block);
        if size > bytes.capacity() {
            bytes = Vec::new(); // growing it would copy what is about to be overwritten
        }
        bytes.resize(size, 0);
        let filled = self.source.fill(start, &mut bytes)?;
        bytes.truncate(filled);
        *window = Window { start, bytes };
        Ok(index)
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let cached = self.windows.iter().position(|window| !window.from(self.position).is_empty());
        let count = match cached {
            Some(index) => self.windows[index].from(self.position).read(buffer)?,
            None if buffer.len() >= PAGE => self.source.fill(self.position, buffer)?,
            None => {
                let index = self.load(buffer.len())?;
                self.windows[index].from(self.position).read(buffer)?
            }
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = seek_target(to, self.position, self.source.len)?;
        Ok(self.position)
    }
}

pub(crate) fn seek_target(to: SeekFrom, position: u64, end: u64) -> io::Result<u64> {
    let target = match to {
        SeekFrom::Start(position) => Some(position),
        SeekFrom::End(delta) => end.checked_add_signed(delta),
        SeekFrom::Current(delta) => position.checked_add_signed(delta),
    };
    target.ok_or(io::ErrorKind::InvalidInput.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(test_support::seeded())]
        #[test]
        fn reads_what_a_plain_cursor_reads(
            steps in prop::collection::vec((prop::option::of(0..90_000u64), 0..9000u64), 1..24)
        ) {
            let bytes: Vec<u8> = (0..80_001u32).map(|n| (n % 251).to_le_bytes()[0]).collect();
            let mut ours = Source::from_bytes(bytes.clone()).reader();
            let mut plain = io::Cursor::new(bytes);
            for (seek, count) in steps {
                if let Some(position) = seek {
                    ours.seek(SeekFrom::Start(position)).unwrap();
                    plain.set_position(position);
                }
                let (mut got, mut want) = (Vec::new(), Vec::new());
                (&mut ours).take(count).read_to_end(&mut got).unwrap();
                (&mut plain).take(count).read_to_end(&mut want).unwrap();
                prop_assert_eq!(got, want);
            }
        }
    }
}
