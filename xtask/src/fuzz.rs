//! Runs the cargo-fuzz targets, started from the fixtures.

use crate::Result;
use crate::shell::{self, cargo, root};
use std::fs;

pub(crate) fn run(seconds: &str, names: &[&str]) -> Result {
    let seconds: u32 =
        seconds.parse().map_err(|_| format!("{seconds:?} is not a number of seconds"))?;
    let known: Vec<_> = test_harness::TARGETS.iter().map(|target| target.name).collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(name)) {
        return Err(format!("{unknown} is not one of {}", known.join(", ")).into());
    }
    for target in test_harness::TARGETS
        .iter()
        .filter(|target| names.is_empty() || names.contains(&target.name))
    {
        let corpus = root().join("fuzz/corpus").join(target.name);
        fs::create_dir_all(&corpus)?;
        for (index, seed) in target.seeds(&root().join("fixtures"))?.iter().enumerate() {
            fs::write(corpus.join(format!("fixture-{index}")), seed)?;
        }
        // Our code has no `unsafe` for a sanitizer to watch, and without one, stable Rust will do.
        let caps = "-timeout=10 -rss_limit_mb=1024 -print_final_stats=1";
        shell::run(&mut cargo(&format!(
            "fuzz run --sanitizer none {} -- -max_total_time={seconds} {caps}",
            target.name
        )))?;
    }
    Ok(())
}
