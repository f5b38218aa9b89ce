use oxocfg_views::{CodePage, ErrorKind, ViewStrings};
use test_support::utf16;

fn texts(strings: &ViewStrings) -> Vec<String> {
    strings.iter().collect()
}

#[test]
fn both_encodings_are_told_apart_with_or_without_a_final_nul() {
    for (bytes, code_page) in [
        (b"\nGr\xF6\xDFe\n".to_vec(), CodePage::WINDOWS_1252),
        (b"\nGr\xF6\xDFe\n\0".to_vec(), CodePage::WINDOWS_1252),
        (utf16("\nGröße\n"), CodePage::UTF_16LE),
        (utf16("\nGröße\n\0"), CodePage::UTF_16LE),
    ] {
        let strings = ViewStrings::from_bytes(&bytes).unwrap();
        assert_eq!((strings.code_page(), strings.check()), (code_page, vec![]));
        assert_eq!(texts(&strings), ["", "Größe"]);
        assert_eq!(strings.to_bytes().unwrap(), bytes);
    }
}

#[test]
fn a_line_feed_byte_inside_a_utf16_character_ends_nothing() {
    assert_eq!(
        texts(&ViewStrings::from_bytes(&utf16("\n上\u{0A05}Ā\n")).unwrap()),
        ["", "上\u{0A05}Ā"]
    );
}

#[test]
fn an_edit_keeps_the_bytes_of_the_other_strings() {
    // In code page 932, 87 90 and 81 E0 are the same character.
    let mut strings = ViewStrings::from_bytes_with(b"\n\x87\x90\nb\nc", CodePage(932)).unwrap();
    assert_eq!(texts(&strings), ["", "≒", "b", "c"]);
    strings.set(3, "連").unwrap();
    strings.remove(2).unwrap();
    strings.insert(1, "a").unwrap();
    assert_eq!(strings.to_bytes().unwrap(), b"\na\n\x87\x90\n\x98\x41\n");
}

#[test]
fn text_that_cannot_be_stored_is_refused_and_changes_nothing() {
    let mut strings = ViewStrings::new(CodePage::WINDOWS_1252, [""]).unwrap();
    assert!(strings.push("a\nb").unwrap_err().to_string().contains("line feed"));
    assert!(strings.push("Ж").unwrap_err().to_string().contains("U+0416"));
    assert!(strings.set(1, "a").unwrap_err().to_string().ends_with("no string 1 among 1"));
    assert_eq!(strings.to_bytes().unwrap(), b"\n");
}

#[test]
fn millions_of_strings_are_past_the_limit() {
    let error = ViewStrings::from_bytes_with(&vec![b'\n'; 4_000_000], CodePage::UTF_8).unwrap_err();
    assert!(matches!(error.kind, ErrorKind::Limit(_)));
}
