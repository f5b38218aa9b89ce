#![doc = include_str!("../README.md")]

#[macro_use]
mod macros;

mod bitmap;
mod check;
mod control;
mod control_data;
mod control_header;
mod damage;
pub mod excel;
mod icon;
mod menu;
mod specific;
mod string;
mod toolbar;
pub mod word;

pub use bitmap::{Bitmap, BitmapHeader, Color};
pub use control::{Control, Host};
pub use control_data::{ControlData, ExtraInfo, GeneralFlags, GeneralInfo, MenuGroup, OleUsage};
pub use control_header::{
    ControlFlags, ControlHeader, ControlSettings, ControlType, Size, TextIcon,
};
pub use damage::Damage;
pub use icon::{Icon, Image};
pub use menu::{Menu, MenuItem, MenuOwner, Submenu};
pub use oshared_primitives::{Error, ErrorKind, Finding, Result, Severity, Utf16String};
pub use specific::{
    ButtonData, ButtonFlags, ButtonState, ComboData, HyperlinkType, MenuData, SpecificData,
};
pub use string::WString;
pub use toolbar::{DockState, Rectangle, Restrictions, ToolbarFlags, ToolbarHeader, VisualData};
