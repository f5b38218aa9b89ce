//! Graph's `workingHours` and `customTimeZone`.

use super::{STRUCTURE, member, parse};
use crate::interchange::{Converted, plain_name};
use crate::{TimeOfDay, TimeZone, Transition, Weekday, WorkingHours};
use oshared_primitives::{Error, FileTime, Result};
use serde_json::{Value, json};

const CUSTOM_NAME: &str = "Customized Time Zone";
/// Graph has no 24:00:00.
const END_OF_DAY: &str = "23:59:59.9999999";

fn write_time(time: TimeOfDay) -> String {
    if time == TimeOfDay::from_hour(24) { END_OF_DAY.into() } else { format!("{time}.0000000") }
}

fn write_day(day: Weekday) -> String {
    day.name().to_lowercase()
}

/// The same rules with no name, no bias in standard time, and nothing that has no effect.
fn essence(zone: &TimeZone) -> TimeZone {
    if !zone.has_daylight_saving() {
        return TimeZone::fixed(zone.bias);
    }
    let shift = |transition: Transition| Transition {
        bias: transition.bias.saturating_sub(zone.standard.bias),
        day_of_week: transition.day_of_week % 7,
        ..transition
    };
    TimeZone::new(
        zone.bias.saturating_add(zone.standard.bias),
        shift(zone.standard),
        shift(zone.daylight),
    )
}

fn write_custom_zone(zone: &TimeZone) -> Value {
    let zone = essence(zone);
    let offset = |transition: Transition, bias: Option<i16>| {
        let bias = bias.map(|bias| ("daylightBias", json!(bias)));
        Value::from_iter(bias.into_iter().chain([
            ("time", json!(write_time(transition.time))),
            ("dayOccurrence", json!(transition.day)),
            ("dayOfWeek", json!(write_day(Weekday::from_number(transition.day_of_week.into())))),
            ("month", json!(transition.month)),
            ("year", json!(transition.year)),
        ]))
    };
    json!({
        "@odata.type": "#microsoft.graph.customTimeZone",
        "name": CUSTOM_NAME,
        "bias": zone.bias,
        "standardOffset": offset(zone.standard, None),
        "daylightOffset": offset(zone.daylight, Some(zone.daylight.bias)),
    })
}

/// The body of a `PATCH /me/mailboxSettings`.
///
/// The zone goes by its name if that stands for the stored rules in the year of `now`. Otherwise
/// the rules are written out as a custom zone.
///
/// # Errors
/// Part of the hours could not be read, or they end before they start, which Graph refuses.
pub fn write_working_hours(hours: &WorkingHours, now: FileTime) -> Result<Converted<String>> {
    let WorkingHours { time_zone: zone, start, end, days, .. } = hours;
    if let Some(problem) = hours.problems().first() {
        let cause = format!("an assumed value is not exported ({problem})");
        return Err(Error::invalid_value(STRUCTURE, cause));
    }
    if end < start {
        let cause =
            format!("Graph refuses working hours that end ({end}) before they start ({start})");
        return Err(Error::invalid_value(STRUCTURE, cause));
    }
    let means_the_same = |name: &str| {
        TimeZone::from_name(name, now).is_ok_and(|named| essence(&named) == essence(zone))
    };
    let mut notes = Vec::new();
    let time_zone = match zone.name.as_deref() {
        Some(name) if means_the_same(name) => json!({"name": name}),
        name => {
            notes.extend(name.map(|name| {
                format!("the name {name:?} does not stand for the stored rules this year, so they are given as a custom zone")
            }));
            write_custom_zone(zone)
        }
    };
    let body = json!({"workingHours": {
        "daysOfWeek": Value::from_iter(days.iter().copied().map(write_day)),
        "startTime": write_time(*start),
        "endTime": write_time(*end),
        "timeZone": time_zone,
    }});
    Ok(Converted { value: format!("{body:#}\n"), notes })
}

fn refuse(key: &str, cause: impl std::fmt::Display) -> Error {
    Error::invalid_value(STRUCTURE, format!("{key}: {cause}"))
}

/// Reads one member, and puts its key in front of any error.
fn read<T>(
    object: &Value,
    key: &str,
    default: Option<T>,
    read: impl FnOnce(&Value) -> Result<T>,
) -> Result<T> {
    match member(object, key) {
        Some(value) => read(value).map_err(|error| refuse(key, error.kind)),
        None => default.ok_or_else(|| refuse(key, "it is missing")),
    }
}

fn expected(what: &str, found: &Value) -> Error {
    Error::invalid_value(STRUCTURE, format!("expected {what}, found {found}"))
}

fn text(value: &Value) -> Result<&str> {
    value.as_str().ok_or_else(|| expected("a string", value))
}

fn number<T: TryFrom<i64>>(value: &Value) -> Result<T> {
    let digits = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into());
    let number = digits.strip_suffix(".0").unwrap_or(&digits).parse::<i64>().ok();
    number
        .and_then(|number| number.try_into().ok())
        .ok_or_else(|| expected("a small whole number", value))
}

fn time(value: &Value) -> Result<TimeOfDay> {
    match text(value)? {
        END_OF_DAY => Ok(TimeOfDay::from_hour(24)),
        other => other.parse(),
    }
}

fn days(value: &Value) -> Result<Vec<Weekday>> {
    // PowerShell writes an array of one as its item.
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let mut days = Vec::new();
    for item in items {
        let day = text(item)?.parse()?;
        days.extend(Some(day).filter(|day| !days.contains(day)));
    }
    Ok(days)
}

fn transition(offset: &Value, bias: i16) -> Result<Transition> {
    let transition = Transition {
        bias,
        time: read(offset, "time", None, time)?,
        year: read(offset, "year", Some(0), number)?,
        month: read(offset, "month", None, number)?,
        day: read(offset, "dayOccurrence", None, number)?,
        day_of_week: read(offset, "dayOfWeek", None, |day| text(day)?.parse::<Weekday>())?.number(),
    };
    transition.fault().map_or(Ok(transition), |fault| Err(Error::invalid_value(STRUCTURE, fault)))
}

fn zone(value: &Value, now: FileTime) -> Result<TimeZone> {
    if let Some(name) = value.as_str() {
        return TimeZone::from_name(name, now);
    }
    let name = read(value, "name", Some(None), |name| Ok(Some(text(name)?.trim().to_owned())))?;
    let name = name.filter(|name| !name.is_empty() && plain_name(name) != plain_name(CUSTOM_NAME));
    if member(value, "bias").is_none() {
        let cause = "expected the name of a zone, or a bias and its rules";
        return TimeZone::from_name(&name.ok_or(Error::invalid_value(STRUCTURE, cause))?, now);
    }
    let never = Some(Transition::default());
    let standard = read(value, "standardOffset", never, |offset| transition(offset, 0))?;
    let daylight = read(value, "daylightOffset", never, |offset| {
        transition(offset, read(offset, "daylightBias", None, number)?)
    })?;
    if standard.has_date() != daylight.has_date() {
        return Err(Error::invalid_value(
            STRUCTURE,
            "only one of standardOffset and daylightOffset has a month",
        ));
    }
    Ok(TimeZone { bias: read(value, "bias", None, number)?, standard, daylight, name })
}

/// Reads working hours: a `mailboxSettings` object, or its `workingHours` alone. A zone that is
/// given by name takes [its rules](TimeZone::from_name) in the year of `now`.
///
/// With a `base`, the result is that document updated, and what the JSON leaves out stays as it is.
///
/// # Errors
/// The text is not such JSON, a value cannot be read, or one is missing and there is no `base`.
pub fn read_working_hours(
    text: &str,
    base: Option<&WorkingHours>,
    now: FileTime,
) -> Result<Converted<WorkingHours>> {
    let values = parse(text)?;
    let objects = values.iter().map(|value| member(value, "workingHours").unwrap_or(value));
    let has_hours = |object: &Value| {
        ["daysOfWeek", "startTime", "endTime", "timeZone"]
            .iter()
            .any(|key| member(object, key).is_some())
    };
    let object = match objects.collect::<Vec<_>>()[..] {
        [object] if has_hours(object) => object,
        _ => {
            return Err(Error::malformed(
                STRUCTURE,
                "expected one object with workingHours, or with daysOfWeek, startTime, endTime and timeZone",
            ));
        }
    };
    // What stands in for a damaged value must not pass for a stored one.
    let sound = base.filter(|base| base.problems().is_empty());
    let mut given = WorkingHours::new(
        read(object, "timeZone", sound.map(|base| base.time_zone.clone()), |value| {
            zone(value, now)
        })?,
        read(object, "startTime", sound.map(|base| base.start), time)?,
        read(object, "endTime", sound.map(|base| base.end), time)?,
        read(object, "daysOfWeek", sound.map(|base| base.days.clone()), days)?,
    );
    let Some(mut hours) = base.cloned() else { return Ok(Converted::without_notes(given)) };
    if hours.time_zone.name == given.time_zone.name
        && essence(&hours.time_zone) == essence(&given.time_zone)
    {
        given.time_zone.clone_from(&hours.time_zone);
    }
    hours.update_from(&given);
    Ok(Converted::without_notes(hours))
}
