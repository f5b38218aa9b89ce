//! Joining items with what the rest of the file says: fields with their values, and long
//! properties with their custom properties.

use super::{Item, LocatedItem, LongValues, UNREADABLE};
use crate::file::Container;
use crate::{CodePage, Found, OfficeFile, Result, limits, package_properties};
use oleps_props::{PropertySetStream, SetKind, Value};
use oshared_customxml::{Field, FieldValue};
use std::collections::HashMap;

/// Text by lower-case name.
type Texts = HashMap<String, String>;

pub(super) fn join(file: &mut OfficeFile, found: &mut Found<LocatedItem>) {
    if matches!(file.container, Container::Bare(_)) {
        return;
    }
    let items = &mut found.items;
    let has_values =
        items.iter().any(|stored| matches!(stored.value, Some(Item::ContentTypeValues(_))));
    let needs_texts = |stored: &LocatedItem| {
        stored.long_properties().next().is_some()
            || (!has_values && stored.fields().next().is_some())
    };
    let mut texts = if items.iter().any(needs_texts) { custom_texts(file) } else { Texts::new() };
    for stored in items.iter_mut() {
        let current = stored.long_properties().map(|(long, _)| {
            texts.get(&long.name.to_lowercase()).is_some_and(|text| long.is_current(text))
        });
        stored.current = current.collect();
    }
    let joined = if has_values {
        from_values_item(items)
    } else {
        let mut long = LongValues::among(items);
        for (name, text) in &mut texts {
            *text = long.full(file, name, text).unwrap_or_else(|| std::mem::take(text));
        }
        field_values(items, |field| {
            // A taxonomy field's terms stand under the name of its column too.
            let column = field.taxonomy_field_name().map(office_xml::unescape_xstring);
            let mut names = [field.property_name()].into_iter().chain(column);
            let text = names.find_map(|name| texts.get(&name.to_lowercase()))?;
            Some((field.value_from_text(text), text.len()))
        })
    };
    let joined = found.attempt(UNREADABLE, "content type", joined).unwrap_or_default();
    found.items.iter_mut().zip(joined).for_each(|(stored, values)| stored.field_values = values);
}

fn from_values_item(items: &[LocatedItem]) -> Result<Vec<Vec<Option<FieldValue>>>> {
    let mut by_name = HashMap::new();
    for stored in items {
        let Some(Item::ContentTypeValues(values)) = &stored.value else { continue };
        for entry in &values.entries {
            by_name.entry((&*entry.namespace, &*entry.name)).or_insert((
                &entry.value,
                stored.bytes.len(),
                false,
            ));
        }
    }
    field_values(items, |field| {
        let (value, item_size, is_used) = by_name.get_mut(&(&*field.namespace, &*field.name))?;
        // A first use is paid for by the item's own bytes; a repeat is at most as large as those.
        Some(((*value).clone(), if std::mem::replace(is_used, true) { *item_size } else { 0 }))
    })
}

/// For each item, the value of each field. `value_of` gives a value's cost in bytes with it,
/// since any number of fields can name one large value.
fn field_values<'a>(
    items: &'a [LocatedItem],
    mut value_of: impl FnMut(&'a Field) -> Option<(FieldValue, usize)>,
) -> Result<Vec<Vec<Option<FieldValue>>>> {
    let mut total = 0;
    let mut within_limit = |field| {
        let Some((value, cost)) = value_of(field) else { return Ok(None) };
        total += cost;
        limits::FIELD_VALUES_SIZE.check("field values", total)?;
        Ok(Some(value))
    };
    items
        .iter()
        .map(|stored| stored.fields().map(|(field, _)| within_limit(field)).collect())
        .collect()
}

/// The custom properties as they are stored. What cannot be read is reported with the properties.
fn custom_texts(file: &mut OfficeFile) -> Texts {
    let mut texts = Texts::new();
    let mut add = |name: &str, value: &Value| {
        texts.entry(name.to_lowercase()).or_insert_with(|| value.to_string());
    };
    match &mut file.container {
        Container::Package(package) => {
            package_properties::read_custom(package)
                .iter()
                .for_each(|found| add(&found.name, &found.value));
        }
        Container::Compound(compound) => {
            let bytes = compound
                .read_under("/\u{5}DocumentSummaryInformation", limits::PROPERTY_STREAM_SIZE);
            let fallback = file.fallback_code_page.unwrap_or(CodePage::WINDOWS_1252);
            let stream = bytes
                .ok()
                .and_then(|bytes| PropertySetStream::from_bytes_with(&bytes, fallback).ok());
            for entry in stream
                .iter()
                .filter_map(|stream| stream.set(SetKind::Custom))
                .flat_map(|set| set.entries())
            {
                entry.name.into_iter().for_each(|name| add(name, entry.value));
            }
        }
        Container::Mailbox | Container::Bare(_) => {}
    }
    texts
}
