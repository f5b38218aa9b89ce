//! The workspace's chores: `cargo xtask fixtures | bench | ci`.
#![allow(clippy::print_stdout, clippy::print_stderr)]

mod fixtures;

use std::path::Path;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn main() -> Result {
    fixtures::write()
}
