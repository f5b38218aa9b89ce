//! vba
