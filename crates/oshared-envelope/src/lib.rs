#![doc = include_str!("../README.md")]

mod attachment;
mod check;
mod envelope;
mod message;
mod property;
mod recipient;
mod text;
mod values;

pub use attachment::{Attachment, AttachmentCollection};
pub use envelope::Envelope;
pub use message::Message;
pub use office_codepage::{AnsiString, CodePage};
pub use oshared_primitives::{
    Error, ErrorKind, FileTime, Finding, Guid, Result, Severity, Utf16String,
};
pub use property::{Binary, PropertyValue, RecipientProperty};
pub use recipient::{Recipient, RecipientCollection};
pub use text::{IntroText, Text};
pub use values::{FlagStatus, Importance, Minutes, RecipientKind, SecurityFlags, Sensitivity};
