//! The rules for dictionaries.

use super::Findings;
use crate::dictionary::has_reserved_start;
use crate::{Property, PropertySet};
use oshared_primitives::Finding;
use std::collections::HashSet;

pub(super) fn check(set: &PropertySet, found: &mut Findings) {
    const UNIQUE: &str = "MS-OLEPS 2.18.1";
    let Some(dictionary) = set.dictionary() else { return };
    let (mut ids, mut names) = (HashSet::new(), HashSet::new());
    for entry in &dictionary.entries {
        let (id, name) = (entry.id, &entry.name);
        if !ids.insert(id) {
            let message = format!("id {id} has a second name, {name:?}");
            found.add(Finding::error("props.duplicate-name", UNIQUE, "dictionary", message));
        } else if id != Property::DICTIONARY && !names.insert(set.key(name)) {
            let message = format!("{name:?} names two properties");
            found.add(Finding::error("props.duplicate-name", UNIQUE, "dictionary", message));
        }
        let mut warn = |code, message: String| {
            found.add(Finding::warning(code, "MS-OLEPS 2.16", "dictionary", message));
        };
        if id == Property::CODE_PAGE || id >= Property::LOCALE {
            warn("props.dictionary-id", format!("id {id:#x} must have no name, has {name:?}"));
        }
        if has_reserved_start(name) {
            warn("props.name-character", format!("{name:?} opens with a reserved character"));
        }
    }
}
