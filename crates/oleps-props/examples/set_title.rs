//! Changes the title in a SummaryInformation stream, and leaves every other value as it is.
//!
//!     oprobe extract report.doc --only properties --output streams
//!     cargo run --example set_title streams/001.property-set.bin "New title" > new.bin

use oleps_props::{PropertySetStream, SetKind, StandardProperty};
use std::error::Error;
use std::io::{self, Write};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, title] = &arguments[..] else { return Err("usage: set_title STREAM TITLE".into()) };
    let mut stream = PropertySetStream::from_bytes(&std::fs::read(path)?)?;
    if let Some(old) = stream.standard(StandardProperty::Title) {
        writeln!(io::stderr(), "the title was {:?}", old.to_string())?;
    }
    let summary = stream.set_mut(SetKind::Summary).ok_or("not a SummaryInformation stream")?;
    summary.insert_text(StandardProperty::Title.id(), title)?;
    Ok(io::stdout().write_all(&stream.to_bytes()?)?)
}
