#![doc = include_str!("../README.md")]

mod check;
mod file;
mod hyperlink;
mod item;
mod moniker;
mod string;
mod target;
mod url;

pub use file::FileMoniker;
pub use hyperlink::{Hyperlink, HyperlinkFlags};
pub use item::{ItemMoniker, ItemString};
pub use moniker::{AntiMoniker, CompositeMoniker, Moniker};
pub use office_codepage::{AnsiString, CodePage};
pub use oshared_primitives::{
    Error, ErrorKind, FileTime, Finding, Guid, Result, Severity, Utf16String,
};
pub use string::HyperlinkString;
pub use url::{UriCreateFlags, UrlMoniker, UrlSerial};

/// Keeps the fields that only unusual input fills out of the serialized form.
#[cfg(feature = "serde")]
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
