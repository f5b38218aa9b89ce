use crate::layouts::word_commands;
use crate::menus::set;
use oshared_toolbars::word::{Block, Change, CommandId, Commands, ControlPlace, Key, KeyMapping};
use oshared_toolbars::*;
use test_support::codes;

type Case<T> = (&'static str, fn(&mut T));

/// Each change to a sound value gives exactly the finding that is named.
fn each<T: Clone>(sound: &T, check: fn(&T) -> Vec<Finding>, cases: &[Case<T>]) {
    assert_eq!(check(sound), []);
    for (index, (code, change)) in cases.iter().enumerate() {
        let mut value = sound.clone();
        change(&mut value);
        assert_eq!(codes(&check(&value)), [format!("toolbars.{code}")], "case {index}");
    }
}

#[test]
fn icons() {
    each(
        &Icon::from_rgba(1, 1, &[0; 4]).unwrap(),
        Icon::check,
        &[
            ("bitmap-format", |icon| icon.picture.header.compression = 1),
            ("bitmap-format", |icon| icon.picture.header.bit_count = 12),
            ("bitmap-short", |icon| icon.picture.data.clear()),
            ("wrong-size", |icon| icon.picture.data.push(0)),
            ("wrong-size", |icon| icon.picture.header.stated_size = Some(9)),
            ("bad-value", |icon| icon.mask.header.colors_used = 1),
            ("bad-value", |icon| icon.mask.header.planes = 0),
            ("mask-format", |icon| icon.mask = icon.picture.clone()),
        ],
    );
}

#[test]
fn controls() {
    each(
        &Control::button("a", "b"),
        Control::check,
        &[
            ("unknown-control-type", |c| *c = Control::new(ControlType(5))),
            ("bad-value", |c| c.header.priority = 8),
            ("reserved-bits", |c| c.header.flags = ControlFlags::from_bits_retain(0x80)),
            ("built-in-settings", |c| c.header.settings |= ControlSettings::OWNER_DRAW),
            ("unannounced-strings", |c| c.header.settings = ControlSettings::empty()),
            ("nul-in-string", |c| *c = Control::button("a", "b\0c")),
        ],
    );
    each(
        &ComboData::default(),
        ComboData::check,
        &[("bad-value", |combo| combo.selected = 0), ("bad-value", |combo| combo.width = -2)],
    );
    each(&ButtonData::default(), ButtonData::check, &[("bad-value", |b| b.state = ButtonState(2))]);
}

#[test]
fn toolbars() {
    each(
        &set(&[("T", vec!["m"]), ("m", vec![])]),
        excel::Toolbars::check,
        &[
            ("menu-restrictions", |set| {
                set.toolbars[1].header.restrictions -= Restrictions::NO_MOVE
            }),
            ("menu-restrictions", |set| {
                set.toolbars[0].header.restrictions = Restrictions::NO_BORDER
            }),
            ("dock-state", |set| set.toolbars[0].views[1].last_dock = DockState::LEFT),
            ("dock-state", |set| set.toolbars[1].views[0] = VisualData::default()),
            ("dock-state", |set| {
                set.toolbars[0].header.restrictions = Restrictions::NO_HORIZONTAL_DOCK
            }),
            ("bad-value", |set| set.toolbars[0].views[0].row = -1),
            ("bad-value", |set| set.current_view = 3),
            ("duplicate-name", |set| set.toolbars.push(excel::Toolbar::menu("m"))),
            ("trailing-bytes", |set| set.trailing = vec![0]),
        ],
    );
}

fn word_set(commands: &mut Commands) -> &mut word::Toolbars {
    let Block::Toolbars(set) = &mut commands.blocks[3] else { panic!() };
    set
}

fn word_toolbar(commands: &mut Commands) -> &mut word::Toolbar {
    let Change::Toolbar(toolbar) = &mut word_set(commands).customizations[1].change else {
        panic!()
    };
    toolbar
}

fn delta(commands: &mut Commands) -> &mut word::Delta {
    let Change::Deltas(deltas) = &mut word_set(commands).customizations[0].change else { panic!() };
    &mut deltas[0]
}

#[test]
fn word_tables() {
    each(
        &Commands::from_bytes_with(&word_commands(), 0x1000).unwrap(),
        Commands::check,
        &[
            ("name-mismatch", |c| word_toolbar(c).other_name = Some("U".into())),
            ("wrong-size", |c| word_toolbar(c).stated_size = Some(1)),
            ("wrong-size", |c| delta(c).stated_size = Some(1)),
            ("missing-delta-control", |c| delta(c).control = Some(ControlPlace::Outside(4))),
            ("unknown-command", |c| c.blocks.truncate(5)),
            ("duplicate-key", |c| {
                c.blocks[2] = Block::KeyMap(vec![KeyMapping::new(Key(65), CommandId(9)); 2])
            }),
        ],
    );
}

#[test]
fn repeats_are_folded_into_the_first() {
    let findings = set(&[("A", vec![]), ("T", vec!["x", "y", "z"])]).check();
    assert_eq!(findings.len(), 1);
    assert_eq!(findings[0].location, "toolbar 2 \"T\" > control 1");
    assert!(findings[0].message.ends_with("(the first of 3 places)"));
}
