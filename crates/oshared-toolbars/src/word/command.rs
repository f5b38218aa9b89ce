//! Commands, and the tables that name them.

use crate::Utf16String;
use binrw::binrw;
use oshared_primitives::binary::{bytes, length};

/// `Cid` (MS-DOC 2.9.34): what a control or a key does.
#[binrw]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct CommandId(pub u32);

/// The meaning of a [`CommandId`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// `CidFci`: one of Word's own commands.
    BuiltIn {
        /// `fci`
        id: u16,
        /// `swArg`
        argument: u16,
    },
    /// `CidMacro`: the macro whose [`MacroName`] has this key.
    Macro(u16),
    /// `CidAllocated`: the [`AllocatedCommand`] with this index.
    Allocated(u16),
}

impl CommandId {
    /// No command.
    pub const NONE: Self = Self(u32::MAX);
    /// What stands for a custom control in a [`Delta`](super::Delta).
    pub const CUSTOM: Self = Self(0x1EF9);

    /// The command, unless its type (`cmt`) is "none" or is not defined.
    pub fn command(self) -> Option<Command> {
        let (low, high) = ((self.0 & 0xFFFF) as u16, (self.0 >> 16) as u16);
        match low & 7 {
            1 => Some(Command::BuiltIn { id: low >> 3, argument: high }),
            2 => Some(Command::Macro(high)),
            3 => Some(Command::Allocated(high)),
            _ => None,
        }
    }
}

/// The `id` of a built-in command is cut to its 13 bits.
impl From<Command> for CommandId {
    fn from(command: Command) -> Self {
        let (low, high) = match command {
            Command::BuiltIn { id, argument } => (id << 3 | 1, argument),
            Command::Macro(key) => (2, key),
            Command::Allocated(index) => (3, index),
        };
        Self(u32::from(high) << 16 | u32::from(low))
    }
}

/// `Mcd` (MS-DOC 2.9.154): a macro that can serve as a command.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Macro {
    /// `reserved1` and `reserved2`: 0x56.
    pub signature: u16,
    /// `ibst`: the key of its [`MacroName`].
    pub name_key: u16,
    /// `ibstName`: the index of its name among the [`CommandStrings`].
    pub string_index: u16,
    /// `reserved3` to `reserved7`
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub reserved: [u8; 18],
}

impl Macro {
    /// The macro that these two entries name.
    pub fn new(name_key: u16, string_index: u16) -> Self {
        let reserved = std::array::from_fn(|at| if at < 2 { 0xFF } else { 0 });
        Self { signature: 0x56, name_key, string_index, reserved }
    }
}

/// `MacroName` (MS-DOC 2.9.151).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct MacroName {
    /// `ibst`: the key by which commands refer to it.
    pub key: u16,
    #[bw(try_calc = length("a macro name's length", name.len()))]
    name_length: u16,
    /// `xstz`: project, module and procedure, in upper case.
    #[br(args(name_length.into()))]
    pub name: Utf16String,
    /// `chTerm`: 0.
    pub terminator: u16,
}

impl MacroName {
    /// Gives `name` the key `key`.
    pub fn new(key: u16, name: &str) -> Self {
        Self { key, name: name.into(), terminator: 0 }
    }
}

/// `Acd` (MS-DOC 2.9.1): a built-in command with an argument, such as a style to apply.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[bw(assert(*command < 1 << 13, "fciBasedOn has 13 bits and cannot hold {}", command))]
pub struct AllocatedCommand {
    /// `ibst`: the index of its argument among the [`CommandStrings`].
    pub string_index: u16,
    #[bw(calc = command | flags.bits() & !0x1FFF)]
    bits: u16,
    /// `fciBasedOn`: the built-in command.
    #[br(calc = bits & 0x1FFF)]
    #[bw(ignore)]
    pub command: u16,
    /// The three bits above it.
    #[br(calc = AllocatedFlags::from_bits_retain(bits & !0x1FFF))]
    #[bw(ignore)]
    pub flags: AllocatedFlags,
}

impl AllocatedCommand {
    /// The command `ApplyStyleName`.
    pub const APPLY_STYLE: u16 = 0x65;

    /// The built-in `command`, with the string at `string_index` as its argument.
    pub fn new(command: u16, string_index: u16) -> Self {
        Self { string_index, command, flags: AllocatedFlags::RESERVED | AllocatedFlags::REFERENCED }
    }
}

flags! {
    /// The flags of an [`AllocatedCommand`].
    AllocatedFlags: u16 {
        /// `reserved`, which is always set.
        const RESERVED = 1 << 13;
        /// `fFree`: the slot is not in use.
        const FREE = 1 << 14;
        /// `fRef`: a command refers to it.
        const REFERENCED = 1 << 15;
    }
}

/// `TcgSttbf` (MS-DOC 2.9.318): macro names and the arguments of allocated commands.
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[brw(magic = 0xFFFFu16)] // fExtend
#[bw(assert(
    strings.iter().all(|string| string.extra.len() == usize::from(*extra_size)),
    "every command string needs {} extra bytes", extra_size
))]
pub struct CommandStrings {
    /// `cData`
    #[bw(try_calc = length("cData", strings.len()))]
    count: u16,
    /// `cbExtra`: 2.
    pub extra_size: u16,
    /// The strings.
    #[br(count = count, args { inner: (extra_size,) })]
    pub strings: Vec<CommandString>,
}

/// One of the [`CommandStrings`].
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
#[br(import(extra_size: u16))]
pub struct CommandString {
    /// `cchData`
    #[bw(try_calc = length("cchData", text.len()))]
    text_length: u16,
    /// `Data`
    #[br(args(text_length.into()))]
    pub text: Utf16String,
    /// `ExtraData`: how often the string is referred to, in two bytes.
    #[br(parse_with = bytes, args(extra_size.into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub extra: Vec<u8>,
}

impl CommandStrings {
    /// A table of `strings`, each referred to once.
    pub fn new<'a>(strings: impl IntoIterator<Item = &'a str>) -> Self {
        let string = |text: &str| CommandString { text: text.into(), extra: vec![1, 0] };
        Self { extra_size: 2, strings: strings.into_iter().map(string).collect() }
    }

    /// Whether `bytes` open with this block's tag and header. It usually follows the toolbars.
    pub(super) fn starts(bytes: &[u8]) -> bool {
        matches!(bytes, [0x10, 0xFF, 0xFF, _, _, 2, 0, _, 0, ..])
    }
}
