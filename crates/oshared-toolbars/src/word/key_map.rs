use super::CommandId;
use binrw::binrw;
use std::fmt;

/// `Kme` (MS-DOC 2.9.125): a shortcut key and what it does.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct KeyMapping {
    /// `reserved1` and `reserved2`
    pub reserved: u32,
    /// `kcm1`
    pub key: Key,
    /// `kcm2`: the key that must follow it.
    #[br(map = |key: Key| (key != Key::NONE).then_some(key))]
    #[bw(map = |key| key.unwrap_or(Key::NONE))]
    pub second_key: Option<Key>,
    /// `kt` and `param`
    pub action: KeyAction,
}

impl KeyMapping {
    /// Makes `key` run `command`.
    pub fn new(key: Key, command: CommandId) -> Self {
        Self { reserved: 0, key, second_key: None, action: KeyAction::Command(command) }
    }
}

/// `Kt` (MS-DOC 2.9.126), with its parameter.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields, rename_all = "snake_case"))]
#[non_exhaustive]
pub enum KeyAction {
    /// `ktCid`: runs a command.
    #[brw(magic = 0u16)]
    Command(CommandId),
    /// `ktChar`: inserts this UTF-16 code unit.
    #[brw(magic = 1u16)]
    Character(u32),
    /// `ktMask`: acts as if the key were not assigned. The number means nothing.
    #[brw(magic = 3u16)]
    Unassigned(u32),
    /// A type that is not defined.
    Unknown {
        /// `kt`
        kind: u16,
        /// `param`
        parameter: u32,
    },
}

/// `Kcm` (MS-DOC 2.9.124): a Windows virtual-key code in the low byte, and modifiers above it.
///
/// It displays as `Ctrl+Shift+F5`. A key whose label depends on the layout is given in hex.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Key(pub u16);

impl Key {
    /// The bit `fkmShift`.
    pub const SHIFT: u16 = 1 << 8;
    /// The bit `fkmControl`.
    pub const CONTROL: u16 = 1 << 9;
    /// The bit `fkmAlt`.
    pub const ALT: u16 = 1 << 10;

    const NONE: Self = Self(0xFF);
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modifiers = [(Self::CONTROL, "Ctrl+"), (Self::ALT, "Alt+"), (Self::SHIFT, "Shift+")];
        let unknown = self.0 & 0xF800;
        if unknown != 0 {
            write!(f, "{unknown:#06x}+")?;
        }
        for (_, name) in modifiers.iter().filter(|(bit, _)| self.0 & bit != 0) {
            f.write_str(name)?;
        }
        let [code, _] = self.0.to_le_bytes();
        f.write_str(match code {
            b'0'..=b'9' | b'A'..=b'Z' => return write!(f, "{}", char::from(code)),
            0x60..=0x69 => return write!(f, "Num{}", code - 0x60),
            0x70..=0x87 => return write!(f, "F{}", code - 0x6F),
            0x08 => "Backspace",
            0x09 => "Tab",
            0x0D => "Enter",
            0x13 => "Pause",
            0x1B => "Esc",
            0x20 => "Space",
            0x21 => "PageUp",
            0x22 => "PageDown",
            0x23 => "End",
            0x24 => "Home",
            0x25 => "Left",
            0x26 => "Up",
            0x27 => "Right",
            0x28 => "Down",
            0x2D => "Insert",
            0x2E => "Delete",
            0x6A => "NumMultiply",
            0x6B => "NumAdd",
            0x6D => "NumSubtract",
            0x6E => "NumDecimal",
            0x6F => "NumDivide",
            _ => return write!(f, "{code:#04x}"),
        })
    }
}
