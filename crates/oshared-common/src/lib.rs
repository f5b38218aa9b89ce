#![doc = include_str!("../README.md")]

mod hash;

pub use hash::{HashVariant, hyperlink_hash, hyperlink_hash_utf16, string_hash, string_hash_utf16};
