//! Prints a document's SharePoint columns from its unpacked custom XML parts.
//!
//!     unzip report.docx 'customXml/item*.xml'
//!     cargo run --example columns -- customXml/item?.xml

use oshared_customxml::{ContentTypeValues, Item};
use std::io::Write;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut schemas, mut values) = (Vec::new(), ContentTypeValues::default());
    for path in std::env::args_os().skip(1) {
        match Item::from_bytes(&std::fs::read(path)?)? {
            Item::ContentTypeSchema(schema) => schemas.push(schema),
            Item::ContentTypeValues(found) => values = found,
            _ => {}
        }
    }
    let mut out = std::io::stdout().lock();
    for schema in &schemas {
        writeln!(out, "{:?}", schema.name)?;
        for (field, value) in schema.join(&values) {
            let label = field.display_name().unwrap_or(&field.name);
            let value = value.map(ToString::to_string).unwrap_or_default();
            writeln!(out, "  {label:?} = {value:?}")?;
        }
    }
    Ok(())
}
