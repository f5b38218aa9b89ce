//! hyperlinks
