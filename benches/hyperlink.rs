//! Benchmarks of `hyperlink`.

fn main() {}
