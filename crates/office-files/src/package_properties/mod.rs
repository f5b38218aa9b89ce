//! package_properties
