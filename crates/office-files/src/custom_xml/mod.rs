//! custom_xml

/// The kind of a bare XML file with this root, if it belongs to this family.
pub(crate) fn xml_kind(_root: &office_xml::RootName) -> Option<crate::Kind> {
    None
}
