//! The settings of the Calendar Options dictionary.

use super::{Dictionary, Value};
use crate::rules::Role;
use oshared_primitives::{Error, Finding, Result};

const SECTION: &str = "MS-OXOCFG 2.2.3.1.1";
const REMIND_DEFAULT: &str = "piRemindDefault";
const REMINDER_UPGRADE_TIME: &str = "piReminderUpgradeTime";
const AUTO_PROCESS: &str = "piAutoProcess";
pub(crate) const AUTOMATE_PROCESSING: &str = "AutomateProcessing";

/// Calendar Options (MS-OXOCFG 2.2.3.1.1): the four settings that the specification defines.
///
/// [`Default`] gives the specification's defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CalendarOptions {
    /// `piRemindDefault`: minutes from a new appointment's reminder to its start. Default 15.
    pub remind_default: i32,
    /// `piReminderUpgradeTime`: minutes since 1601, which Outlook counts in local time.
    pub reminder_upgrade_time: Option<i32>,
    /// `piAutoProcess`: whether the client processes meeting requests and responses. Default true.
    pub auto_process: bool,
    /// `AutomateProcessing`: whether the server does. Default [`AutomateProcessing::ENABLED`].
    pub automate_processing: AutomateProcessing,
}

/// `AutomateProcessing` (MS-OXOCFG 2.2.3.1.1), as stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AutomateProcessing(pub i32);

impl AutomateProcessing {
    /// The server leaves meeting requests and responses alone.
    pub const DISABLED: Self = Self(0);
    /// The server processes them.
    pub const ENABLED: Self = Self(1);
    /// The server processes them for a room or another resource. A client must not change this.
    pub const RESOURCE: Self = Self(2);
}

impl Default for CalendarOptions {
    fn default() -> Self {
        Self {
            remind_default: 15,
            reminder_upgrade_time: None,
            auto_process: true,
            automate_processing: AutomateProcessing::ENABLED,
        }
    }
}

impl CalendarOptions {
    /// The class of the message that holds the dictionary, in the Calendar folder.
    pub const MESSAGE_CLASS: &str = "IPM.Configuration.Calendar";

    /// The settings in `dictionary`. One that is missing or has the wrong type takes its default.
    pub fn from_dictionary(dictionary: &Dictionary) -> Self {
        let integer = |key| dictionary.get(key).and_then(Value::as_i32);
        let default = Self::default();
        Self {
            remind_default: integer(REMIND_DEFAULT).unwrap_or(default.remind_default),
            reminder_upgrade_time: integer(REMINDER_UPGRADE_TIME),
            auto_process: dictionary
                .get(AUTO_PROCESS)
                .and_then(Value::as_bool)
                .unwrap_or(default.auto_process),
            automate_processing: integer(AUTOMATE_PROCESSING)
                .map_or(default.automate_processing, AutomateProcessing),
        }
    }

    /// A new dictionary that holds these settings.
    pub fn to_dictionary(&self) -> Dictionary {
        let mut dictionary = Dictionary::default();
        self.store(&mut dictionary);
        dictionary
    }

    /// Stores the settings in `dictionary`, and leaves its other entries alone.
    ///
    /// # Errors
    /// A client would change [`AutomateProcessing::RESOURCE`]. Nothing is stored then.
    pub fn write_to(&self, dictionary: &mut Dictionary, role: Role) -> Result<()> {
        Self::from_dictionary(dictionary).permit(self, role)?;
        self.store(dictionary);
        Ok(())
    }

    fn store(&self, dictionary: &mut Dictionary) {
        dictionary.set(AUTO_PROCESS, self.auto_process);
        dictionary.set(REMIND_DEFAULT, self.remind_default);
        match self.reminder_upgrade_time {
            Some(minutes) => dictionary.set(REMINDER_UPGRADE_TIME, minutes),
            None => dictionary.remove(REMINDER_UPGRADE_TIME),
        };
        dictionary.set(AUTOMATE_PROCESSING, self.automate_processing.0);
    }

    /// Whether `role` may change these settings to `new`.
    pub(crate) fn permit(&self, new: &Self, role: Role) -> Result<()> {
        let is_resource =
            |options: &Self| options.automate_processing == AutomateProcessing::RESOURCE;
        if role == Role::Client && is_resource(self) && !is_resource(new) {
            let cause = "the calendar belongs to a resource (2), which a client must not change";
            return Err(Error::invalid_value(AUTOMATE_PROCESSING, cause));
        }
        Ok(())
    }

    /// The breaches of the rules for these settings. [`Dictionary::check`] has the others.
    pub fn check(dictionary: &Dictionary) -> Vec<Finding> {
        let types = [
            (REMIND_DEFAULT, 9),
            (REMINDER_UPGRADE_TIME, 9),
            (AUTO_PROCESS, 3),
            (AUTOMATE_PROCESSING, 9),
        ];
        let mut findings: Vec<_> = types
            .into_iter()
            .filter_map(|(key, code)| dictionary.check_type(key, code, SECTION))
            .collect();
        let AutomateProcessing(found) = Self::from_dictionary(dictionary).automate_processing;
        if !(0..=2).contains(&found) {
            let message = format!("expected 0, 1 or 2, found {found}");
            findings.push(Finding::error(
                "oxocfg.automate-processing",
                SECTION,
                AUTOMATE_PROCESSING,
                message,
            ));
        }
        findings
    }
}
