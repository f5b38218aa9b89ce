//! Prints the properties of a compound file: `cargo run --example list_properties FILE`.

use oleps_props::{PropertySetStream, fmtid, stream_name};
use std::error::Error;
use std::io::{Read, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: list_properties FILE")?;
    let mut file = cfb::open(path)?;
    let mut out = std::io::stdout().lock();
    for name in [fmtid::SUMMARY, fmtid::DOCUMENT_SUMMARY].map(stream_name) {
        if !file.is_stream(&name) {
            continue;
        }
        let mut bytes = Vec::new();
        file.open_stream(&name)?.read_to_end(&mut bytes)?;
        for set in PropertySetStream::from_bytes(&bytes)?.sets() {
            for entry in set.entries() {
                let name = entry.name.map_or_else(|| entry.id.to_string(), str::to_owned);
                // Debug formatting keeps a file's control characters away from the terminal.
                writeln!(out, "{}: {name:?} = {:?}", set.kind(), entry.value.to_string())?;
            }
        }
    }
    Ok(())
}
