//! Tests of the public API, on bytes laid out by hand from MS-OFORMS.
#![allow(clippy::unwrap_used)]

mod control;
mod form;
