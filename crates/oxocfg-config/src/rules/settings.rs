//! Reading and writing dictionaries, working hours and the category list.

use super::message::{Choice, Message, Outcome, Purpose, Role, Stream};
use crate::dictionary::{PREFS_VERSION, calendar::AUTOMATE_PROCESSING};
use crate::{AutomateProcessing, CalendarOptions, CategoryList, Dictionary, WorkingHours};
use oshared_primitives::{FileTime, Result};

fn is_calendar(message_class: &str) -> bool {
    message_class.eq_ignore_ascii_case(CalendarOptions::MESSAGE_CLASS)
}

/// The stored dictionary joined with the application's own, and whether that changed it.
fn join(
    role: Role,
    class: &str,
    stored: Option<&[u8]>,
    own: &Dictionary,
) -> Result<(Dictionary, bool)> {
    let stored = stored.map(Dictionary::from_bytes).transpose()?;
    let mut joined = stored.clone().unwrap_or_else(|| own.clone());
    let own_wins = role == Role::Client && !joined.is_preferred();
    let is_resource = is_calendar(class)
        && CalendarOptions::from_dictionary(&joined).automate_processing
            == AutomateProcessing::RESOURCE;
    for entry in own.entries() {
        let is_locked = is_resource && entry.key.as_str() == Some(AUTOMATE_PROCESSING);
        if (own_wins && !is_locked) || joined.get(entry.key.clone()).is_none() {
            joined.set(entry.key.clone(), entry.value.clone());
        }
    }
    mark_preferred(role, &mut joined);
    let has_changed = stored.as_ref() != Some(&joined);
    Ok((joined, has_changed))
}

/// Without it, the next client to read the document would have to overwrite it again.
fn mark_preferred(role: Role, dictionary: &mut Dictionary) {
    if role == Role::Client && !dictionary.is_preferred() {
        dictionary.set(PREFS_VERSION, 1);
    }
}

/// Reads a dictionary (MS-OXOCFG 3.1.4.1.1). `own` has the default or locally stored settings.
///
/// Stored settings override `own`, except for a client if the stored `OLPrefsVersion` is missing,
/// not an integer, or below 1: then `own` overrides them, but never an
/// [`AutomateProcessing::RESOURCE`]. Stored entries that `own` lacks are always kept.
///
/// A client writes back, with an `OLPrefsVersion` of at least 1, unless the document already
/// holds the result. A server does not write on reading.
///
/// # Errors
/// The stored document cannot be read, `own` cannot be written, or the class is not valid.
pub fn read_dictionary<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    message_class: &str,
    own: &Dictionary,
) -> Result<Outcome<Dictionary, Id>> {
    let choice = Choice::new(role, Purpose::Read, messages, message_class, Stream::Dictionary);
    let (dictionary, has_changed) = join(role, message_class, choice.stored(), own)?;
    if role == Role::Client && has_changed {
        let bytes = dictionary.to_bytes()?;
        return choice.save(dictionary, bytes);
    }
    Ok(choice.keep(dictionary))
}

/// Writes a dictionary (MS-OXOCFG 3.1.4.2.1): reads it by the rules of [`read_dictionary`], lets
/// `edit` change it, and saves it with its unknown content.
///
/// # Errors
/// Those of [`read_dictionary`] and of `edit`; or a client would change an
/// [`AutomateProcessing::RESOURCE`].
pub fn write_dictionary<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    message_class: &str,
    own: &Dictionary,
    edit: impl FnOnce(&mut Dictionary) -> Result<()>,
) -> Result<Outcome<Dictionary, Id>> {
    let choice = Choice::new(role, Purpose::Write, messages, message_class, Stream::Dictionary);
    let (mut dictionary, _) = join(role, message_class, choice.stored(), own)?;
    let before = CalendarOptions::from_dictionary(&dictionary);
    edit(&mut dictionary)?;
    if is_calendar(message_class) {
        before.permit(&CalendarOptions::from_dictionary(&dictionary), role)?;
    }
    mark_preferred(role, &mut dictionary);
    let bytes = dictionary.to_bytes()?;
    choice.save(dictionary, bytes)
}

fn to_options<Id>(outcome: Outcome<Dictionary, Id>) -> Outcome<CalendarOptions, Id> {
    Outcome {
        settings: CalendarOptions::from_dictionary(&outcome.settings),
        actions: outcome.actions,
    }
}

/// [`read_dictionary`] for the Calendar Options, from the messages of the Calendar folder.
///
/// # Errors
/// The stored document cannot be read.
pub fn read_calendar_options<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    own: &CalendarOptions,
) -> Result<Outcome<CalendarOptions, Id>> {
    read_dictionary(role, messages, CalendarOptions::MESSAGE_CLASS, &own.to_dictionary())
        .map(to_options)
}

/// [`write_dictionary`] for the Calendar Options.
///
/// # Errors
/// The stored document cannot be read, `edit` fails, or a client would change an
/// [`AutomateProcessing::RESOURCE`].
pub fn write_calendar_options<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    own: &CalendarOptions,
    edit: impl FnOnce(&mut CalendarOptions) -> Result<()>,
) -> Result<Outcome<CalendarOptions, Id>> {
    let edit = |dictionary: &mut Dictionary| {
        let mut options = CalendarOptions::from_dictionary(dictionary);
        edit(&mut options)?;
        options.write_to(dictionary, role)
    };
    write_dictionary(role, messages, CalendarOptions::MESSAGE_CLASS, &own.to_dictionary(), edit)
        .map(to_options)
}

/// Reads the working hours from the messages of the Calendar folder (MS-OXOCFG 3.1.4.1.2).
/// If there are none, `defaults` apply, and a client stores them.
///
/// # Errors
/// The stored document cannot be read, or `defaults` cannot be written.
pub fn read_working_hours<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    defaults: &WorkingHours,
) -> Result<Outcome<WorkingHours, Id>> {
    let choice =
        Choice::new(role, Purpose::Read, messages, WorkingHours::MESSAGE_CLASS, Stream::Xml);
    match (choice.stored(), role) {
        (Some(bytes), _) => Ok(choice.keep(WorkingHours::from_bytes(bytes)?)),
        (None, Role::Client) => choice.save(defaults.clone(), defaults.to_bytes()?),
        (None, Role::Server) => Ok(choice.keep(defaults.clone())),
    }
}

/// Writes the working hours (MS-OXOCFG 3.1.4.2.2): lets `edit` change the stored ones, or else
/// `defaults`, and saves them with their unknown content.
///
/// # Errors
/// The stored document cannot be read, `edit` fails, or its result cannot be written.
pub fn write_working_hours<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    defaults: &WorkingHours,
    edit: impl FnOnce(&mut WorkingHours) -> Result<()>,
) -> Result<Outcome<WorkingHours, Id>> {
    let choice =
        Choice::new(role, Purpose::Write, messages, WorkingHours::MESSAGE_CLASS, Stream::Xml);
    let mut hours =
        choice.stored().map_or_else(|| Ok(defaults.clone()), WorkingHours::from_bytes)?;
    edit(&mut hours)?;
    let bytes = hours.to_bytes()?;
    choice.save(hours, bytes)
}

/// Reads the category list from the messages of the Calendar folder (MS-OXOCFG 3.1.4.1.3).
/// If there is none, `defaults` apply, and nothing is written.
///
/// # Errors
/// The stored document cannot be read.
pub fn read_category_list<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    defaults: &CategoryList,
) -> Result<Outcome<CategoryList, Id>> {
    let choice =
        Choice::new(role, Purpose::Read, messages, CategoryList::MESSAGE_CLASS, Stream::Xml);
    Ok(choice.keep(choice.stored().map_or_else(|| Ok(defaults.clone()), CategoryList::from_bytes)?))
}

/// Writes the category list (MS-OXOCFG 3.1.4.2.3): lets `edit` change the stored one, or else
/// `defaults`, and saves it with its unknown content and with `now` as its `lastSavedTime`.
/// A category with no `lastTimeUsed`, which every one must have, is marked as never used.
///
/// # Errors
/// The stored document cannot be read, `edit` fails, or its result cannot be written.
pub fn write_category_list<Id: Clone>(
    role: Role,
    messages: &[Message<Id>],
    defaults: &CategoryList,
    now: FileTime,
    edit: impl FnOnce(&mut CategoryList) -> Result<()>,
) -> Result<Outcome<CategoryList, Id>> {
    let choice =
        Choice::new(role, Purpose::Write, messages, CategoryList::MESSAGE_CLASS, Stream::Xml);
    let mut list =
        choice.stored().map_or_else(|| Ok(defaults.clone()), CategoryList::from_bytes)?;
    edit(&mut list)?;
    list.prepare_to_save(now);
    let bytes = list.to_bytes()?;
    choice.save(list, bytes)
}

fn other_users_stream<'a, Id: Clone>(
    messages: Option<&'a [Message<Id>]>,
    class: &str,
) -> Option<&'a [u8]> {
    Choice::new(Role::Client, Purpose::Read, messages?, class, Stream::Xml).stored()
}

/// The working hours to show with another user's calendar (MS-OXOCFG 3.1.4.1.2). Pass `None` if
/// that user's Calendar folder cannot be opened. Nothing is written to it.
///
/// If the hours cannot be read in full, the answer is [`WorkingHours::always`].
/// [`WorkingHours::translate`] puts either into the client's zone.
pub fn read_other_users_working_hours<Id: Clone>(messages: Option<&[Message<Id>]>) -> WorkingHours {
    other_users_stream(messages, WorkingHours::MESSAGE_CLASS)
        .and_then(|bytes| WorkingHours::from_bytes(bytes).ok())
        .filter(|hours| hours.problems().is_empty())
        .unwrap_or_else(WorkingHours::always)
}

/// The category list to show with another user's folders (MS-OXOCFG 3.1.4.1.3): that user's if it
/// can be read, or else `own`. Pass `None` if that user's Calendar folder cannot be opened.
pub fn read_other_users_category_list<Id: Clone>(
    messages: Option<&[Message<Id>]>,
    own: &CategoryList,
) -> CategoryList {
    other_users_stream(messages, CategoryList::MESSAGE_CLASS)
        .and_then(|bytes| CategoryList::from_bytes(bytes).ok())
        .unwrap_or_else(|| own.clone())
}
