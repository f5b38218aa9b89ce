//! Working hours from and to their XML.

use super::{SECTION, TimeZone, Transition, WorkingHours};
use crate::civil::{TimeOfDay, Weekday, number};
use crate::document::{INVALID_VALUE, MISSING_ELEMENT, Report, children};
use office_xml::{Edits, Element, NewElement};
use oshared_primitives::{Error, Result};
use std::fmt::Display;
use std::str::FromStr;

pub(super) const STRUCTURE: &str = "working hours";
const NAMESPACE: &str = "WorkingHours.xsd";
const BODY: &str = "WorkHoursVersion1";

macro_rules! no_change {
    () => {
        "\r\n\t\t\t\t<Bias>0</Bias>\r\n\t\t\t\t<ChangeDate>\r\n\t\t\t\t\t<Time>00:00:00</Time>\r\n\
        \t\t\t\t\t<Date>0000/00/00</Date>\r\n\t\t\t\t\t<DayOfWeek>0</DayOfWeek>\r\n\
        \t\t\t\t</ChangeDate>\r\n\t\t\t"
    };
}

/// Laid out as Outlook does it.
pub(super) const EMPTY: &str = concat!(
    "<?xml version=\"1.0\"?>\r\n<Root xmlns=\"WorkingHours.xsd\">\r\n\t<WorkHoursVersion1>\r\n",
    "\t\t<TimeZone>\r\n\t\t\t<Bias>0</Bias>\r\n",
    concat!("\t\t\t<Standard>", no_change!(), "</Standard>\r\n"),
    concat!("\t\t\t<DaylightSavings>", no_change!(), "</DaylightSavings>\r\n"),
    "\t\t</TimeZone>\r\n",
    "\t\t<TimeSlot>\r\n\t\t\t<Start>00:00:00</Start>\r\n\t\t\t<End>00:00:00</End>\r\n\t\t</TimeSlot>\r\n",
    "\t\t<WorkDays></WorkDays>\r\n\t</WorkHoursVersion1>\r\n</Root>\r\n",
);

fn join(place: &str, name: &str) -> String {
    if place.is_empty() { name.into() } else { format!("{place} > {name}") }
}

/// An element and its place. Below one that is missing, nothing more is reported.
struct Node<'a> {
    element: Option<Element<'a>>,
    place: String,
}

impl Node<'_> {
    fn child(&self, name: &'static str, report: &mut Report) -> Self {
        let place = join(&self.place, name);
        let element = self.element.and_then(|parent| report.only_child(parent, name, &place));
        if self.element.is_some() && element.is_none() {
            report.lost(MISSING_ELEMENT, &place, "it is missing, so its default is assumed".into());
        }
        Self { element, place }
    }

    fn value<T: FromStr + Display>(
        &self,
        name: &'static str,
        expected: &str,
        default: T,
        report: &mut Report,
    ) -> T {
        let Self { element: Some(element), place } = self.child(name, report) else {
            return default;
        };
        let text = element.text();
        text.trim().parse().unwrap_or_else(|_| {
            report.lost(
                INVALID_VALUE,
                &place,
                format!("expected {expected}, found {text:?}; {default} is assumed"),
            );
            default
        })
    }

    fn bias(&self, report: &mut Report) -> i16 {
        self.value("Bias", "a number of minutes", 0, report)
    }

    fn time(&self, name: &'static str, default: TimeOfDay, report: &mut Report) -> TimeOfDay {
        self.value(name, "a time such as 17:30:00", default, report)
    }

    fn transition(&self, report: &mut Report) -> Transition {
        let bias = self.bias(report);
        let change = self.child("ChangeDate", report);
        let time = change.time("Time", TimeOfDay::MIDNIGHT, report);
        let Date(year, month, day) = change.value("Date", "yyyy/mm/dd", Date(0, 0, 0), report);
        let day_of_week = change.value("DayOfWeek", "0 to 6", 0, report);
        Transition { bias, time, year, month, day, day_of_week }
    }

    fn days(&self, report: &mut Report) -> Option<Vec<Weekday>> {
        let Self { element, place } = self.child("WorkDays", report);
        let text = element?.text();
        if let Some(word) = text.split_whitespace().find(|word| word.parse::<Weekday>().is_err()) {
            report.lost(
                INVALID_VALUE,
                &place,
                format!("expected Monday to Sunday, found {word:?}, which is skipped"),
            );
        }
        Some(text.split_whitespace().filter_map(|word| word.parse().ok()).collect())
    }
}

/// `Date`. The number of digits is free, since Outlook also writes `00/11/01`.
struct Date(u16, u8, u8);

impl FromStr for Date {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let mut parts = text.splitn(3, '/');
        let mut date =
            || Some(Self(number(parts.next()?)?, number(parts.next()?)?, number(parts.next()?)?));
        date().ok_or(())
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:04}/{:02}/{:02}", self.0, self.1, self.2)
    }
}

pub(super) fn read(bytes: &[u8], report: &mut Report) -> Result<WorkingHours> {
    let (hours, source) = report.parse(bytes, "Root", Some(NAMESPACE), read_root)?;
    Ok(WorkingHours { source, replaces_damage: false, ..hours })
}

fn body<'a>(root: Element<'a>, report: &mut Report) -> Result<Element<'a>> {
    report
        .only_child(root, BODY, BODY)
        .ok_or_else(|| Error::malformed(STRUCTURE, format!("Root has no {BODY}")))
}

fn read_root(root: Element<'_>, report: &mut Report) -> Result<WorkingHours> {
    let body = Node { element: Some(body(root, report)?), place: String::new() };
    let zone = body.child("TimeZone", report);
    let name = zone.element.and_then(|zone| children(zone, "Name").next());
    let time_zone = TimeZone {
        bias: zone.bias(report),
        standard: zone.child("Standard", report).transition(report),
        daylight: zone.child("DaylightSavings", report).transition(report),
        name: name.map(|name| name.text().trim().to_owned()).filter(|name| !name.is_empty()),
    };
    let default = WorkingHours::default();
    let slot = body.child("TimeSlot", report);
    let (start, end) =
        (slot.time("Start", default.start, report), slot.time("End", default.end, report));
    Ok(WorkingHours::new(time_zone, start, end, body.days(report).unwrap_or(default.days)))
}

/// An element of the schema, with the text or the children that a value gives it.
#[derive(PartialEq)]
struct Field {
    name: &'static str,
    text: Option<String>,
    children: Vec<Field>,
}

impl Field {
    fn leaf(name: &'static str, value: impl Display) -> Self {
        Self { name, text: Some(value.to_string()), children: Vec::new() }
    }

    fn group<const N: usize>(name: &'static str, children: [Self; N]) -> Self {
        Self { name, text: None, children: children.into() }
    }

    fn transition(name: &'static str, transition: Transition) -> Self {
        let Transition { bias, time, year, month, day, day_of_week } = transition;
        let change = [
            Self::leaf("Time", time),
            Self::leaf("Date", Date(year, month, day)),
            Self::leaf("DayOfWeek", day_of_week),
        ];
        Self::group(name, [Self::leaf("Bias", bias), Self::group("ChangeDate", change)])
    }

    fn body(hours: &WorkingHours) -> Self {
        let zone = &hours.time_zone;
        let zone = [
            Self::leaf("Bias", zone.bias),
            Self::transition("Standard", zone.standard),
            Self::transition("DaylightSavings", zone.daylight),
            Self { name: "Name", text: zone.name.clone(), children: Vec::new() },
        ];
        let slot = [Self::leaf("Start", hours.start), Self::leaf("End", hours.end)];
        let days: Vec<_> = hours.days.iter().map(|day| day.name()).collect();
        Self::group(
            BODY,
            [
                Self::group("TimeZone", zone),
                Self::group("TimeSlot", slot),
                Self::leaf("WorkDays", days.join(" ")),
            ],
        )
    }

    fn is_absent(&self) -> bool {
        self.text.is_none() && self.children.is_empty()
    }

    fn to_element(&self, namespace: &str) -> NewElement {
        let children = self.children.iter().filter(|child| !child.is_absent());
        let element = NewElement::new(namespace, self.name)
            .children(children.map(|child| child.to_element(namespace)));
        self.text.iter().fold(element, NewElement::text)
    }
}

struct Writer<'a> {
    edits: Edits<'a>,
    /// The report on the source, if what could not be read there is to be replaced.
    damage: Option<Report>,
}

impl Writer<'_> {
    /// Makes the children of `parent`, which read as those of `old`, read as those of `new`.
    fn update(&mut self, parent: Element<'_>, place: &str, old: &Field, new: &Field) -> Result<()> {
        let mut previous = None;
        for (old, new) in old.children.iter().zip(&new.children) {
            let place = join(place, new.name);
            let element = children(parent, new.name).next();
            let is_lost = |report: &Report| element.is_none() || report.has_lost(&place);
            let is_stale = old != new || self.damage.as_ref().is_some_and(is_lost);
            match (element, &new.text) {
                (Some(element), _) if !new.children.is_empty() => {
                    self.update(element, &place, old, new)?
                }
                _ if !is_stale => {}
                (Some(element), Some(text)) => self.edits.set_text(element, text)?,
                (Some(element), None) => self.edits.remove(element),
                (None, _) if new.is_absent() => {}
                (None, _) => {
                    let new = new.to_element(parent.namespace());
                    match (previous, parent.children().next()) {
                        (Some(previous), _) => self.edits.insert_after(previous, &new)?,
                        (None, Some(first)) => self.edits.insert_before(first, &new)?,
                        (None, None) => self.edits.append(parent, &new)?,
                    }
                }
            }
            previous = element.or(previous);
        }
        Ok(())
    }
}

pub(super) fn write(hours: &WorkingHours) -> Result<Vec<u8>> {
    let source = office_xml::Source::from_bytes(STRUCTURE, &hours.source.bytes)?;
    let tree = source.parse()?;
    let mut report = Report::new(STRUCTURE, SECTION);
    let old = read_root(tree.root(), &mut report)?;
    let (was, is) = (&old.time_zone, &hours.time_zone);
    for (was, is) in [(was.standard, is.standard), (was.daylight, is.daylight)] {
        let fault = is
            .fault()
            .or((is.year > 9999).then(|| format!("the year {} has five digits", is.year)));
        if let Some(fault) = fault.filter(|_| was != is) {
            return Err(Error::invalid_value("DSTTransition", fault));
        }
    }
    let body = body(tree.root(), &mut report)?;
    let mut writer =
        Writer { edits: Edits::new(&source), damage: hours.replaces_damage.then_some(report) };
    writer.update(body, "", &Field::body(&old), &Field::body(hours))?;
    Ok(writer.edits.apply()?.to_bytes())
}
