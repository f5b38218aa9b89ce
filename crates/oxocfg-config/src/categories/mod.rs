//! The category list (MS-OXOCFG 2.2.3.2.2).

pub(crate) mod category;
mod color;
mod edit;
pub(crate) mod time;
mod xml;

use crate::document::{Report, Source};
use crate::slots::Slots;
pub use category::{Category, ItemKind};
use category::{fold, name_advice, name_fault};
pub use color::{Color, Shortcut};
use oshared_primitives::{Error, FileTime, Finding, Result};
use std::collections::{HashMap, HashSet};

const SECTION: &str = "MS-OXOCFG 2.2.3.2.2";

/// The Category List (MS-OXOCFG 2.2.3.2.2), the `PidTagRoamingXmlStream` of its message.
///
/// Names are matched without regard to case. Each edit takes the current time, and stores it where
/// the specification asks: in the list's `lastSavedTime`, and in the `lastTimeUsed` of a category
/// whose name, colour or shortcut changes. An edit that fails changes nothing.
///
/// Two lists are equal if their values are, however their XML is laid out.
#[derive(Clone, Debug)]
pub struct CategoryList {
    /// `lastSavedSession`, which is reserved.
    pub last_saved_session: Option<i32>,
    /// `lastSavedTime`
    pub last_saved_time: Option<FileTime>,
    default_name: Option<String>,
    categories: Slots<String, Category>,
    source: Source,
}

impl Default for CategoryList {
    /// No categories, and never saved.
    fn default() -> Self {
        Self {
            last_saved_session: Some(0),
            last_saved_time: Some(FileTime(0)),
            default_name: Some(String::new()),
            categories: Slots::for_template(),
            source: Source::new(xml::EMPTY),
        }
    }
}

impl PartialEq for CategoryList {
    fn eq(&self, other: &Self) -> bool {
        (self.last_saved_session, self.last_saved_time, &self.default_name)
            == (other.last_saved_session, other.last_saved_time, &other.default_name)
            && self.categories().eq(other.categories())
    }
}

impl Eq for CategoryList {}

impl CategoryList {
    /// The class of the message that holds the document, in the Calendar folder.
    pub const MESSAGE_CLASS: &str = "IPM.Configuration.CategoryList";

    /// Reads the property's value. An attribute that cannot be read counts as missing, and
    /// [`problems`](Self::problems) says so.
    ///
    /// # Errors
    /// It is not XML with the root `categories`, or it is past a limit.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        xml::read(bytes, &mut Report::new(xml::STRUCTURE, SECTION))
    }

    /// The property's value. What no edit touched keeps its bytes.
    ///
    /// # Errors
    /// A new time is past the year 30827.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        xml::write(self)
    }

    /// What could not be read.
    pub fn problems(&self) -> Vec<Error> {
        self.source.problems.clone()
    }

    /// The categories, in stored order.
    pub fn categories(&self) -> impl Iterator<Item = &Category> {
        self.categories.iter()
    }

    /// The number of categories.
    pub fn len(&self) -> usize {
        self.categories.len()
    }

    /// Whether there are no categories.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first category with this name.
    pub fn get(&self, name: &str) -> Option<&Category> {
        self.categories.get(&fold(name))
    }

    /// `default`: the name of the category that one click applies. `None` if missing or empty.
    pub fn default_name(&self) -> Option<&str> {
        self.default_name.as_deref().filter(|name| !name.is_empty())
    }

    /// The breaches of the specification in the document as it would be written.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = Report::new(xml::STRUCTURE, SECTION).check(self.to_bytes(), xml::read);
        if self.is_empty() {
            findings.push(Finding::warning(
                "oxocfg.no-categories",
                SECTION,
                "",
                "the schema asks for at least one category",
            ));
        }
        if let Some(name) = self.default_name().filter(|name| self.get(name).is_none()) {
            let message = format!("{name:?} is not in the list");
            findings.push(Finding::warning("oxocfg.unknown-default", SECTION, "default", message));
        }
        let (mut names, mut guids, mut keys) = (HashSet::new(), HashSet::new(), HashMap::new());
        for (index, category) in self.categories().enumerate() {
            let Category { name, color, shortcut, guid, .. } = category;
            let place = || format!("category {index}");
            let error = |code, message| Finding::error(code, SECTION, place(), message);
            let warning = |code, message| Finding::warning(code, SECTION, place(), message);
            findings.extend(name_fault(name).map(|fault| error("oxocfg.invalid-name", fault)));
            findings
                .extend(name_advice(name).map(|advice| warning("oxocfg.discouraged-name", advice)));
            if !names.insert(fold(name)) {
                findings.push(error(
                    "oxocfg.duplicate-name",
                    format!("an earlier category is also called {name:?}"),
                ));
            }
            if let Some(guid) = guid.filter(|guid| !guids.insert(*guid)) {
                findings.push(error(
                    "oxocfg.duplicate-guid",
                    format!("an earlier category also has the GUID {guid}"),
                ));
            }
            if color.is_none() && *color != Color::NONE {
                findings.push(warning(
                    "oxocfg.color-range",
                    format!("expected -1 to 24, found {}; read as no colour", color.0),
                ));
            }
            if shortcut.function_key().is_none() && *shortcut != Shortcut::NONE {
                findings.push(warning(
                    "oxocfg.shortcut-range",
                    format!("expected 0 to 11, found {}; read as no shortcut", shortcut.0),
                ));
            }
            if let Some(other) = shortcut.function_key().and_then(|key| keys.insert(key, index)) {
                findings.push(warning(
                    "oxocfg.duplicate-shortcut",
                    format!("category {other} also has {shortcut}"),
                ));
            }
        }
        findings
    }
}
