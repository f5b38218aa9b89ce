//! Benchmarks of `word_toolbars`.

fn main() {}
