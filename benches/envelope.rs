//! Benchmarks of `envelope`.

fn main() {}
