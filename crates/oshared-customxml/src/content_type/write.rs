//! Bringing a content type schema's XML in line with its fields.

use super::definition::{nest, set_meta, xsd};
use super::layout::{Layout, meta, target_namespace};
use super::stored_version;
use crate::namespace::{
    CONTENT_TYPE, CORE_PROPERTIES, FIELD_TYPES, META, PARTNER_CONTROLS, PROPERTIES,
};
use crate::{ContentTypeSchema, Field, FieldType, Result};
use office_xml::{Edits, Element, NewElement};
use std::collections::{HashMap, HashSet, VecDeque};

/// A schema with no fields.
pub(super) fn skeleton(schema: &ContentTypeSchema) -> NewElement {
    let named = |name: &str| xsd("element").attribute("name", name);
    let management = named("documentManagement").child(nest(&["complexType"], xsd("all")));
    let root_schema = xsd("schema")
        .attribute("targetNamespace", PROPERTIES)
        .attribute_in(META, "root", "true")
        .attribute_in(META, "fieldsID", "")
        .child(named("properties").child(nest(&["complexType", "sequence"], management)));
    let core_schema = xsd("schema")
        .attribute("targetNamespace", CORE_PROPERTIES)
        .attribute("elementFormDefault", "qualified")
        .child(named("coreProperties"));
    let root = NewElement::new(CONTENT_TYPE, "ct:contentTypeSchema")
        .attribute_in(CONTENT_TYPE, "_", "")
        .attribute_in(META, "ma:_", "");
    let attributes = schema.text_attributes().into_iter();
    attributes
        .fold(root, |root, (name, value)| root.attribute_in(META, name, value))
        .children([root_schema, core_schema])
}

pub(super) fn schema(
    wanted: &ContentTypeSchema,
    root: Element<'_>,
    edits: &mut Edits<'_>,
) -> Result<()> {
    let layout = Layout::of(root);
    let on_root = wanted.text_attributes().map(|(name, value)| (root, name, value));
    let fields_id = layout.root_schema.map(|schema| (schema, "fieldsID", &*wanted.fields_id));
    for (element, name, value) in on_root.into_iter().chain(fields_id) {
        if meta(element, name).unwrap_or_default() != value {
            set_meta(edits, element, name, value)?;
        }
    }
    match wanted.version {
        version if version == stored_version(root) => {}
        Some(version) => set_meta(edits, root, "contentTypeVersion", &version.to_string())?,
        None => {
            edits.remove_attribute_in(root, META, "contentTypeVersion");
            edits.remove_attribute(root, "contentTypeVersion");
        }
    }
    let added = update_stored_fields(&wanted.fields, &layout, edits)?;
    add_references(&added, &layout, edits)?;
    add_declarations(&added, root, &layout, edits)
}

/// Changes or removes the fields that the XML has, and gives back those that it lacks.
fn update_stored_fields<'f>(
    wanted: &'f [Field],
    layout: &Layout<'_>,
    edits: &mut Edits<'_>,
) -> Result<Vec<&'f Field>> {
    let references: HashMap<_, _> = layout.references().collect();
    let mut stored: HashMap<_, VecDeque<_>> = HashMap::new();
    for (namespace, element) in layout.fields() {
        let name = element.attribute("name").unwrap_or_default();
        stored.entry((namespace, name)).or_default().push_back(element);
    }
    let mut added = Vec::new();
    for field in wanted {
        let Some(element) = stored.get_mut(&field.key()).and_then(VecDeque::pop_front) else {
            added.push(field);
            continue;
        };
        let old = Field::read(&field.namespace, element);
        field.update(&old, element, edits)?;
        match references.get(&field.key()).filter(|_| old.nillable != field.nillable) {
            Some(&reference) if field.nillable => {
                edits.set_attribute(reference, "minOccurs", "0")?
            }
            Some(&reference) => edits.remove_attribute(reference, "minOccurs"),
            None => {}
        }
    }
    let kept: HashSet<_> = wanted.iter().map(Field::key).collect();
    for (key, left_over) in stored {
        let reference = references.get(&key).filter(|_| !kept.contains(&key));
        left_over.iter().chain(reference).for_each(|element| edits.remove(*element));
    }
    Ok(added)
}

fn add_references(added: &[&Field], layout: &Layout<'_>, edits: &mut Edits<'_>) -> Result<()> {
    let (Some(root_schema), Some(list)) = (layout.root_schema, layout.references) else {
        return Ok(());
    };
    let imports = root_schema.children_named("import");
    let mut imported: HashSet<_> =
        imports.filter_map(|found| found.attribute("namespace")).collect();
    let referenced: HashSet<_> = layout.references().map(|(key, _)| key).collect();
    let properties = root_schema.child("element");
    for field in added.iter().filter(|field| !referenced.contains(&field.key())) {
        if let Some(properties) = properties.filter(|_| imported.insert(&field.namespace)) {
            edits.insert_before(properties, &import(&field.namespace))?;
        }
        let reference = if field.namespace.is_empty() {
            xsd("element").attribute("ref", &field.name)
        } else {
            let prefix = list.prefix_of(&field.namespace).unwrap_or("field");
            let target = format!("{prefix}:{}", field.name);
            xsd("element").declare(prefix, &field.namespace).attribute("ref", target)
        };
        let reference =
            if field.nillable { reference.attribute("minOccurs", "0") } else { reference };
        edits.append(list, &reference)?;
    }
    Ok(())
}

fn add_declarations(
    added: &[&Field],
    root: Element<'_>,
    layout: &Layout<'_>,
    edits: &mut Edits<'_>,
) -> Result<()> {
    let schemas: HashMap<_, _> =
        layout.field_schemas.iter().map(|&schema| (target_namespace(schema), schema)).collect();
    let mut without_schema: HashMap<&str, Vec<&Field>> = HashMap::new();
    for field in added {
        match schemas.get(&*field.namespace) {
            Some(&schema) => edits.append(schema, &field.build()?)?,
            None => without_schema.entry(&field.namespace).or_default().push(field),
        }
    }
    for namespace in added.iter().map(|field| &*field.namespace) {
        let Some(fields) = without_schema.remove(namespace) else { continue };
        let has_terms = fields.iter().any(|field| field.field_type == FieldType::Taxonomy);
        let schema = xsd("schema")
            .declare("dms", FIELD_TYPES)
            .attribute("targetNamespace", namespace)
            .attribute("elementFormDefault", "qualified")
            .child(import(FIELD_TYPES))
            .children(has_terms.then(|| import(PARTNER_CONTROLS)))
            .children(fields.into_iter().map(Field::build).collect::<Result<Vec<_>>>()?);
        match layout.core_schema {
            Some(core) => edits.insert_before(core, &schema)?,
            None => edits.append(root, &schema)?,
        }
    }
    Ok(())
}

fn import(namespace: &str) -> NewElement {
    xsd("import").attribute("namespace", namespace)
}
