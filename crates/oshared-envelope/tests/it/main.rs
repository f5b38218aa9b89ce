//! Tests on bytes laid out from MS-OSHARED 2.3.8.
#![allow(clippy::unwrap_used)]

mod checks;
mod layout;
mod round_trip;
