use oshared_refedit::{Picture, RefEdit, Size, Text};
use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;
use test_support::{codes, hex};

const PLAIN: &str =
    "0002 1800 0101148000000000 1b488024 02 03 0000 e8030000 f4010000  0002 0400 00000000";

/// With a border style, a value, a border colour, a picture, a font, and leftovers as padding.
fn full() -> Vec<u8> {
    hex("0002 2800 1101549200000000 1b488024 01 02 03 aa 03000080 06000080 ffff bbcc
         0a000000 14000000 2441e9 dd
         0452e30b918fce119de300aa004bb851 6c740000 02000000 424d
         0002 1400 85000000 02000000 c8000000 bc02 0000 1604 ee00")
}

#[test]
fn a_new_control_has_the_two_properties_of_a_ref_edit() {
    let control = RefEdit::new(1000, 500);
    assert_eq!((control.to_bytes().unwrap(), control.check()), (hex(PLAIN), vec![]));
    assert_eq!(RefEdit::from_bytes(&hex(PLAIN)).unwrap(), control);
}

#[test]
fn properties_are_found_by_the_mask() {
    let control = RefEdit::from_bytes(&full()).unwrap();
    assert_eq!((control.border_style, control.border_color), (Some(1), Some(0x8000_0006)));
    assert_eq!(control.size, Some(Size { width: 10, height: 20 }));
    assert_eq!(control.value, Some(Text::new("$Aé")));
    assert_eq!(control.picture, Some(Picture::new(b"BM".to_vec())));
    let font = &control.font;
    assert_eq!(
        (&font.name, font.height, font.weight),
        (&Some(Text::new("Ж")), Some(200), Some(700))
    );
    assert_eq!((control.to_bytes().unwrap(), control.check()), (full(), vec![]));
}

#[test]
fn text_that_outgrows_one_byte_is_stored_as_utf_16() {
    let mut control = RefEdit::from_bytes(&full()).unwrap();
    control.value.as_mut().unwrap().text = "Лист1".into();
    let bytes = control.to_bytes().unwrap();
    assert_eq!((bytes[2], &bytes[20..24]), (0x30, &[10, 0, 0, 0][..]));
    assert_eq!(RefEdit::from_bytes(&bytes).unwrap().value, Some(Text::new("Лист1")));
    control.value = Some(Text::new(&"x".repeat(70_000)));
    assert!(control.to_bytes().unwrap_err().to_string().contains("at most 65535"));
}

#[test]
fn cut_bytes_fail_and_changed_bytes_fail_or_are_written_back() {
    for at in 0..full().len() {
        assert!(RefEdit::from_bytes(&full()[..at]).is_err());
        for bit in 0..8 {
            let mut bytes = full();
            bytes[at] ^= 1 << bit;
            if let Ok(control) = RefEdit::from_bytes(&bytes) {
                assert_eq!(control.to_bytes().unwrap(), bytes);
            }
        }
    }
}

#[test]
fn each_rule_is_checked() {
    let sound = RefEdit::new(1, 1);
    for (code, control) in [
        ("refedit.drop-button-hidden", RefEdit { show_drop_button_when: None, ..sound.clone() }),
        ("refedit.drop-button-style", RefEdit { drop_button_style: Some(1), ..sound.clone() }),
        ("refedit.not-a-text-box", RefEdit { display_style: Some(3), ..sound.clone() }),
        ("refedit.reserved-bits", RefEdit { reserved_bits: 0, ..sound.clone() }),
        ("refedit.unused-bytes", RefEdit { trailing: vec![0], ..sound.clone() }),
    ] {
        assert_eq!(codes(&control.check()), [code]);
    }
}

#[cfg(feature = "serde")]
#[test]
fn json_holds_fields() {
    let value = serde_json::to_value(RefEdit::from_bytes(&full()).unwrap()).unwrap();
    assert_eq!((&value["value"]["text"], &value["padding"]), (&"$Aé".into(), &"aabbccdd".into()));
    assert_eq!(serde_json::from_value::<RefEdit>(value).unwrap().to_bytes().unwrap(), full());
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn round_trip(
        texts in vec(of(".{0,7}|[a-z]{0,7}"), 4),
        (border_style, password_char, list_width, accelerator) in any::<(Option<u8>, Option<u16>, Option<u32>, Option<u16>)>(),
        icon in of(vec(any::<u8>(), 0..9)),
        alignment: Option<u8>,
    ) {
        let text = |index: usize| texts[index].as_deref().map(Text::new);
        let mut control = RefEdit { border_style, password_char, list_width, accelerator, ..RefEdit::new(1, 2) };
        (control.value, control.caption, control.group_name) = (text(0), text(1), text(2));
        (control.font.name, control.font.alignment) = (text(3), alignment);
        control.mouse_icon = icon.map(Picture::new);
        prop_assert_eq!(RefEdit::from_bytes(&control.to_bytes()?)?, control);
    }
}
