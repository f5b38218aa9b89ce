//! Path building and the path rules.

use crate::support::*;
use oshared_vbasig::TrustStatus::{self, *};
use test_pki::asn1::{extension, name, sequence, tlv};
use test_pki::{Identity, Key, PKI, Profile, TIME_STAMPING};

fn trust(chain: &[&Identity], anchor: &Identity) -> TrustStatus {
    let verdict = judge_with(&trusting(&[anchor]), &signed_by(chain));
    assert!(verdict.has_integrity());
    assert_eq!(verdict.is_accepted(), verdict.trust.status == Trusted);
    verdict.trust.status
}

fn with_leaf(change: impl FnOnce(&mut Profile)) -> TrustStatus {
    trust(&[&publisher(change), &PKI.authority], &PKI.root)
}

fn authority(change: impl FnOnce(&mut Profile)) -> Identity {
    let mut profile = Profile::authority("Other CA");
    change(&mut profile);
    PKI.root.issue(profile, Key::p384(11))
}

fn leaf_of(issuer: &Identity) -> Identity {
    issuer.issue(Profile::publisher("Leaf"), Key::p256(12))
}

fn with_issuer(change: impl FnOnce(&mut Profile)) -> TrustStatus {
    let issuer = authority(change);
    trust(&[&leaf_of(&issuer), &issuer], &PKI.root)
}

#[test]
fn every_certificate_must_be_current() {
    assert_eq!(with_leaf(|leaf| leaf.years = 2020..2030), Expired);
    assert_eq!(with_leaf(|leaf| leaf.years = 2031..2040), NotYetValid);
    assert_eq!(with_issuer(|issuer| issuer.years = 2020..2030), Expired);
    let old_root =
        Profile { years: 2000..2010, ..Profile::authority("Old") }.self_signed(Key::p256(13));
    assert_eq!(trust(&[&leaf_of(&old_root)], &old_root), Expired);
}

#[test]
fn usages_must_allow_code_signing() {
    assert_eq!(with_leaf(|leaf| (leaf.purpose, leaf.key_usage) = (None, None)), Trusted);
    assert_eq!(with_leaf(|leaf| leaf.purpose = Some(TIME_STAMPING)), WrongUsage);
    assert_eq!(with_leaf(|leaf| leaf.purpose = Some("2.5.29.37.0")), WrongUsage);
    assert_eq!(with_leaf(|leaf| leaf.key_usage = Some(0x20)), WrongUsage);
    assert_eq!(with_issuer(|issuer| issuer.key_usage = Some(0x80)), WrongUsage);
    assert_eq!(with_issuer(|issuer| issuer.purpose = Some("1.3.6.1.5.5.7.3.1")), WrongUsage);
    assert_eq!(with_issuer(|issuer| issuer.purpose = Some("2.5.29.37.0")), Trusted);
}

#[test]
fn an_issuer_must_be_an_authority_even_if_it_is_an_anchor() {
    assert_eq!(with_issuer(|issuer| issuer.is_ca = Some(false)), NotCa);
    assert_eq!(with_issuer(|issuer| issuer.is_ca = None), NotCa);
    assert_eq!(trust(&[&leaf_of(&PKI.publisher)], &PKI.publisher), NotCa);
}

#[test]
fn only_given_anchors_count() {
    assert_eq!(judge_with(&trusting(&[]), &sound()).trust.reason, "no trust anchor was given");
    assert_eq!(trust(&[&PKI.publisher], &PKI.root), UntrustedRoot);
    assert_eq!(trust(&[&PKI.publisher], &PKI.authority), Trusted);
    assert_eq!(trust(&[&PKI.publisher], &PKI.publisher), Trusted);
    let own = Profile { is_ca: None, ..Profile::publisher("Own") }.self_signed(Key::p256(14));
    assert_eq!((trust(&[&own], &own), trust(&[&own], &PKI.root)), (Trusted, UntrustedRoot));
    assert_eq!(trust(&[&PKI.publisher, &PKI.authority, &PKI.root], &own), UntrustedRoot);
}

#[test]
fn look_alikes_of_a_root_an_issuer_or_a_publisher_are_not_trusted() {
    let root = Profile::authority("Test Root").self_signed(Key::p256(15));
    assert_eq!(trust(&[&leaf_of(&root), &root], &PKI.root), UntrustedRoot);
    let issuer = root.issue(Profile::authority("Test CA"), Key::p256(16));
    assert_eq!(trust(&[&leaf_of(&issuer), &PKI.authority], &PKI.root), UntrustedRoot);
    let twin = issuer.issue(Profile::publisher("Test Publisher"), Key::p256(17));
    assert_eq!(trust(&[&twin], &PKI.publisher), UntrustedRoot);
    // The right key under the root's name, but without the root's signature.
    let copy = root.issue(Profile::authority("Test Root"), PKI.root.key.clone());
    assert_eq!(trust(&[&leaf_of(&root), &root, &copy], &PKI.root), UntrustedRoot);
}

#[test]
fn a_failing_path_does_not_hide_a_sound_one() {
    let (expired, current) = (authority(|issuer| issuer.years = 2020..2021), authority(|_| {}));
    let mut data = signed_by(&[&leaf_of(&current), &expired, &current]);
    assert!(judge(&data).is_accepted());
    data.certificates.as_mut().unwrap().reverse();
    assert!(judge(&data).is_accepted());
}

#[test]
fn path_lengths_are_obeyed() {
    for (allowed, expected) in [(0, PathTooLong), (1, Trusted)] {
        let upper = authority(|issuer| issuer.path_length = Some(allowed));
        let lower = upper.issue(Profile::authority("Lower"), Key::p256(18));
        assert_eq!(trust(&[&leaf_of(&lower), &lower, &upper], &PKI.root), expected);
    }
}

#[test]
fn long_and_tangled_chains_stop_at_the_limits() {
    let mut long = vec![PKI.authority.clone()];
    for level in 0..10 {
        long.push(long[level].issue(Profile::authority(&level.to_string()), Key::p256(19)));
    }
    let key = Key::rsa(5, 1024);
    let tangle = (2001..2010).map(|start| {
        Profile { years: start..2099, ..Profile::authority("Loop") }.self_signed(key.clone())
    });
    for (chain, limit) in [(long, "12 certificates"), (tangle.collect(), "256 issuers")] {
        let leaf = leaf_of(chain.last().unwrap());
        let verdict = judge(&signed_by(&[&leaf].into_iter().chain(&chain).collect::<Vec<_>>()));
        assert!(verdict.trust.reason.contains(limit), "{:?}", verdict.trust);
    }
}

#[test]
fn extensions_that_cannot_be_obeyed_fail_the_chain() {
    let add = |id, critical| {
        move |profile: &mut Profile| profile.extensions.push(extension(id, critical, &[0x30, 0]))
    };
    assert_eq!(with_leaf(add("1.2.3.4", false)), Trusted);
    assert_eq!(with_leaf(add("1.2.3.4", true)), UnknownCriticalExtension);
    assert_eq!(with_issuer(add("1.2.3.4", true)), UnknownCriticalExtension);
    assert_eq!(with_issuer(add("2.5.29.36", false)), UnknownCriticalExtension);
    assert_eq!(with_leaf(add("2.5.29.19", true)), BadCertificate);
}

#[test]
fn name_constraints_are_obeyed() {
    const PERMITTED: u8 = 0xA0;
    const EXCLUDED: u8 = 0xA1;
    let directory = |organisation| tlv(0xA4, &[&name(organisation, "")]);
    let text = |tag, text: &str| tlv(tag, &[text.as_bytes()]);
    let alternatives =
        sequence(&[&text(0x81, "a@x.example"), &text(0x82, "www.x.example"), &text(0x86, "a:b")]);
    for (list, base, expected) in [
        (PERMITTED, directory("EXAMPLE"), Trusted),
        (PERMITTED, directory("Other"), NameConstraint),
        (EXCLUDED, directory("Example"), NameConstraint),
        (PERMITTED, text(0x81, "x.example"), Trusted),
        (PERMITTED, text(0x81, ".x.example"), NameConstraint),
        (PERMITTED, text(0x82, "x.example"), Trusted),
        (PERMITTED, text(0x82, "w.x.example"), NameConstraint),
        (EXCLUDED, text(0x86, "other"), NameConstraint),
    ] {
        let constraints = sequence(&[&tlv(list, &[&sequence(&[&base])])]);
        let issuer =
            authority(|issuer| issuer.extensions.push(extension("2.5.29.30", true, &constraints)));
        let extensions = vec![extension("2.5.29.17", false, &alternatives)];
        let leaf =
            issuer.issue(Profile { extensions, ..Profile::publisher("Leaf") }, Key::p256(12));
        assert_eq!(trust(&[&leaf, &issuer], &PKI.root), expected, "{base:x?}");
    }
}
