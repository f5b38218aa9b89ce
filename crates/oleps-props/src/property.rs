use crate::Value;
use crate::decode::{Form, Quirks, decode};
use crate::encode::encode;
use crate::layout::ValueLayout;
use oshared_primitives::{Error, Result, limits};
use std::borrow::Cow;

/// One entry of a set's table with its value (MS-OLEPS 2.19).
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Property {
    pub(crate) id: u32,
    pub(crate) value: Value,
    /// The bytes that were read, kept only if encoding the value would give others.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Vec::is_empty"))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub(crate) stored: Vec<u8>,
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub(crate) layout: Option<ValueLayout>,
    /// Why the value is unknown, damaged or has replacement characters.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) problem: Option<Box<Error>>,
}

impl Property {
    /// The id of the dictionary (MS-OLEPS 2.18.1).
    pub const DICTIONARY: u32 = 0;
    /// The id of the code page (MS-OLEPS 2.18.2).
    pub const CODE_PAGE: u32 = 1;
    /// The id of the locale (MS-OLEPS 2.18.3).
    pub const LOCALE: u32 = 0x8000_0000;
    /// The id of the flag that makes names case-sensitive (MS-OLEPS 2.18.4).
    pub const BEHAVIOR: u32 = 0x8000_0003;
    /// The bit that turns a custom property's id into that of its link (MS-OSHARED 2.3.3.2.3.3).
    pub const LINK: u32 = 0x0100_0000;

    pub(crate) fn new(id: u32, value: Value) -> Self {
        Self { id, value, stored: Vec::new(), layout: None, problem: None }
    }

    /// `PropertyIdentifier` (MS-OLEPS 2.1).
    pub fn id(&self) -> u32 {
        self.id
    }

    /// The value.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The quirks of the stored bytes, if those still mean the value in this `form`.
    pub(crate) fn quirks(&self, form: Form) -> Option<Quirks> {
        if self.stored.is_empty() {
            return None;
        }
        let decoded = decode(&self.stored, form, &mut { limits::PROPERTY_VALUES.max }).ok()?;
        (decoded.value == self.value).then_some(decoded.quirks)
    }

    /// Whether encoding the value afresh would turn some of its bytes into U+FFFD.
    pub(crate) fn has_invalid_text(&self, form: Form) -> bool {
        self.quirks(form).is_some_and(|quirks| quirks.contains(Quirks::INVALID_TEXT))
    }

    pub(crate) fn bytes(&self, form: Form) -> Result<Cow<'_, [u8]>> {
        match self.quirks(form) {
            Some(_) => Ok(Cow::Borrowed(&self.stored)),
            None => encode(&self.value, form).map(Cow::Owned),
        }
    }
}

impl PartialEq for Property {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.value == other.value
    }
}
