//! Bytes laid out by hand.

use oshared_toolbars::word::{Block, Command, CommandId, Commands, ControlPlace, Key, KeyAction};
use oshared_toolbars::*;
use test_support::{hex, utf16};

const VIEW: &str = "01 01 01 fe 0100 0200 0300 0400 0500 0600 0700 f8ff ";
const BUTTON: &str =
    "03 01 02 01 0100 03002000 03  05 02 4700 6f00  00 00000000 00 01 4d00 00 01 ff  80 ";

pub fn excel_stream() -> Vec<u8> {
    hex(&format!(
        "01 01 0000 0000 0000 0100 0300 0000
         02 01 0200 01000000 00000000 0100 0400 01 5400 {} ff0f0000
         {BUTTON}
         03 01 10 03 0100 00002000 03 6400 1600  00  0200 01 6100 01 6200 ffff 0100 0000 ffff 00",
        VIEW.repeat(3)
    ))
}

/// A `Tcg` at 0x1000 in its table stream. The wrapper is at 0x103A, and `rtbdc` at 0x104A.
pub fn word_commands() -> Vec<u8> {
    hex(&format!(
        "ff
         01 01000000 5600 0700 0000 ffff {zeros}
         02 01000000 0100 65a0
         03 01000000 00000000 4d03 ff00 0000 02000700
         12 0000 07 0600 0c00 1200 0200 2f000000
            {BUTTON}
            03 01 00 01 7100 00000000 03 03000000 00 80
            25000000 0000 0200
               05 0a ffffffff 69010000 68100000 0100 1100
               01 00 69010000 f91e0000 4a100000 0100 1e00
            00000000 0000 0000 0100 5400 83000000
               02 01 ffff 01000000 00000000 0100 0400 01 5400 {views} 01000000 0000 cdab
               01000000 {BUTTON}
         10 ffff 0200 0200 0100 6d00 0100 0200 0200 5100 0100
         11 0100 0700 0100 4d00 0000
         40",
        zeros = "00".repeat(16),
        views = VIEW.repeat(5)
    ))
}

#[test]
fn an_excel_stream() {
    let set = excel::Toolbars::from_bytes(&excel_stream()).unwrap();
    let [toolbar] = set.toolbars.as_slice() else { panic!("{set:?}") };
    assert_eq!(toolbar.header, ToolbarHeader::new("T"));
    assert_eq!(toolbar.views[2].floating, Rectangle { left: 5, top: 6, right: 7, bottom: -8 });
    let mut button = Control::button("Go", "M");
    button.header.flags = ControlFlags::BEGIN_GROUP;
    assert_eq!(toolbar.controls[0], button);
    assert_eq!(toolbar.controls[1].header.size, Some(Size { width: 100, height: 22 }));
    let list =
        ComboData { items: vec!["a".into(), "b".into()], selected: 1, ..ComboData::default() };
    assert_eq!(toolbar.controls[1].combo_data(), Some(&list));
    assert_eq!((set.check(), set.problems()), (vec![], vec![]));
    assert_eq!(set.to_bytes().unwrap(), excel_stream());
}

#[test]
fn a_word_tcg_with_every_table() {
    let commands = Commands::from_bytes_with(&word_commands(), 0x1000).unwrap();
    assert_eq!((commands.check(), commands.problems()), (vec![], vec![]));
    let names = commands.names();
    let mapping = commands.key_mappings().next().unwrap();
    assert_eq!((mapping.key.to_string().as_str(), mapping.second_key), ("Ctrl+Shift+M", None));
    let KeyAction::Command(id) = mapping.action else { panic!("{mapping:?}") };
    assert_eq!(names.macro_name(id), Some(&"M".into()));

    let set = commands.toolbars().next().unwrap();
    let deltas = set.customizations[0].deltas();
    assert_eq!(deltas[1].control, Some(ControlPlace::Index(0)));
    assert_eq!(deltas[0].command.command(), Some(Command::BuiltIn { id: 45, argument: 0 }));
    let style = CommandId(set.delta_control(&deltas[0]).unwrap().command.unwrap());
    let (allocated, argument) = names.allocated(style).unwrap();
    assert_eq!((allocated.command, argument), (0x65, &"\u{2}Q".into()));
    assert_eq!(names.style(style), Some(word::Style::Named("Q".into())));
    assert_eq!(set.toolbars().next().unwrap().controls[0].caption(), Some(&"Go".into()));
    assert_eq!(commands.to_bytes_with(0x1000).unwrap(), word_commands());
}

#[test]
fn deltas_follow_their_controls_when_they_move_or_grow() {
    let mut commands = Commands::from_bytes_with(&word_commands(), 0x1000).unwrap();
    let Block::Toolbars(set) = &mut commands.blocks[3] else { panic!() };
    let fc_and_size = |bytes: &[u8], at: usize| bytes[at + 10..at + 18].to_vec();
    assert_eq!(fc_and_size(&set.to_bytes().unwrap(), 16 + 47 + 8), hex("2e000000 0100 1100"));
    set.delta_controls[0].data.as_mut().unwrap().general.caption = Some("Gone".into());
    let bytes = set.to_bytes().unwrap();
    assert_eq!(fc_and_size(&bytes, 16 + 51 + 8), hex("32000000 0100 1100"));
    assert_eq!(fc_and_size(&bytes, 16 + 51 + 26), hex("10000000 0100 2200"));
    assert_eq!(word::Toolbars::from_bytes(&bytes).unwrap(), *set);
}

#[test]
fn the_header_decides_what_follows_it() {
    for (host, type_and_id, rest) in [
        (Host::Word, "01 5110", "00 80"),
        (Host::Word, "16 0100", ""),
        (Host::Word, "16 0200", "09000000"),
        (Host::Word, "15 0100", "00"),
        (Host::Word, "04 0200", "09000000 00"),
        (Host::Word, "10 0200", "09000000 00 90 3b00"),
        (Host::Excel, "10 0200", "00 84 01 4100"),
        (Host::Excel, "01 d803", "00 80"),
        (Host::Excel, "0d 0200", "01000400 00 2a000000"),
        (Host::Excel, "0f 0100", "08"),
        (Host::Excel, "12 0200", "00"),
    ] {
        let bytes = hex(&format!("03 01 00 {type_and_id} 00002000 03 {rest}"));
        let control = Control::from_bytes_with(&bytes, host).unwrap();
        assert_eq!(control.to_bytes_with(host).unwrap(), bytes, "{host:?} {type_and_id}");
    }
}

#[test]
fn what_could_not_be_read_back_is_not_written() {
    let refusal = |change: fn(&mut Control)| {
        let mut control = Control::button("a", "b");
        change(&mut control);
        control.to_bytes_with(Host::Word).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(|c| c.header.id = 7),
        "TBC: a control of type button with id 7 needs a command in Word"
    );
    assert!(refusal(|c| c.header.control_type = ControlType::POPUP).ends_with("needs menu data"));
    assert!(refusal(|c| c.data = None).ends_with("needs data"));
    assert!(refusal(|c| *c = Control::button(&"x".repeat(256), "")).contains("has 256 characters"));
    assert!(MenuData { toolbar_id: 1, name: None }.to_bytes().is_err());
    let mut set = excel::Toolbars::new(vec![excel::Toolbar::new("T")]);
    set.toolbars[0].views.pop();
    assert!(set.to_bytes().unwrap_err().to_string().contains("has 2 views"));
    assert!(word::Delta::append(0, CommandId::CUSTOM, 4).to_bytes().is_err());
}

#[test]
fn a_tooltip_alone_is_stored_with_an_empty_description() {
    let general = GeneralInfo { tooltip: Some("t".into()), ..GeneralInfo::default() };
    assert_eq!(general.to_bytes().unwrap(), hex("02 00 01 7400"));
}

#[test]
fn a_small_structure_must_fill_its_bytes() {
    let bytes = [vec![2], utf16("Жa"), vec![9]].concat();
    assert_eq!(WString::from_prefix(&bytes).unwrap(), ("Жa".into(), 5));
    let error = WString::from_bytes(&bytes).unwrap_err();
    assert_eq!(error.to_string(), "WString at offset 0x5: 1 bytes follow its end");
}

#[test]
fn keys_display_as_people_name_them() {
    let names = [0x0074, 0x0625, 0x0231, 0x00DB, 0x0841].map(|key| Key(key).to_string());
    assert_eq!(names, ["F5", "Ctrl+Alt+Left", "Ctrl+1", "0xdb", "0x0800+A"]);
}

#[test]
fn a_built_in_style_is_given_by_its_number() {
    let commands = Commands::new(vec![
        Block::AllocatedCommands(vec![word::AllocatedCommand::new(0x65, 0)]),
        Block::Strings(word::CommandStrings::new(["\u{1}\u{1}\u{2}"])),
    ]);
    assert_eq!(commands.names().style(CommandId(3)), Some(word::Style::BuiltIn(258)));
}
