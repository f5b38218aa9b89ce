//! Every hyperlink of a file: in cells, fields, shapes and slides, in `_PID_HLINKS`, and in OOXML
//! relationships.

mod excel;
mod field_code;
mod gather;
mod link;
mod package;
mod powerpoint;
mod property;
mod shapes;
mod word;
mod word_text;
mod wordprocessing;
mod worksheet;

pub use link::{LinkObject, LinkPlace, LinkSource, LocatedLink};
pub use oshared_hyperlinks;

use crate::compound::Compound;
use crate::file::Container;
use crate::host::word::Fib;
use crate::{CodePage, Finding, Found, Kind, OfficeFile, Severity, host};
use gather::Gather;
use std::collections::HashMap;

const DAMAGED: &str = "hyperlinks.damaged";

impl Kind {
    /// A Hyperlink Object with no CLSID in front.
    pub const HYPERLINK: Self = Self("hyperlink");
}

impl OfficeFile {
    /// The document's links, each with its place. One that cannot be read loses no other.
    ///
    /// A binary file lists most links twice: where they are, and then in `_PID_HLINKS`. Embedded
    /// documents are not searched. In OOXML workbooks and presentations only relationships are,
    /// so a link from a cell to another cell is left out.
    pub fn hyperlinks(&mut self) -> Found<LocatedLink> {
        let mut links = Gather::new(self.fallback_code_page.unwrap_or(CodePage::WINDOWS_1252));
        if let Some(bytes) = self.bare_bytes(Kind::HYPERLINK) {
            links.search("hyperlink", |links| {
                links.push_object(LocatedLink::new(LinkSource::Bare, LinkPlace::default()), bytes)
            });
        }
        match &mut self.container {
            Container::Compound(file) => {
                find_in_compound(file, self.fallback_code_page, &mut links)
            }
            Container::Package(package) => package::find(package, &mut links),
            Container::Mailbox | Container::Bare(_) => {}
        }
        links.found
    }

    /// The breaches of the specification in the links. A writer's habit shows in every link that it
    /// wrote, so equal warnings are given once.
    pub fn check_hyperlinks(&mut self) -> Found<Finding> {
        let found = self.hyperlinks().without(DAMAGED).checked(LocatedLink::check);
        Found { items: fold_warnings(found.items), ..found }
    }
}

fn find_in_compound(file: &mut Compound, code_page: Option<CodePage>, links: &mut Gather) {
    links.search(property::NAME, |links| property::find(file, code_page, links));
    let listed = std::mem::take(&mut links.found.items);
    let mut fib = None;
    links.search(host::word::MAIN_STREAM, |_| Fib::read(file).map(|read| fib = read));
    if let Some(fib) = fib {
        links.search("fields", |links| word::find_fields(file, &fib, links));
        links.search("shapes", |links| word::find_shapes(file, &fib, links));
    }
    links.search(host::excel::MAIN_STREAM, |links| excel::find(file, links));
    links.search(host::powerpoint::MAIN_STREAM, |links| powerpoint::find(file, &listed, links));
    links.found.items.extend(listed);
}

fn fold_warnings(findings: Vec<Finding>) -> Vec<Finding> {
    let (mut folded, mut first) = (Vec::<(Finding, usize)>::new(), HashMap::new());
    for finding in findings {
        let earlier = (finding.severity == Severity::Warning)
            .then(|| *first.entry((finding.code, finding.message.clone())).or_insert(folded.len()));
        match earlier.and_then(|index| folded.get_mut(index)) {
            Some((_, repeats)) => *repeats += 1,
            None => folded.push((finding, 0)),
        }
    }
    folded
        .into_iter()
        .map(|(mut finding, repeats)| {
            match repeats {
                0 => {}
                1 => finding.message += " (and in 1 more place)",
                _ => finding.message += &format!(" (and in {repeats} more places)"),
            }
            finding
        })
        .collect()
}
