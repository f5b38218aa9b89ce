//! Decoding, limits, editing and escaping, held against bytes laid out by hand.
#![allow(clippy::unwrap_used)]

mod decoding;
mod editing;
mod escaping;
mod limits;
