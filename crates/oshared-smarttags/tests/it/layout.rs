use crate::example::example;
use oshared_smarttags::*;
use test_support::{codes, hex};

/// One type with junk in the high half of its id, and a string of each form.
const STORE: &str = "01000000 0d000000 09000800 018075 01001604 0080
                     0c00 0001 00000000 02000000 0180c6 01007600";

#[test]
fn a_bag_matches_the_low_half_of_an_id() {
    let bytes = hex(&format!("{STORE} 0900 0100 0000 00000000 01000000"));
    let tags = SmartTags::from_bytes(&bytes).unwrap();
    let tag = tags.resolve().next().unwrap();
    assert_eq!(tag.factoid_type.unwrap().tag, "Ж".into());
    assert_eq!(tag.properties[0].0.unwrap().text(CodePage(1251)), "Ж");
    assert_eq!(codes(&tags.check()), ["smarttags.wide-id"]);
    assert_eq!(tags.to_bytes().unwrap(), bytes);
}

#[test]
fn a_cut_bag_loses_no_other() {
    let bytes = hex(&format!("{STORE} 0900 0000 0000 0900 ffff 0000 00"));
    let tags = SmartTags::from_bytes(&bytes).unwrap();
    assert_eq!(tags.bags.len(), 1);
    assert_eq!(tags.problems()[0].to_string(), "PropertyBag at offset 0x2e: the data ends early");
    assert_eq!(tags.to_bytes().unwrap(), bytes);
}

#[test]
fn errors_name_the_cause() {
    let read = |digits| SmartTags::from_bytes(&hex(digits)).unwrap_err().to_string();
    assert!(read("ffffffff").ends_with("the data ends early"));
    assert!(read("01000000 00000000 01000000 0080 0080 0080").contains("cbFactoid is smaller"));
    let mut tags = example();
    tags.store.strings[0] = "a".repeat(0x8000).as_str().into();
    assert!(tags.to_bytes().unwrap_err().to_string().contains("cch cannot hold a length of 32768"));
}

#[test]
fn each_rule_has_its_code() {
    let breaks = |code: &str, edit: fn(&mut SmartTags)| {
        let mut tags = example();
        edit(&mut tags);
        let read = SmartTags::from_bytes(&tags.to_bytes().unwrap()).unwrap();
        assert_eq!(codes(&read.check()), [code]);
    };
    breaks("smarttags.header-size", |tags| tags.store.header_size = 8);
    breaks("smarttags.version", |tags| tags.store.version = 1);
    breaks("smarttags.duplicate-id", |tags| tags.store.types.push(FactoidType::new(1, "", "")));
    breaks("smarttags.type-size", |tags| tags.store.types[0].trailing.push(0));
    breaks("smarttags.unknown-type", |tags| tags.bags[0].type_id = 3);
    breaks("smarttags.reserved", |tags| tags.bags[0].reserved = 1);
    breaks("smarttags.string-index", |tags| tags.bags[0].properties[0].value_index = 8);
    breaks("smarttags.damaged", |tags| tags.trailing.push(0));
}

#[test]
fn building_stores_equal_types_and_strings_once() {
    let tags = SmartTags::from_tags([("u", "t", [("k", "k")]), ("u", "t", [("k", "v")])]).unwrap();
    let expected = "01000000 0c000000 01000000 018075 018074 0080 0c00 0001 00000000 02000000
                    01806b 018076 0100 0100 0000 00000000 00000000 0100 0100 0000 00000000 01000000";
    assert_eq!(tags.to_bytes().unwrap(), hex(expected));
}

#[cfg(feature = "serde")]
#[test]
fn lengths_follow_an_edit_in_json() {
    let mut value = serde_json::to_value(example()).unwrap();
    value["store"]["types"][0]["tag"]["ansi"] = "x".into();
    let bytes = serde_json::from_value::<SmartTags>(value).unwrap().to_bytes().unwrap();
    assert_eq!((bytes[4], &bytes[0x38..0x3B]), (0x3F - 10, &b"\x01\x80x"[..]));
}
