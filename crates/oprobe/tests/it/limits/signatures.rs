//! Limits on certificates and their chains.

use super::*;
use crate::verify::macro_files::folder_for;
use office_files::limits;
use test_pki::asn1::extension;
use test_pki::{Identity, Key, PKI, Profile};

/// Signs `in.xlsm` as a publisher under the last of `issuers`, and carries them all.
fn sign(issuers: &[Identity]) -> (Folder, Run) {
    let publisher = issuers.last().unwrap().issue(Profile::publisher("Leaf"), Key::p256(12));
    let folder = folder_for(&publisher);
    folder.write(
        "chain.pem",
        issuers.iter().chain([&publisher]).map(Identity::pem).collect::<String>(),
    );
    let sign = ["sign", "in.xlsm", "--cert", "chain.pem", "--key", "key.pem", "--in-place"];
    let run = Run::of(command(&folder, CAP).args(sign));
    (folder, run)
}

fn verify(issuers: &[Identity]) -> Run {
    let (folder, signing) = sign(issuers);
    signing.exits(0);
    Run::of(command(&folder, CAP).args(["verify", "in.xlsm", "--json", "--trust", "root.pem"]))
        .exits(1)
}

fn chain(length: usize) -> Vec<Identity> {
    let mut chain = vec![PKI.authority.clone()];
    for level in 1..length {
        chain.push(chain[level - 1].issue(Profile::authority(&level.to_string()), Key::p256(19)));
    }
    chain
}

#[test]
fn certificate_size() {
    let mut profile = Profile::authority("Large");
    profile.extensions.push(extension("1.2.3.4", false, &vec![0; limits::CERTIFICATE_SIZE.max]));
    let (_, run) = sign(&[PKI.root.issue(profile, Key::p256(19))]);
    assert_names(limits::CERTIFICATE_SIZE, &run.exits(1));
}

#[test]
fn certificates_in_a_signature() {
    assert_names(limits::CERTIFICATES, &sign(&chain(limits::CERTIFICATES.max)).1.exits(1));
}

#[test]
fn chain_length() {
    assert_names(limits::CHAIN_LENGTH, &verify(&chain(limits::CHAIN_LENGTH.max)));
}

#[test]
fn issuers_that_all_sign_one_another() {
    let key = Key::rsa(5, 1024);
    let issuer = |start| {
        Profile { years: start..2099, ..Profile::authority("Loop") }.self_signed(key.clone())
    };
    assert_names(limits::CHAIN_CANDIDATES, &verify(&(2001..2010).map(issuer).collect::<Vec<_>>()));
}
