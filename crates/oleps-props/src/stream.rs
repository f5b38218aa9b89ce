use crate::layout::StreamLayout;
use crate::{PropertySet, SetKind, StandardProperty, SystemIdentifier, Value, fmtid};
use office_codepage::CodePage;
use oshared_primitives::{Error, Finding, Guid, Result};

pub(crate) const STREAM: &str = "PropertySetStream";

/// `PropertySetStream` (MS-OLEPS 2.21): the content of a stream such as `\u{5}SummaryInformation`.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
pub struct PropertySetStream {
    /// `Version`. After an edit it is written as 1 if a value needs that.
    // `version` is the version of the serialized form in `oprobe decode`.
    #[cfg_attr(feature = "serde", serde(rename = "stream_version"))]
    pub version: u16,
    /// `SystemIdentifier`
    pub system_identifier: SystemIdentifier,
    /// `CLSID`
    pub clsid: Guid,
    pub(crate) sets: Vec<PropertySet>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) layout: Option<StreamLayout>,
}

impl PropertySetStream {
    /// A stream with no sets.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a stream. Text in a set that has no code page is taken to be Windows-1252.
    ///
    /// # Errors
    /// The header is not that of a property set stream, or the stream is past a limit.
    /// Damage further in is left to [`problems`](Self::problems).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        crate::read::stream(bytes, None)
    }

    /// Reads a stream, using `fallback` for each set whose code page is missing or unknown.
    ///
    /// # Errors
    /// As for [`from_bytes`](Self::from_bytes).
    pub fn from_bytes_with(bytes: &[u8], fallback: CodePage) -> Result<Self> {
        crate::read::stream(bytes, Some(fallback))
    }

    /// Writes the stream: as it was read if nothing has changed, otherwise laid out afresh.
    ///
    /// # Errors
    /// A value cannot be stored, the result is past a limit, or the stream was edited although
    /// one of its sets is unreadable and would be lost.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        crate::write::stream(self)
    }

    /// Lists the breaches of MS-OLEPS and of MS-OSHARED 2.3.3.
    pub fn check(&self) -> Vec<Finding> {
        crate::check::stream(self)
    }

    /// What could not be read, in any set.
    pub fn problems(&self) -> Vec<Error> {
        self.sets.iter().flat_map(PropertySet::problems).collect()
    }

    /// The sets, in the order of the header.
    pub fn sets(&self) -> &[PropertySet] {
        &self.sets
    }

    /// The sets, for editing.
    pub fn sets_mut(&mut self) -> &mut [PropertySet] {
        &mut self.sets
    }

    /// Takes the sets out.
    pub fn into_sets(self) -> Vec<PropertySet> {
        self.sets
    }

    /// The first set of this kind, wherever it stands.
    pub fn set(&self, kind: SetKind) -> Option<&PropertySet> {
        self.sets.iter().find(|set| set.kind() == kind)
    }

    /// The first set of this kind, for editing.
    pub fn set_mut(&mut self, kind: SetKind) -> Option<&mut PropertySet> {
        self.sets.iter_mut().find(|set| set.kind() == kind)
    }

    /// The set of this kind, added if it is missing, in the code page of the set beside it.
    ///
    /// A new custom set comes second, after a document summary set that is added if need be.
    ///
    /// # Errors
    /// The kind is [`SetKind::Other`], or cannot share a stream with the sets that are here.
    pub fn set_or_insert(&mut self, kind: SetKind) -> Result<&mut PropertySet> {
        let missing = || Error::invalid_value(STREAM, "a set of kind other needs its own FMTID");
        if self.set(kind).is_none() {
            let beside = self.sets.first().and_then(PropertySet::code_page);
            let page = beside.filter(|page| page.is_known()).unwrap_or(CodePage::WINDOWS_1252);
            if kind == SetKind::Custom && self.sets.is_empty() {
                self.insert_set(PropertySet::new(fmtid::DOCUMENT_SUMMARY, page))?;
            }
            self.insert_set(PropertySet::new(kind.fmtid().ok_or_else(missing)?, page))?;
        }
        self.set_mut(kind).ok_or_else(missing)
    }

    /// Adds a set.
    ///
    /// # Errors
    /// The stream has a set already, and the two are not the document summary and the custom set.
    pub fn insert_set(&mut self, set: PropertySet) -> Result<()> {
        let present: Vec<SetKind> = self.sets.iter().map(PropertySet::kind).collect();
        match (present.as_slice(), set.kind()) {
            ([], _) | ([SetKind::DocumentSummary], SetKind::Custom) => self.sets.push(set),
            ([SetKind::Custom], SetKind::DocumentSummary) => self.sets.insert(0, set),
            (_, kind) => {
                let cause =
                    format!("the {kind} set cannot share a stream with the sets in this one");
                return Err(Error::invalid_value(STREAM, cause));
            }
        }
        self.layout = None;
        Ok(())
    }

    /// Removes the first set with this format identifier.
    pub fn remove_set(&mut self, fmtid: Guid) -> Option<PropertySet> {
        let position = self.sets.iter().position(|set| set.fmtid == fmtid)?;
        self.layout = None;
        Some(self.sets.remove(position))
    }

    /// A standard property, from whichever set holds it.
    pub fn standard(&self, property: StandardProperty) -> Option<&Value> {
        self.set(property.set_kind())?.standard(property)
    }

    /// The layout that was read, unless something has been edited since.
    pub(crate) fn unedited_layout(&self) -> Option<&StreamLayout> {
        self.layout.as_ref().filter(|_| self.sets.iter().all(|set| set.layout.is_some()))
    }
}

impl PartialEq for PropertySetStream {
    fn eq(&self, other: &Self) -> bool {
        (self.version, self.system_identifier, self.clsid, &self.sets)
            == (other.version, other.system_identifier, other.clsid, &other.sets)
    }
}
