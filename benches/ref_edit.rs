//! A form's RefEdit controls, at two sizes ten times apart.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_refedit::{Form, RefEdit, Text};
use test_support::hex;

/// The stream `f` of a form with `count` RefEdits, each with `size` bytes of data.
fn sites(count: u32, size: u32) -> Vec<u8> {
    let site =
        [hex("0000 1400 a1000000 04000080"), size.to_le_bytes().into(), hex("0080 0000 52656631")]
            .concat();
    let list = [hex("0001").repeat(count as usize), site.repeat(count as usize)].concat();
    let counts = [count, list.len().try_into().unwrap()].map(u32::to_le_bytes).concat();
    [
        hex("0004 0400 00000000 0100 0000 1400 01000000"),
        RefEdit::CLASS.to_bytes().into(),
        counts,
        list,
    ]
    .concat()
}

fn read(sites: &[u8], objects: &[u8]) -> Vec<RefEdit> {
    let form = Form::from_bytes(sites).unwrap();
    form.ref_edits()
        .iter()
        .map(|site| RefEdit::from_bytes(site.data(objects).unwrap()).unwrap())
        .collect()
}

fn bench(criterion: &mut Criterion) {
    let control =
        RefEdit { value: Some(Text::new("Sheet1!$A$1:$D$20")), ..RefEdit::new(4200, 635) };
    let data = control.to_bytes().unwrap();
    let mut group = criterion.benchmark_group("ref_edit");
    for count in [100, 1000] {
        let sites = sites(count, data.len().try_into().unwrap());
        let objects = data.repeat(count as usize);
        let controls = read(&sites, &objects);
        assert_eq!(controls.len(), count as usize);
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count.into()));
        group.bench_function(id("read"), |b| b.iter(|| read(&sites, &objects)));
        group.bench_function(id("write"), |b| {
            b.iter(|| controls.iter().map(RefEdit::to_bytes).collect::<Vec<_>>())
        });
        group.bench_function(id("check"), |b| {
            b.iter(|| controls.iter().flat_map(RefEdit::check).count())
        });
    }
    group.finish();
}

criterion_group!(benches, bench);
criterion_main!(benches);
