//! Limits on nesting.

use super::*;
use office_files::limits;
use oshared_toolbars::{Control, excel};
use sample_files::records;
use test_mailbox::{Layout, Mailbox, ROOT};

const DEEP: usize = 20_000;

#[test]
fn nested_storages() {
    let path = "/s".repeat(limits::STORAGE_DEPTH.max * 4);
    assert_refused(limits::STORAGE_DEPTH, &compound(Compound::new().stream(&path, [0])));
}

#[test]
fn nested_variants() {
    let value = [hex("0c100000 01000000").repeat(DEEP), hex("03000000 01000000")].concat();
    let stream = property_stream(&value);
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
    let view =
        [view_without_columns(), hex("02000000 000000000000000000000000").repeat(DEEP)].concat();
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
fn nested_records() {
    let charts = records::excel(0x0809, &[0; 16]).repeat(DEEP);
    assert_refused(limits::RECORD_DEPTH, &compound(Compound::excel(&[], &[("Sheet1", &charts)])));
}

#[test]
fn nested_fields() {
    let document = Compound::word_with_text(&"\x13".repeat(DEEP), &[], &[]);
    assert_refused(limits::FIELD_DEPTH, &compound(document));
}

#[test]
fn nested_folders() {
    let mut mailbox = Mailbox::new(Layout::Unicode, 0);
    (0..limits::FOLDER_DEPTH.max * 4).fold(ROOT, |parent, _| mailbox.folder(parent, &[]));
    assert_names(limits::FOLDER_DEPTH, &capped(&mailbox.finish().bytes, &["show"]).exits(0));
}

#[test]
fn levels_of_a_mailbox_index() {
    const LEVEL: usize = 491;
    let mut file = Mailbox::new(Layout::Unicode, 0).finish();
    file.bytes[file.node_pages[0] + LEVEL] = u8::MAX;
    assert_names(limits::MAILBOX_TREE_DEPTH, &capped(&file.bytes, &["show"]).exits(0));
}
