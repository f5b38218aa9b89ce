use crate::sample::{self, project_after, project_with_main, record};
use ovba_project::{CodePage, Directory, ModuleKind, ReferenceKind};
use test_support::{codes, hex, utf16};

const LEGACY: &[u8] = b"PX=1{\x01Sub A()End Sub '\xE9";

fn form_data() -> Vec<u8> {
    let block = |byte: u8| [vec![byte], vec![0; 1022]].concat();
    [vec![1; 1023], block(2), block(3), block(4)].concat()
}

#[test]
fn the_directory_is_listed_and_written_back() {
    let bytes = sample::records().concat();
    let directory = Directory::from_bytes(&bytes).unwrap();
    assert_eq!(directory.to_bytes().unwrap(), bytes);
    assert_eq!(
        [directory.name(), directory.description(), directory.constants()],
        ["P", "dé", "X=1"]
    );
    let references = directory.references();
    let references: Vec<_> = references.iter().map(|r| (&*r.name, r.kind, &*r.libid)).collect();
    use ReferenceKind::*;
    assert_eq!(
        references,
        [("lib", Registered, "ab"), ("other", Project, "c"), ("ctl", Control, "e")]
    );
    let modules = directory.modules();
    let modules: Vec<_> =
        modules.iter().map(|m| (&*m.name, m.kind, m.read_only, m.private)).collect();
    assert_eq!(
        modules,
        [("Main", ModuleKind::Standard, true, false), ("F", ModuleKind::Class, false, true)]
    );
}

#[test]
fn the_fallback_page_serves_only_where_none_is_stored() {
    let description = |page: u16| {
        let bytes = [record(0x03, &page.to_le_bytes()), record(0x05, b"\xE9")].concat();
        Directory::from_bytes(&bytes).unwrap().with_fallback_code_page(CodePage(1251)).description()
    };
    assert_eq!([description(0), description(1252)], ["й", "é"]);
}

#[cfg(feature = "serde")]
#[test]
fn the_directory_survives_json() {
    let directory = Directory::from_bytes(&sample::records().concat()).unwrap();
    let json = serde_json::to_string(&directory).unwrap();
    assert!(json.contains(r#"{"id":4,"data":"50"}"#), "{json}");
    assert_eq!(serde_json::from_str::<Directory>(&json).unwrap(), directory);
}

#[test]
fn legacy_and_agile_content() {
    let project = project_after(|_| {});
    assert_eq!(project.check(), []);
    let content = project.signed_content().unwrap();
    assert_eq!(content.legacy(), LEGACY);
    assert_eq!(content.agile(), [LEGACY, &form_data()].concat());
}

#[test]
fn v3_content() {
    let expected: [&[u8]; 11] = [
        &hex("0100 04000000  0200 04000000 09040000  0300 02000000  0400 01000000 50
              0500 02000000  0900 04000000 010203040506  0c00 03000000 583d31
              1600 03000000 6c6962  0d00 02000000 61006200 000000000000
              1600 05000000 6f74686572  0e00 01000000 63 01000000 64 07000000 0800
              1600 03000000 63746c  3300 01000000 65  2f00 01000000 66 000000000000
              3000 01000000 67"),
        &[0; 26],
        &hex("0f00 02000000  2100 00000000  2500 00000000"),
        b"Attribute VB_Exposed = False\nSub A()\n\nEnd Sub '\xE9\n",
        &utf16("Main"),
        b"\n",
        &hex("2800 00000000  1000 00000000"),
        b"ModuleMain",
        &form_data(),
        b"BaseClassFNameP",
        b"Host Extender Info&H1={X};VBE",
    ];
    assert_eq!(project_after(|_| {}).signed_content().unwrap().v3(), expected.concat());
}

#[test]
fn a_lone_line_end_hides_no_code_behind_an_attribute() {
    let project = project_with_main(b"Attribute VB_Name = \"Main\"\rOne\nATTRIBUTE x\nTwo");
    let content = project.signed_content().unwrap();
    assert!(content.legacy().ends_with(b"\x01OneTwo"));
    assert!(content.v3().windows(20).any(|lines| lines == b"One\nATTRIBUTE x\nTwo\n"));
}

#[test]
fn code_that_looks_like_an_attribute_is_reported() {
    let project = project_with_main(b"Sub A()\r\nattributes = 1\r\nEnd Sub\r\n");
    assert!(project.signed_content().unwrap().legacy().ends_with(b"Sub A()End Sub"));
    assert_eq!(codes(&project.check()), ["ovba.unsigned-line"]);
}

#[test]
fn no_spelling_of_the_key_hides_a_form() {
    let project = project_after(|root| drop(root.insert("PROJECT", b" baseclass = f\n".to_vec())));
    assert_eq!(project.signed_content().unwrap().agile(), [LEGACY, &form_data()].concat());
}
