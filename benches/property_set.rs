//! Benchmarks of `property_set`.

fn main() {}
