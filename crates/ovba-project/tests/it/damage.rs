//! A project that cannot be read in full, or in one way only, has no signed content.

use crate::compression::bomb;
use crate::sample::{self, project_after, record, records, storage_with};
use oshared_primitives::limits::{STORAGE_DEPTH, VBA_EXPANSION};
use ovba_project::{Directory, ErrorKind, Project, Record, RecordId, Storage, compress};
use proptest::prelude::*;
use test_support::{codes, hex, utf16};

#[track_caller]
fn expect_refusal(project: &Project, code: &str, cause: &str) {
    let error = project.signed_content().unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
    assert_eq!(project.check()[0].code, code);
}

/// The sample, with the first record of `id` replaced by `bytes`.
fn replacing(id: u8, bytes: Vec<u8>) -> Project {
    let mut records = records();
    *records.iter_mut().find(|record| record[0] == id).unwrap() = bytes;
    Project::from_storage(storage_with(&records)).unwrap()
}

fn vba(root: &mut Storage) -> &mut Storage {
    root.storage_mut("VBA").unwrap()
}

#[test]
fn a_damaged_directory_is_still_listed() {
    for (id, bytes, cause) in [
        (0x10, vec![], "the terminator is missing"),
        (0x10, hex("0400 ffffffff 00"), "length says 4294967295 bytes, 1 remain"),
        (0x4A, record(0x77, b"x"), "0x0077 is of an unknown kind"),
        (0x01, hex("0100 09000000 01000000"), "the size of record 0x0001"),
        (0x0D, record(0x0D, b"\x01\0\0\0ab\0\0\0\0\0\0"), "the size of record 0x000d"),
        (0x25, record(0x0C, b"X=2"), "0x000c is out of place"),
        (0x05, record(0x04, b"Q"), "0x0004 occurs twice"),
        (0x04, vec![], "0x0004 is missing"),
        (0x0F, record(0x0F, &[1, 0]), "says 1 modules, and 2 are listed"),
        (0x25, record(0x31, &[0; 4]), "module 1: record 0x0031 occurs twice"),
        (0x31, vec![], "module 1: record 0x0031 is missing"),
        (0x25, record(0x22, b""), "exactly one type record"),
    ] {
        let project = replacing(id, bytes);
        expect_refusal(&project, "ovba.damaged-directory", cause);
        assert_eq!(project.directory().modules().len(), 2, "{cause}");
    }
}

#[test]
fn an_unreadable_directory_is_an_error() {
    let error = Project::from_storage(Storage::new()).unwrap_err();
    assert_eq!(error.to_string(), "VBA project: the stream VBA/dir is missing");
    assert_eq!(Directory::from_stream(&[1]).unwrap_err().kind, ErrorKind::Truncated);
    assert_eq!(Directory::from_stream(b"x").unwrap_err().structure, "dir stream");
}

#[test]
fn a_record_of_the_wrong_length_is_not_written() {
    let error = Directory::new(vec![Record::new(RecordId::CODE_PAGE, [1])]).to_bytes().unwrap_err();
    assert_eq!(error.to_string(), "dir stream: record 0x0003 holds 2 bytes, not 1");
}

#[test]
fn unreadable_modules() {
    let code = "ovba.unreadable-module";
    expect_refusal(&project_after(|root| drop(vba(root).remove("F"))), code, "\"F\" is missing");
    let cut = compress(sample::FORM)[..20].to_vec();
    expect_refusal(&project_after(|root| drop(vba(root).insert("F", cut))), code, "is damaged");
    expect_refusal(&replacing(0x31, record(0x31, &[0, 9, 0, 0])), code, "no source at");
    expect_refusal(&replacing(0x1A, record(0x1A, b"F")), code, "both as \"Main\" and as \"F\"");
}

#[test]
fn unreadable_forms() {
    let code = "ovba.unreadable-forms";
    expect_refusal(&project_after(|root| drop(root.remove("F"))), code, "form \"F\" is missing");
    expect_refusal(&project_after(|root| drop(root.remove("PROJECT"))), code, "PROJECT is missing");
    let junk = project_after(|root| drop(root.insert("PROJECT", b"ID=1\r\njunk".to_vec())));
    expect_refusal(&junk, code, "line 2 is not key=value");
    expect_refusal(
        &replacing(0x47, record(0x47, &utf16("f"))),
        "ovba.duplicate-module",
        "two modules",
    );
}

#[test]
fn oddities_that_lose_nothing_are_warnings() {
    let trailing = replacing(0x10, [record(0x10, b""), b"junk".to_vec()].concat());
    assert_eq!(codes(&trailing.check()), ["ovba.trailing-data"]);
    assert_eq!(codes(&replacing(0x03, record(0x03, &[7, 0])).check()), ["ovba.unknown-code-page"]);
    assert_eq!(replacing(0x03, record(0x03, &[0, 0])).check(), []);
}

#[test]
fn the_limit_is_for_all_modules_together() {
    let half = bomb(VBA_EXPANSION.max / 4096 / 2 + 1);
    let project = project_after(|root| {
        vba(root).insert("Main", [b"PPP".to_vec(), half.clone()].concat());
        vba(root).insert("F", half);
    });
    assert_eq!(project.signed_content().unwrap_err().kind, ErrorKind::Limit(VBA_EXPANSION));
}

#[test]
fn forms_are_under_the_limits() {
    let repeated = project_after(|root| {
        root.insert("PROJECT", b"BaseClass=F\r\n".repeat(65));
        root.insert("F", Storage::from_iter([("o", vec![0; 1 << 20])]));
    });
    assert_eq!(repeated.signed_content().unwrap_err().kind, ErrorKind::Limit(VBA_EXPANSION));
    let deep =
        (0..STORAGE_DEPTH.max).fold(Storage::new(), |inner, _| Storage::from_iter([("i", inner)]));
    let nested = project_after(|root| drop(root.insert("F", deep)));
    assert_eq!(nested.signed_content().unwrap_err().kind, ErrorKind::Limit(STORAGE_DEPTH));
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn a_changed_directory_is_written_back_as_it_was(at: prop::sample::Index, byte: u8) {
        let mut bytes = records().concat();
        *at.get_mut(&mut bytes[6..]) = byte;
        let project = Project::from_storage(storage_with(&[bytes.clone()])).unwrap();
        prop_assert_eq!(project.directory().to_bytes().unwrap(), bytes);
        prop_assert!(project.directory().problems().is_empty() || project.signed_content().is_err());
    }

    #[test]
    fn a_directory_cut_short_is_never_signed_content(at: prop::sample::Index) {
        let bytes = records().concat();
        let project = Project::from_storage(storage_with(&[bytes[..at.index(bytes.len())].to_vec()]));
        prop_assert!(project.and_then(|project| project.signed_content()).is_err());
    }
}
