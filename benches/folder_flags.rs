//! Benchmarks of `folder_flags`.

fn main() {}
