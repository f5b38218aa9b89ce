//! Tests of the public API, on bytes laid out by hand and on real files.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bytes;
mod checks;
mod corpus;
mod editing;
#[cfg(feature = "serde")]
mod json;
mod layouts;
mod limits;
mod office;
mod round_trip;
mod spec_examples;
mod text;
mod values;
