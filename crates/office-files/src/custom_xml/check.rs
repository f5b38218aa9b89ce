//! The rules that hold between the items of one file.

use super::{Item, ItemKind, Place, StoredItem, parts};
use crate::file::Container;
use crate::{Finding, Found, OfficeFile};
use std::collections::HashMap;

const STORE: &str = "MS-OSHARED 2.3.6";

/// The five well-known parts.
fn is_well_known(kind: ItemKind) -> bool {
    use ItemKind::{ContentTypeSchema, CoverPage, CustomXsn, LongProperties, PropertyEditors};
    matches!(kind, CoverPage | ContentTypeSchema | PropertyEditors | CustomXsn | LongProperties)
}

impl StoredItem {
    /// The breaches in this item and its properties.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = self.item.as_ref().map(Item::check).unwrap_or_default();
        if self.properties_location.is_none() && self.location.starts_with('/') {
            let message = "its storage has no Properties stream, so it has no id";
            findings.push(Finding::warning("customxml.no-properties", STORE, "", message));
        }
        // Office often writes no references at all.
        let references =
            self.properties.iter().filter_map(|found| found.schema_refs.as_deref()).next();
        if let (Some(item), Some(references @ [_, ..])) = (&self.item, references)
            && is_well_known(item.kind())
            && !references.iter().any(|uri| uri == item.namespace())
        {
            let message = "its schema references leave out its own namespace";
            findings.push(Finding::warning(
                "customxml.schema-ref",
                "MS-OSHARED 2.3.6.2.3",
                "",
                message,
            ));
        }
        for (long, _) in self.long_properties().filter(|(_, is_current)| *is_current == Some(false))
        {
            let message = format!(
                "the custom property {:?} has changed or gone; its old text is still here",
                long.name
            );
            findings.push(Finding::warning(
                "customxml.stale-long-property",
                "MS-OSHARED 2.3.6.1.5.1",
                "",
                message,
            ));
        }
        let of_properties = self.properties.iter().flat_map(|properties| properties.check());
        let within = |finding: Finding, place: &str| {
            if place.is_empty() { finding } else { finding.within(place) }
        };
        let properties_place = self.properties_location.as_deref().unwrap_or_default();
        let of_item = findings.into_iter().map(|finding| within(finding, &self.location));
        of_item.chain(of_properties.map(|finding| within(finding, properties_place))).collect()
    }
}

impl OfficeFile {
    /// The breaches in every custom XML item, and between them.
    pub fn check_custom_xml(&mut self) -> Found<Finding> {
        let Found { items, problems } = self.custom_xml();
        let (mut findings, mut by_id, mut by_kind) = (Vec::new(), HashMap::new(), HashMap::new());
        for stored in &items {
            findings.extend(stored.check());
            if let Some(earlier) = stored.id().and_then(|id| by_id.insert(id, &stored.location)) {
                let (section, message) =
                    ("MS-OSHARED 2.3.6.2.4", format!("{earlier} has the same id"));
                findings.push(Finding::warning(
                    "customxml.duplicate-item-id",
                    section,
                    &stored.location,
                    message,
                ));
            }
            let kind = Some(stored.kind()).filter(|kind| is_well_known(*kind));
            if let Some(earlier) = kind.and_then(|kind| by_kind.insert(kind, &stored.location)) {
                let message = format!("{earlier} is also a {} item", stored.kind());
                findings.push(Finding::warning(
                    "customxml.duplicate-item",
                    STORE,
                    &stored.location,
                    message,
                ));
            }
        }
        if let Container::Package(package) = &self.container {
            let place = |stored: StoredItem| Place {
                item: stored.location,
                properties: stored.properties_location,
            };
            let names =
                parts::unreferenced(package, &items.into_iter().map(place).collect::<Vec<_>>());
            if !names.is_empty() {
                let message =
                    format!("no relationship leads from the document to {}", names.join(", "));
                findings.push(Finding::warning(
                    "customxml.unreferenced-part",
                    "ECMA-376-1 15.2.5",
                    "",
                    message,
                ));
            }
        }
        Found { items: findings, problems }
    }
}
