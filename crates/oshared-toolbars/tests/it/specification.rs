//! The examples of MS-OSHARED 3.1, rebuilt from their tables.

use oshared_toolbars::word::{CommandId, ControlPlace, Delta, DeltaFlags, Operation};
use oshared_toolbars::*;
use test_support::{hex, utf16};

/// The example leaves out the pixels and the mask; zeros stand in for them.
fn bold_button() -> Vec<u8> {
    [
        hex("03 01 00 01 7100 2000aa00 03  3a000400  06 00 09"),
        utf16("MyTooltip"),
        hex("00 00000000 00 05"),
        utf16("MySub"),
        hex("00 01 03  88  28040000 28000000 1000 1000 01 20 0000 0000"),
        vec![0; 16 + 0x400],
        hex("70000000 28000000 1000 1000 01 01 0000 0000"),
        vec![0; 16 + 8 + 64],
    ]
    .concat()
}

#[test]
fn the_toolbar_control_of_3_1_1() {
    let bytes = bold_button();
    assert_eq!(bytes.len(), 0x4C5);
    let control = Control::from_bytes_with(&bytes, Host::Excel).unwrap();
    let header = &control.header;
    assert_eq!((header.control_type, header.id, header.priority), (ControlType::BUTTON, 0x71, 3));
    let settings = ControlSettings::NO_SET_CURSOR
        | ControlSettings::ALWAYS_VISIBLE
        | ControlSettings::KEEP_LABEL
        | ControlSettings::SAVE_UI_STRINGS
        | ControlSettings::DEFAULT_BEHAVIOR;
    assert_eq!((header.settings, control.command), (settings, Some(0x0004_003A)));

    let data = control.data.as_ref().unwrap();
    assert_eq!(data.general.stored_flags().bits(), 6);
    assert_eq!(data.general.tooltip, Some("MyTooltip".into()));
    assert_eq!((control.caption(), control.on_action()), (None, Some(&"MySub".into())));
    let extra = data.general.extra.as_ref().unwrap();
    assert_eq!((extra.ole_usage, extra.menu_group), (OleUsage::SERVER, MenuGroup::OBJECT));

    let (button, icon) = (control.button_data().unwrap(), control.icon().unwrap());
    assert_eq!(button.stored_flags().bits(), 0x88);
    let parts = [
        header.to_bytes(),
        data.to_bytes(),
        data.general.to_bytes(),
        extra.to_bytes(),
        button.to_bytes(),
        icon.picture.to_bytes(),
        icon.picture.header.to_bytes(),
        icon.mask.to_bytes(),
    ];
    let sizes = parts.map(|bytes| bytes.unwrap().len());
    assert_eq!(sizes, [0xB, 0x4B6, 0x29, 0x14, 0x48D, 0x422, 0x1E, 0x6A]);
    assert_eq!(&ControlData::from_bytes_with(&bytes[15..], header).unwrap(), data);
    assert_eq!(control.check(), []);
    assert_eq!(control.to_bytes_with(Host::Excel).unwrap(), bytes);
}

#[test]
fn the_toolbar_delta_of_3_1_2() {
    let bytes = hex("05 0a ffffffff 69010000 3e050000 0100 0100");
    let delta = Delta::from_bytes(&bytes).unwrap();
    let expected = Delta {
        operation: Operation::INSERT,
        position: 10,
        next_command: CommandId::NONE,
        command: CommandId(0x169),
        flags: DeltaFlags::AT_END,
        menu_index: 0,
        control: Some(ControlPlace::Outside(0x53E)),
        stated_size: Some(1),
    };
    assert_eq!(delta, expected);
    assert_eq!(expected.to_bytes().unwrap(), bytes);
}

#[test]
#[ignore = "needs the corpus"]
fn the_examples_as_the_corpus_has_them() {
    let read =
        |name: &str| test_support::read(test_support::corpus(&format!("spec-examples/{name}")));
    let bytes = read("oshared-tbc-xls-filled.bin");
    let control = Control::from_bytes_with(&bytes, Host::Excel).unwrap();
    assert_eq!(control.to_bytes_with(Host::Excel).unwrap(), bytes);
    let bytes = read("oshared-tbdelta.bin");
    assert_eq!(Delta::from_bytes(&bytes).unwrap().to_bytes().unwrap(), bytes);
}
