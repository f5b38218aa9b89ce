//! Benchmarks of `common`.

fn main() {}
