//! smart_tags
