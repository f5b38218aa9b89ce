use crate::{Restriction, ViewDescriptor, ViewStrings, strings};
use oshared_primitives::Finding;

/// A view definition (MS-OXOCFG 2.2.4): a descriptor with the strings that it refers to.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[non_exhaustive]
pub struct ViewDefinition {
    /// `PidTagViewDescriptorBinary`
    pub descriptor: ViewDescriptor,
    /// `PidTagViewDescriptorStrings`, if it is at hand.
    pub strings: Option<ViewStrings>,
}

impl ViewDefinition {
    /// Joins the two properties.
    pub fn new(descriptor: ViewDescriptor, strings: Option<ViewStrings>) -> Self {
        Self { descriptor, strings }
    }

    /// The columns' headers, in order. There are fewer than columns if strings are missing.
    pub fn headers(&self) -> Vec<String> {
        self.texts().take(self.descriptor.columns.len()).collect()
    }

    /// The restriction as an [expression](Restriction::expression), with its strings.
    pub fn filter(&self) -> Option<String> {
        let strings = self.texts().skip(self.descriptor.column_count());
        Some(self.descriptor.restriction.as_ref()?.expression(strings))
    }

    /// The breaches of the specification in each property and between them.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = self.descriptor.check();
        let Some(strings) = &self.strings else { return findings };
        findings.extend(strings.check());
        let values = self.descriptor.restriction.as_ref().map_or(0, Restriction::string_count);
        let (need, have) = (self.descriptor.columns.len() + values, strings.iter().count());
        let message = format!("the columns and the restriction need {need} strings; found {have}");
        if have < need {
            findings.push(Finding::error("views.missing-strings", strings::SECTION, "", message));
        } else if have > need && self.descriptor.problems().is_empty() {
            findings.push(Finding::warning("views.extra-strings", strings::SECTION, "", message));
        }
        findings
    }

    fn texts(&self) -> impl Iterator<Item = String> {
        self.strings.iter().flat_map(ViewStrings::iter)
    }
}
