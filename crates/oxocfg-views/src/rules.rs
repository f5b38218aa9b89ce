//! The client's and the server's rules for views (MS-OXOCFG section 3), as pure functions.
//!
//! Pass the associated messages of a folder, however they were fetched. Back come the views, or
//! the [`Action`]s to carry out. Nothing here does any I/O.
//!
//! ```
//! use oxocfg_views::rules::{self, Action, Message};
//! use oxocfg_views::{CodePage, ViewDefinition, ViewDescriptor, ViewStrings};
//!
//! let inbox: Vec<Message<u64>> = Vec::new();
//! let strings = ViewStrings::new(CodePage::UTF_16LE, [""])?;
//! let view = ViewDefinition::new(ViewDescriptor::default(), Some(strings));
//! let actions = rules::write_view(&inbox, "Plain", &view)?;
//! assert!(matches!(actions[..], [Action::Create { .. }]));
//! # Ok::<(), oxocfg_views::Error>(())
//! ```
//!
//! The messages that hold an [`XmlView`](crate::XmlView) have the same class but another version
//! or none, so these rules neither list nor overwrite them.

use crate::{ViewDefinition, ViewDescriptor, ViewStrings};
use office_codepage::CodePage;
use oshared_primitives::{Error, Finding, Result, Severity};

const NAME: &str = "view definition";
const SECTION: &str = "MS-OXOCFG 2.2.4";

/// The `PidTagMessageClass` of a view.
pub const MESSAGE_CLASS: &str = "IPM.Microsoft.FolderDesign.NamedView";

/// An associated message of a folder (MS-OXOCFG 2.2.4). `Id` is whatever names it to the caller.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<Id> {
    /// The caller's name for the message, such as its `PidTagMid` or an EWS item id.
    pub id: Id,
    /// `PidTagMessageClass`, which is matched without regard to case.
    pub message_class: String,
    /// `PidTagViewDescriptorVersion` (0x7007)
    pub version: Option<u32>,
    /// `PidTagViewDescriptorName` (0x7006); empty if it is missing.
    pub name: String,
    /// `PidTagViewDescriptorBinary` (0x7001)
    pub descriptor: Option<Vec<u8>>,
    /// `PidTagViewDescriptorStrings` (0x7002)
    pub strings: Option<Vec<u8>>,
    /// The code page of `strings`; `None` leaves it to [`ViewStrings::from_bytes`].
    pub code_page: Option<CodePage>,
}

/// A change to make in the folder that shows the view.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action<Id> {
    /// Create an associated message with these properties.
    Create {
        /// `PidTagMessageClass`
        message_class: String,
        /// `PidTagViewDescriptorVersion`
        version: u32,
        /// `PidTagViewDescriptorName`
        name: String,
        /// `PidTagViewDescriptorBinary`
        descriptor: Vec<u8>,
        /// `PidTagViewDescriptorStrings`, in the code page of the [`ViewStrings`].
        strings: Vec<u8>,
    },
    /// Set these properties on a message, and leave its others alone.
    Update {
        /// The message.
        id: Id,
        /// `PidTagViewDescriptorBinary`
        descriptor: Vec<u8>,
        /// `PidTagViewDescriptorStrings`, in the code page of the [`ViewStrings`].
        strings: Vec<u8>,
    },
}

impl<Id> Message<Id> {
    /// A message with none of a view's properties.
    pub fn new(id: Id, message_class: impl Into<String>) -> Self {
        Self {
            id,
            message_class: message_class.into(),
            version: None,
            name: String::new(),
            descriptor: None,
            strings: None,
            code_page: None,
        }
    }

    /// The view that it holds; `None` if it has no descriptor.
    ///
    /// # Errors
    /// The descriptor or the strings cannot be read.
    pub fn definition(&self) -> Result<Option<ViewDefinition>> {
        let Some(descriptor) = &self.descriptor else { return Ok(None) };
        let strings = self.strings.as_ref().map(|bytes| match self.code_page {
            Some(code_page) => ViewStrings::from_bytes_with(bytes, code_page),
            None => ViewStrings::from_bytes(bytes),
        });
        Ok(Some(ViewDefinition::new(ViewDescriptor::from_bytes(descriptor)?, strings.transpose()?)))
    }

    /// The breaches of the rules for a message that has a descriptor; the
    /// [`definition`](Self::definition) has its own `check`.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        if self.descriptor.is_none() {
            return findings;
        }
        let mut warn = |code, place, message: String| {
            findings.push(Finding::warning(code, SECTION, place, message));
        };
        if !self.has_view_class() {
            let message = format!("expected {MESSAGE_CLASS}, found {:?}", self.message_class);
            warn("views.message-class", "PidTagMessageClass", message);
        }
        if self.version != Some(ViewDescriptor::VERSION) {
            let found = self.version.map_or("none".into(), |version| format!("{version:#x}"));
            let message = format!("expected 8, found {found}");
            warn("views.message-version", "PidTagViewDescriptorVersion", message);
        }
        if self.name.is_empty() {
            warn("views.unnamed", "PidTagViewDescriptorName", "the view has no name".into());
        }
        if self.strings.is_none() {
            let (place, message) = ("PidTagViewDescriptorStrings", "the property is missing");
            findings.push(Finding::error("views.missing-strings", SECTION, place, message));
        }
        findings
    }

    fn has_view_class(&self) -> bool {
        self.message_class.eq_ignore_ascii_case(MESSAGE_CLASS)
    }
}

/// The messages that are views: those of the class and of version 8 (MS-OXOCFG 3.2.4.3).
pub fn list_views<Id>(messages: &[Message<Id>]) -> Vec<&Message<Id>> {
    let is_view = |message: &&Message<Id>| {
        message.has_view_class() && message.version == Some(ViewDescriptor::VERSION)
    };
    messages.iter().filter(is_view).collect()
}

/// Tables compare text without regard to case, but an exact match is the better one.
fn find<'a, Id>(messages: &'a [Message<Id>], name: &str) -> Option<&'a Message<Id>> {
    let folded = name.to_lowercase();
    let matches =
        list_views(messages).into_iter().filter(|view| view.name.to_lowercase() == folded);
    matches.min_by_key(|view| view.name != name)
}

/// Reads the view called `name` (MS-OXOCFG 3.2.4.3); `None` if the folder has none.
///
/// Case is ignored unless it tells two views apart. Of equals, the first in `messages` is taken.
///
/// # Errors
/// The view's message has no descriptor, or one that cannot be read.
pub fn read_view<Id>(messages: &[Message<Id>], name: &str) -> Result<Option<ViewDefinition>> {
    let missing = || Error::malformed(NAME, format!("{name:?} has no descriptor"));
    find(messages, name).map(|message| message.definition()?.ok_or_else(missing)).transpose()
}

/// Saves `view` as `name` (MS-OXOCFG 3.1.4.3): in the message that [`read_view`] would read, or
/// else in a new one. There is no action if the message already holds it.
///
/// # Errors
/// The name is empty, the view has no strings, it cannot be written, or checking it finds an error.
pub fn write_view<Id: Clone>(
    messages: &[Message<Id>],
    name: &str,
    view: &ViewDefinition,
) -> Result<Vec<Action<Id>>> {
    let refuse = |cause: &str| Err(Error::invalid_value(NAME, cause));
    if name.is_empty() {
        return refuse("its name is empty");
    }
    if let Some(breach) = view.check().iter().find(|finding| finding.severity == Severity::Error) {
        return refuse(&breach.message);
    }
    let Some(strings) = &view.strings else { return refuse("it has no strings") };
    let (descriptor, strings) = (view.descriptor.to_bytes()?, strings.to_bytes()?);
    let holds_it = |old: &Message<Id>| {
        old.descriptor.as_ref() == Some(&descriptor) && old.strings.as_ref() == Some(&strings)
    };
    Ok(match find(messages, name) {
        Some(old) if holds_it(old) => Vec::new(),
        Some(old) => vec![Action::Update { id: old.id.clone(), descriptor, strings }],
        None => vec![Action::Create {
            message_class: MESSAGE_CLASS.into(),
            version: ViewDescriptor::VERSION,
            name: name.into(),
            descriptor,
            strings,
        }],
    })
}
