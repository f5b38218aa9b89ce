use super::{dwords, find, lines, problems};
use sample_files::Package;
use test_support::utf16;

const SHEET: &str = "xl/worksheets/sheet1.xml";
const DOCUMENT: &str = "word/document.xml";

fn kind(name: &str) -> String {
    format!("{}/{name}", Package::RELATIONSHIPS)
}

fn link(package: Package, source: &str, target: &str) -> Package {
    package.relate_external(source, &kind("hyperlink"), target)
}

#[test]
fn a_workbook_gives_sheet_and_cell() {
    let xml = r#"<x:worksheet><x:sheetData><x:t>my hyperlinks &amp; more</x:t></x:sheetData><x:hyperlinks>
        <x:hyperlink ref="B2" r:id="rId1" location="top" tooltip="a&amp;b_x0021_" display="Site"/>
        <x:hyperlink ref="C1:C9" r:id="rId1"></x:hyperlink></x:hyperlinks></x:worksheet>"#;
    let package =
        link(link(Package::xlsx().part(SHEET, "", xml), SHEET, "http://a"), SHEET, "http://unused")
            .relate(SHEET, &kind("drawing"), "../drawings/drawing1.xml")
            .relate("xl/drawings/drawing1.xml", &kind("hyperlink"), "#Sheet1!A1");
    let expected = [
        "relationship | Sheet1 | - | Sheet1!A1 | - | -",
        "relationship | Sheet1!B2 | http://a | top | Site | a&b!",
        "relationship | Sheet1!C1:C9 | http://a | - | - | -",
        "relationship | Sheet1 | http://unused | - | - | -",
    ];
    assert_eq!(lines(&find(package.to_bytes())), expected);
}

#[test]
fn so_does_one_with_binary_parts() {
    let wide = |text: &str| [dwords(&[text.len().try_into().unwrap()]), utf16(text)].concat();
    let record =
        |kind: &[u8], data: Vec<u8>| [kind, &[data.len().try_into().unwrap()], &data].concat();
    let sheets = record(&[0x9C, 0x01], [dwords(&[0, 1]), wide("rId1"), wide("Data")].concat());
    let cell = record(
        &[0xEE, 0x03],
        [dwords(&[4, 4, 1, 1]), wide("rId1"), wide(""), wide("Tip"), wide("")].concat(),
    );
    let package = Package::new("xl/workbook.bin", "", "")
        .part("xl/workbook.bin", "application/vnd.ms-excel.sheet.binary.macroEnabled.main", sheets)
        .part("xl/s.bin", "", [&[7, 0x80, 0x01][..], &[0xEE; 128], &cell].concat())
        .relate("xl/workbook.bin", &kind("worksheet"), "s.bin");
    let found = find(link(package, "xl/s.bin", "http://a").to_bytes());
    assert_eq!(lines(&found), ["relationship | Data!B5 | http://a | - | - | Tip"]);
}

#[test]
fn slides_are_numbered_by_the_presentation() {
    let main = "ppt/presentation.xml";
    let xml = r#"<p xmlns:r="r"><sldIdLst><sldId id="9" r:id="rId2"/><sldId id="8" r:id="rId1"/></sldIdLst></p>"#;
    let package = Package::pptx().part(main, "", xml).relate(main, &kind("slide"), "a.xml").relate(
        main,
        &kind("slide"),
        "b.xml",
    );
    let found =
        find(link(link(package, "ppt/a.xml", "http://a"), "ppt/b.xml", "http://b").to_bytes());
    let expected = [
        "relationship | slide 1 | http://b | - | - | -",
        "relationship | slide 2 | http://a | - | - | -",
    ];
    assert_eq!(lines(&found), expected);
}

fn document(body: &str) -> Package {
    let content_type =
        "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";
    Package::new(DOCUMENT, content_type, &format!("<w:document>{body}</w:document>"))
}

#[test]
fn a_document_gives_its_elements_and_its_fields() {
    let mark = |kind| format!(r#"<w:fldChar w:fldCharType="{kind}"/>"#);
    let [begin, separate, end] = ["begin", "separate", "end"].map(mark);
    let body = format!(
        r#"{begin}<w:instrText>TOC</w:instrText>{separate}
        <w:hyperlink w:anchor="_Toc1"><w:t>One</w:t><w:tab/>{begin}<w:instrText>PAGEREF x</w:instrText>
        {separate}<w:t>3</w:t>{end}</w:hyperlink>{end}
        <w:hyperlink r:id="rId1" w:tooltip="Tip"><w:t>R&amp;D &#x416;</w:t></w:hyperlink>
        <mc:Fallback><w:hyperlink r:id="rId1"/></mc:Fallback>
        {begin}<w:instrText>HYPER</w:instrText><w:instrText>LINK "http://b"</w:instrText>{separate}<w:t>B</w:t>{end}"#
    );
    let package = link(document(&body), DOCUMENT, "http://a")
        .part(
            "word/footer1.xml",
            "",
            r#"<w:ftr><w:fldSimple w:instr="HYPERLINK &quot;http://c&quot;"/></w:ftr>"#,
        )
        .relate(DOCUMENT, &kind("footer"), "footer1.xml");
    let expected = [
        "field | word/document.xml | - | _Toc1 | One 3 | -",
        "relationship | word/document.xml | http://a | - | R&D Ж | Tip",
        "field | word/document.xml | http://b | - | B | -",
        "field | word/footer1.xml | http://c | - | - | -",
    ];
    assert_eq!(lines(&find(package.to_bytes())), expected);
}

#[test]
fn broken_parts_lose_no_relationship() {
    let package = link(document("<w:hyperlink <!-- '"), DOCUMENT, "http://a").part(
        "_rels/a.xml.rels",
        "",
        "<",
    );
    let found = find(package.to_bytes());
    assert_eq!(lines(&found), ["relationship | word/document.xml | http://a | - | - | -"]);
    assert_eq!(problems(&found).len(), 2, "{:?}", found.problems);
}

#[test]
fn damage_in_the_relationships_of_the_package_names_their_part() {
    let bytes = Package::docx().relate("", "<", "a").to_bytes();
    let found = office_files::OfficeFile::from_bytes(bytes).unwrap().hyperlinks();
    assert!(found.problems[0].message.starts_with("_rels/.rels: "), "{:?}", found.problems);
}
