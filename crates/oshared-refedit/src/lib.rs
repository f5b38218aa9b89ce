#![doc = include_str!("../README.md")]

mod block;
mod check;
mod control;
mod flags;
mod font;
mod form;
mod picture;
mod site;
mod text;

pub use control::{RefEdit, Size};
pub use flags::{FontEffects, VariousBits};
pub use font::Font;
pub use form::Form;
pub use oshared_primitives::{Error, ErrorKind, Finding, Guid, Result, Severity, Utf16String};
pub use picture::Picture;
pub use site::Site;
pub use text::Text;
