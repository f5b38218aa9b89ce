//! VBA signatures: by the number of certificates carried, and by the size of the project.
#![allow(missing_docs, clippy::unwrap_used)]

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use oshared_vbasig::{
    Certificate, FileTime, PrivateKey, SignatureInfo, SignatureKind, Signer, Verifier,
};
use test_pki::{Identity, Key, PKI, Profile};

fn certificate(identity: &Identity) -> Certificate {
    Certificate::from_bytes(&identity.der).unwrap()
}

fn signer(certificates: u64) -> Signer {
    let further = (2..certificates)
        .map(|n| PKI.root.issue(Profile::authority(&format!("CA {n}")), Key::p256(n)));
    let all = [PKI.publisher.clone(), PKI.authority.clone()].into_iter().chain(further);
    let key = PrivateKey::from_bytes(&PKI.publisher.key.der()).unwrap();
    Signer::new(all.map(|identity| certificate(&identity)).collect(), key).unwrap()
}

fn structure(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("vba_signature");
    for count in [6, 60] {
        let info = signer(count).sign(SignatureKind::V3, b"project").unwrap();
        let bytes = info.to_bytes().unwrap();
        group.throughput(Throughput::Elements(count));
        group.bench_function(BenchmarkId::new("read", count), |b| {
            b.iter(|| SignatureInfo::from_bytes(&bytes).unwrap())
        });
        group.bench_function(BenchmarkId::new("write", count), |b| {
            b.iter(|| info.to_bytes().unwrap())
        });
        group.bench_function(BenchmarkId::new("check", count), |b| b.iter(|| info.check()));
    }
}

fn cryptography(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("vba_signature");
    let signer = signer(2);
    let in_2030 = FileTime::from_unix_seconds(1_900_000_000).unwrap();
    let verifier = Verifier::new(in_2030).with_anchors([certificate(&PKI.root)]);
    for size in [100_000, 1_000_000] {
        let project = vec![b'x'; size];
        let sign = || signer.sign(SignatureKind::V3, &project).unwrap();
        let info = sign();
        let verify =
            || verifier.verify(info.signed_data().unwrap(), SignatureKind::V3, Some(&project));
        assert!(verify().is_accepted());
        group.throughput(Throughput::Bytes(size as u64));
        group.bench_function(BenchmarkId::new("sign", size), |b| b.iter(sign));
        group.bench_function(BenchmarkId::new("verify", size), |b| b.iter(verify));
    }
}

criterion_group!(benches, structure, cryptography);
criterion_main!(benches);
