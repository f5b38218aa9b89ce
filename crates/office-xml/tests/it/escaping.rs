use office_xml::{Edits, NewElement, escape_xstring, unescape_xstring};
use proptest::prelude::*;

#[test]
fn what_xml_cannot_hold_is_named() {
    for (text, named) in [("a\u{1}", "U+0001"), ("\0", "U+0000"), ("\u{FFFF}", "U+FFFF")] {
        let error = NewElement::new("", "r").text(text).to_source("part", "").unwrap_err();
        assert_eq!(error.to_string(), format!("part: XML cannot hold the character {named}"));
    }
}

#[test]
fn the_office_escape_is_read() {
    assert_eq!(unescape_xstring("_x005f_x0041_ _xD83D__xDE00_"), "_x0041_ 😀");
    assert_eq!(unescape_xstring("_x004_ _x+041_ _x0041 _xD800_"), "_x004_ _x+041_ _x0041 \u{FFFD}");
    assert_eq!(escape_xstring("_x0041\u{1}"), "_x005F_x0041_x0001_");
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn the_office_escape_round_trips(text in "(_x0041|_x005F|_|x|\u{1}|\u{FFFE}|😀){0,12}") {
        let escaped = escape_xstring(&text);
        prop_assert!(NewElement::new("", "r").text(escaped.as_ref()).to_source("test", "").is_ok());
        prop_assert_eq!(unescape_xstring(&escaped), text.as_str());
    }

    #[test]
    fn text_comes_back_as_typed(text in "([<>&'\" \t\r\n;#a😀]|]]>){0,16}") {
        let new = NewElement::new("", "r").attribute("built", &text).attribute("set", "");
        let source = new.child(NewElement::new("", "a")).text(&text).to_source("test", "").unwrap();
        let tree = source.parse().unwrap();
        let mut edits = Edits::new(&source);
        edits.set_attribute(tree.root(), "set", &text).unwrap();
        edits.set_text(tree.root().child("a").unwrap(), &text).unwrap();
        let edited = edits.apply().unwrap();
        let tree = edited.parse().unwrap();
        let root = tree.root();
        prop_assert_eq!([root.attribute("built"), root.attribute("set")], [Some(text.as_str()); 2]);
        prop_assert_eq!([root.text(), root.child("a").unwrap().text()], [text.as_str(); 2]);
    }
}
