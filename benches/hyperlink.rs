//! A link of many monikers, and the search of a workbook with many links.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use office_files::OfficeFile;
use oshared_hyperlinks::{CompositeMoniker, Hyperlink, Moniker};
use sample_files::{Compound, records};

fn url(index: u64) -> Moniker {
    Moniker::url(&format!("https://example.com/page/{index}"))
}

fn sample(count: u64) -> Hyperlink {
    Hyperlink::new(Moniker::Composite(CompositeMoniker { monikers: (0..count).map(url).collect() }))
}

fn workbook(count: u64) -> Vec<u8> {
    let record = |index| {
        let link = Hyperlink::new(url(index)).to_bytes().unwrap();
        records::excel(0x01B8, &[&[0; 8][..], &Hyperlink::CLSID.to_bytes(), &link].concat())
    };
    Compound::excel(&[], &[("Links", &(0..count).flat_map(record).collect::<Vec<_>>())]).to_bytes()
}

fn hyperlink(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("hyperlink");
    for count in [1000, 10_000] {
        let value = sample(count);
        let bytes = value.to_bytes().unwrap();
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count));
        group.bench_function(id("read"), |b| b.iter(|| Hyperlink::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| value.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| value.check()));
        let file = workbook(count);
        let find = || OfficeFile::from_bytes(file.clone()).unwrap().hyperlinks();
        assert_eq!(find().items.len() as u64, count);
        group.bench_function(id("find"), |b| b.iter(find));
    }
    group.finish();
}

criterion_group!(benches, hyperlink);
criterion_main!(benches);
