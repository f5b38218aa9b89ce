//! Writing a compound file with its edits, and proving that nothing else changed.

use super::Compound;
use super::read::DIRECT_READ;
use crate::save::same_bytes;
use crate::{Error, FileTime, Result, Severity};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

/// `cfb` follows a stream's whole chain of sectors each time it fills its buffer.
const COPY_BUFFER: usize = 16 << 20;

impl Compound {
    /// Refuses a file of which some part could not be carried over.
    pub(crate) fn ensure_whole(&mut self) -> Result<()> {
        if let Some(problem) =
            self.problems.iter().find(|problem| problem.severity == Severity::Error)
        {
            return Err(Error::WouldLoseData(problem.message.clone()));
        }
        self.unabridge()?;
        for entry in self.entries.iter().filter(|entry| entry.is_stream && entry.len > 0) {
            // A broken sector chain shows at the stream's last byte. An added stream is not stored yet.
            let Ok(mut stream) = self.file.open_stream(&entry.path) else { continue };
            let last = io::SeekFrom::Start(stream.len().saturating_sub(1));
            if !stream.is_empty()
                && stream.seek(last).and_then(|_| stream.read_exact(&mut [0])).is_err()
            {
                return Err(Error::WouldLoseData(format!("stream {} is cut short", entry.path)));
            }
        }
        Ok(())
    }

    /// Writes a compacted copy, so that the original's free sectors stay behind, and edits that.
    pub(crate) fn write(&mut self, out: impl Read + Write + Seek) -> Result<()> {
        let options = cfb::OpenOptions::new().max_buffer_size(COPY_BUFFER);
        let mut copy = options.open_with(self.source.reader())?.copy_to(out)?;
        for path in &self.removed {
            if copy.is_storage(path) {
                let streams: Vec<_> =
                    copy.walk_storage(path)?.filter(cfb::Entry::is_stream).collect();
                streams.iter().try_for_each(|stream| wipe(&mut copy, stream.path()))?;
                copy.remove_storage_all(path)?;
            } else if copy.is_stream(path) {
                wipe(&mut copy, path.as_ref())?;
                copy.remove_stream(path)?;
            }
        }
        for (path, bytes) in self.written.values() {
            if copy.is_stream(path) {
                wipe(&mut copy, path.as_ref())?;
            } else {
                create_storages_above(&mut copy, path)?;
            }
            let mut stream = copy.create_stream(path)?;
            stream.write_all(bytes)?;
            stream.flush()?;
        }
        Ok(copy.flush()?)
    }

    /// Fails unless `copy` has the same entries and the same bytes in each stream.
    pub(crate) fn compare(&mut self, copy: &mut Self) -> Result<()> {
        if copy.entries.len() != self.entries.len() || copy.root_clsid() != self.root_clsid() {
            return Err(Error::WouldLoseData("the copy's directory differs".into()));
        }
        for entry in self.entries.clone() {
            let step = entry.len.max(DIRECT_READ as u64);
            let same = match self.edited(&entry.path) {
                _ if !entry.is_stream => copy.has_storage(&entry.path),
                Some(bytes) => same_bytes(bytes.as_slice(), copy.stream(&entry.path)?, step)?,
                None => same_bytes(self.stream(&entry.path)?, copy.stream(&entry.path)?, step)?,
            };
            if !same {
                return Err(Error::WouldLoseData(format!("{} differs in the copy", entry.path)));
            }
        }
        Ok(())
    }
}

/// They get no times (MS-CFB 2.6.1 allows zero), so that the same edit gives the same bytes.
fn create_storages_above<F: Read + Write + Seek>(
    file: &mut cfb::CompoundFile<F>,
    path: &str,
) -> io::Result<()> {
    let zero = UNIX_EPOCH - Duration::from_secs(FileTime(0).to_unix_seconds().unsigned_abs());
    for storage in path.match_indices('/').skip(1).map(|(end, _)| &path[..end]) {
        if !file.is_storage(storage) {
            file.create_storage(storage)?;
            file.set_created_time(storage, zero)?;
            file.set_modified_time(storage, zero)?;
        }
    }
    Ok(())
}

/// `cfb` frees a stream's sectors with their bytes still in them.
fn wipe<F: Read + Write + Seek>(file: &mut cfb::CompoundFile<F>, path: &Path) -> io::Result<()> {
    let mut stream = file.open_stream(path)?;
    io::copy(&mut io::repeat(0).take(stream.len()), &mut stream)?;
    stream.flush()
}
