//! The examples of MS-OXOCFG 4.1, rebuilt from their field values.

use crate::{at, text, time};
use oxocfg_config::*;

pub const DICTIONARY: &str = r#"<?xml version="1.0"?><UserConfiguration><Info version="Outlook.12"/><Data><e k="18-piAutoProcess" v="3-True"/><e k="18-piRemindDefault" v="9-15"/><e k="18-piReminderUpgradeTime" v="9-212864507"/><e k="18-OLPrefsVersion" v="9-1"/></Data></UserConfiguration>"#;

pub fn hours_xml() -> String {
    let transition = |name, bias, date| {
        format!(
            "<{name}><Bias>{bias}</Bias><ChangeDate><Time>02:00:00</Time><Date>{date}</Date><DayOfWeek>0</DayOfWeek></ChangeDate></{name}>"
        )
    };
    format!(
        "<?xml version=\"1.0\"?><Root xmlns=\"WorkingHours.xsd\"><WorkHoursVersion1><TimeZone><Bias>480</Bias>{}{}</TimeZone>\
        <TimeSlot><Start>09:00:00</Start><End>17:00:00</End></TimeSlot>\
        <WorkDays>Monday Tuesday Wednesday Thursday Friday</WorkDays></WorkHoursVersion1></Root>",
        transition("Standard", 0, "0000/11/01"),
        transition("DaylightSavings", -60, "0000/03/02"),
    )
}

/// Name, colour, usage count, last use, session and GUID.
const CATEGORIES: [(&str, i32, u32, &str, i32, &str); 7] = [
    ("Red", 0, 7, "2007-11-28T20:05:04.703", 3, "2B7FC69C-7046-44A2-8FF3-007D7467DC82"),
    ("Blue", 7, 6, "2007-12-28T03:00:07.102", 5, "33A1EAE3-8E5E-4912-9580-69FC764FEA35"),
    ("Purple", 8, 7, "2007-11-28T20:03:06.018", 3, "58AB8B90-BB05-428A-B8D2-F1C93968C144"),
    ("Green", 4, 7, "2007-11-28T20:05:19.468", 3, "B60A1A8C-ECA3-4573-9CD8-842C284DCA59"),
    ("Orange", 1, 2, "2007-11-21T00:07:48.517", 0, "F5F57BF3-A188-48D5-A096-863ACACB2D36"),
    ("Yellow", 3, 5, "2007-11-21T01:04:25.048", 2, "CA791DEF-676C-4177-A839-CAF8878258F0"),
    ("Black", 14, 6, "2007-12-14T02:43:30.719", 4, "77EA6484-D31F-496E-AA07-DC4839D4327A"),
];

pub fn categories_xml() -> String {
    const NEVER: &str = "1601-01-01T00:00:00.000";
    let rows = CATEGORIES.map(|(name, color, count, used, session, guid)| {
        let (calendar, rename) = if name == "Orange" { (NEVER, r#" renameOnFirstUse="1""#) } else { (used, "") };
        format!(
            "<category name=\"{name} Category\" color=\"{color}\" keyboardShortcut=\"0\" usageCount=\"{count}\" \
            lastTimeUsedNotes=\"{NEVER}\" lastTimeUsedJournal=\"{NEVER}\" lastTimeUsedContacts=\"{NEVER}\" \
            lastTimeUsedTasks=\"{NEVER}\" lastTimeUsedCalendar=\"{calendar}\" lastTimeUsedMail=\"{NEVER}\" \
            lastTimeUsed=\"{used}\" lastSessionUsed=\"{session}\" guid=\"{{{guid}}}\"{rename}/>"
        )
    });
    format!(
        "<?xml version=\"1.0\"?><categories default=\"Red Category\" lastSavedSession=\"5\" \
        lastSavedTime=\"2007-12-28T03:01:50.429\" xmlns=\"CategoryList.xsd\">{}</categories>",
        rows.concat()
    )
}

pub fn categories() -> CategoryList {
    CategoryList::from_bytes(categories_xml().as_bytes()).unwrap()
}

pub fn hours() -> WorkingHours {
    WorkingHours::from_bytes(hours_xml().as_bytes()).unwrap()
}

fn unindented(bytes: Result<Vec<u8>>) -> String {
    text(bytes).replace(['\r', '\n', '\t'], "")
}

#[test]
fn the_dictionary_is_read_rewritten_and_built() {
    let read = Dictionary::from_bytes(DICTIONARY.as_bytes()).unwrap();
    let mut built = Dictionary::new("Outlook.12");
    built.set("piAutoProcess", true);
    built.set("piRemindDefault", 15);
    built.set("piReminderUpgradeTime", 212_864_507);
    built.set("OLPrefsVersion", 1);
    assert_eq!(read, built);
    assert_eq!(text(read.to_bytes()), DICTIONARY);
    assert_eq!(unindented(built.to_bytes()), DICTIONARY);
    assert_eq!(read.check(), []);
    assert_eq!(CalendarOptions::from_dictionary(&read).reminder_upgrade_time, Some(212_864_507));
}

#[test]
fn the_working_hours_are_read_rewritten_and_built() {
    let change =
        |bias, month, nth| Transition::yearly(bias, month, nth, Weekday::Sunday, time("2:00"));
    let zone = TimeZone::new(480, change(0, 11, 1), change(-60, 3, 2));
    let built = WorkingHours::new(zone, time("9:00"), time("17:00"), Weekday::ALL[1..6].to_vec());
    assert_eq!(hours(), built);
    assert_eq!(text(hours().to_bytes()), hours_xml());
    assert_eq!(unindented(built.to_bytes()), hours_xml());
    assert_eq!(hours().check(), []);
}

#[test]
fn the_category_list_is_read_rewritten_and_built() {
    let saved = at("2007-12-28T03:01:50.429Z");
    let mut built = CategoryList::default();
    built.last_saved_session = Some(5);
    for (name, color, count, used, session, guid) in CATEGORIES {
        let mut category = Category::new(format!("{name} Category"), Color(color));
        category.usage_count = Some(count);
        category.last_time_used = Some(at(&format!("{used}Z")));
        category.last_session_used = Some(session);
        category.guid = guid.parse().ok();
        category.rename_on_first_use = name == "Orange";
        for &kind in ItemKind::ALL {
            let is_used = kind == ItemKind::Calendar && name != "Orange";
            category.set_last_time_used_for(
                kind,
                if is_used { category.last_time_used } else { Some(FileTime(0)) },
            );
        }
        assert_eq!(category.color.name(), name);
        built.add(category, saved).unwrap();
    }
    built.set_default(Some("red category"), saved).unwrap();
    assert_eq!(categories(), built);
    assert_eq!(text(categories().to_bytes()), categories_xml());
    assert_eq!(unindented(built.to_bytes()), categories_xml());
    assert_eq!(categories().check(), []);
}

#[test]
fn a_document_is_told_by_its_root() {
    let detect = |xml: &str| DocumentKind::detect(xml.as_bytes());
    assert_eq!(detect(DICTIONARY), Some(DocumentKind::Dictionary));
    assert_eq!(detect(&hours_xml()), Some(DocumentKind::WorkingHours));
    assert_eq!(detect("<Root><WorkHoursVersion1/></Root>"), Some(DocumentKind::WorkingHours));
    assert_eq!(detect(&categories_xml()[..300]), Some(DocumentKind::CategoryList));
    for other in ["<Root><a/></Root>", "<categories xmlns='urn:shop'/>", "name,color"] {
        assert_eq!(detect(other), None);
    }
}

#[test]
fn other_encodings_are_kept_reported_and_converted() {
    let wide = test_support::utf16(&format!(
        "\u{FEFF}{}",
        DICTIONARY.replace("?>", " encoding=\"utf-16\"?>")
    ));
    let dictionary = Dictionary::from_bytes(&wide).unwrap();
    assert_eq!(dictionary.to_bytes().unwrap(), wide);
    assert_eq!(test_support::codes(&dictionary.check()), ["oxocfg.encoding"]);
    assert_eq!(xml_to_utf8(&wide).unwrap(), DICTIONARY.as_bytes());
    let latin = b"<?xml version='1.0' encoding='windows-1252'?><a b='\xE9'/>";
    assert_eq!(xml_to_utf8(latin).unwrap(), "<?xml version=\"1.0\"?><a b='é'/>".as_bytes());
    let marked = "\u{FEFF}<?xml version='1.0' encoding='utf-8'?><a/>\r\n".as_bytes();
    assert_eq!(xml_to_utf8(marked).unwrap(), marked);
}
