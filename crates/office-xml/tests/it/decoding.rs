use office_xml::{Edits, ErrorKind, RootName, Source};

/// `text` in every Unicode form that is accepted.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for (before, after) in [("", ""), ("\u{FEFF}", ""), ("", "\r\n\0\0"), ("\u{FEFF}\n ", "\0")] {
        let text = format!("{before}{text}{after}");
        forms.push(text.clone().into_bytes());
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).chain([0]).collect());
    }
    forms
}

fn with_last_child_set(bytes: &[u8], text: &str) -> Vec<u8> {
    let source = Source::from_bytes("test", bytes).unwrap();
    assert_eq!(source.to_bytes(), bytes);
    let tree = source.parse().unwrap();
    let mut edits = Edits::new(&source);
    edits.set_text(tree.root().children().next_back().unwrap(), text).unwrap();
    edits.apply().unwrap().to_bytes()
}

#[test]
fn every_unicode_form_survives_an_edit() {
    let before = "<?xml version='1.0' encoding='utf-16'?><p:r xmlns:p='urn:é'>😀<a>x</a></p:r>";
    for (bytes, expected) in forms(before).iter().zip(forms(&before.replace(">x<", ">日本<"))) {
        assert_eq!(with_last_child_set(bytes, "日本"), expected);
        let root = RootName::sniff(bytes).unwrap();
        assert_eq!((root.namespace.as_str(), root.name.as_str()), ("urn:é", "r"));
    }
}

#[test]
fn a_legacy_encoding_keeps_its_own_spellings() {
    // 87 90 and 81 E0 are the same character; an encoder turns the yen sign into a backslash.
    let document = |text: &[u8]| {
        let head = b"<?xml version=\"1.0\" encoding = 'Shift_JIS'?><r>\x87\x90<a>";
        [head, text, b"</a>\x87\x90</r>"].concat()
    };
    let edited = with_last_child_set(&document(b"\x96\x7B"), "日é¥");
    assert_eq!(edited, document(b"\x93\xFA&#233;&#165;"));
    let source = Source::from_bytes("test", &edited).unwrap();
    assert_eq!(source.parse().unwrap().root().text(), "≒≒");
}

#[test]
fn bad_text_names_the_cause() {
    let message = |bytes: &[u8]| Source::from_bytes("item", bytes).unwrap_err().to_string();
    assert_eq!(message(b"<a>\xE9</a>"), "item at offset 0x3: the XML is not valid UTF-8");
    assert_eq!(message(b"\xFF\xFE<\0\x00\xD8"), "item: the XML is not valid UTF-16LE");
    assert!(message(b"<?xml version='1.0' encoding='ebcdic'?><a/>").contains("\"ebcdic\""));
    for text in ["", "plain", "<a>", "<a/><b/>", "<p:a/>", "<a b='", "<a>&#1;</a>"] {
        let error = Source::from_bytes("item", text.as_bytes()).unwrap().parse().unwrap_err();
        assert!(matches!(error.kind, ErrorKind::Malformed(_)), "{text}: {error}");
    }
}

#[test]
fn the_root_is_told_from_the_first_bytes() {
    let name = |text: &str| RootName::sniff(text.as_bytes()).map(|root| root.name);
    assert_eq!(name("<?mso-contentType?><!-- <b> --><a x='>'><unclosed").as_deref(), Some("a"));
    assert_eq!(name("<!DOCTYPE a [<!ENTITY e 'x'>]><a/>").as_deref(), Some("a"));
    assert_eq!([name("text <a/>"), name("<a x='"), name("")], [None, None, None]);
}

#[test]
fn names_and_text_are_read_exactly() {
    let text =
        "<r xmlns='urn:d' xmlns:p='urn:p' p:k='1'>x<!--c-->&amp;<![CDATA[<]]><p:a k='2'/></r>";
    let source = Source::from_bytes("test", text.as_bytes()).unwrap();
    let tree = source.parse().unwrap();
    let root = tree.root();
    assert_eq!(root.text(), "x&<");
    assert_eq!((root.attribute("k"), root.attribute_in("urn:p", "k")), (None, Some("1")));
    assert_eq!(root.child_in("urn:d", "a"), None);
    assert_eq!(root.child("a").unwrap().markup(), "<p:a k='2'/>");
    let resolved = ["p:t", "t", "q:t"].map(|value| root.resolve(value));
    assert_eq!(resolved, [Some(("urn:p", "t")), Some(("urn:d", "t")), None]);
}
