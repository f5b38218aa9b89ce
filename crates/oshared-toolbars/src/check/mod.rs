//! The checking pass. Each structure's `check` covers what it holds.

mod bitmap;
mod control;
mod toolbar;
mod word;

use crate::{Finding, WString};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Display;

/// Gathers findings. Repeats of one message are folded into the first.
#[derive(Default)]
struct Findings {
    list: Vec<(Finding, usize)>,
    seen: HashMap<(&'static str, String), usize>,
}

impl Findings {
    fn push(&mut self, finding: Finding) {
        match self.seen.entry((finding.code, finding.message.clone())) {
            Entry::Occupied(first) => {
                if let Some((_, count)) = self.list.get_mut(*first.get()) {
                    *count += 1;
                }
            }
            Entry::Vacant(slot) => {
                slot.insert(self.list.len());
                self.list.push((finding, 1));
            }
        }
    }

    fn warn(&mut self, code: &'static str, section: &'static str, message: impl Into<String>) {
        self.push(Finding::warning(code, section, "", message));
    }

    fn error(&mut self, code: &'static str, section: &'static str, message: impl Into<String>) {
        self.push(Finding::error(code, section, "", message));
    }

    /// Runs `check`, and puts `place` in front of the locations of what it finds.
    fn within(&mut self, place: impl Display, check: impl FnOnce(&mut Self)) {
        let known = self.list.len();
        check(self);
        for (finding, _) in self.list.iter_mut().skip(known) {
            *finding = finding.clone().within(&place);
        }
    }

    fn value(&mut self, allowed: bool, section: &'static str, field: &str, value: impl Display) {
        if !allowed {
            let message = format!("{field} is {value}, which is not a value that it may have");
            self.warn("toolbars.bad-value", section, message);
        }
    }

    fn reserved(&mut self, section: &'static str, field: &str, bits: impl Into<u32>) {
        let bits = bits.into();
        if bits != 0 {
            let message = format!("{field} has the reserved bits {bits:#x} set");
            self.warn("toolbars.reserved-bits", section, message);
        }
    }

    fn trailing(&mut self, section: &'static str, bytes: &[u8]) {
        if !bytes.is_empty() {
            let message = format!("{} bytes follow the end of the structure", bytes.len());
            self.warn("toolbars.trailing-bytes", section, message);
        }
    }

    fn string<'a>(&mut self, field: &str, text: impl Into<Option<&'a WString>>) {
        if text.into().is_some_and(|text| text.units().contains(&0)) {
            self.warn(
                "toolbars.nul-in-string",
                "MS-OSHARED 2.3.1.4",
                format!("{field} holds a NUL"),
            );
        }
    }

    fn gather(check: impl FnOnce(&mut Self)) -> Vec<Finding> {
        let mut findings = Self::default();
        check(&mut findings);
        let counted = findings.list.into_iter().map(|(mut finding, count)| {
            if count > 1 {
                finding.message += &format!(" (the first of {count} places)");
            }
            finding
        });
        counted.collect()
    }
}

/// A structure with rules of its own.
trait Check {
    fn check_into(&self, findings: &mut Findings);
}

impl Check for WString {
    fn check_into(&self, findings: &mut Findings) {
        findings.string("the string", self);
    }
}

macro_rules! public_check {
    ($($name:ty),*) => {$(
        impl $name {
            /// The breaches of the specification in this structure and in all that it holds.
            /// Repeats are folded into the first.
            pub fn check(&self) -> Vec<Finding> {
                Findings::gather(|findings| self.check_into(findings))
            }
        }
    )*};
}

public_check!(
    crate::Bitmap,
    crate::BitmapHeader,
    crate::ButtonData,
    crate::ComboData,
    crate::Control,
    crate::ControlData,
    crate::ControlHeader,
    crate::ExtraInfo,
    crate::GeneralInfo,
    crate::Icon,
    crate::MenuData,
    crate::ToolbarHeader,
    crate::VisualData,
    crate::WString,
    crate::excel::Toolbars,
    crate::word::Commands,
    crate::word::Delta,
    crate::word::Toolbars
);
