//! Benchmarks of `ref_edit`.

fn main() {}
