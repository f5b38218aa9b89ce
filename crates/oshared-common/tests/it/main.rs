//! Tests against the specification's examples and values that Office stored.
#![allow(clippy::unwrap_used)]

mod checksums;
mod corpus;
mod dates;
mod types;
