//! Lists the categories in a `PidTagRoamingXmlStream` value, or changes the colour of one.
//!
//!     cargo run -p oxocfg-config --example recolor -- list.xml
//!     cargo run -p oxocfg-config --example recolor -- list.xml "Red Category" "dark teal" > new.xml

use oxocfg_config::{CategoryList, FileTime};
use std::error::Error;
use std::io::Write;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut out = std::io::stdout().lock();
    match &arguments[..] {
        [path] => {
            for category in CategoryList::from_bytes(&std::fs::read(path)?)?.categories() {
                writeln!(out, "{:12} {}", category.color, category.name.escape_debug())?;
            }
        }
        [path, name, color] => {
            let mut list = CategoryList::from_bytes(&std::fs::read(path)?)?;
            list.set_color(name, color.parse()?, FileTime::now())?;
            out.write_all(&list.to_bytes()?)?;
        }
        _ => return Err("usage: recolor FILE [NAME COLOR]".into()),
    }
    Ok(())
}
