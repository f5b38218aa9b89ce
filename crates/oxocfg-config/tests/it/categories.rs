use crate::examples::{categories, categories_xml};
use crate::{at, now, text};
use oxocfg_config::*;
use proptest::prelude::*;
use test_support::codes;

const NOW: &str = "2024-05-06T07:08:09.123";

pub fn read(content: &str) -> CategoryList {
    CategoryList::from_bytes(
        format!("<categories xmlns='CategoryList.xsd'>{content}</categories>").as_bytes(),
    )
    .unwrap()
}

pub fn names(list: &CategoryList) -> Vec<&str> {
    list.categories().map(|category| category.name.as_str()).collect()
}

/// The example as saved now, with one piece replaced.
fn saved(from: &str, to: &str) -> String {
    categories_xml().replace("2007-12-28T03:01:50.429", NOW).replace(from, to)
}

#[test]
fn recolouring_changes_the_colour_and_two_times() {
    let mut list = categories();
    list.set_color("blue category", Color::BLUE, now()).unwrap();
    assert_eq!(text(list.to_bytes()), categories_xml());
    list.set_color("blue category", Color::DARK_TEAL, FileTime(now().0 + 4567)).unwrap();
    let expected = saved("color=\"7\"", "color=\"20\"")
        .replace("Used=\"2007-12-28T03:00:07.102", &format!("Used=\"{NOW}"));
    assert_eq!(text(list.to_bytes()), expected);
}

#[test]
fn an_edit_keeps_unknown_content_and_the_style_of_times() {
    let xml = "\u{FEFF}<categories lastSavedTime='2011-01-01T00:00:00.123456Z' v='2'><!--c--><group/>\
        <category x='1' name='A' keyboardShortcut='0' lastTimeUsed='2011-01-01T00:00:00Z'><note/></category></categories>";
    let mut list = CategoryList::from_bytes(xml.as_bytes()).unwrap();
    list.set_shortcut("A", Shortcut(11), now()).unwrap();
    let expected = xml
        .replace("2011-01-01T00:00:00.123456", NOW)
        .replace("2011-01-01T00:00:00", NOW)
        .replace("'0'", "'11'");
    assert_eq!(text(list.to_bytes()), expected);
}

#[test]
fn a_renamed_category_keeps_its_identity_and_stays_the_default() {
    let mut list = categories();
    list.rename("Red Category", "Urgent", now()).unwrap();
    let expected = saved("Red Category", "Urgent")
        .replace("Used=\"2007-11-28T20:05:04.703", &format!("Used=\"{NOW}"));
    assert_eq!(text(list.to_bytes()), expected);
    list.rename("urgent", "URGENT", now()).unwrap();
    list.rename("Orange Category", "Later", now()).unwrap();
    assert_eq!((list.default_name(), list.get("Red Category")), (Some("URGENT"), None));
    assert!(!text(list.to_bytes()).contains("renameOnFirstUse"));
}

#[test]
fn removing_the_default_leaves_none() {
    let mut list = categories();
    assert_eq!(list.remove("RED category", now()).unwrap().usage_count, Some(7));
    assert_eq!(list.remove("Red Category", now()), None);
    assert_eq!((list.len(), list.default_name()), (6, None));
    assert!(!text(list.to_bytes()).contains("Red"));
}

#[test]
fn an_added_category_has_what_the_schema_requires() {
    let mut list = CategoryList::default();
    list.add(Category::new("A", Color::RED), now()).unwrap();
    list.rename("A", "B", now()).unwrap();
    list.add(Category::new("A", Color::RED), now()).unwrap();
    assert_eq!(list.check(), []);
    assert!(text(list.to_bytes()).contains(&format!(
        "keyboardShortcut=\"0\" lastTimeUsed=\"{NOW}\" lastSessionUsed=\"0\" guid=\"{{"
    )));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut list = categories();
    for name in ["", "  ", "a,b", "\u{1}", "BLUE CATEGORY", &"x".repeat(256), &"😀".repeat(128)] {
        assert!(list.add(Category::new(name, Color::RED), now()).is_err(), "{name}");
        assert!(list.rename("Red Category", name, now()).is_err(), "{name}");
    }
    assert!(list.set_color("Red Category", Color(25), now()).is_err());
    assert!(list.set_color("Pink", Color::RED, now()).is_err());
    assert!(list.set_shortcut("Red Category", Shortcut(12), now()).is_err());
    assert!(list.set_default(Some("Pink"), now()).is_err());
    assert_eq!(list, categories());
    for name in ["Straße", "STRASSE", "Ärger", &"x".repeat(255)] {
        list.add(Category::new(name, Color::RED), now()).unwrap();
    }
    assert!(list.get("äRGER").is_some());
}

#[test]
fn applying_adds_the_keyword_once_and_records_the_use() {
    let (mut list, mut keywords) = (categories(), vec!["Other".to_owned()]);
    assert!(list.apply("blue category", &mut keywords, Some(ItemKind::Mail), now()).unwrap());
    assert!(!list.apply("BLUE CATEGORY", &mut keywords, None, now()).unwrap());
    assert!(list.apply("Unlisted", &mut keywords, None, now()).unwrap());
    assert!(list.apply("a,b", &mut keywords, None, now()).is_err());
    assert_eq!(keywords, ["Other", "Blue Category", "Unlisted"]);
    let from = "Mail=\"1601-01-01T00:00:00.000\" lastTimeUsed=\"2007-12-28T03:00:07.102";
    assert_eq!(text(list.to_bytes()), saved(from, &format!("Mail=\"{NOW}\" lastTimeUsed=\"{NOW}")));
}

#[test]
fn a_merge_keeps_ids_counts_and_times() {
    let other = read(
        "<category name='red category' color='15' usageCount='2' lastTimeUsed='2020-01-01T00:00:00' guid='{00000000-0000-0000-0000-000000000001}'/>\
        <category name='Blue Category' color='1' usageCount='60' lastTimeUsed='2001-01-01T00:00:00' lastTimeUsedMail='2001-01-01T00:00:00'/>\
        <category name='Plum' color='8' lastTimeUsed='2020-01-01T00:00:00' guid='{58AB8B90-BB05-428A-B8D2-F1C93968C144}'/>\
        <category name='New' color='5' keyboardShortcut='3' usageCount='4' extra='kept' lastTimeUsed='2019-01-01T00:00:00' guid='{00000000-0000-0000-0000-000000000002}'/>",
    );
    let (old, mut list) = (categories(), categories());
    list.set_shortcut("Black Category", Shortcut(3), now()).unwrap();
    list.merge(&other, now()).unwrap();
    let [red, blue, plum, new] =
        ["Red Category", "Blue Category", "Plum", "New"].map(|name| list.get(name).unwrap());
    assert_eq!(
        (red.color, red.usage_count, red.guid),
        (Color(15), Some(7), old.get("Red Category").unwrap().guid)
    );
    assert_eq!(red.last_time_used, Some(at("2020-01-01T00:00Z")));
    assert_eq!((blue.color, blue.usage_count), (Color(7), Some(60)));
    assert_eq!(blue.last_time_used_for(ItemKind::Mail), Some(at("2001-01-01T00:00Z")));
    assert_eq!((plum.usage_count, list.get("Purple Category")), (Some(7), None));
    assert_eq!(
        (new.guid, new.usage_count, new.shortcut),
        (Some(Guid::from_u128(2)), Some(4), Shortcut::NONE)
    );
    assert!(text(list.to_bytes()).contains("extra=\"kept\""));
    assert_eq!((list.len(), list.check()), (8, vec![]));

    let mut same = categories();
    same.merge(&old, now()).unwrap();
    assert!(same.merge(&read("<category name='Fine'/><category name='a,b'/>"), now()).is_err());
    assert_eq!(same, old);
}

#[test]
fn times_are_utc_whatever_they_say() {
    let used = |time: &str| {
        read(&format!("<category name='A' lastTimeUsed='{time}'/>"))
            .get("A")
            .unwrap()
            .last_time_used
    };
    for time in
        ["2020-02-29T10:00:00.5", "2020-02-29T10:00:00.500000000Z", "2020-02-29T10:00:00.5-08:00"]
    {
        assert_eq!(used(time), Some(at("2020-02-29T10:00:00.5Z")));
    }
    assert_eq!(used("30827-12-31T23:59:59").unwrap().to_string(), "30827-12-31T23:59:59Z");
    for time in [
        "2021-02-29T10:00:00",
        "2020-01-01T24:00:00",
        "1600-12-31T00:00:00",
        "30828-01-01T00:00:00",
    ] {
        assert_eq!(used(time), None);
    }
}

#[test]
fn a_bad_attribute_hides_no_other() {
    let list =
        read("<category name='A' color='red' keyboardShortcut='2'/><category name='B' color='3'/>");
    assert_eq!(
        list.problems()[0].to_string(),
        "category list: category 0 > color: expected a whole number, found \"red\""
    );
    assert_eq!(
        (names(&list), list.get("A").unwrap().shortcut.to_string()),
        (vec!["A", "B"], "Ctrl+F3".into())
    );
    assert!(text(list.to_bytes()).contains("color='red'"));
}

#[test]
fn colours_and_shortcuts_are_read_as_typed() {
    for text in [
        "Dark Maroon",
        " dark_maroon",
        "DarkCranberry",
        "24",
        "24.0",
        "Preset24",
        "#82375F",
        "82375f",
        "rgb(130, 55, 95)",
        "#803860",
    ] {
        assert_eq!(text.parse(), Ok(Color(24)), "{text}");
    }
    for text in ["", "none", "No Colour", "-1", "#fff"] {
        assert_eq!(text.parse(), Ok(Color::NONE), "{text}");
    }
    assert_eq!(
        ["brown", "grey", "000010"].map(|text| text.parse::<Color>().unwrap().0),
        [2, 12, 14]
    );
    for text in ["25", "preset25", "pink", "#12345", "rgb(1,2,300)", "1,5"] {
        assert!(text.parse::<Color>().is_err(), "{text}");
    }
    assert!(Color::all().all(|color| Color::nearest(color.rgb().unwrap()) == color));
    assert_eq!((Color(99).name(), Color(99).graph_preset()), ("No Color", "none".into()));
    assert_eq!(
        ["ctrl + f12", "11", "F2", "None"].map(|text| text.parse::<Shortcut>().unwrap().0),
        [11, 11, 1, 0]
    );
    assert!(
        ["Ctrl+F1", "Ctrl+F13", "12", "Alt+F2"]
            .iter()
            .all(|text| text.parse::<Shortcut>().is_err())
    );
}

#[test]
fn each_breach_is_found() {
    for (from, to, code) in [
        ("Blue Category", "a,b", "oxocfg.invalid-name"),
        ("Blue Category", "a\u{FF1B}b", "oxocfg.discouraged-name"),
        ("Blue Category", "{33A1EAE3-8E5E-4912-9580-69FC764FEA35}", "oxocfg.discouraged-name"),
        ("Blue Category", "RED CATEGORY", "oxocfg.duplicate-name"),
        (
            "33A1EAE3-8E5E-4912-9580-69FC764FEA35",
            "2B7FC69C-7046-44A2-8FF3-007D7467DC82",
            "oxocfg.duplicate-guid",
        ),
        (
            "{33A1EAE3-8E5E-4912-9580-69FC764FEA35}",
            "33A1EAE3-8E5E-4912-9580-69FC764FEA35",
            "oxocfg.guid-form",
        ),
        ("color=\"7\"", "color=\"25\"", "oxocfg.color-range"),
        ("7\" keyboardShortcut=\"0", "7\" keyboardShortcut=\"12", "oxocfg.shortcut-range"),
        ("4\" keyboardShortcut=\"0", "4\" keyboardShortcut=\"1", "oxocfg.duplicate-shortcut"),
        ("default=\"Red", "default=\"Pink", "oxocfg.unknown-default"),
        (" keyboardShortcut=\"0\"", "", "oxocfg.missing-attribute"),
        ("FirstUse=\"1", "FirstUse=\"2", "oxocfg.invalid-value"),
    ] {
        let list = CategoryList::from_bytes(categories_xml().replace(from, to).as_bytes()).unwrap();
        assert_eq!(codes(&list.check()), [code]);
    }
    assert_eq!(codes(&CategoryList::default().check()), ["oxocfg.no-categories"]);
}

pub fn any_list() -> impl Strategy<Value = CategoryList> {
    let times = || prop::option::of((0..1u64 << 62).prop_map(FileTime));
    let category = (
        "[!-+.-~é語][ -+.-~\n]{0,8}[a-z\"]",
        -1..25,
        0..12u32,
        any::<Option<u32>>(),
        times(),
        times(),
        any::<bool>(),
    );
    prop::collection::vec(category, 0..6).prop_map(|rows| {
        let mut list = CategoryList::default();
        for (name, color, shortcut, count, used, mail, flag) in rows {
            let mut category = Category::new(&name, Color(color));
            (category.shortcut, category.usage_count) = (Shortcut(shortcut), count);
            (category.last_time_used, category.rename_on_first_use) = (used, flag);
            category.set_last_time_used_for(ItemKind::Mail, mail);
            if list.add(category, now()).is_ok() && flag {
                list.set_default(Some(&name), now()).unwrap();
            }
        }
        list
    })
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn lists_and_their_edits_survive_a_rewrite(built in any_list(), other in any_list()) {
        let bytes = built.to_bytes().unwrap();
        let mut list = CategoryList::from_bytes(&bytes).unwrap();
        prop_assert_eq!((&list, list.to_bytes().unwrap()), (&built, bytes));
        if let [first, .., last] = names(&built)[..] {
            list.remove(last, now());
            list.rename(first, last, now()).unwrap();
        }
        list.merge(&other, now()).unwrap();
        prop_assert_eq!(CategoryList::from_bytes(&list.to_bytes().unwrap()).unwrap(), list);
    }
}
