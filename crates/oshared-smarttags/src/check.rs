//! The rules of MS-OSHARED 2.3.4.

use crate::{Finding, PropertyBagStore, SmartTags};
use std::collections::HashSet;

const STORE: &str = "MS-OSHARED 2.3.4.1";
const TYPE: &str = "MS-OSHARED 2.3.4.2";
const BAG: &str = "MS-OSHARED 2.3.4.3";
const PROPERTY: &str = "MS-OSHARED 2.3.4.4";

impl PropertyBagStore {
    /// Every breach of the specification in the store itself.
    pub fn check(&self) -> Vec<Finding> {
        let mut found = Vec::new();
        if self.header_size != Self::HEADER_SIZE {
            let message = format!("cbHdr is {}, not 12", self.header_size);
            found.push(Finding::warning("smarttags.header-size", STORE, "store", message));
        }
        if self.version != Self::VERSION {
            let message = format!("sVer is {:#06x}, not 0x0100", self.version);
            found.push(Finding::warning("smarttags.version", STORE, "store", message));
        }
        let mut wide = self.types.iter().enumerate().filter(|(_, kind)| kind.id > 0xFFFF);
        if let Some((index, kind)) = wide.next() {
            let (place, count) = (format!("type {index}"), 1 + wide.count());
            let message =
                format!("id {:#x} is above 0xffff ({count} in all); the low half is used", kind.id);
            found.push(Finding::warning("smarttags.wide-id", TYPE, place, message));
        }
        let mut ids = HashSet::new();
        for (index, kind) in self.types.iter().enumerate() {
            let place = || format!("type {index}");
            if !ids.insert(kind.short_id()) {
                let message = format!("an earlier type has id {} too", kind.short_id());
                found.push(Finding::error("smarttags.duplicate-id", TYPE, place(), message));
            }
            if !kind.trailing.is_empty() {
                let message = format!(
                    "cbFactoid covers {} bytes that belong to no field",
                    kind.trailing.len()
                );
                found.push(Finding::warning("smarttags.type-size", TYPE, place(), message));
            }
        }
        found
    }
}

impl SmartTags {
    /// Every breach of the specification.
    pub fn check(&self) -> Vec<Finding> {
        let mut found = self.store.check();
        for (index, tag) in self.resolve().enumerate() {
            let place = || format!("bag {index}");
            if tag.factoid_type.is_none() {
                let message = format!("no type has id {}", tag.bag.type_id);
                found.push(Finding::error("smarttags.unknown-type", BAG, place(), message));
            }
            if tag.bag.reserved != 0 {
                let message = format!("cbUnknown is {}, not 0", tag.bag.reserved);
                found.push(Finding::warning("smarttags.reserved", BAG, place(), message));
            }
            let mut indexes = tag.bag.properties.iter().flat_map(|p| [p.key_index, p.value_index]);
            if let Some(missing) = indexes.find(|&index| self.store.string(index).is_none()) {
                let count = self.store.strings.len();
                let message =
                    format!("a property names string {missing}, but the store has {count}");
                found.push(Finding::error("smarttags.string-index", PROPERTY, place(), message));
            }
        }
        for problem in self.problems() {
            let place = format!("bag {}", self.bags.len());
            found.push(Finding::error("smarttags.damaged", BAG, place, problem.to_string()));
        }
        found
    }
}
