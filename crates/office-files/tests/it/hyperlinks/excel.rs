use super::{dwords, find, lines, object, problems, shape, words};
use office_files::hyperlinks::oshared_hyperlinks::{FileMoniker, Hyperlink, Moniker};
use office_files::{CodePage, OfficeFile};
use oleps_props::{Hyperlinks, PropertySetStream, SetKind};
use sample_files::Compound;
use sample_files::records::{atom, excel};
use test_support::utf16;

fn cell(range: [u16; 4], object: &[u8]) -> Vec<u8> {
    excel(0x01B8, &[&words(&range), object].concat())
}

#[test]
fn a_cell_link_has_its_sheet_range_and_tip() {
    let tip = excel(0x0800, &[words(&[0x0800, 2, 3, 1, 27]), utf16("Tip\0")].concat());
    let first = [cell([2, 3, 1, 27], &object("http://a")), tip].concat();
    let long = object("http://b");
    let second = [cell([0; 4], &long[..30]), excel(0x003C, &long[30..])].concat();
    let found = find(Compound::excel(&[], &[("Лист", &first), ("Two", &second)]).to_bytes());
    let expected =
        ["cell | Лист!B3:AB4 | http://a | - | - | Tip", "cell | Two!A1 | http://b | - | - | -"];
    assert_eq!(lines(&found), expected);
    assert_eq!(found.items[1].object.as_ref().unwrap().bytes, long[16..]);
}

#[test]
fn one_bad_link_loses_no_other() {
    let good = object("http://a");
    let sheet = [
        excel(0x01B8, &[1]),
        cell([0; 4], &good[..18]),
        cell([1; 4], &good[..50]),
        cell([2; 4], &good),
    ];
    let found = find(Compound::excel(&[], &[("S", &sheet.concat())]).to_bytes());
    assert_eq!(
        lines(&found),
        ["cell | S!B2 | - | - | - | -", "cell | S!C3 | http://a | - | - | -"]
    );
    let expected = [
        "hyperlinks.unreadable S: HLink at offset 0x0: the data ends early",
        "hyperlinks.unreadable S!A1: Hyperlink Object at offset 0x0: the data ends early",
        "hyperlinks.damaged S!B2: HyperlinkMoniker at offset 0x1c: length says 18 bytes, 6 remain",
    ];
    assert_eq!(problems(&found), expected);
    assert_eq!(found.items[0].check()[0].location, "S!B2");
}

#[test]
fn a_drawing_is_joined_around_text_boxes_and_charts() {
    let anchor = atom(0xF010, 0, &words(&[0, 2, 0, 4, 0, 9, 0, 9, 0]));
    let (outer, inner) = (shape(1025, "http://a", 0, &anchor), shape(2049, "http://b", 6, &[]));
    let sheet = [
        excel(0x00EC, &outer[..20]),
        excel(0x005D, &[0; 4]),
        excel(0x003C, &outer[20..40]),
        excel(0x01B6, &words(&[0, 0, 0, 0, 0, 3, 16])),
        excel(0x003C, b"\x01a\0b\0"),
        excel(0x003C, b"\0c"),
        excel(0x003C, &[0; 16]),
        excel(0x003C, &outer[40..60]),
        excel(0x0809, &dwords(&[0x0020_0600])),
        excel(0x00EC, &inner),
        excel(0x000A, &[]),
        excel(0x00EC, &outer[60..]),
    ];
    let found = find(Compound::excel(&[], &[("S", &sheet.concat())]).to_bytes());
    let expected = [
        "shape | S > shape 2049 | http://b | - | - | Tip",
        "shape | S!C5 > shape Logo | http://a | - | - | Tip",
    ];
    assert_eq!(lines(&found), expected);
}

#[test]
fn an_ansi_path_is_read_in_the_page_of_the_properties() {
    let path = FileMoniker { ansi_path: vec![0xC6].into(), ..FileMoniker::new("") };
    let link = [
        Hyperlink::CLSID.to_bytes().into(),
        Hyperlink::new(Moniker::File(path)).to_bytes().unwrap(),
    ];
    let mut properties = PropertySetStream::new();
    let kind = SetKind::DocumentSummary;
    properties
        .insert_set(oleps_props::PropertySet::new(kind.fmtid().unwrap(), CodePage(1251)))
        .unwrap();
    let listed = Hyperlinks::new(vec![oleps_props::Hyperlink::new("a.xls", "B2")]);
    properties.set_or_insert(SetKind::Custom).unwrap().set_hyperlinks(&listed).unwrap();
    let bytes = Compound::excel(&[], &[("S", &cell([0; 4], &link.concat()))])
        .stream("/\u{5}DocumentSummaryInformation", properties.to_bytes().unwrap())
        .to_bytes();
    let mut file = OfficeFile::from_bytes(bytes).unwrap();
    let expected = ["cell | S!A1 | Ж | - | - | -", "property | _PID_HLINKS 0 | a.xls | B2 | - | -"];
    assert_eq!(lines(&file.hyperlinks()), expected);
    file.set_fallback_code_page(CodePage(1253));
    assert_eq!(file.hyperlinks().items[0].target.as_deref(), Some("Ζ"));
}
