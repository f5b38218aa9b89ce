//! Smart tags in hosts whose records are laid out here.

use office_files::smart_tags::LocatedSmartTags;
use office_files::{Found, OfficeFile};
use sample_files::Compound;
use sample_files::records::{atom, container, excel};
use test_support::{hex, utf16};

/// The type `u`, `t` with id 1, and the strings `k` and `v`.
const STORE: &str =
    "01000000 0c000000 01000000 018075 018074 0080 0c00 0001 00000000 02000000 01806b 018076";
const BAG: &str = "0100 0100 0000 00000000 01000000";

fn find(file: &Compound) -> Found<LocatedSmartTags> {
    OfficeFile::from_bytes(file.to_bytes()).unwrap().smart_tags()
}

fn assert_one_tag(found: &Found<LocatedSmartTags>) {
    let store = &found.items[0];
    assert_eq!(store.bytes, hex(&format!("{STORE} {BAG}")));
    assert_eq!(store.tags[0].tag.as_deref(), Some("t"));
    assert_eq!(store.tags[0].properties, [(Some("k".into()), Some("v".into()))]);
}

#[test]
fn word_keeps_them_in_its_table_stream() {
    assert_one_tag(&find(&Compound::word(&[(118, &hex(&format!("{STORE} {BAG}")))])));
    assert_eq!(find(&Compound::word(&[])), Found::default());
    assert_eq!(find(&Compound::word(&[(118, &[9])])).problems[0].code, "smarttags.unreadable");
    let cut = find(&Compound::word(&[(118, &hex(&format!("{STORE} 01")))]));
    assert_eq!((cut.items.len(), cut.problems[0].code), (1, "smarttags.damaged"));
}

#[test]
fn powerpoint_keeps_them_after_a_count() {
    let store = container(0x36B3, 0, &hex(&format!("01000000 {STORE} {BAG}")));
    let tag = [atom(0x0FBA, 0, &utf16("___PPT11")), atom(0x138B, 0, &store)].concat();
    let info = container(0x07D0, 0, &container(0x1388, 0, &container(0x138A, 0, &tag)));
    assert_one_tag(&find(&Compound::powerpoint(&info, &[])));
}

#[test]
fn excel_keeps_each_bag_with_its_cell() {
    let record = |kind: u16, body: &str| {
        excel(kind, &[&kind.to_le_bytes()[..], &[0; 10], &hex(&format!("0400 {body}"))].concat())
    };
    let (start, rest) = STORE.split_at(17);
    let globals = [
        record(0x0867, &format!("01 ffffffff {start}")),
        excel(0x0812, &hex(&format!("12080000 {rest}"))),
    ];
    let feature = |bag| {
        record(
            0x0868,
            &format!("0000000000 0100 00000000 0000 0200020001000100 00000000 01 01 {bag}"),
        )
    };
    let sheet = [record(0x0867, "01 ffffffff"), feature("0100"), feature(BAG)].concat();
    let found = find(&Compound::excel(&globals.concat(), &[("Data", &sheet)]));
    assert_one_tag(&found);
    let tag = &found.items[0].tags[0];
    assert_eq!(
        (tag.sheet.as_deref(), tag.cell.as_deref(), tag.is_deleted),
        (Some("Data"), Some("B3"), true)
    );
    assert!(found.problems[0].message.starts_with("smart tags on Data: PropertyBag"));
}

#[test]
fn resolved_text_is_held_to_the_limit() {
    let store = format!("00000000 0c00 0001 00000000 01000000 ffff {}", "61".repeat(0x7FFF));
    let bags = format!("0000 ffff 0000 {}", "00".repeat(8 * 0xFFFF));
    let found = find(&Compound::word(&[(118, &hex(&(store + &bags)))]));
    assert_eq!((found.items[0].value.bags.len(), found.problems[0].code), (1, "file.limit"));
}
