//! Finding, joining and editing custom XML items.

use office_files::custom_xml::{CoverField, CoverPage, Item, ItemKind, LocatedItem};
use office_files::{Guid, OfficeFile, SaveOptions};
use sample_files::{Compound, Package};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use test_support::{codes, corpus_files, fixture, read};

const COVER: &str = "<CoverPageProperties xmlns='http://schemas.microsoft.com/office/2006/coverPageProps'>\
    <PublishDate/><Abstract>Old</Abstract><CompanyAddress/><CompanyPhone/><CompanyFax/>\
    <CompanyEmail/></CoverPageProperties>";

fn open(bytes: Vec<u8>) -> OfficeFile {
    OfficeFile::from_bytes(bytes).unwrap()
}

fn saved(file: &mut OfficeFile) -> Vec<u8> {
    file.to_bytes(SaveOptions::new()).unwrap()
}

fn item(xml: &str) -> Item {
    Item::from_bytes(xml.as_bytes()).unwrap()
}

fn properties(id: u128, references: &str) -> String {
    let namespace = "http://schemas.openxmlformats.org/officeDocument/2006/customXml";
    let id = Guid::from_u128(id).to_braced_string();
    format!(
        "<datastoreItem xmlns='{namespace}' itemID='{id}'><schemaRefs>{references}</schemaRefs></datastoreItem>"
    )
}

/// Adds the item `name`, related from `source`, with `name.props` as its properties.
fn with_item(package: Package, source: &str, name: &str, xml: &str, properties: String) -> Package {
    let base = Package::RELATIONSHIPS;
    let package = package.part(name, "", xml).part(&format!("{name}.props"), "", properties);
    let package = package.relate(source, &format!("{base}/customXml"), &format!("/{name}"));
    package.relate(name, &format!("{base}/customXmlProps"), &format!("/{name}.props"))
}

/// Every stream or part, as the container's own crate reads it.
fn contents(bytes: &[u8]) -> BTreeMap<String, String> {
    fn text(mut reader: impl Read) -> String {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).unwrap();
        bytes.into_iter().map(char::from).collect()
    }
    if let Ok(mut file) = cfb::CompoundFile::open(Cursor::new(bytes)) {
        let paths: Vec<_> = file.walk().map(|entry| entry.path().to_owned()).collect();
        let entry = |path: &std::path::PathBuf| {
            (
                path.to_string_lossy().replace('\\', "/"),
                file.open_stream(path).map(text).unwrap_or_default(),
            )
        };
        return paths.iter().map(entry).collect();
    }
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let entry = |index| {
        let entry = zip.by_index(index).unwrap();
        (entry.name().unwrap().to_string(), text(entry))
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(entry).collect()
}

fn locations(items: &[LocatedItem]) -> Vec<&str> {
    items.iter().map(|stored| stored.place.as_str()).collect()
}

#[test]
fn an_item_is_added_replaced_and_removed_in_both_kinds_of_file() {
    let id = "E27840E0-EE9C-4FAB-8720-4E4C23A6C899".parse().unwrap();
    let hosts = [
        (Compound::word(&[]).to_bytes(), "/MsoDataStore/ØEBØØÉÓÎÊÔÞHIEÙMIÚ1IÆQ==/Item"),
        (Package::xlsx().to_bytes(), "customXml/item1.xml"),
    ];
    let (first, second) =
        ("<a xmlns='urn:a'>first secret</a>", "<b xmlns='urn:b'>second secret</b>");
    for (host, location) in hosts {
        let mut file = open(host.clone());
        assert_eq!(file.add_custom_xml(&item(first), Some(id)).unwrap(), location);
        assert!(
            file.add_custom_xml(&item(first), Some(id))
                .unwrap_err()
                .to_string()
                .contains("already has")
        );
        let added = saved(&mut file);
        assert_eq!(contents(&added)[location], first);

        let mut file = open(added);
        file.replace_custom_xml(location, &item(first)).unwrap();
        assert!(!file.is_modified());
        file.replace_custom_xml(location, &item(second)).unwrap();
        let replaced = saved(&mut file);
        assert!(!String::from_utf8_lossy(&replaced).contains("first secret"));

        let mut file = open(replaced);
        let stored = file.custom_xml().items.remove(0);
        assert_eq!((stored.id(), stored.bytes.as_slice()), (Some(id), second.as_bytes()));
        assert_eq!(stored.properties.unwrap().schema_refs.unwrap(), ["urn:b"]);
        assert_eq!(file.check_custom_xml(), Default::default());

        file.remove_custom_xml(location).unwrap();
        assert!(file.remove_custom_xml(location).is_err());
        let removed = saved(&mut file);
        assert!(!String::from_utf8_lossy(&removed).contains("secret"));
        assert_eq!(contents(&removed), contents(&host));
    }
}

#[test]
fn a_new_item_has_its_relationships_and_content_type() {
    let strict = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    for base in [Package::RELATIONSHIPS, strict] {
        let host = Package::default().part("word/main.xml", "", "<m/>").part(
            "customXml/item1.xml",
            "",
            "<stale/>",
        );
        let mut file =
            open(host.relate("", &format!("{base}/officeDocument"), "word/main.xml").to_bytes());
        file.add_custom_xml(&item("<a/>"), None).unwrap();
        let parts = contents(&saved(&mut file));
        for (name, expected) in [
            (
                "word/_rels/main.xml.rels",
                format!("\"{base}/customXml\" Target=\"../customXml/item2.xml\""),
            ),
            (
                "customXml/_rels/item2.xml.rels",
                format!("\"{base}/customXmlProps\" Target=\"itemProps2.xml\""),
            ),
            (
                "customXml/itemProps2.xml",
                format!("xmlns:ds=\"{}\"", base.replace("relationships", "customXml")),
            ),
            ("[Content_Types].xml", "officedocument.customXmlProperties+xml".into()),
        ] {
            assert!(parts[name].contains(&expected), "{}", parts[name]);
        }
    }
}

#[test]
fn items_are_found_by_relationship_and_each_once() {
    let (main, slide, item_type) = (
        "ppt/presentation.xml",
        "ppt/slides/s.xml",
        format!("{}/customXml", Package::RELATIONSHIPS),
    );
    let slide_xml = "<s xmlns:r='urn:r'><custData r:id='rId1'/><custData r:id='rId2'/></s>";
    let package = Package::pptx().part(
        slide,
        "application/vnd.openxmlformats-officedocument.presentationml.slide+xml",
        slide_xml,
    );
    let package = with_item(package, main, "data/shared.xml", COVER, properties(1, ""));
    let package = with_item(
        package.relate(slide, &item_type, "../../DATA/shared.xml"),
        slide,
        "customXML/own.xml",
        "<a/>",
        properties(2, ""),
    );
    let package = package.part("ppt/ink/ink1.xml", "application/inkml+xml", "<ink/>").relate(
        main,
        &item_type,
        "ink/ink1.xml",
    );
    let mut file = open(package.part("customXml/item9.xml", "", COVER).to_bytes());
    assert_eq!(locations(&file.custom_xml().items), ["data/shared.xml", "customXML/own.xml"]);
    assert_eq!(codes(&file.check_custom_xml().items), ["customxml.unreferenced-part"]);

    file.remove_custom_xml("data/shared.xml").unwrap();
    let parts = contents(&saved(&mut file));
    assert_eq!(parts[slide], slide_xml.replace("<custData r:id='rId1'/>", ""));
    assert!(parts.iter().all(|(name, text)| !name.contains("shared") && !text.contains("shared")));
}

#[test]
fn a_bad_item_is_listed_and_hides_no_other() {
    let host = Compound::word(&[])
        .stream("/MsoDataStore/A/Item", format!("<!DOCTYPE a []>{COVER}"))
        .stream("/MsoDataStore/B/Item", "plain text")
        .stream("/MsoDataStore/C/Item", "<c/>")
        .stream("/MsoDataStore/C/Properties", "<broken")
        .stream("/MsoDataStore/D/Properties", properties(1, ""));
    let mut file = open(host.to_bytes());
    let found = file.custom_xml();
    assert_eq!(
        found.items.iter().map(|stored| stored.value.is_some()).collect::<Vec<_>>(),
        [false, false, true, false]
    );
    let problems: Vec<_> = found.problems.iter().map(|problem| problem.code).collect();
    assert_eq!(
        problems,
        [
            "customxml.unreadable",
            "customxml.not-xml",
            "customxml.unreadable",
            "customxml.unreadable"
        ]
    );
    assert_eq!(codes(&found.items[1].check()), ["customxml.no-properties"]);

    let refusal = file.set_cover_fields(&[(CoverField::Abstract, "New")]).unwrap_err().to_string();
    assert!(refusal.contains("DTD") && !file.is_modified(), "{refusal}");
}

#[test]
fn the_cover_page_is_created_when_missing() {
    for host in [Compound::word(&[]).to_bytes(), Package::docx().to_bytes()] {
        let mut file = open(host);
        file.set_cover_fields(&[(CoverField::Abstract, "")]).unwrap();
        assert!(
            file.set_cover_fields(&[(CoverField::Abstract, "\u{1}")]).is_err()
                && !file.is_modified()
        );
        let typed = "<a> & \"b\"\r\n_x0041_";
        file.set_cover_fields(&[(CoverField::Abstract, typed)]).unwrap();
        let mut file = open(saved(&mut file));
        assert_eq!(file.cover_page().unwrap().abstract_text, typed);
        assert_eq!(file.custom_xml().items[0].id(), Some(CoverPage::ITEM_ID));
    }
    let refusal = open(Compound::new().to_bytes()).set_cover_fields(&[(CoverField::Abstract, "a")]);
    assert!(refusal.unwrap_err().to_string().contains("cannot hold custom XML"));
}

#[test]
fn twin_cover_pages_are_both_edited_and_nothing_else() {
    let package =
        with_item(Package::docx(), "word/document.xml", "a.xml", COVER, properties(1, ""));
    let host = with_item(package, "", "b.xml", COVER, properties(1, "<schemaRef uri='urn:x'/>"))
        .to_bytes();
    let mut file = open(host.clone());
    let expected =
        ["customxml.schema-ref", "customxml.duplicate-item-id", "customxml.duplicate-item"];
    assert_eq!(codes(&file.check_custom_xml().items), expected);
    file.set_cover_fields(&[(CoverField::Abstract, "New")]).unwrap();
    let mut expected = contents(&host);
    expected.extend(["a.xml", "b.xml"].map(|name| (name.into(), COVER.replace("Old", "New"))));
    assert_eq!(contents(&saved(&mut file)), expected);
}

#[test]
fn fields_have_the_same_values_in_both_kinds_of_file() {
    let [package, binary] = ["contract.docx", "contract.xls"].map(|name| {
        let items = open(read(fixture(name))).custom_xml().items;
        let fields = items.iter().flat_map(LocatedItem::fields);
        fields
            .map(|(field, value)| (field.name.clone(), value.unwrap().clone()))
            .collect::<Vec<_>>()
    });
    assert_eq!(package, binary);
    let shown: Vec<_> = binary.iter().map(|(_, value)| value.to_string()).collect();
    assert_eq!(shown[..4], ["C-2041", "Signed", "North; West", "Ada Novak"]);
    assert_eq!(shown[5].len(), 347, "the long value is whole");
}

#[test]
fn many_fields_cannot_multiply_one_large_value() {
    let (base, fields) = (
        "http://schemas.microsoft.com/office/2006/metadata",
        "<element name='f' internalName='f'/>".repeat(40),
    );
    let schema = format!(
        "<contentTypeSchema xmlns='{base}/contentType'><schema>{fields}</schema></contentTypeSchema>"
    );
    let values = format!(
        "<p:properties xmlns:p='{base}/properties'><documentManagement><f>{}</f></documentManagement></p:properties>",
        "x".repeat(1 << 20)
    );
    let host = Compound::word(&[])
        .stream("/MsoDataStore/A/Item", schema)
        .stream("/MsoDataStore/B/Item", values);
    let found = open(host.to_bytes()).custom_xml();
    assert_eq!(
        (found.items[0].kind(), found.problems[0].code),
        (ItemKind::ContentTypeSchema, "file.limit")
    );
}

#[test]
#[ignore = "reads the corpus"]
fn every_real_item_is_written_back_byte_for_byte() {
    let mut count = 0;
    for path in corpus_files("customxml") {
        let mut file = OfficeFile::open(&path).unwrap();
        for stored in file.custom_xml().items {
            let Some(item) = &stored.value else { continue };
            assert!(
                item.to_bytes().unwrap() == stored.bytes,
                "{}: {}",
                path.display(),
                stored.place
            );
            if let Item::ContentTypeSchema(schema) = item {
                let mut rebuilt = oshared_customxml::ContentTypeSchema::new("", "0x01");
                rebuilt.fields.clone_from(&schema.fields);
                assert_eq!(
                    Item::from_bytes(&rebuilt.to_bytes().unwrap()).unwrap(),
                    Item::ContentTypeSchema(rebuilt)
                );
            }
            file.replace_custom_xml(&stored.place, item).unwrap();
            count += 1;
        }
        assert!(!file.is_modified(), "{}", path.display());
    }
    println!("{count} items");
    assert!(count > 150);
}
