use office_xml::{Edits, Element, NewElement, Result, Source};

fn edit(text: &str, change: impl Fn(&mut Edits, Element) -> Result<()>) -> Result<String> {
    let source = Source::from_bytes("test", text.as_bytes())?;
    let tree = source.parse()?;
    let mut edits = Edits::new(&source);
    change(&mut edits, tree.root())?;
    Ok(edits.apply()?.text().to_owned())
}

#[test]
fn a_self_closing_element_takes_attributes_text_and_children() {
    let edited = edit("<p:r xmlns:p='urn:p' />", |edits, root| {
        edits.append(root, &NewElement::new("urn:p", "a"))?;
        edits.append(root, &NewElement::new("urn:p", "x:b"))?;
        edits.set_text(root, "t")?;
        edits.set_attribute(root, "k", "first")?;
        edits.set_attribute(root, "k", "v")
    });
    assert_eq!(edited.unwrap(), "<p:r xmlns:p='urn:p' k=\"v\" >t<p:a/><p:b/></p:r>");
    assert_eq!(edit("<r/>", |e, r| e.set_attribute(r, "k", "/")).unwrap(), "<r k=\"/\"/>");
}

#[test]
fn attributes_keep_their_quotes_and_order() {
    let edited = edit("<r a = 'x'\n b=\"y\" c='z'></r >", |edits, root| {
        edits.set_attribute(root, "a", "'\"\n")?;
        edits.remove_attribute(root, "b");
        edits.remove_attribute(root, "absent");
        edits.set_attribute_in(root, "urn:n", "n:d", "1")?;
        edits.set_attribute_in(root, "urn:n", "n:e", "2")
    });
    let expected = "<r a = '&apos;\"&#10;' c='z' xmlns:n=\"urn:n\" n:d=\"1\" n:e=\"2\"></r >";
    assert_eq!(edited.unwrap(), expected);
}

#[test]
fn setting_what_is_there_changes_nothing() {
    let text = "<r a='&#65;'><![CDATA[x]]></r>";
    let edited = edit(text, |edits, root| {
        edits.set_text(root, "other")?;
        edits.set_text(root, "x")?;
        edits.set_attribute(root, "a", "A")?;
        assert!(edits.is_empty());
        Ok(())
    });
    assert_eq!(edited.unwrap(), text);
}

#[test]
fn indentation_is_followed() {
    let edited = edit("<r>\r\n  <a/>\r\n  <b/>\r\n  <c/>\r\n</r>", |edits, root| {
        edits.insert_before(root.child("a").unwrap(), &NewElement::new("", "first"))?;
        edits.remove(root.child("a").unwrap());
        edits.replace(root.child("b").unwrap(), &NewElement::new("", "B").text(""))?;
        edits.remove(root.child("c").unwrap());
        edits.append(root, &NewElement::new("", "last"))
    });
    assert_eq!(edited.unwrap(), "<r>\r\n  <first/>\r\n  <B></B>\r\n  <last/>\r\n</r>");
}

#[test]
fn new_names_land_in_their_namespaces() {
    let new = NewElement::new("", "plain")
        .attribute_in("urn:d", "k", "1")
        .child(NewElement::new("urn:other", "p:a"))
        .child(NewElement::new("urn:p", "b").declare("p", "urn:p"));
    let edited = edit("<r xmlns='urn:d' xmlns:p='urn:p'></r>", |e, root| e.append(root, &new));
    let expected = "<r xmlns='urn:d' xmlns:p='urn:p'>\
        <plain xmlns=\"\" xmlns:ns1=\"urn:d\" ns1:k=\"1\">\
        <ns2:a xmlns:ns2=\"urn:other\"/><p:b/></plain></r>";
    assert_eq!(edited.unwrap(), expected);
}

#[test]
fn edits_that_cannot_stand_are_refused() {
    let overlap = edit("<r><a>x</a></r>", |edits, root| {
        edits.remove(root.child("a").unwrap());
        edits.set_text(root.child("a").unwrap(), "y")
    });
    assert!(overlap.unwrap_err().to_string().contains("another one removes"));
    let name = edit("<r/>", |edits, root| edits.set_attribute(root, "a='1' b", ""));
    assert!(name.unwrap_err().to_string().contains("not an XML name"));
    assert!(edit("<r/>", |e, root| e.insert_after(root, &NewElement::new("", "r"))).is_err());
    let twice = NewElement::new("", "r").attribute("a", "1").attribute("a", "2");
    assert!(twice.to_source("test", "").is_err());
}
