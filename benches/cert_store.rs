//! Benchmarks of `cert_store`.

fn main() {}
