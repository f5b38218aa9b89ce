//! Working hours against the IANA database, as bundled with jiff.

use crate::{at, time};
use jiff::{SignedDuration, Timestamp, ZonedDateTime, tz};
use oxocfg_config::*;

fn iana(name: &str) -> tz::TimeZone {
    tz::TimeZoneDatabase::bundled().get(name).unwrap()
}

/// Each zone with its rules as Windows has them.
pub fn zones() -> [(&'static str, TimeZone); 4] {
    let sunday = |bias, month, nth, clock| {
        Transition::yearly(bias, month, nth, Weekday::Sunday, time(clock))
    };
    let unused = Transition { bias: -60, ..Transition::default() };
    [
        (
            "America/Los_Angeles",
            TimeZone::new(480, sunday(0, 11, 1, "2:00"), sunday(-60, 3, 2, "2:00")),
        ),
        ("Europe/Berlin", TimeZone::new(-60, sunday(0, 10, 5, "3:00"), sunday(-60, 3, 5, "2:00"))),
        (
            "Australia/Sydney",
            TimeZone::new(-600, sunday(0, 4, 1, "3:00"), sunday(-60, 10, 1, "2:00")),
        ),
        ("Asia/Karachi", TimeZone::new(-300, Transition::default(), unused)),
    ]
}

fn each_hour(year: i16) -> impl Iterator<Item = (Timestamp, FileTime)> {
    let new_year = |year| format!("{year}-01-01T00:00Z").parse::<Timestamp>().unwrap();
    let end = new_year(year + 1);
    let hours =
        new_year(year).series(jiff::Span::new().hours(1)).take_while(move |hour| *hour < end);
    hours.map(|hour| (hour, FileTime::from_unix_seconds(hour.as_second()).unwrap()))
}

fn rfc_3339(zoned: &ZonedDateTime) -> String {
    zoned.strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
}

#[test]
fn every_hour_of_a_year_agrees() {
    for (name, zone) in zones() {
        let iana = iana(name);
        // The second shift lies across the hours at which the clocks change.
        for (start, end, days) in [(8, 17, &Weekday::ALL[1..6]), (2, 4, &Weekday::ALL[..1])] {
            let clock = |hour| TimeOfDay::new(hour, 0, 0).unwrap();
            let stored = WorkingHours::new(zone.clone(), clock(start), clock(end), days.to_vec())
                .to_bytes()
                .unwrap();
            let hours = WorkingHours::from_bytes(&stored).unwrap();
            let periods: Vec<_> =
                hours.periods(at("2024-01-01T00:00Z")..at("2025-01-01T00:00Z")).collect();
            assert_eq!(each_hour(2024).count(), 8784);
            for (hour, instant) in each_hour(2024) {
                let local = hour.to_zoned_datetime(iana.clone());
                let day = Weekday::ALL[local.weekday().to_sunday_zero_offset() as usize];
                let expected = days.contains(&day) && (start..end).contains(&(local.hour() as u8));
                assert_eq!(
                    hours.time_zone.to_local(instant).to_string(),
                    rfc_3339(&local),
                    "{name}"
                );
                assert_eq!(hours.contains(instant), expected, "{local}");
                let next = periods.get(periods.partition_point(|period| period.end <= instant));
                assert_eq!(
                    next.is_some_and(|period| period.contains(&instant)),
                    expected,
                    "{local}"
                );
            }
        }
    }
}

#[test]
fn every_change_of_twelve_years_falls_on_the_right_second() {
    for (name, zone) in &zones()[..3] {
        let iana = iana(name);
        for change in iana.following("2012-01-01T00:00Z".parse().unwrap()).take(24) {
            for instant in [change.timestamp() - SignedDuration::from_secs(1), change.timestamp()] {
                let bias = zone.bias_at(FileTime::from_unix_seconds(instant.as_second()).unwrap());
                assert_eq!(bias * -60, iana.to_offset(instant).seconds(), "{name} {instant}");
            }
        }
    }
}

#[test]
fn every_working_day_of_a_year_is_translated_into_every_zone() {
    for (home, zone) in zones() {
        let mut hours = WorkingHours::default();
        hours.time_zone = zone;
        let local = |day: jiff::civil::Date, hour| {
            day.at(hour, 0, 0, 0).to_zoned_datetime(iana(home)).unwrap()
        };
        let midnight = |year| {
            FileTime::from_unix_seconds(
                local(jiff::civil::date(year, 1, 1), 0).timestamp().as_second(),
            )
            .unwrap()
        };
        let days = jiff::civil::date(2024, 1, 1).series(jiff::Span::new().days(1)).take(366);
        let days: Vec<_> = days
            .filter(|day| day.weekday().to_monday_one_offset() <= 5)
            .map(|day| [local(day, 8), local(day, 17)])
            .collect();
        for (away, zone) in zones() {
            let away = iana(away);
            let expected = days
                .iter()
                .map(|ends| ends.each_ref().map(|end| rfc_3339(&end.with_time_zone(away.clone()))));
            let found = hours
                .translate(&zone, midnight(2024)..midnight(2025))
                .map(|day| [day.start.to_string(), day.end.to_string()]);
            assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
        }
    }
}

#[cfg(feature = "windows-zones")]
#[test]
fn windows_names_give_the_rules_that_windows_has() {
    let names = [
        "Pacific Standard Time",
        "W. Europe Standard Time",
        "AUS Eastern Standard Time",
        "Pakistan Standard Time",
    ];
    for (name, (id, mut expected)) in names.into_iter().zip(zones()) {
        for year in 2015..2025 {
            assert_eq!(
                TimeZone::from_name(id, at(&format!("{year}-06-01T00:00Z"))).unwrap(),
                expected
            );
        }
        expected.name = Some(name.into());
        assert_eq!(
            TimeZone::from_name(&name.replace(' ', "\u{A0}"), crate::now()).unwrap(),
            expected
        );
    }
    assert!(
        TimeZone::from_name("Mars Standard Time", crate::now())
            .unwrap_err()
            .to_string()
            .contains("not a known time zone")
    );
    assert!(TimeZone::from_name("UTC", FileTime(u64::MAX)).is_err());
}

#[cfg(feature = "windows-zones")]
#[test]
fn awkward_zones_are_right_in_every_hour_of_their_year() {
    for name in [
        "Asia/Jerusalem",
        "America/Santiago",
        "Africa/Cairo",
        "Europe/Dublin",
        "Australia/Lord_Howe",
        "Asia/Kathmandu",
        "Africa/Casablanca",
        "America/Nuuk",
    ] {
        let (zone, iana) =
            (TimeZone::from_name(name, at("2025-01-01T00:00Z")).unwrap(), iana(name));
        for (hour, instant) in each_hour(2025) {
            assert_eq!(
                zone.bias_at(instant) * -60,
                iana.to_offset(hour).seconds(),
                "{name} {hour}"
            );
        }
    }
}
