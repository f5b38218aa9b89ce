use office_xml::{ErrorKind, Source};
use oshared_primitives::limits::{XML_ATTRIBUTES, XML_DEPTH, XML_NODES, XML_SIZE};

fn refusal(text: &str) -> Option<ErrorKind> {
    let parsed = Source::from_bytes("test", text.as_bytes()).and_then(|s| s.parse().map(drop));
    parsed.err().map(|error| error.kind)
}

fn attributes(stem: &str, count: usize) -> String {
    (0..count).map(|n| format!(" {stem}{n}='u>'")).collect()
}

#[test]
fn depth() {
    let nested = |depth| "<a><!-- </a> -->".repeat(depth) + &"</a>".repeat(depth);
    assert_eq!(refusal(&nested(XML_DEPTH.max)), None);
    assert_eq!(refusal(&nested(XML_DEPTH.max + 1)), Some(ErrorKind::Limit(XML_DEPTH)));
}

#[test]
fn attributes_on_an_element() {
    let past = Some(ErrorKind::Limit(XML_ATTRIBUTES));
    assert_eq!(refusal(&format!("<a{}/>", attributes("b", XML_ATTRIBUTES.max))), None);
    assert_eq!(refusal(&format!("<a{}/>", attributes("b", XML_ATTRIBUTES.max + 1))), past);
    assert_eq!(refusal(&format!("<a{}", attributes("xmlns:b", 5000))), past);
    let (outer, inner) = (attributes("xmlns:p", 600), attributes("xmlns:q", 600));
    assert_eq!(refusal(&format!("<a{outer}><b{inner}/></a>")), past);
}

#[test]
fn nodes() {
    let past = Some(ErrorKind::Limit(XML_NODES));
    assert_eq!(refusal(&format!("<a>{}</a>", "<b/>".repeat(XML_NODES.max))), past);
    let (bindings, children) = (attributes("xmlns:p", 1000), "<b xmlns='u'/>".repeat(2001));
    assert_eq!(refusal(&format!("<a{bindings}>{children}</a>")), past);
}

#[test]
fn size() {
    assert_eq!(refusal(&" ".repeat(XML_SIZE.max + 1)), Some(ErrorKind::Limit(XML_SIZE)));
}

#[test]
fn a_dtd_is_refused() {
    let refused = Some(ErrorKind::Unsupported("XML with a DTD is refused".into()));
    assert_eq!(refusal("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>"), refused);
    assert_eq!(refusal("<a><![CDATA[<!DOCTYPE a>]]></a>"), None);
}
