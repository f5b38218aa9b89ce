//! A store with many tags.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_smarttags::SmartTags;

fn sample(count: u64) -> SmartTags {
    let days: Vec<_> = (0..count).map(|day| day.to_string()).collect();
    let tags = days.iter().map(|day| ("urn:example", "date", [("Year", "2024"), ("Day", day)]));
    SmartTags::from_tags(tags).unwrap()
}

fn smart_tags(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("smart_tags");
    for count in [1000, 10_000] {
        let value = sample(count);
        let bytes = value.to_bytes().unwrap();
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count));
        group.bench_function(id("read"), |b| b.iter(|| SmartTags::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| value.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| value.check()));
        group.bench_function(id("build"), |b| b.iter(|| sample(count)));
    }
    group.finish();
}

criterion_group!(benches, smart_tags);
criterion_main!(benches);
