//! The `hyperlinks` family.

mod report;
mod text;

use super::Family;
use crate::commands::check::Findings;
use crate::commands::codec::{Bytes, Codec, CodecResult, Structure};
use crate::commands::extract::Extracted;
use crate::output::counted;
use crate::output::csv::Rows;
use crate::output::page::Page;
use office_files::hyperlinks::Link;
use office_files::{CodePage, Finding, Kind, OfficeFile, Problem, Severity};
use oshared_hyperlinks::Hyperlink;
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::HashMap;

#[derive(Default, Serialize, JsonSchema)]
pub(crate) struct Hyperlinks {
    /// Every link. A binary file lists most of them a second time, with the source `property`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hyperlinks: Vec<report::Link>,
}

impl Family for Hyperlinks {
    const CODECS: &[Codec] = &[Codec::of::<Hyperlink>()];

    fn read(file: &mut OfficeFile, problems: &mut Vec<Problem>) -> Self {
        let found = file.hyperlinks();
        problems.extend(found.problems);
        Self { hyperlinks: found.items.into_iter().map(Into::into).collect() }
    }

    fn write_text(&self, page: &mut Page) {
        text::write(&self.hyperlinks, page);
    }

    fn write_csv(&self, rows: &mut Rows<'_>) {
        for (index, link) in self.hyperlinks.iter().enumerate() {
            rows.flatten(&format!("hyperlinks[{index}]"), "", link);
        }
    }

    fn check(file: &mut OfficeFile, findings: &mut Findings) {
        let found = file.hyperlinks();
        // A damaged link has a finding of its own.
        findings.add_problems(
            found.problems.into_iter().filter(|problem| problem.code != "hyperlinks.damaged"),
        );
        findings.add(fold_warnings(found.items.iter().flat_map(Link::check)));
    }

    fn extract(file: &mut OfficeFile, extracted: &mut Extracted) {
        let found = file.hyperlinks();
        extracted.add_problems(found.problems);
        for link in found.items {
            if let Some(object) = link.object {
                extracted.add_structure(Kind::HYPERLINK, link.place, object.bytes);
            }
        }
    }
}

/// A writer's habit shows in every link that it wrote, so equal warnings are given once.
fn fold_warnings(findings: impl Iterator<Item = Finding>) -> impl Iterator<Item = Finding> {
    let (mut folded, mut first) = (Vec::<(Finding, usize)>::new(), HashMap::new());
    for finding in findings {
        let earlier = (finding.severity == Severity::Warning)
            .then(|| *first.entry((finding.code, finding.message.clone())).or_insert(folded.len()));
        match earlier.and_then(|index| folded.get_mut(index)) {
            Some((_, repeats)) => *repeats += 1,
            None => folded.push((finding, 0)),
        }
    }
    folded.into_iter().map(|(mut finding, repeats)| {
        if repeats > 0 {
            finding.message += &format!(" (and in {})", counted(repeats, "more place"));
        }
        finding
    })
}

impl Structure for Hyperlink {
    const KIND: Kind = Kind::HYPERLINK;

    fn decode(bytes: &Bytes, _: Option<CodePage>, problems: &mut Vec<String>) -> CodecResult<Self> {
        let link = Self::from_bytes(&bytes.structure)?;
        problems.extend(link.problems().iter().map(ToString::to_string));
        Ok(link)
    }

    fn encode(&self) -> CodecResult<Bytes> {
        Ok(Bytes { structure: self.to_bytes()?, strings: None })
    }
}
