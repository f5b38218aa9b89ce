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

pub use link::{Link, LinkObject, LinkPlace, LinkSource};
pub use oshared_hyperlinks;

use crate::compound::Compound;
use crate::file::Container;
use crate::host::word::Fib;
use crate::{CodePage, Found, Kind, OfficeFile, host};
use gather::Gather;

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
    pub fn hyperlinks(&mut self) -> Found<Link> {
        let mut links = Gather::new(self.fallback_code_page.unwrap_or(CodePage::WINDOWS_1252));
        if let Some(bytes) = self.bare_bytes(Kind::HYPERLINK) {
            links.search("hyperlink", |links| {
                links.push_object(Link::new(LinkSource::Bare, LinkPlace::default()), bytes)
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
