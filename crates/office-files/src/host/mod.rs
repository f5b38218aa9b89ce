//! As much of Word's, Excel's and PowerPoint's binary formats as it takes to reach a structure.

pub(crate) mod excel;
pub(crate) mod powerpoint;
pub(crate) mod presentation;
pub(crate) mod sheets;
#[cfg(any(feature = "ref-edits", feature = "signatures"))]
pub(crate) mod vba;
pub(crate) mod word;
