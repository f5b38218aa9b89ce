//! Benchmarks of `view`.

fn main() {}
