//! Content type schemas and long properties, at two sizes ten times apart.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_customxml::{ContentTypeSchema, Field, FieldType, LongProperties};
use std::hint::black_box;

const SIZES: [u64; 2] = [100, 1000];

fn schema(fields: u64) -> ContentTypeSchema {
    let mut schema = ContentTypeSchema::new("Report", "0x0101");
    schema.fields.extend((0..fields).map(|number| {
        let mut field = Field::new("urn:site", &format!("Column {number}"), FieldType::Choice);
        field.choices = vec!["Draft".into(), "Final".into()];
        field
    }));
    schema
}

/// Times `work` on what `prepare` makes for each size.
fn group<T, R>(
    criterion: &mut Criterion,
    name: &str,
    prepare: impl Fn(u64) -> T,
    work: impl Fn(&T) -> R,
) {
    let mut group = criterion.benchmark_group(format!("custom_xml/{name}"));
    for size in SIZES {
        group.throughput(Throughput::Elements(size));
        group.bench_with_input(
            BenchmarkId::from_parameter(size),
            &prepare(size),
            |bencher, input| {
                bencher.iter(|| work(black_box(input)));
            },
        );
    }
    group.finish();
}

fn content_types(criterion: &mut Criterion) {
    let bytes = |size| schema(size).to_bytes().unwrap();
    let read = |size| ContentTypeSchema::from_bytes(&bytes(size)).unwrap();
    let relabelled = |size| {
        let mut schema = read(size);
        for field in &mut schema.fields {
            field.attributes.insert("displayName".into(), "New label".into());
        }
        schema
    };
    group(criterion, "read", bytes, |bytes| ContentTypeSchema::from_bytes(bytes).unwrap());
    group(criterion, "write", schema, |schema| schema.to_bytes().unwrap());
    group(criterion, "check", read, ContentTypeSchema::check);
    group(criterion, "edit", relabelled, |schema| schema.to_bytes().unwrap());
}

fn long_properties(criterion: &mut Criterion) {
    let text = "x".repeat(1000);
    let names = |size| (0..size).map(|number| format!("Notes {number}")).collect::<Vec<_>>();
    group(criterion, "long_properties", names, |names| {
        let mut long = LongProperties::default();
        long.update(names.iter().map(|name| (name.as_str(), Some(text.as_str()))));
        long.to_bytes().unwrap()
    });
}

criterion_group!(benches, content_types, long_properties);
criterion_main!(benches);
