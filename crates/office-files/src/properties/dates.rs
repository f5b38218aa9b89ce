//! Dates, times and durations in their common spellings. The text is in lower case.
//! An error is worded to follow the quoted text.

use crate::FileTime;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Span, SpanRelativeTo, Timestamp};

const NO_DATE: &str = "is not a date such as 2024-03-01 or 2024-03-01 09:30";
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Words that carry no information, the ordinal endings among them.
const FILLERS: [&str; 13] =
    ["t", "at", "of", "st", "nd", "rd", "th", "年", "月", "日", "년", "월", "일"];

pub(super) fn instant(text: &str) -> Result<FileTime, String> {
    let seconds = match text.parse::<Timestamp>() {
        Ok(instant) => instant.as_second(),
        Err(_) => {
            // The time starts with the digits before the first colon.
            let hour = |(before, _): (&str, _)| {
                before.trim_end_matches(|c: char| c.is_ascii_digit()).len()
            };
            let (day, clock) = text.split_at(text.split_once(':').map_or(text.len(), hour));
            let day = date(day)?;
            let (time, offset) =
                if clock.is_empty() { (Time::midnight(), Offset::UTC) } else { time(clock)? };
            // A `Timestamp` ends just before 9999-12-31, which people write for "never".
            let since_1970 =
                day.to_datetime(time).duration_since(Date::constant(1970, 1, 1).into());
            since_1970.as_secs() - i64::from(offset.seconds())
        }
    };
    let time = FileTime::from_unix_seconds(seconds).filter(|time| !time.is_unset());
    time.ok_or_else(|| "is too early a date; it must be after 1601-01-01".into())
}

fn date(text: &str) -> Result<Date, String> {
    let is_separator = |c: char| !c.is_alphabetic();
    let (mut month, mut weekday) = (None, None);
    for word in text.split(is_separator).filter(|word| !word.is_empty() && !FILLERS.contains(word))
    {
        let find = |names: &[&str]| {
            (1..)
                .zip(names)
                .find(|(_, name)| word.len() >= 3 && name.starts_with(word))
                .map(|found| found.0)
        };
        match (find(&MONTHS), find(&WEEKDAYS)) {
            (Some(number), _) if month.is_none() => month = Some(number),
            (_, Some(number)) => weekday = Some(number),
            _ => return Err(NO_DATE.into()),
        }
    }
    let numbers: Vec<&str> =
        text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let small =
        |digits: &str| digits.parse::<i8>().ok().filter(|_| digits.len() <= 2).ok_or(NO_DATE);
    let (year, month, day) = match (month, numbers.as_slice()) {
        (Some(month), &([year, day] | [day, year])) if year.len() == 4 => {
            (year, month, small(day)?)
        }
        (None, &[year, month, day]) if year.len() == 4 => (year, small(month)?, small(day)?),
        (None, &[all]) if all.len() == 8 => (&all[..4], small(&all[4..6])?, small(&all[6..])?),
        (None, &[first, second, year]) if year.len() == 4 => {
            match (small(first)?, small(second)?) {
                (day, month) if day > 12 || day == month => (year, month, day),
                (month, day) if day > 12 || day == 0 || month == 0 => (year, month, day),
                (a, b) => {
                    return Err(format!(
                        "is ambiguous; write {year}-{b:02}-{a:02} or {year}-{a:02}-{b:02}"
                    ));
                }
            }
        }
        (Some(_), [_, _]) | (None, [_, _, _]) => {
            return Err("is ambiguous without a four-digit year; write it as 2024-03-01".into());
        }
        _ => return Err(NO_DATE.into()),
    };
    let date = year.parse().ok().and_then(|year| Date::new(year, month, day).ok());
    let date = date.ok_or("is not a day of the calendar")?;
    if weekday.is_some_and(|weekday| weekday != date.weekday().to_monday_one_offset()) {
        return Err(format!("names the wrong weekday; {date} is a {:?}", date.weekday()));
    }
    Ok(date)
}

/// `9:30`, `09:30:15.5`, `9:30 pm`, each with an optional zone.
fn time(text: &str) -> Result<(Time, Offset), String> {
    const NO_TIME: &str = "has no valid time of day, such as 09:30 or 9:30:15 pm";
    let end = text.find(|c| !matches!(c, '0'..='9' | ':' | '.' | ',')).unwrap_or(text.len());
    let (clock, rest) = text.split_at(end);
    let rest = rest.replace([' ', '.'], "");
    let clock = clock.split(['.', ',']).next().unwrap_or(clock);
    let fields: Option<Vec<i8>> = clock.split(':').map(|field| field.parse().ok()).collect();
    let (hour, minute, second) = match fields.as_deref() {
        Some(&[hour, minute]) => (hour, minute, 0),
        Some(&[hour, minute, second]) => (hour, minute, second),
        _ => return Err(NO_TIME.into()),
    };
    let (hour, zone) = match (rest.split_at_checked(2), hour) {
        (Some(("am", zone)), 1..=12) => (hour % 12, zone),
        (Some(("pm", zone)), 1..=12) => (hour % 12 + 12, zone),
        (Some(("am" | "pm", _)), _) => return Err(NO_TIME.into()),
        _ => (hour, rest.as_str()),
    };
    let offset =
        offset(zone).ok_or("has a time zone that is not UTC or an offset such as +01:00")?;
    Ok((Time::new(hour, minute, second, 0).map_err(|_| NO_TIME)?, offset))
}

/// Names such as CST are not taken: most stand for several zones.
fn offset(zone: &str) -> Option<Offset> {
    let zone = ["utc", "gmt", "z"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    let (sign, digits) = match zone.split_at_checked(1) {
        Some(("+", digits)) => (1, digits),
        Some(("-", digits)) => (-1, digits),
        _ => return zone.is_empty().then_some(Offset::UTC),
    };
    let (hours, minutes) = match digits.split_once(':') {
        Some(halves) => halves,
        None if digits.len() > 2 => digits.split_at_checked(digits.len() - 2)?,
        None => (digits, "0"),
    };
    let (hours, minutes) =
        (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok().filter(|&m| m < 60)?);
    Offset::from_seconds(sign * (i32::from(hours) * 3600 + i32::from(minutes) * 60)).ok()
}

pub(super) fn duration(text: &str) -> Result<FileTime, String> {
    let length = text.parse().map(SignedDuration::from_secs).ok().or_else(|| {
        text.parse::<Span>().ok()?.to_duration(SpanRelativeTo::days_are_24_hours()).ok()
    });
    let ticks = length.and_then(|length| {
        u64::try_from(length.as_secs()).ok()?.checked_mul(FileTime::TICKS_PER_SECOND)
    });
    ticks.map(FileTime).ok_or_else(|| "is not a length of time such as 90 min or 1:30:00".into())
}
