//! One breach for each finding code.

use crate::support::*;
use oshared_vbasig::*;
use test_pki::{PKI, asn1};
use test_support::{codes, hex};

#[track_caller]
fn finds(code: &str, change: impl FnOnce(&mut SignedData)) {
    let mut data = sound();
    change(&mut data);
    let found = codes(&data.check());
    assert!(found.contains(&code), "{code} is not in {found:?}");
}

#[test]
fn sound_signatures_have_no_findings() {
    assert_eq!(SignatureBlob::new(sound_info()).unwrap().check(), []);
    assert_eq!(
        countersigned(signed_as(SignatureKind::Legacy, &[&PKI.publisher]), &PKI.stamper, 2024)
            .check(),
        []
    );
}

#[test]
fn signed_data_constraints() {
    finds("vbasig.digest-algorithm-count", |data| data.digest_algorithms.clear());
    finds("vbasig.digest-algorithm-mismatch", |data| {
        data.digest_algorithms[0] = DigestAlgorithm::Sha1.into()
    });
    finds("vbasig.crls-present", |data| data.crls = Some(vec![]));
    finds("vbasig.bad-certificate", |data| data.certificates = Some(vec![hex("3000")]));
    finds("vbasig.missing-certificate", |data| data.certificates = None);
    finds("vbasig.signer-count", |data| data.signers.push(data.signers[0].clone()));
    finds("vbasig.content-type", |data| {
        data.content = Content::Other { content_type: "1.2.3.4".into(), content: None }
    });
    finds("vbasig.unknown-algorithm", |data| {
        let unknown = AlgorithmIdentifier::new("1.2.3.4");
        data.digest_algorithms[0] = unknown.clone();
        data.signers[0].digest_algorithm = unknown.clone();
        content(data).digest_algorithm = unknown;
    });
}

#[test]
fn content_constraints() {
    finds("vbasig.data-type", |data| content(data).data_type = "1.2.3.4".into());
    finds("vbasig.algorithm-parameters", |data| content(data).digest_algorithm.parameters = None);
    finds("vbasig.format-descriptor", |data| flip_last(content(data).value.as_mut().unwrap()));
    finds("vbasig.signature-data", |data| content(data).digest.truncate(30));
    finds("vbasig.digest-algorithm-mismatch", |data| content(data).digest[24] = b'1');
    finds("vbasig.digest-size", |data| content(data).digest[8] = 31);
}

#[test]
fn attribute_constraints() {
    finds("vbasig.message-digest", |data| flip_last(&mut content(data).digest));
    finds("vbasig.message-digest", |data| {
        attributes(data).retain(|found| found.oid != MESSAGE_DIGEST)
    });
    finds("vbasig.content-type-attribute", |data| flip_last(attribute(data, CONTENT_TYPE)));
    finds("vbasig.statement-type", |data| flip_last(attribute(data, "1.3.6.1.4.1.311.2.1.11")));
    finds("vbasig.opus-info", |data| *attribute(data, "1.3.6.1.4.1.311.2.1.12") = hex("0500"));
    let unsigned = |oid| Some(vec![Attribute::new(oid, hex("0500"))]);
    finds("vbasig.unsigned-attribute", |data| {
        data.signers[0].unsigned_attributes = unsigned("1.2.3.4")
    });
    finds("vbasig.bad-timestamp", |data| {
        data.signers[0].unsigned_attributes = unsigned(COUNTERSIGNATURE)
    });
    finds("vbasig.timestamp-content-type", |data| {
        *data = countersigned(data.clone(), &PKI.stamper, 2024);
        let stamp = &mut data.signers[0].unsigned_attributes.as_mut().unwrap()[0].values[0];
        let named = asn1::oid("1.2.840.113549.1.7.1");
        let at = stamp.windows(named.len()).position(|window| window == named).unwrap();
        flip_last(&mut stamp[at..at + named.len()]);
    });
}

#[test]
fn wrapper_constraints() {
    let flagged = SignatureInfo { timestamp_flag: 1, ..sound_info() };
    assert_eq!(codes(&WordSignatureBlob::new(flagged).check()), ["vbasig.reserved-field"]);
    let other = SignatureInfo::new(sound(), CertStore::new(&certificate(&PKI.root)));
    assert_eq!(codes(&OutlookSignature::new(other).check()), ["vbasig.store-mismatch"]);
    let mut blob = SignatureBlob::new(sound_info()).unwrap();
    blob.info.trailing.push(0);
    assert_eq!(codes(&blob.check()), ["vbasig.blob-padding"]);
}

#[test]
fn store_constraints() {
    let mut store = CertStore::new(&certificate(&PKI.root));
    store.version = 1;
    store.end.marker[0] = 1;
    store.group.properties.push(PropertyEntry { id: 0x1_0000, encoding_type: 2, value: vec![] });
    store.group.entry.certificate.pop();
    let expected = [
        "vbasig.store-version",
        "vbasig.store-end-marker",
        "vbasig.store-encoding",
        "vbasig.store-property-id",
        "vbasig.store-certificate",
    ];
    assert_eq!(codes(&store.check()), expected);
    let findings = DocCertStore { groups: vec![store.group], ..DocCertStore::default() }.check();
    assert_eq!(codes(&findings), expected[2..]);
    assert_eq!(findings[0].location, "certificateList[0]");
}
