//! The common algorithms: the CRC, the hyperlink hash and date formats.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_common::{DateLocale, FormatIndex, HashVariant, crc32, hyperlink_hash};
use std::hint::black_box;

const SPANISH: DateLocale = DateLocale {
    lcid: 0x0C0A,
    short_date: "dd/MM/yyyy",
    long_date: "dddd, dd' de 'MMMM' de 'yyyy",
    time: "H:mm:ss",
    time_separator: ":",
};

fn algorithms(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("common");
    for count in [1000, 10_000] {
        let id = |name| BenchmarkId::new(name, count);
        let bytes: Vec<u8> = (0..=u8::MAX).cycle().take(count).collect();
        let links: Vec<_> =
            (0..count).map(|n| format!("https://example.org/Reports/{n}")).collect();
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(id("crc32"), |b| b.iter(|| crc32(0, black_box(&bytes))));
        group.bench_function(id("hyperlink_hash"), |b| {
            b.iter(|| {
                black_box(&links)
                    .iter()
                    .fold(0, |all, link| all ^ hyperlink_hash(link, "Top", HashVariant::Windows))
            });
        });
        group.bench_function(id("date_format"), |b| {
            let formats = || {
                (0..17)
                    .cycle()
                    .take(count)
                    .map(|index| black_box(SPANISH).format(FormatIndex(index)))
            };
            b.iter(|| formats().map(|format| format.unwrap().len()).sum::<usize>());
        });
    }
}

criterion_group!(benches, algorithms);
criterion_main!(benches);
