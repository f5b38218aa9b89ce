//! Benchmarks of `vba_project`.

fn main() {}
