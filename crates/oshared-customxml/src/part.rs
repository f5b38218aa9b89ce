//! The one way in which every typed part is read, written and checked.
//!
//! Writing compares the fields with a document and splices in what differs. That document is the
//! one that was read, or else an empty skeleton, so building and editing are the same code.

use crate::{Error, Finding, Result};
use office_xml::{Edits, Element, NewElement, Source};
use oshared_primitives::limits;
use std::{fmt, sync::Arc};

/// The document that a value was read from. It takes no part in equality.
#[derive(Clone, Default)]
pub(crate) struct Origin(pub(crate) Option<Arc<Source>>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "read" } else { "built" })
    }
}

pub(crate) trait Part: Sized {
    const ROOT: &str;
    const NAMESPACES: &[&str];
    const SECTION: &str;
    const PROLOG: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>";

    /// The bytes of namespace names that reading copies or compares. One long name that serves
    /// many elements makes this far more than the document's size.
    fn namespace_bytes(root: Element<'_>) -> usize {
        root.descendants().fold(0, |sum, element| sum.saturating_add(element.namespace().len()))
    }

    fn read(root: Element<'_>, origin: Origin) -> Self;
    fn skeleton(&self) -> NewElement;
    fn write(&self, root: Element<'_>, edits: &mut Edits<'_>) -> Result<()>;
    fn inspect(&self, root: Element<'_>) -> Vec<Finding>;
}

pub(crate) fn from_bytes<P: Part>(bytes: &[u8]) -> Result<P> {
    let source = Arc::new(Source::from_bytes(P::ROOT, bytes)?);
    let tree = source.parse()?;
    let root = tree.root();
    if !P::NAMESPACES.iter().any(|namespace| root.is(namespace, P::ROOT)) {
        let cause =
            format!("the root is {:?} in the namespace {:?}", root.name(), root.namespace());
        return Err(Error::malformed(P::ROOT, cause));
    }
    read(root, &source)
}

/// Reads `root`, which is that of `source` and has the part's name.
pub(crate) fn read<P: Part>(root: Element<'_>, source: &Arc<Source>) -> Result<P> {
    limits::NAMESPACE_NAMES_SIZE.check("namespace names", P::namespace_bytes(root))?;
    Ok(P::read(root, Origin(Some(Arc::clone(source)))))
}

pub(crate) fn to_source<P: Part>(part: &P, origin: &Origin) -> Result<Source> {
    let source = match &origin.0 {
        Some(source) => source.clone(),
        None => Arc::new(part.skeleton().to_source(P::ROOT, P::PROLOG)?),
    };
    let mut edits = Edits::new(&source);
    part.write(source.parse()?.root(), &mut edits)?;
    edits.apply()
}

pub(crate) fn check<P: Part>(part: &P, origin: &Origin) -> Vec<Finding> {
    let findings = to_source(part, origin).and_then(|xml| Ok(part.inspect(xml.parse()?.root())));
    let findings = findings.unwrap_or_else(|error| {
        vec![Finding::error("customxml.unwritable", P::SECTION, "", error.kind.to_string())]
    });
    findings.into_iter().map(|finding| finding.within(P::ROOT)).collect()
}

/// Gives a [`Part`] with an `origin` field its public methods.
macro_rules! part_methods {
    ($part:ty) => {
        impl $part {
            /// Reads the XML, in any encoding and with any prefixes.
            ///
            /// # Errors
            /// It is ill-formed, has a DTD, is past a limit or has another root.
            pub fn from_bytes(bytes: &[u8]) -> $crate::Result<Self> {
                $crate::part::from_bytes(bytes)
            }

            /// Writes the XML. What was read and not changed keeps its bytes.
            ///
            /// # Errors
            /// A name or a text cannot stand in XML, or the result is past a limit.
            pub fn to_bytes(&self) -> $crate::Result<Vec<u8>> {
                Ok($crate::part::to_source(self, &self.origin)?.to_bytes())
            }

            /// The breaches of the specification in the XML that would be written.
            pub fn check(&self) -> Vec<$crate::Finding> {
                $crate::part::check(self, &self.origin)
            }
        }
    };
}
pub(crate) use part_methods;

/// The text of a child, or nothing if it is absent.
pub(crate) fn child_text(parent: Element<'_>, name: &str) -> String {
    parent.child(name).map(|child| child.text().into_owned()).unwrap_or_default()
}

/// Real files spell booleans in any case.
pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    let is = |words: [&str; 2]| words.iter().any(|word| text.trim().eq_ignore_ascii_case(word));
    is(["true", "1"]).then_some(true).or(is(["false", "0"]).then_some(false))
}

pub(crate) fn is_true(text: &str) -> bool {
    parse_bool(text) == Some(true)
}
