//! The typed properties of MS-OSHARED 2.3.3.

use crate::bytes::*;
use oleps_props::*;
use test_support::{hex, utf16};

fn sheets() -> Vec<HeadingPair<'static>> {
    vec![HeadingPair { heading: "Tabs", parts: vec!["A", "Bc"] }]
}

#[test]
fn eight_bit_parts_and_headings_are_packed() {
    let parts = hex("1e100000 02000000 02000000 4100 03000000 426300 000000");
    let headings = hex("0c100000 02000000 1e000000 05000000 5461627300 03000000 02000000 000000");
    let bytes = stream(DOCUMENT, &[page(1252), (13, parts), (12, headings)]);
    assert_eq!((last_set(&bytes).heading_pairs(), findings(&bytes)), (Some(sheets()), vec![]));

    let mut built = PropertySetStream::new();
    built.set_or_insert(SetKind::DocumentSummary).unwrap().set_heading_pairs(&sheets()).unwrap();
    assert_eq!(built.to_bytes().unwrap(), bytes);
}

#[test]
fn padded_parts_and_headings_are_read_too() {
    let parts = hex("1e100000 02000000 02000000 41000000 03000000 42630000");
    let headings = [hex("0c100000 02000000"), lpstr(b"Tabs\0"), i4(2)].concat();
    let bytes = stream(DOCUMENT, &[page(1252), (13, parts), (12, headings)]);
    assert_eq!(last_set(&bytes).heading_pairs(), Some(sheets()));
    assert_eq!(findings(&bytes), ["props.string-packing"]);
}

#[test]
fn utf_16_parts_and_headings_are_padded() {
    let parts = [hex("1f100000 02000000"), lpwstr("A")[4..].into(), lpwstr("Bc")[4..].into()];
    let headings = [hex("0c100000 02000000"), lpwstr("Tabs"), i4(2)];
    let bytes = stream(DOCUMENT, &[page(1200), (13, parts.concat()), (12, headings.concat())]);
    assert_eq!((last_set(&bytes).heading_pairs(), findings(&bytes)), (Some(sheets()), vec![]));
}

#[test]
fn links_and_the_locale_are_not_entries() {
    let locale = (0x8000_0000, hex("13000000 09040000"));
    let link = (0x0100_0002, lpstr(b"Cell\0"));
    let dictionary = names(&[(2, b"A\0"), (3, b"B\0")]);
    let set = last_set(&custom(&[dictionary, page(1252), locale, (2, i4(2)), link, (3, i4(3))]));
    assert_eq!(listing(&set), ["A=2", "B=3"]);
    assert_eq!(set.entries().map(|entry| entry.link).collect::<Vec<_>>(), [Some("Cell"), None]);
    assert_eq!(set.locale(), Some(1033));
}

#[test]
fn times_may_be_unset_early_or_absurd() {
    let time = |ticks: u64| [word(0x40), ticks.to_le_bytes().to_vec()].concat();
    let absurd = (10, time(17_941_517_481_709_551_616));
    let bytes = stream(SUMMARY, &[page(1252), absurd, (11, time(0)), (12, time(864_000_000_000))]);
    let set = last_set(&bytes);
    assert_eq!(set.edit_time().unwrap().as_millis(), 1_794_151_748_170_955);
    assert!(set.get(11).and_then(Value::as_file_time).unwrap().is_unset());
    assert_eq!(set.get(12).unwrap().to_string(), "1601-01-02T00:00:00Z");
    assert_eq!(findings(&bytes), ["props.standard-value"]);
}

#[test]
fn flags_the_version_and_the_signature_are_typed() {
    let flags = Security::PASSWORD_PROTECTED | Security::LOCKED_FOR_ANNOTATIONS;
    assert_eq!(last_set(&stream(SUMMARY, &[(19, i4(9))])).security(), Some(flags));
    let set =
        last_set(&stream(DOCUMENT, &[(19, i4(9)), (23, i4(0x000B_1908)), (24, blob(b"sig"))]));
    assert_eq!((set.security(), set.application_version()), (None, Some((11, 6408))));
    assert_eq!(set.vba_signature(), Some(&b"sig"[..]));
}

#[test]
fn thumbnails_become_files() {
    let bitmap = "28000000 01000000 01000000 0100 0100".to_owned() + &"00".repeat(36);
    let emf = "00".repeat(40) + "20454d46";
    for (stored, format, file, codes) in [
        ("ffffffff 03000000 0800 0100 0100 0000 abcd".into(), "wmf", "abcd".into(), vec![]),
        (format!("ffffffff 0e000000 {emf}"), "emf", emf.clone(), vec![]),
        ("ffffffff 33030000 ffd8".into(), "jpg", "ffd8".into(), vec![]),
        ("feffffff 50494354 abcd".into(), "pict", "00".repeat(512) + "abcd", vec![]),
        (
            format!("ffffffff 08000000 {bitmap}"),
            "bmp",
            format!("424d 42000000 00000000 3e000000 {bitmap}"),
            vec!["props.thumbnail-format"],
        ),
    ] {
        let value = padded([word(0x47), counted(&hex(&stored))].concat());
        let bytes = stream(SUMMARY, &[page(1252), (17, value)]);
        let set = last_set(&bytes);
        let thumbnail = set.thumbnail().unwrap();
        assert_eq!(thumbnail.format().unwrap().extension(), format);
        assert_eq!((thumbnail.to_file(), findings(&bytes)), (Some(hex(&file)), codes));
        let rebuilt = Thumbnail::new(thumbnail.format().unwrap(), thumbnail.data);
        assert_eq!(set.get(17), Some(&Value::Cf(rebuilt.to_clipboard_data())));
    }
}

/// The fourth link of MS-OSHARED 3.2.3.3, with the junk that pads its empty string.
pub fn link_blob() -> Vec<u8> {
    let numbers = [0x0041_004A, 3, 0, 5].map(i4).concat();
    [word(6), numbers, hex("1f000000 01000000 0000 7932"), lpwstr("_Verification_Steps")].concat()
}

#[test]
fn hyperlinks_are_typed_and_keep_their_padding() {
    let dictionary = names(&[(2, b"_PID_HLINKS\0")]);
    let set = last_set(&custom(&[dictionary, page(1252), (2, blob(&link_blob()))]));
    let links = set.hyperlinks().unwrap().unwrap();
    let link = &links.links[0];
    assert_eq!((link.target(), link.location()), (String::new(), "_Verification_Steps".into()));
    assert_eq!((link.app, link.shape_id, link.info), (3, 0, 5));
    assert_eq!((links.to_bytes().unwrap(), links.check()), (link_blob(), vec![]));

    let mut built = Hyperlink::new("", "_Verification_Steps");
    (built.app, built.info) = (3, 5);
    let mut set = PropertySet::new(CUSTOM, CodePage(1252));
    set.set_hyperlinks(&Hyperlinks::new(vec![built])).unwrap();
    assert_eq!(set.named("_PID_HLINKS"), Some(&Value::Blob(patched(link_blob(), 46, &[0, 0]))));
}

#[test]
fn each_writers_hash_is_accepted() {
    let with_hash =
        |hash: u32| Hyperlinks::from_bytes(&patched(link_blob(), 8, &hash.to_le_bytes()));
    for hash in [0x0041_0039, 0x0039_0041, 7] {
        assert_eq!(with_hash(hash).unwrap().check(), []);
    }
    assert_eq!(test_support::codes(&with_hash(8).unwrap().check()), ["props.hyperlink-hash"]);
}

#[test]
fn the_link_base_is_a_utf_16_blob_in_the_custom_set() {
    let mut set = PropertySet::new(CUSTOM, CodePage(1252));
    set.set_link_base("http://ж/").unwrap();
    assert_eq!(set.named("_PID_LINKBASE"), Some(&Value::Blob(utf16("http://ж/\0"))));
    set.set_named("_PID_GUID", Value::Blob(utf16("{1}\0"))).unwrap();
    assert_eq!(set.document_guid().as_deref(), Some("{1}"));
    assert!(PropertySet::new(SUMMARY, CodePage(1252)).set_link_base("x").is_err());
}

#[test]
fn long_reserved_values_are_cut_into_segments() {
    let mut set = PropertySet::new(CUSTOM, CodePage(1252));
    let lengths = |set: &PropertySet| -> Vec<String> {
        set.entries()
            .map(|e| format!("{} {}", e.name.unwrap(), e.value.to_string().len()))
            .collect()
    };
    let long = "abc".repeat(100);
    set.set_segmented_text("_EmailStoreID", &long).unwrap();
    assert_eq!(lengths(&set), ["_EmailStoreID0 255", "_EmailStoreID1 45"]);
    assert_eq!(set.segmented_text("_EmailStoreID").as_ref(), Some(&long));
    set.set_segmented_text("_EmailStoreID", "x").unwrap();
    set.set_segmented_text("_SharedFileIndex", &long).unwrap();
    assert_eq!(lengths(&set), ["_EmailStoreID 1", "_SharedFileIndex 255", "_SharedFileIndex1 45"]);
    assert_eq!(ReservedName::find("_emailstoreid10").unwrap().name, "_EmailStoreID");
    assert_eq!(ReservedName::find("Presentation2"), None);
}

#[test]
fn the_live_copy_index_is_three_times_the_high_half_plus_the_low() {
    assert_eq!(live_copy_index(FileTime(0x0000_0002_FFFF_FFFF)), 5);
}

#[test]
fn standard_properties_are_found_by_name_and_by_id() {
    for &property in StandardProperty::ALL {
        assert_eq!(StandardProperty::from_name(property.name()), Some(property));
        assert_eq!(StandardProperty::from_id(property.set_kind(), property.id()), Some(property));
    }
}
