//! A category list from and to its XML.

use super::category::fold;
use super::{Category, CategoryList, Color, ItemKind, SECTION, Shortcut, time};
use crate::document::{INVALID_VALUE, MISSING_ATTRIBUTE, Report, children};
use crate::slots::Slots;
use office_xml::{Edits, Element, NewElement};
use oshared_primitives::{FileTime, Guid, Result};
use std::collections::BTreeMap;

pub(super) const STRUCTURE: &str = "category list";
const NAMESPACE: &str = "CategoryList.xsd";

pub(super) const EMPTY: &str = "<?xml version=\"1.0\"?>\r\n<categories default=\"\" \
    lastSavedSession=\"0\" lastSavedTime=\"1601-01-01T00:00:00.000\" xmlns=\"CategoryList.xsd\">\r\n\
    \t<category/>\r\n</categories>\r\n";

/// What the schema requires of a category, less `lastSessionUsed`, which Exchange never writes.
const REQUIRED: [&str; 5] = ["name", "color", "keyboardShortcut", "lastTimeUsed", "guid"];

/// The value of an attribute, typed so that a rewrite compares meanings and not spellings.
#[derive(Clone, Copy, PartialEq)]
enum Stored<'a> {
    Text(&'a str),
    Number(i64),
    Time(FileTime),
    Guid(Guid),
}

type Attributes<'a> = Vec<(&'a str, Option<Stored<'a>>)>;

impl Stored<'_> {
    /// A time ends in `Z` if the one that it replaces did.
    fn to_text(self, old: Option<&str>) -> Result<String> {
        Ok(match self {
            Self::Text(text) => text.into(),
            Self::Number(number) => number.to_string(),
            Self::Time(new) => {
                time::format(new)?
                    + if old.is_some_and(|old| old.ends_with('Z')) { "Z" } else { "" }
            }
            Self::Guid(guid) => guid.to_braced_string(),
        })
    }
}

fn number(value: Option<impl Into<i64>>) -> Option<Stored<'static>> {
    value.map(|value| Stored::Number(value.into()))
}

/// In the schema's order.
fn category_attributes(category: &Category) -> Attributes<'_> {
    let mut attributes = vec![
        ("name", Some(Stored::Text(&category.name))),
        ("color", number(Some(category.color.0))),
        ("keyboardShortcut", number(Some(category.shortcut.0))),
        ("usageCount", number(category.usage_count)),
    ];
    let times =
        ItemKind::ALL.iter().map(|kind| (kind.attribute(), category.last_time_used_for(*kind)));
    attributes.extend(times.map(|(name, time)| (name, time.map(Stored::Time))));
    attributes.extend([
        ("lastTimeUsed", category.last_time_used.map(Stored::Time)),
        ("lastSessionUsed", number(category.last_session_used)),
        ("guid", category.guid.map(Stored::Guid)),
        ("renameOnFirstUse", number(category.rename_on_first_use.then_some(1))),
    ]);
    attributes
}

fn root_attributes(
    default: Option<&str>,
    session: Option<i32>,
    saved: Option<FileTime>,
) -> Attributes<'_> {
    vec![
        ("default", default.map(Stored::Text)),
        ("lastSavedSession", number(session)),
        ("lastSavedTime", saved.map(Stored::Time)),
    ]
}

struct Reader<'a, 'r> {
    element: Element<'a>,
    /// The number of the category; `None` for the root.
    index: Option<usize>,
    report: &'r mut Report,
}

impl Reader<'_, '_> {
    fn value<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let text = self.element.attribute(name)?;
        let value = parse(text.trim());
        if value.is_none() {
            let place =
                self.index.map_or(name.into(), |index| format!("category {index} > {name}"));
            self.report.lost(INVALID_VALUE, &place, format!("expected {expected}, found {text:?}"));
        }
        value
    }

    fn number<T: std::str::FromStr>(&mut self, name: &str) -> Option<T> {
        self.value(name, "a whole number", |text| text.parse().ok())
    }

    fn time(&mut self, name: &str) -> Option<FileTime> {
        self.value(name, "a time such as 2007-12-28T03:01:50.429, from 1601 to 30827", time::parse)
    }

    fn saved(&mut self) -> (Option<i32>, Option<FileTime>) {
        (self.number("lastSavedSession"), self.time("lastSavedTime"))
    }

    fn category(&mut self) -> Category {
        let name = self.element.attribute("name").unwrap_or_default();
        let mut category = Category::new(name, self.number("color").map_or(Color::NONE, Color));
        category.shortcut = self.number("keyboardShortcut").map_or(Shortcut::NONE, Shortcut);
        category.usage_count = self.number("usageCount");
        for &kind in ItemKind::ALL {
            category.set_last_time_used_for(kind, self.time(kind.attribute()));
        }
        category.last_time_used = self.time("lastTimeUsed");
        category.last_session_used = self.number("lastSessionUsed");
        category.guid = self.value("guid", "a GUID", |text| text.parse().ok());
        let flag = self.value("renameOnFirstUse", "0 or 1", |text| {
            text.parse().ok().filter(|flag: &u8| *flag <= 1)
        });
        category.rename_on_first_use = flag == Some(1);

        let known = category_attributes(&category);
        let unknown = self.element.attributes().filter(|found| {
            found.namespace.is_empty() && known.iter().all(|(name, _)| *name != found.name)
        });
        category.unknown = unknown.map(|found| (found.name.into(), found.value.into())).collect();
        category
    }
}

pub(super) fn read(bytes: &[u8], report: &mut Report) -> Result<CategoryList> {
    let (list, source) = report
        .parse(bytes, "categories", Some(NAMESPACE), |root, report| Ok(read_root(root, report)))?;
    Ok(CategoryList { source, ..list })
}

fn read_root(root: Element<'_>, report: &mut Report) -> CategoryList {
    let (last_saved_session, last_saved_time) =
        Reader { element: root, index: None, report }.saved();
    if root.attribute("lastSavedTime").is_none() {
        report.warning(MISSING_ATTRIBUTE, "categories", "lastSavedTime is missing");
    }
    let mut categories = Slots::default();
    // By attribute: the first category that lacks it, and how many do.
    let mut missing = BTreeMap::<&str, (usize, usize)>::new();
    for (index, element) in children(root, "category").enumerate() {
        let category = Reader { element, index: Some(index), report }.category();
        for name in REQUIRED.into_iter().filter(|name| element.attribute(name).is_none()) {
            missing.entry(name).or_insert((index, 0)).1 += 1;
        }
        if element
            .attribute("guid")
            .is_some_and(|text| category.guid.is_some() && !text.starts_with('{'))
        {
            report.warning(
                "oxocfg.guid-form",
                &format!("category {index} > guid"),
                "the GUID is not in braces",
            );
        }
        categories.push(fold(&category.name), category);
    }
    for (name, (first, count)) in missing {
        let message = format!("{name} is missing from {count} of {} categories", categories.len());
        report.warning(MISSING_ATTRIBUTE, &format!("category {first}"), message);
    }
    let default_name = root.attribute("default").map(String::from);
    CategoryList {
        last_saved_session,
        last_saved_time,
        default_name,
        categories,
        ..CategoryList::default()
    }
}

fn update(
    edits: &mut Edits<'_>,
    element: Element<'_>,
    old: Attributes<'_>,
    new: Attributes<'_>,
) -> Result<()> {
    for (_, (name, value)) in old.into_iter().zip(new).filter(|(old, new)| old != new) {
        match value {
            Some(value) => {
                edits.set_attribute(element, name, &value.to_text(element.attribute(name))?)?
            }
            None => edits.remove_attribute(element, name),
        }
    }
    Ok(())
}

fn new_element(namespace: &str, category: &Category) -> Result<NewElement> {
    let mut element = NewElement::new(namespace, "category");
    for (name, value) in category_attributes(category) {
        if let Some(value) = value {
            element = element.attribute(name, value.to_text(None)?);
        }
    }
    Ok(category
        .unknown
        .iter()
        .fold(element, |element, (name, value)| element.attribute(name, value)))
}

pub(super) fn write(list: &CategoryList) -> Result<Vec<u8>> {
    let source = office_xml::Source::from_bytes(STRUCTURE, &list.source.bytes)?;
    let tree = source.parse()?;
    let (root, mut edits) = (tree.root(), Edits::new(&source));
    let report = &mut Report::new(STRUCTURE, SECTION);

    let (session, saved) = Reader { element: root, index: None, report }.saved();
    let new = root_attributes(
        list.default_name.as_deref(),
        list.last_saved_session,
        list.last_saved_time,
    );
    update(&mut edits, root, root_attributes(root.attribute("default"), session, saved), new)?;

    let mut slots = list.categories.slots().iter();
    for (element, slot) in children(root, "category").zip(&mut slots) {
        match slot {
            Some(new) => {
                let old = Reader { element, index: None, report }.category();
                update(&mut edits, element, category_attributes(&old), category_attributes(new))?;
            }
            None => edits.remove(element),
        }
    }
    for category in slots.flatten() {
        edits.append(root, &new_element(root.namespace(), category)?)?;
    }
    Ok(edits.apply()?.to_bytes())
}
