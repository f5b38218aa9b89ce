use crate::part::{self, Part};
use crate::{
    ContentTypeSchema, ContentTypeValues, CoverPage, CustomXsn, Finding, LongProperties,
    PropertyEditors, Result, namespace,
};
use office_xml::Source;
use std::{fmt, sync::Arc};

/// A custom XML item (MS-OSHARED 2.3.6.1), told by its root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// The values behind a cover page.
    CoverPage(CoverPage),
    /// A SharePoint content type and its fields.
    ContentTypeSchema(ContentTypeSchema),
    /// The values of those fields.
    ContentTypeValues(ContentTypeValues),
    /// The forms of the Document Information Panel.
    PropertyEditors(PropertyEditors),
    /// The form of a content type.
    CustomXsn(CustomXsn),
    /// The full text of long custom properties.
    LongProperties(LongProperties),
    /// Any other well-formed XML.
    Other(OtherItem),
}

/// An item that has no type here. It is kept as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OtherItem {
    namespace: String,
    root_name: String,
    source: Arc<Source>,
}

impl OtherItem {
    /// The XML as text.
    pub fn text(&self) -> &str {
        self.source.text()
    }
}

/// What an item is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ItemKind {
    /// A [`CoverPage`].
    CoverPage,
    /// A [`ContentTypeSchema`].
    ContentTypeSchema,
    /// [`ContentTypeValues`].
    ContentTypeValues,
    /// [`PropertyEditors`].
    PropertyEditors,
    /// A [`CustomXsn`].
    CustomXsn,
    /// [`LongProperties`].
    LongProperties,
    /// A SharePoint information management policy.
    Policy,
    /// The names of a content type's display, edit and new forms.
    FormTemplates,
    /// A content type's event receivers.
    EventReceivers,
    /// The source of a content type that is shared between sites.
    ContentTypeSync,
    /// Anything else.
    Other,
}

/// Each kind with the namespace and name of its root.
const ROOTS: [(ItemKind, &str, &str); 10] = [
    (ItemKind::CoverPage, namespace::COVER_PAGE, CoverPage::ROOT),
    (ItemKind::ContentTypeSchema, namespace::CONTENT_TYPE, ContentTypeSchema::ROOT),
    (ItemKind::ContentTypeValues, namespace::PROPERTIES, ContentTypeValues::ROOT),
    (ItemKind::PropertyEditors, namespace::PROPERTY_EDITORS, PropertyEditors::ROOT),
    (ItemKind::CustomXsn, namespace::CUSTOM_XSN, CustomXsn::ROOT),
    (ItemKind::LongProperties, namespace::LONG_PROPERTIES, LongProperties::ROOT),
    (ItemKind::Policy, "office.server.policy", "Policy"),
    (
        ItemKind::FormTemplates,
        "http://schemas.microsoft.com/sharepoint/v3/contenttype/forms",
        "FormTemplates",
    ),
    (ItemKind::EventReceivers, "http://schemas.microsoft.com/sharepoint/events", "Receivers"),
    (
        ItemKind::ContentTypeSync,
        "Microsoft.SharePoint.Taxonomy.ContentTypeSync",
        "SharedContentType",
    ),
];

impl ItemKind {
    /// The kind of an item whose root has this namespace and this name, without a prefix.
    pub fn from_root(namespace: &str, name: &str) -> Self {
        let known = ROOTS.iter().find(|root| (root.1, root.2) == (namespace, name));
        known.map_or(Self::Other, |root| root.0)
    }

    /// Its name in snake_case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::CoverPage => "cover_page",
            Self::ContentTypeSchema => "content_type_schema",
            Self::ContentTypeValues => "content_type_values",
            Self::PropertyEditors => "property_editors",
            Self::CustomXsn => "custom_xsn",
            Self::LongProperties => "long_properties",
            Self::Policy => "policy",
            Self::FormTemplates => "form_templates",
            Self::EventReceivers => "event_receivers",
            Self::ContentTypeSync => "content_type_sync",
            Self::Other => "other",
        }
    }
}

impl fmt::Display for ItemKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Item {
    /// Reads any item, in any encoding and with any prefixes.
    ///
    /// # Errors
    /// It is not well-formed XML, has a DTD or is past a limit.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let source = Arc::new(Source::from_bytes("custom XML item", bytes)?);
        let tree = source.parse()?;
        let root = tree.root();
        Ok(match ItemKind::from_root(root.namespace(), root.name()) {
            ItemKind::CoverPage => Self::CoverPage(part::read(root, &source)?),
            ItemKind::ContentTypeSchema => Self::ContentTypeSchema(part::read(root, &source)?),
            ItemKind::ContentTypeValues => Self::ContentTypeValues(part::read(root, &source)?),
            ItemKind::PropertyEditors => Self::PropertyEditors(part::read(root, &source)?),
            ItemKind::CustomXsn => Self::CustomXsn(part::read(root, &source)?),
            ItemKind::LongProperties => Self::LongProperties(part::read(root, &source)?),
            _ => Self::Other(OtherItem {
                namespace: root.namespace().into(),
                root_name: root.name().into(),
                source: source.clone(),
            }),
        })
    }

    /// Writes the XML. What was read and not changed keeps its bytes.
    ///
    /// # Errors
    /// A name or a text cannot stand in XML, or the result is past a limit.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::CoverPage(part) => part.to_bytes(),
            Self::ContentTypeSchema(part) => part.to_bytes(),
            Self::ContentTypeValues(part) => part.to_bytes(),
            Self::PropertyEditors(part) => part.to_bytes(),
            Self::CustomXsn(part) => part.to_bytes(),
            Self::LongProperties(part) => part.to_bytes(),
            Self::Other(other) => Ok(other.source.to_bytes()),
        }
    }

    /// The breaches of the specification in the XML that would be written.
    pub fn check(&self) -> Vec<Finding> {
        match self {
            Self::CoverPage(part) => part.check(),
            Self::ContentTypeSchema(part) => part.check(),
            Self::ContentTypeValues(part) => part.check(),
            Self::PropertyEditors(part) => part.check(),
            Self::CustomXsn(part) => part.check(),
            Self::LongProperties(part) => part.check(),
            Self::Other(other) => ROOTS
                .iter()
                .filter(|(kind, ..)| *kind <= ItemKind::Policy)
                .filter(|(_, space, name)| *space == other.namespace && *name != other.root_name)
                .map(|(_, _, name)| {
                    let message = format!("the root of an item in this namespace is {name}");
                    let section = "MS-OSHARED 2.3.6.1";
                    Finding::warning("customxml.wrong-root", section, &other.root_name, message)
                })
                .collect(),
        }
    }

    /// What it is for.
    pub fn kind(&self) -> ItemKind {
        ItemKind::from_root(self.namespace(), self.root_name())
    }

    /// The namespace of its root; empty for none.
    pub fn namespace(&self) -> &str {
        self.root().0
    }

    /// The name of its root, without a prefix.
    pub fn root_name(&self) -> &str {
        self.root().1
    }

    fn root(&self) -> (&str, &str) {
        fn of<P: Part>(_: &P) -> (&'static str, &'static str) {
            (P::NAMESPACES.first().copied().unwrap_or_default(), P::ROOT)
        }
        match self {
            Self::CoverPage(part) => of(part),
            Self::ContentTypeSchema(part) => of(part),
            Self::ContentTypeValues(part) => of(part),
            Self::PropertyEditors(part) => of(part),
            Self::CustomXsn(part) => of(part),
            Self::LongProperties(part) => of(part),
            Self::Other(other) => (&other.namespace, &other.root_name),
        }
    }
}
