//! A view of a file with some of its bytes replaced.

use crate::source::{ReadAt, Source};
use std::collections::BTreeMap;
use std::io;

/// `source` with some ranges replaced, by offset. The ranges do not overlap.
pub(super) fn patched(source: Source, patches: BTreeMap<u64, Vec<u8>>) -> Source {
    let len = source.len;
    Source::new(Patched { source, patches }, len)
}

struct Patched {
    source: Source,
    patches: BTreeMap<u64, Vec<u8>>,
}

impl ReadAt for Patched {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some((start, patch)) = self.patches.range(..=offset).next_back() {
            let count = patch.read_at(offset - start, buffer)?;
            if count > 0 {
                return Ok(count);
            }
        }
        let gap = self.patches.range(offset + 1..).next().map(|(start, _)| start - offset);
        let length = gap
            .and_then(|gap| usize::try_from(gap).ok())
            .map_or(buffer.len(), |gap| gap.min(buffer.len()));
        self.source.fill(offset, &mut buffer[..length])
    }
}
