//! Benchmarks of `vba_signature`.

fn main() {}
