//! Settings for other systems, and back: CSV and Microsoft Graph's JSON.
//!
//! Reading takes text, which [`decode_text`] makes of a file in any usual encoding. Categories are
//! read into a [`CategoryImport`], which then updates a list or fills a new one. Every `read_`
//! and `write_` function gives a [`Converted`].

#[cfg(feature = "csv")]
pub mod csv;
#[cfg(feature = "graph")]
pub mod graph;
mod import;
mod text;

pub use import::{CategoryImport, ImportSummary};
pub use office_codepage::CodePage;
pub use text::{Format, decode_text};

/// The result of a conversion, and what its user should be told about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted<T> {
    /// The result.
    pub value: T,
    /// A sentence for each thing that was assumed or left out.
    pub notes: Vec<String>,
}

impl<T> Converted<T> {
    #[cfg(any(feature = "csv", feature = "graph"))]
    fn without_notes(value: T) -> Self {
        Self { value, notes: Vec::new() }
    }
}

/// A column's or a key's name without its case, spaces and punctuation.
fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
