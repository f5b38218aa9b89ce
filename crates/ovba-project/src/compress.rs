//! Writing a CompressedContainer (MS-OVBA 2.4.1).

use crate::decompress::{
    CHUNK_IS_COMPRESSED, CHUNK_SIGNATURE, CHUNK_SIZE, CONTAINER_SIGNATURE, SHORTEST_COPY,
    length_bits,
};
use std::collections::HashMap;

/// How many earlier places are tried for each copy, which keeps the time linear.
const CANDIDATES: usize = 32;

/// Packs `data` as a CompressedContainer, which [`decompress`](crate::decompress) restores exactly.
///
/// A nearly full last chunk that does not compress is split in two. Stored plain, it would have
/// to be padded, and the padding would come back as data.
pub fn compress(data: &[u8]) -> Vec<u8> {
    let mut out = vec![CONTAINER_SIGNATURE];
    data.chunks(CHUNK_SIZE).for_each(|chunk| write_chunk(chunk, &mut out));
    out
}

fn write_chunk(chunk: &[u8], out: &mut Vec<u8>) {
    let tokens = tokenize(chunk);
    if let Ok(size @ 1..=4096) = u16::try_from(tokens.len()) {
        out.extend((CHUNK_IS_COMPRESSED | CHUNK_SIGNATURE | (size - 1)).to_le_bytes());
        out.extend(tokens);
    } else if chunk.len() == CHUNK_SIZE {
        out.extend((CHUNK_SIGNATURE | 0x0FFF).to_le_bytes());
        out.extend(chunk);
    } else {
        chunk.chunks(CHUNK_SIZE / 2).for_each(|half| write_chunk(half, out));
    }
}

fn tokenize(chunk: &[u8]) -> Vec<u8> {
    let mut places: HashMap<&[u8], Vec<usize>> = HashMap::new();
    let prefix = |at: usize| chunk.get(at..at + SHORTEST_COPY);
    let (mut out, mut group, mut at) = (Vec::new(), Vec::new(), 0);
    while at < chunk.len() {
        let mut flags = 0u8;
        for bit in 0..8 {
            let Some(&literal) = chunk.get(at) else { break };
            let earlier = prefix(at).and_then(|prefix| places.get(prefix));
            let length = match earlier.and_then(|earlier| longest_copy(chunk, at, earlier)) {
                Some((token, length)) => {
                    flags |= 1 << bit;
                    group.extend(token.to_le_bytes());
                    length
                }
                None => {
                    group.push(literal);
                    1
                }
            };
            for (place, prefix) in (at..at + length).filter_map(|at| Some((at, prefix(at)?))) {
                places.entry(prefix).or_default().push(place);
            }
            at += length;
        }
        out.push(flags);
        out.append(&mut group);
    }
    out
}

/// The token and length of the longest copy from one of the `earlier` places; the nearest wins a tie.
fn longest_copy(chunk: &[u8], at: usize, earlier: &[usize]) -> Option<(u16, usize)> {
    let bits = length_bits(at);
    let longest = (1 << bits) - 1 + SHORTEST_COPY;
    let tail = |from: usize| chunk.get(from..).unwrap_or_default().iter();
    let common = |from| tail(from).zip(tail(at)).take(longest).take_while(|(a, b)| a == b).count();
    let candidates = earlier.iter().rev().take(CANDIDATES);
    let (length, from) = candidates.map(|&from| (common(from), from)).max()?;
    let token = (at - from - 1) << bits | length.checked_sub(SHORTEST_COPY)?;
    Some((u16::try_from(token).ok()?, length))
}
