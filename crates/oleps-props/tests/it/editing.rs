use crate::bytes::*;
use oleps_props::*;
use test_support::{hex, utf16};

/// The stream after `edit` has been applied to its last set.
#[track_caller]
fn edited<T>(bytes: &[u8], edit: impl FnOnce(&mut PropertySet) -> Result<T>) -> Vec<u8> {
    let mut stream = read(bytes);
    edit(stream.sets_mut().last_mut().unwrap()).unwrap();
    stream.to_bytes().unwrap()
}

/// Why `edit` is refused. The stream must stay as it was.
#[track_caller]
fn refusal<T>(bytes: &[u8], edit: impl FnOnce(&mut PropertySet) -> Result<T>) -> String {
    let mut stream = read(bytes);
    let error = edit(stream.sets_mut().last_mut().unwrap()).err().unwrap();
    assert_eq!(stream.to_bytes().unwrap(), bytes);
    error.kind.to_string()
}

#[test]
fn a_custom_set_is_built_from_nothing_as_office_lays_it_out() {
    let mut stream = PropertySetStream::new();
    let set = stream.set_or_insert(SetKind::Custom).unwrap();
    assert_eq!(set.set_named_text("Client", "Zoë"), Ok(2));
    assert_eq!(set.set_named("N", Value::I4(5)), Ok(3));
    set.set_link(3, Some("Total")).unwrap();
    let dictionary = names(&[(2, b"Client\0"), (3, b"N\0")]);
    let link = (0x0100_0003, lpstr(b"Total\0"));
    let expected = custom(&[dictionary, page(1252), (2, lpstr(b"Zo\xeb\0")), (3, i4(5)), link]);
    assert_eq!(stream.to_bytes().unwrap(), expected);
    assert!(stream.set_or_insert(SetKind::Summary).is_err());
}

#[test]
fn a_document_summary_goes_before_a_lone_custom_set() {
    let mut stream = read(&stream(CUSTOM, &[names(&[]), page(1252)]));
    stream.set_or_insert(SetKind::DocumentSummary).unwrap();
    assert_eq!(stream.to_bytes().unwrap(), custom(&[names(&[]), page(1252)]));
    stream.remove_set(CUSTOM).unwrap();
    assert_eq!(stream.to_bytes().unwrap(), crate::bytes::stream(DOCUMENT, &[page(1252)]));
}

#[test]
fn untouched_values_keep_their_bytes() {
    let odd =
        [(3, lpstr(b"a\0xy")), (4, hex("1e000000 01000000 00616374")), (5, lpstr(b"\x87\x90\0"))];
    let with_title = |title| stream(SUMMARY, &[&[page(932), (2, lpstr(title))], &odd[..]].concat());
    assert_eq!(
        edited(&with_title(b"a\0"), |set| set.insert_text(2, "longer")),
        with_title(b"longer\0")
    );
}

#[test]
fn an_equal_value_is_no_edit() {
    let mut bytes = stream(SUMMARY, &[page(1252), (2, lpstr(b"Plan\0\0\0\0"))]);
    bytes.resize(4096, 0);
    assert_eq!(edited(&bytes, |set| set.insert_text(2, "Plan")), bytes);
    assert_eq!(edited(&bytes, |set| set.remove(3)), bytes);
}

#[test]
fn foreign_text_moves_the_set_to_utf_8_with_its_other_strings() {
    let list = hex("1e100000 01000000 02000000 e9000000");
    let dictionary = names(&[(2, b"Gr\xf6\xdfe\0"), (3, b"L\0")]);
    let bytes = custom(&[dictionary, page(1252), (2, lpstr(b"\x80\0")), (3, list)]);
    let bytes = edited(&bytes, |set| set.set_named("Имя", Value::I4(1)));
    let dictionary = names(&[(2, "Größe\0".as_bytes()), (3, b"L\0"), (4, "Имя\0".as_bytes())]);
    let (euro, list) = (lpstr("€\0".as_bytes()), hex("1e100000 01000000 03000000 c3a90000"));
    assert_eq!(bytes, custom(&[dictionary, page(65001), (2, euro), (3, list), (4, i4(1))]));
}

#[test]
fn code_page_950_takes_only_what_windows_has_in_it() {
    let titled = |title| edited(&stream(SUMMARY, &[page(950)]), |set| set.insert_text(2, title));
    assert_eq!(titled("中"), stream(SUMMARY, &[page(950), (2, lpstr(b"\xa4\xa4\0"))]));
    assert_eq!(titled("Ж"), stream(SUMMARY, &[page(65001), (2, lpstr("Ж\0".as_bytes()))]));
}

#[test]
fn a_utf_16_set_or_string_stays_so() {
    let titled = |number, title| stream(SUMMARY, &[page(number), (2, lpwstr(title))]);
    assert_eq!(
        edited(&stream(SUMMARY, &[page(1200)]), |set| set.insert_text(2, "Ж")),
        titled(1200, "Ж")
    );
    assert_eq!(edited(&titled(1252, "a"), |set| set.insert_text(2, "Ж")), titled(1252, "Ж"));
    let wide = stream(SUMMARY, &[page(1200), (2, lpstr(&utf16("a\0\0")))]);
    assert_eq!(
        edited(&wide, PropertySet::move_to_utf8),
        stream(SUMMARY, &[page(65001), (2, lpstr(b"a\0"))])
    );
}

#[test]
fn a_set_without_a_code_page_gets_one_when_it_needs_one() {
    let bytes = stream(SUMMARY, &[(2, lpstr(b"a\0"))]);
    assert_eq!(
        edited(&bytes, |set| set.insert_text(2, "b")),
        stream(SUMMARY, &[(2, lpstr(b"b\0"))])
    );
    let expected = stream(SUMMARY, &[page(65001), (2, lpstr("é\0".as_bytes()))]);
    assert_eq!(edited(&bytes, |set| set.insert_text(2, "é")), expected);
    let expected = stream(SUMMARY, &[page(1252), (14, i4(1))]);
    assert_eq!(edited(&stream(SUMMARY, &[]), |set| set.insert(14, Value::I4(1))), expected);
}

#[test]
fn a_move_that_would_spoil_other_text_is_refused() {
    let retitle = |number, author| {
        refusal(&stream(SUMMARY, &[page(number), (4, author)]), |set| set.insert_text(2, "한"))
    };
    assert!(retitle(1361, lpstr(b"\xc6\0")).ends_with("4 has text whose code page is not known"));
    assert!(retitle(932, lpstr(b"\x81\0")).ends_with("not valid in the present code page"));
    assert!(retitle(1252, hex("1e000000 ff000000")).ends_with("property 4 is damaged"));
}

#[test]
fn the_text_that_is_being_replaced_does_not_stop_a_move() {
    let bytes = stream(SUMMARY, &[page(932), (2, lpstr(b"\x81\0"))]);
    let expected = stream(SUMMARY, &[page(65001), (2, lpstr("한\0".as_bytes()))]);
    assert_eq!(edited(&bytes, |set| set.insert_text(2, "한")), expected);
}

#[test]
fn a_removed_property_leaves_no_name_link_repeat_or_stale_copy() {
    let dictionary = names(&[(2, b"Secret\0"), (3, b"Kept\0"), (4, b"SECRET\0")]);
    let secret = lpstr(b"hunter2\0");
    let link = (0x0100_0002, lpstr(b"Mark\0"));
    let all = [dictionary, page(1252), (2, secret.clone()), link, (3, i4(1)), (4, secret.clone())];
    let bytes = [custom(&all), secret].concat();
    let expected = custom(&[names(&[(3, b"Kept\0")]), page(1252), (3, i4(1))]);
    assert_eq!(edited(&bytes, |set| set.remove_named("secret")), expected);
}

#[test]
fn a_replaced_value_leaves_no_repeat() {
    let bytes = stream(SUMMARY, &[page(1252), (2, lpstr(b"old\0")), (2, lpstr(b"old\0"))]);
    assert!(!contains(&edited(&bytes, |set| set.insert_text(2, "new")), b"old"));
}

#[test]
fn a_new_name_avoids_every_id_in_use() {
    let orphan_link = (0x0100_0004, lpstr(b"x\0"));
    let mut set = last_set(&custom(&[names(&[(2, b"A\0")]), page(1252), (3, i4(1)), orphan_link]));
    assert_eq!(set.set_named("B", Value::I4(1)), Ok(5));
    assert_eq!(set.set_named("a", Value::I4(1)), Ok(2));
    assert_eq!(set.name_of(2), Some("A"));
}

#[test]
fn bad_names_and_ids_are_refused() {
    let bytes = custom(&[names(&[]), page(1252)]);
    for name in ["", "\u{1}a", "a\0b", &"n".repeat(256)] {
        assert!(
            refusal(&bytes, |set| set.set_named(name, Value::Null)).starts_with("a name cannot")
        );
    }
    assert!(refusal(&bytes, |set| set.insert(1, Value::I2(1))).contains("ids 0 and 1"));
    assert!(refusal(&bytes, |set| set.remove(0)).contains("ids 0 and 1"));
    assert_eq!(refusal(&bytes, |set| set.set_link(9, Some("x"))), "9 is not a custom property");
}

#[test]
fn a_dictionary_that_cannot_be_rewritten_is_left_alone() {
    let add =
        |first| refusal(&custom(&[first, page(65001)]), |set| set.set_named("A", Value::Null));
    assert_eq!(add((0, lpstr(b"text\0"))), "property 0 is not a readable dictionary");
    assert!(add(names(&[(2, b"\xff\0")])).contains("not valid in the set's code page"));
}

#[test]
fn an_edit_beside_an_unreadable_set_is_not_written() {
    let mut stream = read(&stream_of(&[(DOCUMENT, set(&[page(1252)])), (CUSTOM, hex("01"))]));
    assert!(stream.sets_mut()[1].set_named("A", Value::Null).is_err());
    stream.sets_mut()[0].insert_text(15, "Acme").unwrap();
    assert!(stream.to_bytes().unwrap_err().to_string().ends_with("and would be lost"));
}

#[test]
fn many_names_are_added_found_and_removed() {
    let mut stream = PropertySetStream::new();
    let set = stream.set_or_insert(SetKind::Custom).unwrap();
    for number in 0..20_000 {
        set.set_named(&format!("Name {number}"), Value::I4(number)).unwrap();
    }
    set.remove_all((2..20_002).step_by(2)).unwrap();
    let stream = read(&stream.to_bytes().unwrap());
    let set = stream.set(SetKind::Custom).unwrap();
    assert_eq!((set.named("NAME 19999"), set.named("Name 2")), (Some(&Value::I4(19_999)), None));
    assert!(set.entries().all(|entry| entry.name == Some(&format!("Name {}", entry.value))));
    assert_eq!(test_support::codes(&stream.check()), ["props.stream-size"]);
}
