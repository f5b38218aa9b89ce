//! Word's toolbars, changes to its built-in toolbars, macro names and key maps (MS-DOC 2.9).
//!
//! A .doc or .dot holds [`Commands`] in its table stream. An OOXML file holds only the
//! [`Toolbars`], as `word/attachedToolbars.bin`.

mod command;
mod commands;
mod customization;
mod delta;
mod key_map;
mod toolbars;

pub use command::{
    AllocatedCommand, AllocatedFlags, Command, CommandId, CommandString, CommandStrings, Macro,
    MacroName,
};
pub use commands::{Block, CommandNames, Commands, Style};
pub use customization::{Change, Customization, Toolbar};
pub use delta::{ControlPlace, Delta, DeltaFlags, Operation};
pub use key_map::{Key, KeyAction, KeyMapping};
pub use toolbars::Toolbars;
