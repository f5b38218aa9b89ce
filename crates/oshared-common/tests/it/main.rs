//! Tests against the specification's examples and values that Office stored.

mod checksums;
mod dates;
mod types;
