use oshared_toolbars::word::{Block, CommandId, Commands, Customization, Delta};
use oshared_toolbars::*;
use proptest::collection::vec;
use proptest::option::of;
use proptest::prelude::*;

fn text() -> impl Strategy<Value = WString> {
    vec(any::<u16>(), 0..12).prop_map(|units| Utf16String::from(units).into())
}

fn icon() -> impl Strategy<Value = Box<Icon>> {
    (1..10u16, 1..4u16, vec(any::<u8>(), 108)).prop_map(|(width, height, rgba)| {
        Box::new(Icon::from_rgba(width, height, &rgba[..usize::from(width * height * 4)]).unwrap())
    })
}

fn control() -> impl Strategy<Value = Control> {
    let header = (1..=0x16u8, any::<u8>(), any::<u32>(), 0..4u8, of(any::<(u16, u16)>()));
    let general = (of(text()), of((text(), text())), of(text()));
    let specific = (of(icon()), of(any::<u16>()), of(text()), vec(text(), 0..3));
    (header, general, specific).prop_map(|(header, general, (icon, face_id, name, items))| {
        let mut control = Control::new(ControlType(header.0));
        control.header.flags = ControlFlags::from_bits_retain(header.1) - ControlFlags::SAVE_SIZE;
        control.header.settings = ControlSettings::from_bits_retain(header.2 & !3);
        control.header.text_icon = TextIcon(header.3);
        control.header.size = header.4.map(|(width, height)| Size { width, height });
        let Some(data) = &mut control.data else { return control };
        data.general.caption = general.0;
        (data.general.description, data.general.tooltip) = general.1.unzip();
        data.general.extra =
            general.2.map(|on_action| ExtraInfo { on_action, ..ExtraInfo::default() });
        match &mut data.specific {
            Some(SpecificData::Button(button)) => {
                (button.icon, button.face_id, button.accelerator) = (icon, face_id, name);
            }
            Some(SpecificData::Menu(menu)) => {
                *menu = MenuData { toolbar_id: name.is_some().into(), name }
            }
            Some(SpecificData::Combo(combo)) => combo.items = items,
            _ => {}
        }
        control
    })
}

fn bars() -> impl Strategy<Value = Vec<(String, Vec<Control>)>> {
    vec((".{0,9}", vec(control(), 0..4)), 0..4)
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn excel_toolbars(bars in bars()) {
        let toolbar = |(name, controls): (String, _)| excel::Toolbar { controls, ..excel::Toolbar::new(&name) };
        let set = excel::Toolbars::new(bars.into_iter().map(toolbar).collect());
        prop_assert_eq!(excel::Toolbars::from_bytes(&set.to_bytes()?)?, set);
    }

    #[test]
    fn word_toolbars_alone_and_anywhere_in_a_table_stream(
        bars in bars(),
        delta_controls in vec(control(), 0..4),
        offset in 0..0x7FFF_0000u32,
    ) {
        let toolbar = |(name, controls): (String, _)| word::Toolbar { controls, ..word::Toolbar::menu(&name) };
        let mut set = word::Toolbars::new(bars.into_iter().map(toolbar).collect());
        let deltas = (0..delta_controls.len()).rev().map(|index| Delta::append(1, CommandId::CUSTOM, index));
        set.customizations.push(Customization::of_built_in(9, deltas.collect()));
        set.delta_controls = delta_controls;
        prop_assert_eq!(&word::Toolbars::from_bytes(&set.to_bytes()?)?, &set);

        let names = Block::MacroNames(vec![word::MacroName::new(3, "A.B.C")]);
        let commands = Commands::new(vec![Block::Macros(vec![word::Macro::new(3, 0)]), Block::Toolbars(set), names]);
        prop_assert_eq!(Commands::from_bytes_with(&commands.to_bytes_with(offset)?, offset)?, commands);
    }
}
