//! Past a limit, the refusal names it, little memory is used, and the rest of the file is reported.

use crate::support::{Folder, PROGRAM, Run};
use office_files::limits::{self, Limit};
use oshared_toolbars::{Control, excel};
use sample_files::{Compound, Package, records};
use std::process::Command;
use test_support::{fixture, hex, read, utf16};

/// Address space in KiB, with the program's own code.
const CAP: u32 = 384 * 1024;
const DEEP: usize = 20_000;

fn capped(bytes: &[u8], args: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("file", bytes);
    let mut command = Command::new(PROGRAM);
    if cfg!(target_os = "linux") {
        command = Command::new("sh");
        command.args(["-c", &format!("ulimit -v {CAP} && exec \"$0\" \"$@\""), PROGRAM]);
    }
    Run::of(command.current_dir(folder.path("")).args(args).arg("file"))
}

#[track_caller]
fn assert_names(limit: Limit, run: &Run) {
    assert!(matches!(run.status, Some(0 | 1)), "{run:?}");
    assert!(run.stdout.contains(&format!("past the limit of {limit}")), "{run:?}");
}

/// `file` comes from [`compound`] or [`package`], which put a title beside the fault.
#[track_caller]
fn assert_refused(limit: Limit, file: &[u8]) {
    assert_names(limit, &capped(file, &["check"]));
    let report = capped(file, &["show", "--json"]).exits(0).json();
    let properties = report["property_sets"][0]["properties"].as_array().unwrap();
    assert!(properties.iter().any(|property| property["name"] == "title"), "{report}");
}

fn compound(file: Compound) -> Vec<u8> {
    file.stream("/\u{5}SummaryInformation", read(fixture("structures/summary.property-set.bin")))
        .to_bytes()
}

fn package(item: impl Into<Vec<u8>>) -> Package {
    let core = "<c:coreProperties xmlns:c='http://schemas.openxmlformats.org/package/2006/metadata/core-properties'>\
        <title xmlns='http://purl.org/dc/elements/1.1/'>Kept</title></c:coreProperties>";
    let core_type =
        "http://schemas.openxmlformats.org/package/2006/relationships/metadata/core-properties";
    (Package::xlsx().part("docProps/core.xml", "", core).relate("", core_type, "docProps/core.xml"))
        .part("customXml/item1.xml", "", item)
        .relate(
            "xl/workbook.xml",
            &format!("{}/customXml", Package::RELATIONSHIPS),
            "../customXml/item1.xml",
        )
}

/// Changes the size that the directory gives for a stream, or the archive for a part.
fn claiming(mut file: Vec<u8>, name: &str, limit: Limit) -> Vec<u8> {
    let last =
        |needle: &[u8]| file.windows(needle.len()).rposition(|window| window == needle).unwrap();
    let field =
        if file.starts_with(b"PK") { last(name.as_bytes()) - 22 } else { last(&utf16(name)) + 120 };
    file[field..][..4].copy_from_slice(&u32::try_from(limit.max + 1).unwrap().to_le_bytes());
    file
}

#[test]
fn stream_size() {
    let file = compound(Compound::excel(&[], &[]).stream("/XCB", [0; 4096]));
    assert_refused(limits::STREAM_SIZE, &claiming(file, "XCB", limits::STREAM_SIZE));
}

#[test]
fn property_stream_size() {
    let name = "\u{5}DocumentSummaryInformation";
    let file = compound(Compound::new().stream(&format!("/{name}"), [0; 4096]));
    assert_refused(
        limits::PROPERTY_STREAM_SIZE,
        &claiming(file, name, limits::PROPERTY_STREAM_SIZE),
    );
}

#[test]
fn part_size() {
    assert_refused(
        limits::XML_SIZE,
        &claiming(package("<a/>").to_bytes(), "customXml/item1.xml", limits::XML_SIZE),
    );
}

#[test]
fn inflated_size() {
    let (sheet, link) =
        ("xl/worksheets/sheet1.xml", format!("{}/hyperlink", Package::RELATIONSHIPS));
    let file = package("<a/>").relate_external(sheet, &link, "https://example.com/").to_bytes();
    assert_refused(limits::INFLATED_SIZE, &claiming(file, sheet, limits::INFLATED_SIZE));
}

#[test]
fn a_part_may_not_inflate_past_its_declared_size() {
    let mut small = limits::XML_SIZE;
    small.max = 9;
    let file =
        claiming(package(" ".repeat(100_000) + "<a/>").to_bytes(), "customXml/item1.xml", small);
    assert!(capped(&file, &["show"]).exits(0).stdout.contains("customXml/item1.xml: "));
}

#[test]
fn vba_expansion() {
    let bomb = [vec![1], hex("03b0 02 61 fc0f").repeat(200_000)].concat();
    assert_refused(
        limits::VBA_EXPANSION,
        &compound(Compound::word(&[]).stream("/Macros/VBA/dir", bomb)),
    );
}

#[test]
fn nested_storages() {
    let path = "/s".repeat(limits::STORAGE_DEPTH.max * 4);
    assert_refused(limits::STORAGE_DEPTH, &compound(Compound::new().stream(&path, [0])));
}

#[test]
fn nested_variants() {
    let value = [hex("0c100000 01000000").repeat(DEEP), hex("03000000 01000000")].concat();
    let size = u32::try_from(16 + value.len()).unwrap().to_le_bytes();
    let header = hex(&format!(
        "feff0000 00000200 {} 01000000 {} 30000000",
        "00".repeat(16),
        "11".repeat(16)
    ));
    let stream = [&header, &size[..], &hex("01000000 02000000 10000000"), &value].concat();
    assert_refused(
        limits::VARIANT_DEPTH,
        &compound(Compound::new().stream("/Sub/\u{5}Deep", stream)),
    );
}

#[test]
fn nested_monikers() {
    let composites = "09030000 0000 0000 c000 000000000046 01000000".repeat(400);
    let link = hex(&format!(
        "0000000000000000 d0c9ea79f9bace118c8200aa004ba90b 02000000 01000000 {composites}"
    ));
    assert_refused(
        limits::MONIKER_DEPTH,
        &compound(Compound::excel(&[], &[("Sheet1", &records::excel(0x01B8, &link))])),
    );
}

#[test]
fn nested_menus() {
    let level = |number: usize| {
        let name = number.to_string();
        let mut menu =
            if number == 0 { excel::Toolbar::new(&name) } else { excel::Toolbar::menu(&name) };
        menu.controls.push(Control::popup("More", &(number + 1).to_string()));
        menu
    };
    let toolbars = excel::Toolbars::new((0..2000).map(level).collect()).to_bytes().unwrap();
    assert_refused(
        limits::MENU_DEPTH,
        &compound(Compound::excel(&[], &[]).stream("/XCB", toolbars)),
    );
}

#[test]
fn nested_restrictions() {
    let no_columns = hex(&format!("{} 08000000 {}", "00".repeat(8), "00".repeat(48)));
    let view = [no_columns, hex("02000000 000000000000000000000000").repeat(DEEP)].concat();
    assert_names(limits::RESTRICTION_DEPTH, &capped(&view, &["show", "--as", "view"]).exits(0));
}

#[test]
fn nested_elements() {
    assert_refused(
        limits::XML_DEPTH,
        &package("<a>".repeat(DEEP) + &"</a>".repeat(DEEP)).to_bytes(),
    );
}

#[test]
fn attributes_on_an_element() {
    let attributes: String = (0..100_000).map(|number| format!(" a{number}=''")).collect();
    assert_refused(limits::XML_ATTRIBUTES, &package(format!("<a{attributes}/>")).to_bytes());
}
