//! The ways in which real streams and sets are laid out against the specification.

use crate::bytes::*;
use oleps_props::{ErrorKind, Guid, PropertySetStream, SetKind, Severity, StandardProperty, Value};
use test_support::hex;

fn titled() -> Vec<u8> {
    stream(SUMMARY, &[page(1252), (2, lpstr(b"Plan\0")), (14, i4(3))])
}

#[track_caller]
fn assert_titled(bytes: &[u8], codes: &[&str]) {
    assert_eq!(listing(&last_set(bytes)), ["title=Plan", "page_count=3"]);
    assert_eq!(findings(bytes), codes);
    assert_eq!(read(bytes).problems(), []);
}

#[test]
fn what_is_no_property_stream_is_refused_with_the_cause() {
    let refusal = |bytes: &[u8]| PropertySetStream::from_bytes(bytes).unwrap_err();
    assert_eq!(refusal(&[]).kind, ErrorKind::Truncated);
    assert_eq!(refusal(&titled()[..20]).kind, ErrorKind::Truncated);
    let message = "PropertySetStream: it does not open with the byte order mark FE FF";
    assert_eq!(refusal(&[0; 4096]).to_string(), message);
}

#[test]
fn a_stream_may_have_no_sets() {
    assert_eq!(read(&stream_of(&[])).sets(), []);
    assert_eq!(findings(&stream_of(&[])), ["props.set-count"]);
}

#[test]
fn zeros_may_fill_the_stream_out() {
    let mut bytes = titled();
    bytes.resize(4096, 0);
    assert_titled(&bytes, &[]);
    assert_titled(&patched(bytes, 2000, b"old"), &["props.slack"]);
}

#[test]
fn a_stream_may_pass_256_kib() {
    let bytes = stream(PRIVATE, &[page(1252), (2, blob(&vec![7; 440_000]))]);
    assert_eq!(listing(&last_set(&bytes)), ["2=440000 bytes"]);
    assert_eq!(findings(&bytes), ["props.stream-size"]);
}

#[test]
fn a_big_endian_fmtid_is_still_the_summary() {
    let bytes = patched(titled(), 28, &hex("f29f85e0 4ff9 1068"));
    assert_titled(&bytes, &["props.swapped-fmtid"]);
}

#[test]
fn the_custom_set_is_known_by_its_fmtid_not_its_place() {
    let bytes = stream(CUSTOM, &[names(&[(2, b"A\0")]), page(1252), (2, i4(1))]);
    let stream = read(&bytes);
    assert_eq!(stream.set(SetKind::Custom).unwrap().named("a"), Some(&Value::I4(1)));
    assert_eq!(stream.standard(StandardProperty::Category), None);
    assert_eq!(findings(&bytes), ["props.set-order"]);
}

#[test]
fn an_empty_set_may_come_before_the_custom_set() {
    let custom = set(&[names(&[(2, b"A\0")]), page(1252), (2, i4(1))]);
    let bytes = stream_of(&[(DOCUMENT, set(&[])), (CUSTOM, custom)]);
    assert_eq!(listing(&last_set(&bytes)), ["A=1"]);
    assert_eq!(findings(&bytes), ["props.missing-code-page"]);
}

#[test]
fn the_size_may_pass_the_end_of_the_stream() {
    assert_titled(&patched(titled(), SET, &word(titled().len() - SET + 4)), &["props.set-size"]);
}

#[test]
fn the_size_may_cover_only_the_table() {
    assert_titled(&patched(titled(), SET, &word(32)), &["props.set-size"]);
}

#[test]
fn offsets_and_sizes_need_not_be_multiples_of_4() {
    let bytes = stream(SUMMARY, &[page(1252), (2, lpstr(b"Plan\0")[..13].into()), (14, i4(3))]);
    assert_titled(&bytes, &["props.unaligned-size", "props.unaligned-offset"]);
}

#[test]
fn an_unaligned_offset_is_called_usual_only_after_a_packed_list() {
    let is_usual = |before: (u32, Vec<u8>)| {
        let findings = read(&stream(DOCUMENT, &[page(1252), before, (5, i4(3))])).check();
        let finding = findings.iter().find(|each| each.code == "props.unaligned-offset");
        finding.unwrap().message.ends_with("as is usual in Office's files")
    };
    assert!(is_usual((13, [word(0x101E), word(1), counted(b"Plan\0")].concat())));
    assert!(!is_usual((2, lpstr(b"Plan\0")[..13].into())));
}

#[test]
fn offsets_need_not_rise() {
    let mut bytes = stream(SUMMARY, &[page(1252), (14, i4(3)), (2, lpstr(b"Plan\0"))]);
    bytes[SET + 16..SET + 32].rotate_left(8);
    assert_titled(&bytes, &["props.offset-order"]);
}

#[test]
fn a_count_that_is_too_high_does_not_turn_the_code_page_into_an_id() {
    assert_titled(&patched(titled(), SET + 4, &word(4)), &["props.property-count"]);
}

#[test]
fn the_offset_of_a_set_may_fall_short_of_it() {
    let second = [vec![0; 3], set(&[names(&[(2, b"A\0")]), page(1252), (2, i4(1))])].concat();
    let bytes = stream_of(&[(DOCUMENT, set(&[page(1252)])), (CUSTOM, second)]);
    assert_eq!(listing(&last_set(&bytes)), ["A=1"]);
    assert_eq!(findings(&bytes), ["props.set-offset"]);
}

#[test]
fn the_header_may_name_a_class_and_another_system() {
    let class = Guid::from_u128(7);
    let bytes = patched(patched(titled(), 6, &[1]), 8, &class.to_bytes());
    assert_titled(&bytes, &["props.clsid", "props.os-type"]);
    assert_eq!((read(&bytes).clsid, read(&bytes).system_identifier.os_type), (class, 1));
}

#[test]
fn two_ids_may_share_a_value() {
    let bytes = stream(SUMMARY, &[page(1252), (4, lpstr(b"Ann\0")), (8, vec![])]);
    let bytes = patched(bytes, SET + 28, &word(40));
    assert_eq!(listing(&last_set(&bytes)), ["author=Ann", "last_author=Ann"]);
    assert_eq!(findings(&bytes), ["props.overlap"]);
}

#[test]
fn a_repeated_id_is_an_error_if_its_values_differ() {
    let twice = |second| read(&stream(SUMMARY, &[page(1252), (14, i4(1)), (14, i4(second))]));
    assert_eq!(twice(2).standard(StandardProperty::PageCount), Some(&Value::I4(1)));
    let verdict = |second| twice(second).check().pop().map(|found| (found.code, found.severity));
    assert_eq!(verdict(1), Some(("props.duplicate-id", Severity::Warning)));
    assert_eq!(verdict(2), Some(("props.duplicate-id", Severity::Error)));
}

#[test]
fn the_second_edit_time_of_word_97_is_only_a_warning() {
    let time = |ticks| [word(0x40), word(ticks), word(0)].concat();
    let found = read(&stream(SUMMARY, &[page(1252), (10, time(1)), (10, time(2))])).check();
    assert_eq!((found[0].code, found[0].severity), ("props.duplicate-id", Severity::Warning));
}

#[test]
fn a_damaged_value_hides_no_other() {
    let bytes = stream(SUMMARY, &[page(1252), (2, hex("1e000000 ffffffff 41424300")), (14, i4(3))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=12 bytes", "page_count=3"]);
    assert_eq!(findings(&bytes), ["props.unreadable-value"]);
    let message = "CodePageString at offset 0x60: length says 4294967295 bytes, 4 remain";
    assert_eq!(read(&bytes).problems()[0].to_string(), message);
}

#[test]
fn an_offset_past_the_stream_hides_no_other_value() {
    let bytes = patched(titled(), SET + 28, &word(0xFFFF_FFF0));
    assert_eq!(listing(&last_set(&bytes)), ["title=Plan", "page_count=0 bytes"]);
    assert_eq!(findings(&bytes), ["props.slack", "props.unreadable-value"]);
}

#[test]
fn a_damaged_set_hides_no_other() {
    let first = set(&[page(1252), (15, lpstr(b"Acme\0"))]);
    let stream = read(&stream_of(&[(DOCUMENT, first), (CUSTOM, hex("10000000 ffff0000 01"))]));
    assert_eq!(listing(&stream.sets()[0]), ["company=Acme"]);
    assert_eq!(stream.problems()[0].to_string(), "PropertySet at offset 0x74: the data ends early");
    assert_eq!(stream.check().pop().unwrap().code, "props.unreadable-set");
}
