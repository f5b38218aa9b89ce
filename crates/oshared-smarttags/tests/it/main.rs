//! Tests on the example of MS-OSHARED 3.3 and on bytes laid out from 2.3.4.
#![allow(clippy::unwrap_used)]

mod example;
mod layout;
mod round_trip;
