//! Benchmarks of `smart_tags`.

fn main() {}
