//! custom_xml
