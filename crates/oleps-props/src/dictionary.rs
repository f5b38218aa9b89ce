/// `Dictionary` (MS-OLEPS 2.17): the display names of a set's properties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Dictionary {
    /// The entries, in stored order. An entry need not have a property.
    pub entries: Vec<DictionaryEntry>,
}

/// `DictionaryEntry` (MS-OLEPS 2.16).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct DictionaryEntry {
    /// `PropertyIdentifier`. The entry with id 0 names the set itself.
    pub id: u32,
    /// `Name`
    pub name: String,
}

impl Dictionary {
    pub(crate) fn has_long_name(&self) -> bool {
        self.entries.iter().any(|entry| is_long_name(&entry.name))
    }
}

/// Whether `name` and its terminator pass the 256 characters that version 0 allows.
pub(crate) fn is_long_name(name: &str) -> bool {
    name.encode_utf16().count() > 255
}

/// Names that open with U+0001 to U+001F are reserved.
pub(crate) fn has_reserved_start(name: &str) -> bool {
    name.starts_with(|first| ('\u{1}'..' ').contains(&first))
}
