//! Benchmarks of `excel_toolbars`.

fn main() {}
