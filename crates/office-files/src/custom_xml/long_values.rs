//! Keeping custom properties and the `LongProperties` item in step (MS-OSHARED 2.3.6.1.5).

use super::{Item, LocatedItem};
use crate::package_properties::Change;
use crate::{OfficeFile, Result};
use oleps_props::Value;
use oshared_customxml::{LongProperties, LongProperty};
use std::collections::HashMap;

/// A file's long properties by lower-case name, read when they are first needed.
#[derive(Default)]
pub(crate) struct LongValues(Option<HashMap<String, LongProperty>>);

impl LongValues {
    pub(super) fn among(items: &[LocatedItem]) -> Self {
        let mut by_name = HashMap::new();
        for (property, _) in items.iter().flat_map(LocatedItem::long_properties) {
            by_name.entry(property.name.to_lowercase()).or_insert_with(|| property.clone());
        }
        Self(Some(by_name))
    }

    /// The full text of the custom property `name`, if `stored` is only the start of it.
    pub(crate) fn full(
        &mut self,
        file: &mut OfficeFile,
        name: &str,
        stored: &str,
    ) -> Option<String> {
        let cut_lengths = LongProperty::SHORT_LENGTH - 1..=LongProperty::SHORT_LENGTH;
        if stored.len() < *cut_lengths.start()
            || !cut_lengths.contains(&stored.encode_utf16().count())
        {
            return None;
        }
        if self.0.is_none() {
            *self = Self::among(&file.stored_items().items);
        }
        // Each is handed out once, so that properties of one name cannot multiply a large text.
        let long = self.0.as_mut()?.remove(&name.to_lowercase())?;
        long.is_current(stored).then_some(long.value)
    }
}

/// Records changes to custom properties in the `LongProperties` item, and cuts each long text in
/// `changes` to what the property itself holds. A file that cannot hold items keeps it whole.
pub(crate) fn store_long_values(file: &mut OfficeFile, changes: &mut [Change<'_>]) -> Result<()> {
    if changes.is_empty() || !file.can_hold_items() {
        return Ok(());
    }
    file.edit_items(Item::LongProperties(LongProperties::default()), |item| {
        if let Item::LongProperties(long) = item {
            long.update(
                changes.iter().map(|(name, value)| (*name, value.as_ref().and_then(Value::as_str))),
            );
        }
    })?;
    for (_, value) in changes {
        if let Some(Value::Lpstr(text) | Value::Lpwstr(text) | Value::Bstr(text)) = value {
            text.truncate(LongProperty::shorten(text).len());
        }
    }
    Ok(())
}
