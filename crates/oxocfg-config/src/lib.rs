#![doc = include_str!("../README.md")]

mod categories;
mod civil;
mod dictionary;
mod document;
mod folder_flags;
mod hours;
#[cfg(any(feature = "csv", feature = "graph"))]
pub mod interchange;
pub mod rules;
mod slots;

pub use categories::{Category, CategoryList, Color, ItemKind, Shortcut};
pub use civil::{TimeOfDay, Weekday};
pub use dictionary::{AutomateProcessing, CalendarOptions, Dictionary, Entry, Value};
pub use document::{DocumentKind, xml_to_utf8};
pub use folder_flags::{ExtendedFlags, FolderFlags, MessageCount, RawSubProperty, SubProperty};
pub use hours::{LocalTime, TimeZone, Transition, WorkingHours};
pub use oshared_primitives::{Error, ErrorKind, FileTime, Finding, Guid, Result, Severity};
