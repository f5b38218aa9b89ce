//! Code pages, strings and dictionaries as real files have them.

use crate::bytes::*;
use oleps_props::{CodePage, PropertySetStream, StandardProperty, Value};
use test_support::{hex, utf16};

#[test]
fn text_is_read_in_the_code_page_of_its_set() {
    // The bytes are those of Python's codecs.
    for (number, bytes, text) in [
        (65001, "e58f82e88083", "参考"),
        (932, "91e6318fcd", "第1章"),
        (936, "d6d0cec4", "中文"),
        (949, "c7d1b1db", "한글"),
        (950, "a4a4a4e5", "中文"),
        (874, "e4b7c2", "ไทย"),
        (1250, "a3f3649f", "Łódź"),
        (1251, "c6f3ea", "Жук"),
        (1254, "fef0", "şğ"),
        (1255, "f9ece5ed", "שלום"),
        (1256, "d3e1c7e3", "سلام"),
        (10000, "8e749f", "étü"),
        (10029, "55fd79746b6f776e696b", "Użytkownik"),
        (10002, "a4a4a4e5", "中文"),
    ] {
        let set =
            last_set(&stream(SUMMARY, &[page(number), (2, lpstr(&hex(&format!("{bytes}00"))))]));
        assert_eq!(set.code_page(), Some(CodePage(number)));
        assert_eq!(set.get(2), Some(&Value::Lpstr(text.into())));
    }
}

#[test]
fn a_value_may_start_right_after_the_two_bytes_of_the_code_page() {
    let set = last_set(&stream(SUMMARY, &[(1, hex("02000000 1027")), (2, lpstr(b"\x8e\0"))]));
    assert_eq!((set.code_page(), listing(&set)), (Some(CodePage(10000)), vec!["title=é".into()]));
}

#[test]
fn each_set_has_its_own_code_page() {
    let first = set(&[page(1251), (15, lpstr(b"\xc6\0"))]);
    let second = set(&[names(&[(2, "Ж\0".as_bytes())]), page(65001), (2, lpstr("ü\0".as_bytes()))]);
    let stream = read(&stream_of(&[(DOCUMENT, first), (CUSTOM, second)]));
    assert_eq!(stream.sets().iter().flat_map(listing).collect::<Vec<_>>(), ["company=Ж", "Ж=ü"]);
    assert_eq!(stream.check(), []);
}

#[test]
fn the_fallback_serves_only_a_missing_or_unknown_code_page() {
    let title = (2, lpstr(b"\xc6\0"));
    for (stored, plain, with_fallback) in [
        (vec![], "Æ", "Ж"),
        (vec![page(0)], "Æ", "Ж"),
        (vec![page(1361)], "\u{fffd}", "Ж"),
        (vec![page(1252)], "Æ", "Æ"),
    ] {
        let bytes = stream(SUMMARY, &[stored, vec![title.clone()]].concat());
        let title = |stream: &PropertySetStream| stream.sets()[0].get(2).unwrap().to_string();
        let told = PropertySetStream::from_bytes_with(&bytes, CodePage(1251)).unwrap();
        assert_eq!((title(&read(&bytes)), title(&told)), (plain.into(), with_fallback.into()));
        assert_eq!(told.to_bytes().unwrap(), bytes);
    }
}

#[test]
fn an_unknown_code_page_matters_only_for_text_beyond_ascii() {
    let titled = |title: &[u8]| read(&stream(SUMMARY, &[page(1361), (2, lpstr(title))]));
    assert_eq!(test_support::codes(&titled(b"a\0").check()), ["props.unknown-code-page"]);
    assert_eq!(titled(b"a\0").problems(), []);
    assert!(titled(b"\xc6\0").problems()[0].to_string().ends_with("unknown code page 1361"));
}

#[test]
fn under_code_page_1200_an_lpstr_counts_bytes_and_an_lpwstr_units() {
    let bytes = stream(SUMMARY, &[page(1200), (2, lpstr(&utf16("Жук\0"))), (3, lpwstr("Ёж"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=Жук", "subject=Ёж"]);
    assert_eq!(findings(&bytes), [""; 0]);
}

#[test]
fn an_8_bit_string_is_recognised_under_code_page_1200() {
    let bytes = stream(SUMMARY, &[page(1200), (2, lpstr(b"abc\0"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=abc"]);
}

#[test]
fn an_lpwstr_may_stand_in_an_8_bit_set() {
    let bytes = stream(SUMMARY, &[page(1252), (2, lpwstr("Жук"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=Жук"]);
    assert_eq!(findings(&bytes), ["props.unicode-string"]);
}

#[test]
fn a_count_may_include_the_padding_or_be_zero() {
    let bytes = stream(SUMMARY, &[page(1252), (2, lpstr(b"Final\0\0\0")), (3, lpstr(b""))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=Final", "subject="]);
    assert_eq!(findings(&bytes), [""; 0]);
}

#[test]
fn text_ends_at_its_first_nul_or_with_its_count() {
    let bytes = stream(SUMMARY, &[page(1252), (2, lpstr(b"Page-1\0c")), (3, lpstr(b"abcd"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=Page-1", "subject=abcd"]);
    let message = "warning props.string-terminator: summary set > title: \
        a string lacks its NUL or has junk after it; 1 more like it (MS-OLEPS 2.5)";
    assert_eq!(read(&bytes).check().iter().map(ToString::to_string).collect::<Vec<_>>(), [message]);
}

#[test]
fn junk_in_padding_survives() {
    let bytes = stream(SUMMARY, &[page(1252), (2, hex("1e000000 01000000 00616374"))]);
    assert_eq!(findings(&bytes), ["props.padding"]);
}

#[test]
fn bytes_that_would_be_encoded_differently_survive() {
    // 932 has this sign twice, and encoders choose 81 E0.
    let bytes = stream(SUMMARY, &[page(932), (2, lpstr(b"\x87\x90\0"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=≒"]);
}

#[test]
fn invalid_text_is_shown_kept_and_reported() {
    let bytes = stream(SUMMARY, &[page(65001), (2, lpstr(b"a\xff\0"))]);
    assert_eq!(listing(&last_set(&bytes)), ["title=a\u{fffd}"]);
    assert_eq!((findings(&bytes), read(&bytes).problems().len()), (vec!["props.invalid-text"], 1));
}

#[test]
fn an_8_bit_dictionary_is_packed_and_may_precede_its_code_page() {
    let dictionary = hex("02000000  02000000 02000000 c600  03000000 03000000 616200");
    let set = last_set(&custom(&[(0, dictionary), page(1251), (3, i4(3)), (2, i4(2))]));
    assert_eq!(listing(&set), ["ab=3", "Ж=2"]);
}

#[test]
fn a_utf_16_dictionary_counts_units_and_pads_each_entry() {
    let dictionary =
        hex("02000000  02000000 03000000 160461000000 0000  03000000 02000000 62000000");
    let bytes = custom(&[(0, dictionary), page(1200), (2, i4(2)), (3, i4(3))]);
    assert_eq!(listing(&last_set(&bytes)), ["Жa=2", "b=3"]);
    assert_eq!(findings(&bytes), [""; 0]);
}

#[test]
fn names_end_at_their_first_nul() {
    let dictionary = names(&[(2, b"_PID_LINKBASE\0d\0"), (3, b"_VPID_PREVIEWS\0\xff")]);
    let set = last_set(&custom(&[dictionary, page(1252), (2, blob(&utf16("x\0"))), (3, i4(1))]));
    assert_eq!((set.link_base(), set.name_of(3)), (Some("x".into()), Some("_VPID_PREVIEWS")));
}

#[test]
fn the_custom_set_may_have_no_dictionary_or_an_empty_one() {
    assert_eq!(findings(&custom(&[page(1252)])), ["props.missing-dictionary"]);
    assert_eq!(findings(&custom(&[names(&[]), page(1252)])), [""; 0]);
}

#[test]
fn a_name_may_belong_to_the_set_or_to_nothing() {
    let set = last_set(&custom(&[names(&[(0, b"\0"), (100, b"Gone\0")]), page(1252)]));
    assert_eq!((set.name(), set.named("Gone"), set.entries().count()), (Some(""), None, 0));
}

#[test]
fn a_dictionary_overrides_a_standard_name() {
    let bytes = stream(DOCUMENT, &[names(&[(2, b"Mine\0")]), page(1252), (2, lpstr(b"x\0"))]);
    assert_eq!(listing(&last_set(&bytes)), ["Mine=x"]);
    assert_eq!(read(&bytes).standard(StandardProperty::Category), None);
    assert_eq!(findings(&bytes), ["props.unexpected-dictionary"]);
}

#[test]
fn id_0_may_hold_a_string() {
    let mut bytes = stream(SUMMARY, &[page(1252), (14, i4(1)), (0, lpstr(b"Order form\0"))]);
    bytes.resize(4096, 0);
    assert_eq!(listing(&last_set(&bytes)), ["page_count=1", "0=Order form"]);
    assert_eq!(findings(&bytes), ["props.not-a-dictionary"]);
}

#[test]
fn names_ignore_case_unless_the_behaviour_says_otherwise() {
    let with = |behavior: &str| {
        let behavior = (0x8000_0003, hex(behavior));
        let dictionary = names(&[(2, b"\xe9t\xe9\0"), (3, b"\xc9T\xc9\0")]);
        let bytes = stream(PRIVATE, &[dictionary, page(1252), behavior, (2, i4(2)), (3, i4(3))]);
        let bytes = patched(bytes, 2, &[1]);
        (last_set(&bytes).id_of("ÉTÉ"), findings(&bytes))
    };
    assert_eq!(with("13000000 00000000"), (Some(2), vec!["props.duplicate-name"]));
    assert_eq!(with("13000000 01000000"), (Some(3), vec![]));
}
