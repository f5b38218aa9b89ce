//! A serialized certificate store, by the number of its properties.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_vbasig::{CertStore, Certificate, PropertyEntry};
use test_pki::PKI;

fn cert_store(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("cert_store");
    for count in [1_000u32, 10_000] {
        let mut store = CertStore::new(&Certificate::from_bytes(&PKI.root.der).unwrap());
        let property =
            |index: u32| PropertyEntry { id: 0x100 + index, encoding_type: 1, value: vec![7; 20] };
        store.group.properties = (0..count).map(property).collect();
        let bytes = store.to_bytes().unwrap();
        group.throughput(Throughput::Elements(count.into()));
        group.bench_function(BenchmarkId::new("read", count), |b| {
            b.iter(|| CertStore::from_bytes(&bytes).unwrap())
        });
        group.bench_function(BenchmarkId::new("write", count), |b| {
            b.iter(|| store.to_bytes().unwrap())
        });
        group.bench_function(BenchmarkId::new("check", count), |b| b.iter(|| store.check()));
    }
}

criterion_group!(benches, cert_store);
criterion_main!(benches);
