use crate::examples::{hours, hours_xml};
use crate::{at, text, time};
use oxocfg_config::*;
use proptest::prelude::*;
use test_support::codes;

fn variant(from: &str, to: &str) -> WorkingHours {
    assert!(hours_xml().contains(from));
    WorkingHours::from_bytes(hours_xml().replace(from, to).as_bytes()).unwrap()
}

fn periods(hours: &WorkingHours, from: &str, to: &str) -> Vec<String> {
    hours
        .periods(at(from)..at(to))
        .map(|period| format!("{} {}", period.start, period.end))
        .collect()
}

#[test]
fn an_edit_keeps_unknown_content_and_spelling() {
    let xml = hours_xml()
        .replace("0000/11", "00/11")
        .replace("<TimeSlot>", "<Lunch at='12'/><TimeSlot kind='x'>");
    let mut hours = WorkingHours::from_bytes(xml.as_bytes()).unwrap();
    assert_eq!((hours.time_zone.standard.year, hours.check()), (0, vec![]));
    hours.end = time("18:30");
    hours.days = vec![Weekday::Sunday];
    hours.time_zone.name = Some("A & B".into());
    let expected = xml
        .replace("17:00:00", "18:30:00")
        .replace("Monday Tuesday Wednesday Thursday Friday", "Sunday")
        .replace("</TimeZone>", "<Name>A &amp; B</Name></TimeZone>");
    assert_eq!(text(hours.to_bytes()), expected);

    let mut named = WorkingHours::from_bytes(expected.as_bytes()).unwrap();
    named.time_zone.name = None;
    assert_eq!(text(named.to_bytes()), expected.replace("<Name>A &amp; B</Name>", ""));
}

#[test]
fn damage_is_reported_kept_and_repaired_on_request() {
    for (from, to) in [
        ("09:00:00", "nine"),
        ("<Bias>480</Bias>", ""),
        ("<End>17:00:00</End>", ""),
        ("Friday", "Friday Caturday"),
        ("<TimeSlot><Start>09:00:00</Start><End>17:00:00</End></TimeSlot>", ""),
    ] {
        let mut damaged = variant(from, to);
        assert_eq!(damaged.problems().len(), 1, "{from}");
        assert_eq!(damaged.time_zone.daylight, hours().time_zone.daylight);
        assert_eq!(text(damaged.to_bytes()), hours_xml().replace(from, to));
        damaged.update_from(&hours());
        assert_eq!(text(damaged.to_bytes()), hours_xml());
    }
    assert!(WorkingHours::from_bytes(b"<Root/>").is_err());
}

#[test]
fn a_transition_with_no_day_is_not_written() {
    let mut hours = hours();
    hours.time_zone.standard.day = 6;
    assert_eq!(
        hours.to_bytes().unwrap_err().to_string(),
        "DSTTransition: 0000/11/06 with DayOfWeek 0 names no day"
    );
}

#[test]
fn each_breach_is_found() {
    for (from, to, code) in [
        ("WorkingHours.xsd", "Other.xsd", "oxocfg.namespace"),
        ("<Bias>480</Bias>", "", "oxocfg.missing-element"),
        ("480", "east", "oxocfg.invalid-value"),
        ("480", "1440", "oxocfg.bias-range"),
        ("0000/11/01", "0000/13/01", "oxocfg.invalid-transition"),
        ("0000/11/01", "0000/00/00", "oxocfg.unpaired-transition"),
        ("17:00:00", "09:00:00", "oxocfg.end-not-after-start"),
    ] {
        assert_eq!(codes(&variant(from, to).check()), [code]);
    }
}

#[test]
fn the_start_is_in_and_the_end_is_out() {
    let instants = [
        "2024-01-08T16:59:59.9Z",
        "2024-01-08T17:00:00Z",
        "2024-01-09T00:59:59.9Z",
        "2024-01-09T01:00:00Z",
    ];
    assert_eq!(instants.map(|instant| hours().contains(at(instant))), [false, true, true, false]);
}

#[test]
fn no_days_or_no_length_is_no_working_time() {
    for hours in
        [variant("Monday Tuesday Wednesday Thursday Friday", ""), variant("17:00:00", "09:00:00")]
    {
        assert_eq!(hours.periods(FileTime(0)..FileTime(u64::MAX)).next(), None);
    }
}

#[test]
fn a_night_belongs_to_its_first_day_and_stretches_with_the_clocks() {
    let night =
        WorkingHours::new(hours().time_zone, time("22:00"), time("6:00"), [Weekday::Saturday]);
    assert_eq!(
        periods(&night, "2024-03-08T00:00Z", "2024-03-12T00:00Z"),
        ["2024-03-10T06:00:00Z 2024-03-10T13:00:00Z"]
    );
    assert_eq!(
        periods(&night, "2024-11-01T00:00Z", "2024-11-05T00:00Z"),
        ["2024-11-03T05:00:00Z 2024-11-03T14:00:00Z"]
    );
}

#[test]
fn a_skipped_hour_never_comes_and_a_repeated_one_comes_twice() {
    let sunday = |start, end| {
        WorkingHours::new(hours().time_zone, time(start), time(end), [Weekday::Sunday])
    };
    assert!(periods(&sunday("2:10", "2:40"), "2024-03-09T00:00Z", "2024-03-12T00:00Z").is_empty());
    assert_eq!(
        periods(&sunday("1:10", "1:40"), "2024-11-02T00:00Z", "2024-11-05T00:00Z"),
        ["2024-11-03T08:10:00Z 2024-11-03T08:40:00Z", "2024-11-03T09:10:00Z 2024-11-03T09:40:00Z"],
    );
}

#[test]
fn a_dated_transition_takes_place_in_its_year_only() {
    let xml = hours_xml().replace("0000/11/01", "2024/09/20").replace("0000/03/02", "2024/04/10");
    let zone = WorkingHours::from_bytes(xml.as_bytes()).unwrap().time_zone;
    let instants = [
        "2023-06-01T00:00Z",
        "2024-04-10T09:59Z",
        "2024-04-10T10:00Z",
        "2024-09-20T08:59Z",
        "2024-09-20T09:00Z",
        "2025-06-01T00:00Z",
    ];
    assert_eq!(instants.map(|instant| zone.bias_at(at(instant))), [480, 480, 420, 420, 480, 480]);
}

#[test]
fn the_name_plays_no_part() {
    let named = variant("</TimeZone>", "<Name>Tokyo Standard Time</Name></TimeZone>");
    assert_eq!(
        named.time_zone.to_local(at("2024-07-01T00:00Z")).to_string(),
        "2024-06-30T17:00:00-07:00"
    );
}

#[test]
fn the_ends_of_time_are_in_range() {
    assert_eq!(hours().time_zone.to_local(FileTime(0)).to_string(), "1600-12-31T16:00:00-08:00");
    assert_eq!(hours().time_zone.to_local(FileTime(u64::MAX)).year, 60056);
    assert!(
        WorkingHours::always().contains(FileTime(0))
            && WorkingHours::always().contains(FileTime(u64::MAX))
    );
    assert_eq!(periods(&WorkingHours::always(), "2024-01-01T03:00Z", "2024-02-01T00:00Z").len(), 1);
}

pub fn any_hours() -> impl Strategy<Value = WorkingHours> {
    let time = || {
        (0..24u8, 0..60u8, 0..60u8)
            .prop_map(|(hour, minute, second)| TimeOfDay::new(hour, minute, second).unwrap())
    };
    let transition = move |bias| {
        (bias, 1..=12u8, 1..=5u8, 0..7usize, time()).prop_map(|(bias, month, nth, day, time)| {
            Transition::yearly(bias, month, nth, Weekday::ALL[day], time)
        })
    };
    let days = prop::sample::subsequence(Weekday::ALL.to_vec(), 0..=7).prop_shuffle();
    (-840..720i16, transition(0..1i16), transition(-120..0), time(), time(), days).prop_map(
        |(bias, standard, daylight, start, end, days)| {
            WorkingHours::new(TimeZone::new(bias, standard, daylight), start, end, days)
        },
    )
}

proptest! {
    #![proptest_config(test_support::seeded())]

    #[test]
    fn any_hours_survive_a_rewrite(built in any_hours()) {
        let bytes = built.to_bytes().unwrap();
        let read = WorkingHours::from_bytes(&bytes).unwrap();
        prop_assert_eq!((&read, read.to_bytes().unwrap()), (&built, bytes));
        let mut edited = hours();
        edited.update_from(&built);
        prop_assert_eq!(WorkingHours::from_bytes(&edited.to_bytes().unwrap()).unwrap(), built);
    }
}
