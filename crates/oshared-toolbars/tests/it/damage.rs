use crate::layouts::{excel_stream, word_commands};
use oshared_primitives::limits::{DAMAGED_PLACES, TOOLBAR_ITEMS};
use oshared_toolbars::word::{Block, Commands};
use oshared_toolbars::{Control, ErrorKind, excel, word};
use test_support::{codes, utf16};

fn buttons(captions: &str) -> Vec<Control> {
    captions.chars().map(|caption| Control::button(&caption.to_string(), "Run")).collect()
}

fn captions<'a>(lists: impl Iterator<Item = &'a Vec<Control>>) -> Vec<String> {
    lists
        .map(|list| list.iter().map(|control| control.caption().unwrap().to_string()).collect())
        .collect()
}

/// Spoils the signature that lies `distance` bytes before the one-letter string `letter`.
fn spoil(bytes: &mut [u8], letter: char, distance: usize) {
    let string = [vec![1], utf16(&letter.to_string())].concat();
    let at = bytes.windows(3).position(|window| window == string).unwrap();
    bytes[at - distance] = 0x77;
}

const CASES: [(&str, usize, &[&str]); 6] = [
    ("a", 12, &["bc", "de"]),
    ("c", 12, &["ab", "de"]),
    ("ab", 12, &["c", "de"]),
    ("be", 12, &["ac", "d"]),
    ("X", 16, &["de"]),
    ("Y", 16, &["abc"]),
];

#[test]
fn in_excel_a_bad_control_or_toolbar_loses_no_other() {
    let bar = |name, list| excel::Toolbar { controls: buttons(list), ..excel::Toolbar::new(name) };
    for (letters, distance, left) in CASES {
        let mut bytes =
            excel::Toolbars::new(vec![bar("X", "abc"), bar("Y", "de")]).to_bytes().unwrap();
        letters.chars().for_each(|letter| spoil(&mut bytes, letter, distance));
        let set = excel::Toolbars::from_bytes(&bytes).unwrap();
        assert_eq!(captions(set.toolbars.iter().map(|toolbar| &toolbar.controls)), left);
        assert!(set.problems()[0].to_string().contains("unexpected signature"), "{letters}");
        assert_eq!(set.to_bytes().unwrap(), bytes);
    }
}

#[test]
fn in_word_it_loses_no_other_nor_the_tables_after_it() {
    let bar = |name, list| word::Toolbar { controls: buttons(list), ..word::Toolbar::new(name) };
    for (letters, distance, left) in CASES {
        let set = word::Toolbars::new(vec![bar("X", "abc"), bar("Y", "de")]);
        let strings = Block::Strings(word::CommandStrings::new(["Module.Run"]));
        let mut bytes =
            Commands::new(vec![Block::Toolbars(set), strings.clone()]).to_bytes().unwrap();
        letters.chars().for_each(|letter| spoil(&mut bytes, letter, distance));
        let commands = Commands::from_bytes(&bytes).unwrap();
        let set = commands.toolbars().next().unwrap();
        assert_eq!(captions(set.toolbars().map(|toolbar| &toolbar.controls)), left);
        assert_eq!((commands.blocks.last(), &commands.damage), (Some(&strings), &None));
        assert!(!commands.problems().is_empty());
        assert_eq!(commands.to_bytes().unwrap(), bytes);
    }
}

#[test]
fn filler_in_place_of_the_delta_controls_is_only_a_warning() {
    let mut bytes = word_commands();
    bytes[0x4A..0x4A + 47].fill(0x2A);
    let commands = Commands::from_bytes_with(&bytes, 0x1000).unwrap();
    assert_eq!(
        (codes(&commands.check()), commands.problems()),
        (vec!["toolbars.delta-filler"], vec![])
    );
    assert_eq!(commands.to_bytes_with(0x1000).unwrap(), bytes);
}

#[test]
fn resuming_has_a_limit() {
    let bar = excel::Toolbar { controls: buttons(&"ab".repeat(100)), ..excel::Toolbar::new("T") };
    let mut bytes = excel::Toolbars::new(vec![bar]).to_bytes().unwrap();
    let starts: Vec<_> =
        (0..bytes.len()).filter(|&at| bytes[at..].starts_with(&[1, b'a', 0])).collect();
    starts.iter().for_each(|at| bytes[at - 12] = 0x77);
    let set = excel::Toolbars::from_bytes(&bytes).unwrap();
    assert_eq!(set.toolbars[0].controls.len(), DAMAGED_PLACES.max);
    assert_eq!(set.problems().last().unwrap().kind, ErrorKind::Limit(DAMAGED_PLACES));
    assert_eq!(set.to_bytes().unwrap(), bytes);
}

#[test]
fn items_have_a_limit_and_those_under_it_are_kept() {
    let mut list = Control::new(oshared_toolbars::ControlType::DROP_DOWN);
    let items = vec![Default::default(); TOOLBAR_ITEMS.max / 10];
    let combo = oshared_toolbars::ComboData { items, ..Default::default() };
    list.data.as_mut().unwrap().specific = Some(oshared_toolbars::SpecificData::Combo(combo));
    let bar = excel::Toolbar { controls: vec![list; 12], ..excel::Toolbar::new("T") };
    let bytes = excel::Toolbars::new(vec![bar]).to_bytes().unwrap();
    let set = excel::Toolbars::from_bytes(&bytes).unwrap();
    assert_eq!(set.toolbars[0].controls.len(), 10);
    assert_eq!(set.problems()[0].kind, ErrorKind::Limit(TOOLBAR_ITEMS));
    assert_eq!(set.to_bytes().unwrap(), bytes);

    let empty_blocks =
        [vec![0xFF], [0x11, 0, 0].repeat(TOOLBAR_ITEMS.max + 1), vec![0x40]].concat();
    let commands = Commands::from_bytes(&empty_blocks).unwrap();
    assert_eq!(commands.blocks.len(), TOOLBAR_ITEMS.max);
    assert_eq!(commands.problems()[0].kind, ErrorKind::Limit(TOOLBAR_ITEMS));
}

fn variants(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).flat_map(move |at| {
        let flipped = [0x01, 0x10, 0xFF].map(|bits| {
            let mut changed = bytes.to_vec();
            changed[at] ^= bits;
            changed
        });
        flipped.into_iter().chain([bytes[..at].to_vec()])
    })
}

#[test]
fn whatever_is_read_from_cut_or_changed_bytes_is_written_back() {
    for bytes in variants(&excel_stream()) {
        let Ok(set) = excel::Toolbars::from_bytes(&bytes) else {
            assert!(bytes.len() < 14 || bytes[0] != 1);
            continue;
        };
        assert_eq!(set.to_bytes().unwrap(), bytes, "{:?}", set.check());
    }
    for bytes in variants(&word_commands()) {
        let Ok(commands) = Commands::from_bytes_with(&bytes, 0x1000) else {
            assert_ne!(bytes.first(), Some(&0xFF));
            continue;
        };
        commands.check();
        assert_eq!(commands.to_bytes_with(0x1000).unwrap(), bytes);
        assert!(bytes.len() == word_commands().len() || !commands.problems().is_empty());
    }
}
