//! Values as people type them.

use super::{dates, numbers};
use crate::{Error, Result};
use oleps_props::Value;

/// The type as which typed text is to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputType {
    /// Taken exactly as it is.
    Text,
    /// A 32-bit whole number: `42`, `-7`, `1,200`, `1 200`.
    Integer,
    /// `3.14`, `3,14`, `1,234.5`, `1.234,5`, `2e-3`; but not `1,234`, which has two readings.
    Number,
    /// `true`, `yes`, `on`, `1` and their opposites, in any case.
    Boolean,
    /// `2024-03-01`, `2024-03-01 09:30 +01:00`, `1 March 2024`, `25/12/2024`; but not
    /// `01/02/2024`, which has two readings. Without an offset it is UTC.
    Date,
    /// `90 min`, `1h 30m`, `1:30:00`, or a number of seconds.
    Duration,
}

impl InputType {
    /// Reads `text`.
    ///
    /// # Errors
    /// It is no such value, is out of range, or is ambiguous. The message says how to write it.
    pub fn parse(self, text: &str) -> Result<Value> {
        let plain = plain(text);
        let value = match self {
            Self::Text => Ok(Value::Lpwstr(text.into())),
            Self::Integer => numbers::integer(&plain).map(Value::I4),
            Self::Number => numbers::number(&plain).map(Value::R8),
            Self::Boolean => boolean(&plain).map(Value::Bool),
            Self::Date => dates::instant(&plain).map(Value::FileTime),
            Self::Duration => dates::duration(&plain).map(Value::FileTime),
        };
        value.map_err(|cause| Error::InvalidEdit(format!("{text:?} {cause}")))
    }
}

/// Lower case and trimmed, with ASCII for the look-alikes that come with pasted text.
fn plain(text: &str) -> String {
    const FULL_WIDTH_OFFSET: u32 = 0xFEE0;
    let ascii = text.chars().filter_map(|c| match c {
        // Windows puts direction marks into the dates that it shows.
        '\u{FEFF}' | '\u{200B}'..='\u{200F}' => None,
        '\u{2010}'..='\u{2013}' | '\u{2212}' => Some('-'),
        '\u{2019}' => Some('\''),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    });
    ascii.collect::<String>().trim().to_lowercase()
}

fn boolean(text: &str) -> Result<bool, String> {
    match text {
        "true" | "t" | "yes" | "y" | "on" | "1" => Ok(true),
        "false" | "f" | "no" | "n" | "off" | "0" => Ok(false),
        _ => Err("is neither yes nor no; write true or false".into()),
    }
}
