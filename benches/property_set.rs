//! A custom set at three sizes, so that the cost for each property can be seen to stay level.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use office_files::OfficeFile;
use office_files::properties::{Edit, Field};
use oleps_props::{PropertySetStream, SetKind};
use std::hint::black_box;

fn build(names: &[String]) -> PropertySetStream {
    let mut stream = PropertySetStream::new();
    let set = stream.set_or_insert(SetKind::Custom).unwrap();
    for name in names {
        set.set_named_text(name, "Accounts payable").unwrap();
    }
    stream
}

fn property_set(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("property_set");
    for count in [100, 1000, 10_000] {
        let names: Vec<String> = (0..count).map(|number| format!("Column {number}")).collect();
        let bytes = build(&names).to_bytes().unwrap();
        let stream = PropertySetStream::from_bytes(&bytes).unwrap();
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count));
        group.bench_function(id("read"), |bencher| {
            bencher.iter(|| {
                let stream = PropertySetStream::from_bytes(black_box(&bytes)).unwrap();
                stream.sets().iter().flat_map(|set| set.entries()).map(black_box).count()
            });
        });
        group.bench_function(id("write"), |bencher| bencher.iter(|| stream.to_bytes().unwrap()));
        group.bench_function(id("check"), |bencher| bencher.iter(|| stream.check()));
        group.bench_function(id("build"), |bencher| bencher.iter(|| build(black_box(&names))));

        let host = sample_files::Compound::word(&[]);
        let file = host.stream("/\u{5}DocumentSummaryInformation", bytes).to_bytes();
        let edit = |(index, name): (usize, &String)| match index % 2 {
            0 => Edit::set_text(Field::custom(name), "Бухгалтерия"),
            _ => Edit::unset(Field::custom(name)),
        };
        let edits: Vec<Edit> = names.iter().enumerate().map(edit).collect();
        group.bench_function(id("edit_file"), |bencher| {
            bencher.iter(|| {
                OfficeFile::from_bytes(file.clone()).unwrap().edit_properties(&edits).unwrap()
            });
        });
    }
    group.finish();
}

criterion_group!(benches, property_set);
criterion_main!(benches);
