//! Benchmarks of `outlook_xml`.

fn main() {}
