//! Each page against bytes that Python's codecs gave for the same text.

use office_codepage::{CodePage, ErrorKind};

const SAMPLES: &[(u16, &str, &[u8])] = &[
    (437, "Ça½", b"\x80\x61\xAB"),
    (720, "سلام", b"\xAB\xE9\x9F\xEA"),
    (737, "Γεια", b"\x82\x9C\xA0\x98"),
    (775, "ąčę", b"\xD0\xD1\xD2"),
    (850, "Øre", b"\x9D\x72\x65"),
    (852, "Łódź", b"\x9D\xA2\x64\xAB"),
    (855, "Мир", b"\xD3\xB7\xE1"),
    (857, "ğış", b"\xA7\x8D\x9F"),
    (858, "€", b"\xD5"),
    (860, "ão", b"\x84\x6F"),
    (861, "Þð", b"\x8D\x8C"),
    (862, "שלום", b"\x99\x8C\x85\x8D"),
    (863, "Èû", b"\x91\x96"),
    (865, "Øæ", b"\x9D\x91"),
    (866, "Мир", b"\x8C\xA8\xE0"),
    (869, "Γεια", b"\xA6\xDE\xE3\xD6"),
    (874, "ไทย", b"\xE4\xB7\xC2"),
    (932, "日本語", b"\x93\xFA\x96\x7B\x8C\xEA"),
    (936, "中文", b"\xD6\xD0\xCE\xC4"),
    (949, "한국", b"\xC7\xD1\xB1\xB9"),
    (950, "繁體", b"\xC1\x63\xC5\xE9"),
    (1200, "Ж😀", b"\x16\x04\x3D\xD8\x00\xDE"),
    (1201, "Ж😀", b"\x04\x16\xD8\x3D\xDE\x00"),
    (1250, "Łódź", b"\xA3\xF3\x64\x9F"),
    (1251, "Мир", b"\xCC\xE8\xF0"),
    (1252, "ÿþ€", b"\xFF\xFE\x80"),
    (1253, "Γεια", b"\xC3\xE5\xE9\xE1"),
    (1254, "ğış", b"\xF0\xFD\xFE"),
    (1255, "שלום", b"\xF9\xEC\xE5\xED"),
    (1256, "سلام", b"\xD3\xE1\xC7\xE3"),
    (1257, "ąčę", b"\xE0\xE8\xE6"),
    (1258, "ơư", b"\xF5\xFD"),
    (10000, "éü", b"\x8E\x9F"),
    (10002, "繁體", b"\xC1\x63\xC5\xE9"),
    (10004, "سلام", b"\xD3\xE4\xC7\xE5"),
    (10006, "Γεια", b"\xA1\xE5\xE9\xE1"),
    (10007, "Мир", b"\x8C\xE8\xF0"),
    (10010, "Ăă", b"\xAE\xBE"),
    (10029, "Łódź", b"\xFC\x97\x64\x90"),
    (10079, "Þð", b"\xDE\xDD"),
    (10081, "ğış", b"\xDB\xDD\xDF"),
    (10082, "Đž", b"\xD0\xBE"),
    (20866, "Мир", b"\xED\xC9\xD2"),
    (28591, "\u{80}é", b"\x80\xE9"),
    (28599, "ğış", b"\xF0\xFD\xFE"),
    (51932, "日本語", b"\xC6\xFC\xCB\xDC\xB8\xEC"),
    (54936, "😀", b"\x94\x39\xFC\x36"),
    (65001, "Ж😀", b"\xD0\x96\xF0\x9F\x98\x80"),
];

#[test]
fn every_page_reads_and_writes_its_sample() {
    for &(page, text, bytes) in SAMPLES {
        assert_eq!(CodePage(page).decode(bytes).as_deref(), Ok(text), "page {page}");
        assert_eq!(CodePage(page).encode(text).as_deref(), Ok(bytes), "page {page}");
    }
}

#[test]
fn text_that_a_page_cannot_hold_is_an_error() {
    for page in [437, 1252, 10029, 20127, 28591] {
        let message = CodePage(page).encode("a日").unwrap_err().to_string();
        assert_eq!(message, format!("text: code page {page} cannot hold '日' (U+65E5)"));
    }
    assert!(CodePage(932).encode("¥").is_err(), "it would come back as a backslash");
    assert!(CodePage(950).encode("中Ж").is_err(), "only an extension of Big5 has Cyrillic");
}

#[test]
fn an_unknown_page_is_reported() {
    let johab = CodePage(1361);
    assert!(!johab.is_known());
    assert!(matches!(johab.decode(b"a").unwrap_err().kind, ErrorKind::Unsupported(_)));
    assert_eq!(johab.decode_lossy(b"a\x88"), "a\u{FFFD}");
}

#[test]
fn invalid_bytes_are_an_error_unless_lossy() {
    assert!(CodePage::UTF_8.decode(b"a\xFF").is_err());
    assert_eq!(CodePage::UTF_8.decode_lossy(b"a\xFF"), "a\u{FFFD}");
}

#[test]
fn a_byte_order_mark_tells_its_page_and_length() {
    assert_eq!(CodePage::from_byte_order_mark(b"\xEF\xBB\xBFa"), Some((CodePage::UTF_8, 3)));
    assert_eq!(CodePage::from_byte_order_mark(b"\xFE\xFF"), Some((CodePage::UTF_16BE, 2)));
    assert_eq!(CodePage::from_byte_order_mark(b"\xEF\xBB"), None);
}
