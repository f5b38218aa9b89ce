//! Folder flags.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oxocfg_config::{ExtendedFlags, FolderFlags, rules};

fn folder_flags(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("folder_flags");
    for size in [4, 40] {
        // ExtendedFlags, then sub-properties with reserved ids.
        let bytes: Vec<u8> =
            [1].into_iter().chain(7..6 + size).flat_map(|id| [id, 4, 1, 0, 0x10, 0]).collect();
        let flags = FolderFlags::from_bytes(&bytes).unwrap();
        let id = |name| BenchmarkId::new(name, size);
        group.throughput(Throughput::Elements(size.into()));
        group.bench_function(id("read"), |b| b.iter(|| FolderFlags::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| flags.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| flags.check()));
        group.bench_function(id("edit"), |b| {
            b.iter(|| {
                rules::write_folder_display(&bytes, |flags| {
                    flags.insert(ExtendedFlags::HIDE_POLICY)
                })
                .unwrap()
            });
        });
    }
}

criterion_group!(benches, folder_flags);
criterion_main!(benches);
