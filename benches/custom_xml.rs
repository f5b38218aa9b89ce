//! Benchmarks of `custom_xml`.

fn main() {}
