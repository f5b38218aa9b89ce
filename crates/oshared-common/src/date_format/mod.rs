//! A date and time format from a format index and a locale (MS-OSHARED 2.4.4).

mod exceptions;
mod general;
mod language;
mod picture;
mod tables;

use language::Language;
use oshared_primitives::{Error, Result};
use tables::Cell;

/// A format index (MS-OSHARED 2.4.4.1), as a date field stores it.
///
/// The names hold for most locales; those with a table of their own give other meanings.
/// Index 17 exists for Japanese and Chinese only, and 18 and 19 for Chinese only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct FormatIndex(pub u8);

impl FormatIndex {
    /// The locale's short date.
    pub const SHORT_DATE: Self = Self(0);
    /// The locale's long date.
    pub const LONG_DATE: Self = Self(1);
    /// The long date without the weekday.
    pub const LONG_DATE_WITHOUT_WEEKDAY: Self = Self(2);
    /// The short date with the other length of year.
    pub const ALTERNATE_SHORT_DATE: Self = Self(3);
    /// Year, month and day as in ISO 8601.
    pub const ISO_DATE: Self = Self(4);
    /// A short date with an abbreviated month.
    pub const ABBREVIATED_MONTH_DATE: Self = Self(5);
    /// The short date with slashes, or with full stops if it has slashes already.
    pub const SLASHED_DATE: Self = Self(6);
    /// The long date with an abbreviated month.
    pub const ALTERNATE_ABBREVIATED_MONTH_DATE: Self = Self(7);
    /// Day, month and year in the English order.
    pub const ENGLISH_DATE: Self = Self(8);
    /// Month and year.
    pub const MONTH_AND_YEAR: Self = Self(9);
    /// Abbreviated month and year.
    pub const ABBREVIATED_MONTH_AND_YEAR: Self = Self(10);
    /// Date and time.
    pub const DATE_AND_TIME: Self = Self(11);
    /// Date and time with seconds.
    pub const DATE_AND_TIME_WITH_SECONDS: Self = Self(12);
    /// 12-hour time.
    pub const TIME_12_HOUR: Self = Self(13);
    /// 12-hour time with seconds.
    pub const TIME_12_HOUR_WITH_SECONDS: Self = Self(14);
    /// 24-hour time.
    pub const TIME_24_HOUR: Self = Self(15);
    /// 24-hour time with seconds.
    pub const TIME_24_HOUR_WITH_SECONDS: Self = Self(16);
}

/// A locale and its base formats (MS-OSHARED 2.4.4.2), which Office takes from the system.
///
/// The formats are Windows format pictures, in which text between single quotes is literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DateLocale<'a> {
    /// The Windows locale identifier, such as 0x0409.
    pub lcid: u32,
    /// The base short date, such as `M/d/yyyy`.
    pub short_date: &'a str,
    /// The base long date, such as `dddd, MMMM dd, yyyy`.
    pub long_date: &'a str,
    /// The base time, such as `h:mm:ss tt`.
    pub time: &'a str,
    /// What stands between hours, minutes and seconds.
    pub time_separator: &'a str,
}

impl DateLocale<'_> {
    /// The format that `index` stands for in this locale, with the exceptions of 2.4.4.4 applied.
    ///
    /// The result is a format string: the specification does not say how to fill one in.
    ///
    /// # Errors
    /// The locale has no format of that index.
    pub fn format(&self, index: FormatIndex) -> Result<String> {
        let (language, index) = (Language::of(self.lcid), index.0);
        let format = match tables::of(language) {
            Some(table) => table.get(usize::from(index)).map(|cell| match *cell {
                Cell::Short => self.short_date.to_owned(),
                Cell::Long => self.long_date.to_owned(),
                Cell::Is(format) => format.to_owned(),
            }),
            None => general::format(self, language, index),
        };
        format.map(|format| exceptions::apply(language, index, format)).ok_or_else(|| {
            let cause = format!("locale {:#06x} has no format {index}", self.lcid);
            Error::invalid_value("format index", cause)
        })
    }
}
