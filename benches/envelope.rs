//! An envelope with many recipients.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_envelope::{Envelope, Message, Recipient, RecipientKind};

fn sample(count: u64) -> Envelope {
    let to = |index| Recipient::new(RecipientKind::TO, "Reader", &format!("{index}@example.com"));
    let mut message = Message::new("Minutes");
    message.recipients = Some((0..count).map(to).collect::<Vec<_>>().into());
    Envelope::new(message)
}

fn envelope(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("envelope");
    for count in [1000, 10_000] {
        let value = sample(count);
        let bytes = value.to_bytes().unwrap();
        let id = |name| BenchmarkId::new(name, count);
        group.throughput(Throughput::Elements(count));
        group.bench_function(id("read"), |b| b.iter(|| Envelope::from_bytes(&bytes).unwrap()));
        group.bench_function(id("write"), |b| b.iter(|| value.to_bytes().unwrap()));
        group.bench_function(id("check"), |b| b.iter(|| value.check()));
    }
    group.finish();
}

criterion_group!(benches, envelope);
criterion_main!(benches);
