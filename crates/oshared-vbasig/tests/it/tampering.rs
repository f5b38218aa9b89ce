//! Changes to a signature or its timestamp.

use crate::support::*;
use oshared_vbasig::*;
use test_pki::{Key, PKI, Profile};

#[track_caller]
fn is_invalid(reason: &str, change: impl FnOnce(&mut SignedData)) {
    let mut data = sound();
    change(&mut data);
    let verdict = judge(&data);
    assert_eq!(verdict.signature.status, SignatureStatus::Invalid);
    assert!(verdict.signature.reason.contains(reason), "{verdict:?}");
    assert!(!verdict.has_integrity() && !verdict.is_accepted());
}

#[test]
fn a_sound_signature_is_accepted_for_its_own_project_only() {
    let verdict = judge(&sound());
    assert!(verdict.is_accepted(), "{verdict:?}");
    assert_eq!(verdict.chain, certificates(&[&PKI.publisher, &PKI.authority, &PKI.root]));
    assert_eq!((verdict.timestamp.status, verdict.weaknesses), (TimestampStatus::Absent, vec![]));
    for (bytes, status) in
        [(Some(&b"other"[..]), ContentStatus::Modified), (None, ContentStatus::Unknown)]
    {
        let verdict = trusting(&[&PKI.root]).verify(&sound(), SignatureKind::V3, bytes);
        assert_eq!((verdict.content.status, verdict.has_integrity()), (status, false));
    }
}

#[test]
fn a_changed_signature_digest_or_attribute_is_invalid() {
    is_invalid("does not match", |data| flip_last(&mut data.signers[0].signature));
    is_invalid("changed after signing", |data| flip_last(&mut content(data).digest));
    is_invalid("does not match", |data| flip_last(attribute(data, "1.3.6.1.4.1.311.2.1.11")));
    is_invalid("another type", |data| flip_last(attribute(data, CONTENT_TYPE)));
    is_invalid("does not match", |data| {
        flip_last(&mut content(data).digest);
        let digest = DigestAlgorithm::Sha256.digest(&content(data).to_bytes().unwrap()[2..]);
        *attribute(data, MESSAGE_DIGEST) = test_pki::asn1::octets(&digest);
    });
}

#[test]
fn ambiguity_and_unknown_algorithms_are_invalid() {
    is_invalid("2 signers", |data| data.signers.push(data.signers[0].clone()));
    is_invalid("repeated", |data| attributes(data).extend_from_within(..));
    is_invalid("missing", |data| data.signers[0].signed_attributes = None);
    is_invalid("missing", |data| data.certificates = None);
    is_invalid("more than one digest", |data| {
        data.digest_algorithms.push(DigestAlgorithm::Md5.into())
    });
    is_invalid("unknown signature algorithm", |data| {
        data.signers[0].signature_algorithm.oid = "1.2.3.4".into()
    });
    is_invalid("does not go with", |data| {
        data.signers[0].signature_algorithm.oid = "1.2.840.10045.2.1".into()
    });
}

#[test]
fn a_timestamp_outlives_the_certificate_but_does_not_predate_it() {
    let short_lived = publisher(|profile| profile.years = 2022..2025);
    for (year, trust) in [
        (2023, TrustStatus::Trusted),
        (2021, TrustStatus::NotYetValid),
        (2026, TrustStatus::Expired),
    ] {
        for data in stamped(&short_lived, &PKI.stamper, year) {
            let verdict = judge(&data);
            assert_eq!(
                (verdict.timestamp.status, verdict.trust.status),
                (TimestampStatus::Valid, trust)
            );
            assert_eq!(verdict.stamp.unwrap().time.to_string(), format!("{year}-01-01T00:00:00Z"));
        }
    }
    let future = publisher(|profile| profile.years = 2040..2050);
    assert_eq!(
        judge(&with_token(&future, &PKI.stamper, 2041)).trust.status,
        TrustStatus::NotYetValid
    );
}

fn stamp(data: &mut SignedData) -> &mut Vec<Attribute> {
    data.signers[0].unsigned_attributes.as_mut().unwrap()
}

#[test]
fn a_changed_borrowed_or_doubled_timestamp_is_invalid() {
    let others = stamped(&publisher(|_| {}), &PKI.stamper, 2024);
    for (data, mut other) in stamped(&PKI.publisher, &PKI.stamper, 2024).into_iter().zip(others) {
        let [mut redated, mut resigned, mut borrowed, mut doubled] = [(); 4].map(|()| data.clone());
        let bytes = &mut stamp(&mut redated)[0].values[0];
        let year = bytes.windows(6).position(|window| window == b"240101").unwrap();
        bytes[year + 1] = b'3';
        flip_last(&mut stamp(&mut resigned)[0].values[0]);
        *stamp(&mut borrowed) = stamp(&mut other).clone();
        stamp(&mut doubled).extend_from_within(..);
        assert!(judge(&borrowed).timestamp.reason.contains("another signature"));
        for changed in [redated, resigned, borrowed, doubled] {
            let verdict = judge(&changed);
            assert_eq!(verdict.signature.status, SignatureStatus::Valid);
            assert_eq!(
                (verdict.timestamp.status, verdict.has_integrity()),
                (TimestampStatus::Invalid, false)
            );
        }
    }
}

#[test]
fn a_token_is_bound_to_its_certificate() {
    let mut data = with_token(&PKI.publisher, &PKI.stamper, 2024);
    let value = &mut stamp(&mut data)[0].values[0];
    let mut token = SignedData::from_bytes(value).unwrap();
    let renewed = Profile { years: 2021..2098, ..Profile::stamper("Test Time-Stamper") };
    token.certificates = Some(vec![PKI.root.issue(renewed, PKI.stamper.key.clone()).der]);
    *value = token.to_bytes().unwrap();
    assert!(judge(&data).timestamp.reason.contains("another certificate"));
}

#[test]
fn an_untrusted_stamper_proves_no_time() {
    let issue = |profile| PKI.root.issue(profile, Key::p256(20));
    let expired = publisher(|profile| profile.years = 2022..2025);
    for stamper in [
        Profile::stamper("Stranger").self_signed(Key::p256(20)),
        issue(Profile::publisher("Wrong usage")),
        issue(Profile { purpose: None, ..Profile::stamper("No usage") }),
        issue(Profile { years: 2020..2021, ..Profile::stamper("Expired") }),
    ] {
        for (signer, trust) in
            [(&expired, TrustStatus::Expired), (&PKI.publisher, TrustStatus::UntrustedTimestamp)]
        {
            for verdict in stamped(signer, &stamper, 2023).iter().map(judge) {
                assert_eq!(
                    (verdict.timestamp.status, verdict.trust.status),
                    (TimestampStatus::Untrusted, trust)
                );
                assert!(verdict.has_integrity() && !verdict.is_accepted());
            }
        }
    }
}

#[test]
fn no_flipped_byte_panics_or_changes_an_accepted_claim() {
    let data = with_token(&PKI.publisher, &PKI.stamper, 2024);
    let (bytes, original) = (data.to_bytes().unwrap(), judge(&data));
    let verifier = trusting(&[&PKI.root]);
    for at in (0..bytes.len()).step_by(13) {
        assert!(SignedData::from_bytes(&bytes[..at]).is_err());
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        let Ok(changed) = SignedData::from_bytes(&changed) else { continue };
        changed.check();
        let verdict = verifier.verify(&changed, SignatureKind::V3, Some(PROJECT));
        if verdict.is_accepted() {
            assert_eq!(verdict.chain, original.chain, "byte {at}");
            assert!(verdict.stamp.is_none() || verdict.stamp == original.stamp, "byte {at}");
        }
    }
}
