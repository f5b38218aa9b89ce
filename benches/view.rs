//! View descriptors with their strings, and XML views.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oxocfg_views::{
    CodePage, Column, PropertyTag, PropertyType, Relation, Restriction, Value, ViewDefinition,
    ViewDescriptor, ViewStrings, XmlColumn, XmlView,
};

const SIZES: [usize; 2] = [100, 1000];

/// A view with `size` columns and as many conditions.
fn definition(size: usize) -> ViewDefinition {
    let subject = PropertyTag::new(0x0037, PropertyType::STRING);
    let condition = Restriction::property(subject, Relation::EQUAL, Value::String);
    let mut descriptor = ViewDescriptor::new(vec![Column::new(subject, 20); size]);
    descriptor.restriction = Some(Restriction::any(vec![condition; size]));
    let strings = (0..=2 * size).map(|number| format!("Text {number}"));
    ViewDefinition::new(descriptor, Some(ViewStrings::new(CodePage::UTF_16LE, strings).unwrap()))
}

fn descriptors(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("view");
    for size in SIZES {
        let (view, id) = (definition(size), |name| BenchmarkId::new(name, size));
        let write = || (view.descriptor.to_bytes(), view.strings.as_ref().unwrap().to_bytes());
        let (descriptor, strings) = (write().0.unwrap(), write().1.unwrap());
        let read = || (ViewDescriptor::from_bytes(&descriptor), ViewStrings::from_bytes(&strings));
        group.throughput(Throughput::Elements(size as u64));
        group.bench_function(id("read"), |bencher| bencher.iter(read));
        group.bench_function(id("write"), |bencher| bencher.iter(write));
        group.bench_function(id("check"), |bencher| bencher.iter(|| view.check()));
        group.bench_function(id("filter"), |bencher| bencher.iter(|| view.filter()));
    }
    group.finish();
}

fn xml_views(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("xml_view");
    for size in SIZES {
        let columns = vec![XmlColumn::new("Subject", "urn:schemas:httpmail:subject"); size];
        let build = || XmlView::table("Wide", &columns, &[], &[], None).unwrap();
        let (view, id) = (build(), |name| BenchmarkId::new(name, size));
        let bytes = view.to_bytes().unwrap();
        group.throughput(Throughput::Elements(size as u64));
        group.bench_function(id("read"), |bencher| bencher.iter(|| XmlView::from_bytes(&bytes)));
        group.bench_function(id("write"), |bencher| bencher.iter(|| build().to_bytes()));
        group.bench_function(id("check"), |bencher| bencher.iter(|| view.check()));
    }
    group.finish();
}

criterion_group!(benches, descriptors, xml_views);
criterion_main!(benches);
