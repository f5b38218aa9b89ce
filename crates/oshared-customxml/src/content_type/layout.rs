//! Where the pieces of a content type schema are, among its XSD schemas.

use crate::namespace::{CORE_PROPERTIES, META, PARTNER_CONTROLS, PROPERTIES};
use crate::part::is_true;
use office_xml::Element;

/// A metadata attribute. One specification has these without a prefix; real files have `ma:`.
pub(super) fn meta<'a>(element: Element<'a>, name: &str) -> Option<&'a str> {
    element.attribute_in(META, name).or_else(|| element.attribute(name))
}

pub(super) fn target_namespace(schema: Element<'_>) -> &str {
    schema.attribute("targetNamespace").unwrap_or_default()
}

pub(super) fn is_marked_root(element: Element<'_>) -> bool {
    meta(element, "root").is_some_and(is_true)
}

pub(super) struct Layout<'a> {
    pub(super) root_schema: Option<Element<'a>>,
    pub(super) core_schema: Option<Element<'a>>,
    /// The `xsd:all` of the root schema, with a reference to each field.
    pub(super) references: Option<Element<'a>>,
    /// The schemas that may declare fields.
    pub(super) field_schemas: Vec<Element<'a>>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(root: Element<'a>) -> Self {
        let schemas = || root.children_named("schema");
        let targeting = |namespace| schemas().find(|schema| target_namespace(*schema) == namespace);
        let root_schema = schemas().find(|s| is_marked_root(*s)).or_else(|| targeting(PROPERTIES));
        let declares_fields = |schema: &Element<'a>| {
            Some(*schema) != root_schema
                && ![CORE_PROPERTIES, PARTNER_CONTROLS].contains(&target_namespace(*schema))
        };
        Self {
            root_schema,
            core_schema: targeting(CORE_PROPERTIES),
            references: root_schema.and_then(|s| s.descendants().find(|e| e.name() == "all")),
            field_schemas: schemas().filter(declares_fields).collect(),
        }
    }

    /// The top-level elements of the field schemas, each with its namespace.
    pub(super) fn declarations(&self) -> impl Iterator<Item = (&'a str, Element<'a>)> {
        self.field_schemas.iter().flat_map(|&schema| {
            let namespace = target_namespace(schema);
            schema.children_named("element").map(move |element| (namespace, element))
        })
    }

    /// The declarations that are fields.
    pub(super) fn fields(&self) -> impl Iterator<Item = (&'a str, Element<'a>)> {
        self.declarations().filter(|(_, element)| meta(*element, "internalName").is_some())
    }

    /// Each reference, with the namespace and name of the field that it means.
    pub(super) fn references(&self) -> impl Iterator<Item = ((&'a str, &'a str), Element<'a>)> {
        self.references.into_iter().flat_map(Element::children).filter_map(|reference| {
            let target = reference.attribute("ref")?;
            Some((reference.resolve(target).unwrap_or(("", target)), reference))
        })
    }
}
