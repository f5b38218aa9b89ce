//! Turns each item that the coverage table names into a doc link, which `cargo doc` must resolve.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

const TABLE: &str = "../docs/coverage.md";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLE}");
    // A packaged copy has no manual; only its docs build needs one.
    let Ok(table) = fs::read_to_string(TABLE) else { return Ok(()) };
    let items = table.split('`').skip(1).step_by(2).filter(|code| code.contains("::"));
    let links: String = items.map(|item| format!("- [`{item}`]\n")).collect();
    if links.is_empty() {
        return Err(format!("{TABLE} names no item").into());
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("coverage.md"), links)?)
}
