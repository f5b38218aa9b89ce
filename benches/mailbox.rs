//! Benchmarks of `mailbox`.

fn main() {}
