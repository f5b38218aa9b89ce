use crate::{replaced, text};
use oshared_customxml::*;
use test_support::{codes, utf16};

const COVER: &str = "<c:CoverPageProperties \
    xmlns:c='http://schemas.microsoft.com/office/2006/coverPageProps'>\
    <c:PublishDate> Fiscal Year</c:PublishDate><c:Abstract>a<!-- -->&#98;</c:Abstract>\
    <c:CompanyAddress/><c:CompanyPhone >1</c:CompanyPhone ><c:CompanyFax/><c:CompanyEmail/>\
    </c:CoverPageProperties>";

const XSN: &str = "<?mso-contentType?>\
    <customXsn xmlns='http://schemas.microsoft.com/office/2006/metadata/customXsn'>\
    <xsnLocation>http://a/f.xsn</xsnLocation><cached>true</cached>\
    <openByDefault>True</openByDefault><xsnScope>http://a</xsnScope></customXsn>";

const EDITORS: &str = "<t:customPropertyEditors \
    xmlns:t='http://schemas.microsoft.com/office/2006/customDocumentInformationPanel'>\
    <t:showOnOpen/><t:defaultPropertyEditorNamespace>urn:b</t:defaultPropertyEditorNamespace>\
    <t:customPropertyEditor><t:XMLNamespace>urn:a</t:XMLNamespace>\
    <t:XSNLocation>a.xsn</t:XSNLocation></t:customPropertyEditor>\
    <t:customPropertyEditor k='1'><t:XMLNamespace>urn:b</t:XMLNamespace>\
    <t:XSNLocation>b.xsn</t:XSNLocation></t:customPropertyEditor></t:customPropertyEditors>";

const PROPERTIES: &str = "<ds:datastoreItem ds:itemID='{55AF091B-3C7A-41E3-B477-F2FDAA23CFDA}' \
    xmlns:ds='http://schemas.openxmlformats.org/officeDocument/2006/customXml'>\
    <ds:schemaRefs><ds:schemaRef ds:uri='urn:a'/></ds:schemaRefs></ds:datastoreItem>";

fn findings(xml: &str) -> Vec<&'static str> {
    codes(&Item::from_bytes(xml.as_bytes()).unwrap().check())
}

#[test]
fn an_unedited_item_keeps_its_bytes_in_any_encoding() {
    let kinds = [
        (COVER, ItemKind::CoverPage),
        (XSN, ItemKind::CustomXsn),
        (EDITORS, ItemKind::PropertyEditors),
        (crate::content_type::SCHEMA, ItemKind::ContentTypeSchema),
        (crate::content_type::VALUES, ItemKind::ContentTypeValues),
        ("<p:Policy xmlns:p='office.server.policy'/>", ItemKind::Policy),
        ("<contentTypeSchema />", ItemKind::Other),
    ];
    for (xml, kind) in kinds {
        let marked = format!("\u{FEFF}{xml}\r\n");
        for bytes in [xml.into(), utf16(xml), utf16(&marked), marked.into_bytes()] {
            let item = Item::from_bytes(&bytes).unwrap();
            assert_eq!((item.kind(), item.check()), (kind, vec![]));
            assert_eq!(item.to_bytes().unwrap(), bytes);
        }
    }
}

#[test]
fn a_cover_page_differs_only_at_the_edit() {
    let mut cover = CoverPage::from_bytes(&utf16(COVER)).unwrap();
    assert_eq!((&*cover.publish_date, &*cover.abstract_text), (" Fiscal Year", "ab"));
    cover.set(CoverField::from_name("Company-Fax").unwrap(), "<&\"\r\n_x0041_");
    let fax = "<c:CompanyFax>&lt;&amp;\"&#13;\n_x0041_</c:CompanyFax>";
    assert_eq!(cover.to_bytes().unwrap(), utf16(&replaced(COVER, "<c:CompanyFax/>", fax)));
}

#[test]
fn an_absent_child_is_added_in_its_place() {
    let without = replaced(COVER, "<c:CompanyAddress/>", "");
    let mut cover = CoverPage::from_bytes(without.as_bytes()).unwrap();
    cover.company_address = "x".into();
    let with = replaced(COVER, "<c:CompanyAddress/>", "<c:CompanyAddress>x</c:CompanyAddress>");
    assert_eq!(text(cover.to_bytes()), with);
}

#[test]
fn a_new_cover_page_has_all_six_children() {
    let mut cover = CoverPage::default();
    cover.abstract_text = "A".into();
    let expected = "<?xml version=\"1.0\" encoding=\"utf-8\"?><CoverPageProperties \
        xmlns=\"http://schemas.microsoft.com/office/2006/coverPageProps\"><PublishDate/>\
        <Abstract>A</Abstract><CompanyAddress/><CompanyPhone/><CompanyFax/><CompanyEmail/>\
        </CoverPageProperties>";
    assert_eq!(text(cover.to_bytes()), expected);
    cover.abstract_text = "\u{7}".into();
    assert!(cover.to_bytes().unwrap_err().to_string().contains("U+0007"));
    assert_eq!(codes(&cover.check()), ["customxml.unwritable"]);
}

#[test]
fn a_custom_xsn_is_read_and_edited() {
    let mut xsn = CustomXsn::from_bytes(XSN.as_bytes()).unwrap();
    assert_eq!((&*xsn.location, &*xsn.scope), ("http://a/f.xsn", "http://a"));
    assert!(xsn.cached && xsn.open_by_default);
    xsn.open_by_default = false;
    assert_eq!(text(xsn.to_bytes()), replaced(XSN, "True", "False"));
}

#[test]
fn editors_that_stay_keep_their_unknown_content() {
    let mut editors = PropertyEditors::from_bytes(EDITORS.as_bytes()).unwrap();
    assert_eq!((editors.show_on_open, &*editors.default_namespace), (false, "urn:b"));
    assert_eq!(editors.editors.remove(0).location, "a.xsn");
    editors.editors[0].location = "c.xsn".into();
    let first = "<t:customPropertyEditor><t:XMLNamespace>urn:a</t:XMLNamespace>\
        <t:XSNLocation>a.xsn</t:XSNLocation></t:customPropertyEditor>";
    assert_eq!(text(editors.to_bytes()), replaced(&replaced(EDITORS, first, ""), "b.xsn", "c.xsn"));
}

#[test]
fn item_properties_are_read_in_each_spelling() {
    let strict = "http://purl.oclc.org/ooxml/officeDocument";
    let strict =
        replaced(PROPERTIES, "http://schemas.openxmlformats.org/officeDocument/2006", strict);
    for xml in [PROPERTIES, &PROPERTIES.replace(" ds:", " "), &strict] {
        let mut properties = ItemProperties::from_bytes(xml.as_bytes()).unwrap();
        assert_eq!(properties.id, Some(CoverPage::ITEM_ID));
        assert_eq!(properties.schema_refs, Some(vec!["urn:a".into()]));
        assert_eq!((properties.is_strict(), properties.check()), (xml == strict, vec![]));
        properties.id = Some(Guid::from_u128(CoverPage::ITEM_ID.to_u128() + 1));
        assert_eq!(text(properties.to_bytes()), replaced(xml, "CFDA}", "CFDB}"));
    }
}

#[test]
fn storage_names_are_those_of_office() {
    let id = "E27840E0-EE9C-4FAB-8720-4E4C23A6C899".parse().unwrap();
    assert_eq!(ItemProperties::storage_name(id), "ØEBØØÉÓÎÊÔÞHIEÙMIÚ1IÆQ==");
    assert_eq!(ItemProperties::storage_name(CoverPage::ITEM_ID), "GÐÆÏVXÈÜØÔGÔ3ßLÝÊÂPPÖÀ==");
}

#[test]
fn breaches_of_the_simple_schemas_are_found() {
    let fax = |new| findings(&replaced(COVER, "<c:CompanyFax/>", new));
    assert_eq!(fax(""), ["customxml.missing-element"]);
    assert_eq!(fax("<c:CompanyFax/><c:CompanyFax/>"), ["customxml.duplicate-element"]);
    assert_eq!(fax("<c:CompanyFax/><c:Telex/>"), ["customxml.unknown-element"]);
    let swapped = replaced(COVER, "Fax/><c:CompanyEmail", "Email/><c:CompanyFax");
    assert_eq!(findings(&swapped), ["customxml.element-order"]);
    assert_eq!(findings(&COVER.replace("CoverPageProperties", "Cover")), ["customxml.wrong-root"]);
    assert_eq!(findings(&replaced(XSN, "True", "Yes")), ["customxml.not-a-boolean"]);
    let editors = |old, new| findings(&replaced(EDITORS, old, new));
    assert_eq!(editors("Open/>", "Open>y</t:showOnOpen>"), ["customxml.not-a-boolean"]);
    assert_eq!(editors("<t:XSNLocation>a.xsn</t:XSNLocation>", ""), ["customxml.missing-element"]);

    let properties = |old, new| {
        let xml = replaced(PROPERTIES, old, new);
        codes(&ItemProperties::from_bytes(xml.as_bytes()).unwrap().check())
    };
    assert_eq!(properties("55AF", "55af"), ["customxml.item-id-form"]);
    assert_eq!(properties("55AF", "?"), ["customxml.no-item-id"]);
    assert_eq!(properties("ds:uri", "ds:url"), ["customxml.missing-attribute"]);
}

#[test]
fn what_is_not_the_item_is_refused() {
    let message = CoverPage::from_bytes(XSN.as_bytes()).unwrap_err().to_string();
    assert!(message.starts_with("CoverPageProperties: the root is \"customXsn\""), "{message}");
    let dtd = format!("<!DOCTYPE c []>{COVER}");
    assert!(Item::from_bytes(dtd.as_bytes()).unwrap_err().to_string().contains("DTD"));
    assert!(Item::from_bytes(b"plain text").is_err());
}
