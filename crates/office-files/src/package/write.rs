//! Writing a package with its edits, and proving that nothing else changed.

use super::Package;
use crate::save::same_bytes;
use crate::{Error, Result};
use std::collections::HashMap;
use std::io::{self, Seek, SeekFrom, Write};
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const COMPARE_STEP: u64 = 64 * 1024;

fn failure(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => error.into(),
        other => Error::WouldLoseData(other.to_string()),
    }
}

impl Package {
    /// Refuses an archive of which some part could not be carried over.
    pub(crate) fn ensure_whole(&self) -> Result<()> {
        if self.has_duplicate_names {
            return Err(Error::WouldLoseData(
                "two entries of the archive have the same name".into(),
            ));
        }
        if self.archive.offset() > 0 {
            return Err(Error::WouldLoseData("other data stands before the archive".into()));
        }
        Ok(())
    }

    /// Untouched entries are copied still compressed, in their order. New parts come last.
    pub(crate) fn write(&mut self, out: impl Write + Seek) -> Result<()> {
        let mut writer = ZipWriter::new(Latched { out, position: 0, end: 0, failure: None });
        writer.set_raw_comment(self.archive.comment().into()).map_err(failure)?;
        // A new entry gets the 1980 date that Office gives to all of them.
        let fresh = SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated);
        let edit_of = |(key, edit)| Some((self.stored.get(key)?.1, edit));
        let edits: HashMap<usize, &(String, Option<Vec<u8>>)> =
            self.edits.iter().filter_map(edit_of).collect();
        for index in 0..self.archive.len() {
            let entry = self.archive.by_index_raw(index).map_err(failure)?;
            match edits.get(&index) {
                None => writer.raw_copy_file(entry).map_err(failure)?,
                Some((_, None)) => {}
                Some((_, Some(bytes))) => {
                    let options =
                        entry.last_modified().map_or(fresh, |time| fresh.last_modified_time(time));
                    writer.start_file(entry.name().map_err(failure)?, options).map_err(failure)?;
                    writer.write_all(bytes)?;
                }
            }
        }
        for (key, (name, bytes)) in &self.edits {
            if let Some(bytes) = bytes.as_ref().filter(|_| !self.stored.contains_key(key)) {
                writer.start_file(name, fresh).map_err(failure)?;
                writer.write_all(bytes)?;
            }
        }
        let Latched { mut out, failure: first, .. } = writer.finish().map_err(failure)?;
        Ok(first.map_or_else(|| out.flush(), Err)?)
    }

    /// Fails unless `copy` has the same parts with the same bytes.
    pub(crate) fn compare(&mut self, copy: &mut Self) -> Result<()> {
        if copy.stored.len() != self.parts().len() {
            return Err(Error::WouldLoseData("the copy has another number of parts".into()));
        }
        for (key, (name, index)) in copy.stored.clone() {
            let same = match (self.edits.get(&key), self.stored.get(&key)) {
                (Some((_, Some(bytes))), _) => copy.read(&name)? == *bytes,
                (None, Some(&(_, original))) => {
                    let ours = self.archive.by_index_raw(original).map_err(failure)?;
                    let theirs = copy.archive.by_index_raw(index).map_err(failure)?;
                    ours.crc32() == theirs.crc32() && same_bytes(ours, theirs, COMPARE_STEP)?
                }
                _ => false,
            };
            if !same {
                return Err(Error::WouldLoseData(format!("{name} differs in the copy")));
            }
        }
        Ok(())
    }
}

/// Keeps the first failure of `out` from `ZipWriter`, which would print it when dropped.
struct Latched<W> {
    out: W,
    position: u64,
    end: u64,
    failure: Option<io::Error>,
}

impl<W> Latched<W> {
    fn pass_on(&mut self, step: impl FnOnce(&mut W) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = step(&mut self.out).err();
        }
    }
}

impl<W: Write> Write for Latched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass_on(|out| out.write_all(bytes));
        self.position += bytes.len() as u64;
        self.end = self.end.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on(Write::flush);
        Ok(())
    }
}

impl<W: Seek> Seek for Latched<W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = crate::source::seek_target(to, self.position, self.end)?;
        if position != self.position {
            self.pass_on(|out| out.seek(SeekFrom::Start(position)).map(drop));
            self.position = position;
        }
        Ok(position)
    }
}
