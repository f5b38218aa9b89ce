use oshared_toolbars::excel::{Toolbar, Toolbars};
use oshared_toolbars::word::{self, CommandId, Customization, Delta};
use oshared_toolbars::{Control, Menu, MenuOwner, Submenu};
use test_support::codes;

/// Names that start with a capital are toolbars; the others are menus.
pub fn set<Name: AsRef<str>>(bars: &[(Name, Vec<Name>)]) -> Toolbars {
    let toolbars = bars.iter().map(|(name, drops)| {
        let name = name.as_ref();
        let bar = if name.starts_with(char::is_uppercase) {
            Toolbar::new(name)
        } else {
            Toolbar::menu(name)
        };
        Toolbar {
            controls: drops.iter().map(|menu| Control::popup("", menu.as_ref())).collect(),
            ..bar
        }
    });
    Toolbars::new(toolbars.collect())
}

fn outline(menu: &Menu<'_>) -> String {
    let items = menu.items.iter().map(|item| match &item.submenu {
        Some(Submenu::Menu(child)) => outline(child),
        Some(other) => format!("{other:?}"),
        None => "-".into(),
    });
    let name = match menu.owner {
        MenuOwner::Custom { header, .. } => header.name.to_string(),
        other => other.to_string(),
    };
    format!("{name}({})", items.collect::<Vec<_>>().join(" "))
}

fn outlines(menus: &[Menu<'_>]) -> Vec<String> {
    menus.iter().map(outline).collect()
}

#[test]
fn a_menu_may_come_before_its_parent() {
    let set = set(&[
        ("b", vec![]),
        ("lost", vec!["c"]),
        ("a", vec!["b"]),
        ("T", vec!["a", "b", "x"]),
        ("c", vec![]),
    ]);
    assert_eq!(outlines(&set.menus()), ["T(a(b()) Repeated Missing)", "lost(c())"]);
    assert_eq!(codes(&set.check()), ["toolbars.missing-menu"]);
}

#[test]
fn a_cycle_is_cut_and_still_shown() {
    let set = set(&[("a", vec!["b"]), ("b", vec!["a", "b"])]);
    assert_eq!(outlines(&set.menus()), ["a(b(Cycle Cycle))"]);
    assert_eq!(codes(&set.check()), ["toolbars.menu-cycle"]);
}

#[test]
fn a_long_chain_of_shared_menus_is_neither_deep_nor_wide() {
    let link =
        |n: usize| (format!("m{n}"), vec![format!("m{}", n + 1); if n < 5000 { 2 } else { 0 }]);
    let set = set(&(0..=5000).map(link).collect::<Vec<_>>());
    let text = outlines(&set.menus());
    assert_eq!(text[0].matches('(').count(), 33);
    assert_eq!(text.concat().matches('(').count(), 5001);
    assert_eq!(codes(&set.check()), ["toolbars.menu-too-deep"]);
}

#[test]
fn controls_on_built_in_toolbars_hold_menus_too() {
    let mut set = word::Toolbars::new(vec![word::Toolbar::menu("m")]);
    set.delta_controls = vec![Control::button("Spare", "Hidden"), Control::popup("Mine", "m")];
    let delta = Delta::append(9, CommandId::CUSTOM, 1);
    set.customizations.push(Customization::of_built_in(0x25, vec![delta.clone(), delta]));
    assert_eq!(
        outlines(&set.menus()),
        ["built-in toolbar 37(m())", "controls that no delta uses(-)"]
    );
}
