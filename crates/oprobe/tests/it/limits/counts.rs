//! Limits on the number of items.

use super::*;
use crate::verify::macro_files::{CODE, project_storage, with_streams};
use office_files::limits;
use oshared_refedit::RefEdit;
use oshared_toolbars::{Control, excel};
use test_mailbox::{binary, text};

#[test]
fn attributes_on_an_element() {
    let attributes: String = (0..100_000).map(|number| format!(" a{number}=''")).collect();
    assert_refused(limits::XML_ATTRIBUTES, &package(format!("<a{attributes}/>")).to_bytes());
}

#[test]
fn nodes_in_a_document() {
    let item = format!("<a>{}</a>", "<b/>".repeat(limits::XML_NODES.max));
    assert_refused(limits::XML_NODES, &package(item).to_bytes());
}

#[test]
fn values_in_a_property_stream() {
    let count = limits::PROPERTY_VALUES.max * 8;
    let bytes = [&hex("11100000"), &dword(count)[..], &vec![0; count]].concat();
    let file = Compound::new().stream("/Sub/\u{5}SummaryInformation", property_stream(&bytes));
    assert_refused(limits::PROPERTY_VALUES, &compound(file));
}

#[test]
fn damaged_controls() {
    let buttons = ["a", "b"].map(|caption| Control::button(caption, "Run"));
    let controls = buttons.iter().cycle().take(2000).cloned().collect();
    let bar = excel::Toolbar { controls, ..excel::Toolbar::new("T") };
    let mut bytes = excel::Toolbars::new(vec![bar]).to_bytes().unwrap();
    // A control's signature stands twelve bytes before its caption.
    for start in 12..bytes.len() {
        if bytes[start..].starts_with(&[1, b'a', 0]) {
            bytes[start - 12] = 0x77;
        }
    }
    let file = compound(Compound::excel(&[], &[]).stream("/XCB", bytes));
    assert_refused(limits::DAMAGED_PLACES, &file);
}

#[test]
fn toolbar_items() {
    const COMMANDS_PAIR: usize = 24;
    let empty_blocks = [0x11, 0, 0].repeat(limits::TOOLBAR_ITEMS.max * 2);
    let commands = [vec![0xFF], empty_blocks, vec![0x40]].concat();
    assert_refused(limits::TOOLBAR_ITEMS, &compound(Compound::word(&[(COMMANDS_PAIR, &commands)])));
}

#[test]
fn ref_edits() {
    let count = limits::REF_EDITS.max * 2;
    let sites = [
        hex("0004 0400 00000000 0100 0000 1400 01000000"),
        RefEdit::CLASS.to_bytes().into(),
        [dword(count), dword(0)].concat(),
        hex("0001").repeat(count),
        hex("0000 0800 80000000 0080 0000").repeat(count),
    ];
    let project = with_streams(Compound::word(&[]), "/Macros", &project_storage(CODE));
    let file = project.stream("/Macros/Form/f", sites.concat()).stream("/Macros/Form/o", []);
    assert_refused(limits::REF_EDITS, &compound(file));
}

#[test]
fn view_strings() {
    let message = test_mailbox::msg(&[
        text(0x001A, "IPM.Microsoft.FolderDesign.NamedView"),
        text(0x7006, "Kept"),
        binary(0x7001, view_without_columns()),
        text(0x7002, &"\n".repeat(limits::VIEW_STRINGS.max + 1)),
    ]);
    let run = capped(&message, &["show", "--json"]).exits(0);
    assert_names(limits::VIEW_STRINGS, &run);
    assert_eq!(run.json()["outlook"]["views"][0]["name"], "Kept");
}
