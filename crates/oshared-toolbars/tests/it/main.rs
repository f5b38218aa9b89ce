//! Tests of the public API.
#![allow(clippy::unwrap_used, clippy::panic)]

mod checks;
mod damage;
mod icons;
#[cfg(feature = "serde")]
mod json;
mod layouts;
mod menus;
mod round_trip;
mod specification;
