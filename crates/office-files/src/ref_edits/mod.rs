//! ref_edits
