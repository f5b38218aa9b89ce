use crate::support::*;
use oshared_vbasig::{RevocationList, RevocationStatus::*, *};
use test_pki::asn1::{extension, sequence, tlv};
use test_pki::{Key, PKI, Profile};

const KEY_COMPROMISE: u8 = 1;
const SUPERSEDED: u8 = 4;

fn against(data: &SignedData, lists: &[Vec<u8>]) -> (TrustStatus, RevocationStatus) {
    let lists = lists.iter().map(|list| RevocationList::from_bytes(list).unwrap());
    let verdict = judge_with(&trusting(&[&PKI.root]).with_crls(lists), data);
    (verdict.trust.status, verdict.revocation.status)
}

#[test]
fn the_answer_says_how_much_was_checked() {
    let (upper, lower) =
        (PKI.root.crl(2099, &[], &[]), PKI.authority.crl(2099, &[(&PKI.stamper, 2024, 1)], &[]));
    assert_eq!(against(&sound(), &[]), (TrustStatus::Trusted, NotChecked));
    assert_eq!(
        against(&sound(), std::slice::from_ref(&lower)),
        (TrustStatus::Trusted, PartlyChecked)
    );
    assert_eq!(against(&sound(), &[lower, upper]), (TrustStatus::Trusted, NotRevoked));
    assert_eq!(against(&sound(), &[PKI.authority.crl(2025, &[], &[])]).1, NotChecked);
    let delta = extension("2.5.29.27", true, &[2, 1, 1]);
    assert_eq!(against(&sound(), &[PKI.authority.crl(2099, &[], &delta)]).1, NotChecked);
}

#[test]
fn a_shard_speaks_only_for_certificates_that_point_to_it() {
    let point = sequence(&[&tlv(0xA0, &[&tlv(0xA0, &[&tlv(0x86, &[b"urn:shard:1"])])])]);
    let list = [PKI.authority.crl(2099, &[], &extension("2.5.29.28", true, &point))];
    let pointing =
        publisher(|leaf| leaf.extensions.push(extension("2.5.29.31", false, &sequence(&[&point]))));
    assert_eq!(against(&signed_by(&[&pointing, &PKI.authority]), &list).1, PartlyChecked);
    assert_eq!(against(&sound(), &list).1, NotChecked);
}

#[test]
fn a_revoked_signer_or_issuer_is_rejected_even_by_an_old_list() {
    for list in [
        PKI.authority.crl(2099, &[(&PKI.publisher, 2024, SUPERSEDED)], &[]),
        PKI.authority.crl(2025, &[(&PKI.publisher, 2024, KEY_COMPROMISE)], &[]),
        PKI.root.crl(2099, &[(&PKI.authority, 2024, KEY_COMPROMISE)], &[]),
    ] {
        assert_eq!(against(&sound(), &[list]), (TrustStatus::Revoked, Revoked));
    }
}

#[test]
fn a_pinned_publisher_can_be_revoked() {
    let list = PKI.authority.crl(2099, &[(&PKI.publisher, 2024, KEY_COMPROMISE)], &[]);
    let verifier =
        trusting(&[&PKI.publisher]).with_crls(RevocationList::all_from_bytes(&list).unwrap());
    assert_eq!(judge_with(&verifier, &sound()).trust.status, TrustStatus::Revoked);
}

#[test]
fn an_earlier_stamp_survives_retirement_but_not_compromise() {
    let data = with_token(&PKI.publisher, &PKI.stamper, 2023);
    let revoking = |year, reason| [PKI.authority.crl(2099, &[(&PKI.publisher, year, reason)], &[])];
    assert_eq!(against(&data, &revoking(2024, SUPERSEDED)).0, TrustStatus::Trusted);
    assert_eq!(against(&data, &revoking(2022, SUPERSEDED)).0, TrustStatus::Revoked);
    assert_eq!(against(&data, &revoking(2024, KEY_COMPROMISE)).0, TrustStatus::Revoked);
    let stamper = PKI.root.crl(2099, &[(&PKI.stamper, 2024, KEY_COMPROMISE)], &[]);
    assert_eq!(against(&data, &[stamper]).0, TrustStatus::UntrustedTimestamp);
}

#[test]
fn a_forged_list_vouches_for_nothing() {
    let forger = Profile::authority("Test CA").self_signed(Key::p256(30));
    assert_eq!(against(&sound(), &[forger.crl(2099, &[], &[])]), (TrustStatus::BadCrl, NotChecked));
}
