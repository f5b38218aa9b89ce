//! The scalar fields of an envelope.

use binrw::{BinRead, BinWrite};
use oshared_primitives::FileTime;

macro_rules! value_list {
    ($(#[$doc:meta])* $type:ident { $($constant:ident = $value:literal, $name:literal;)* }) => {
        $(#[$doc])*
        #[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $type(pub u32);

        #[cfg(feature = "serde")]
        oshared_primitives::serde_values!($type, &[$(($value, $name)),*]);

        impl $type {
            $(
                #[doc = concat!("`", $name, "`")]
                pub const $constant: Self = Self($value);
            )*

            /// The value's name in snake case, if it is a listed one.
            pub fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$constant => Some($name),)*
                    _ => None,
                }
            }
        }
    };
}

value_list! {
    /// `FlagStatus` (MS-OSHARED 2.3.8.2): whether the message is flagged for follow-up.
    FlagStatus {
        NOT_FLAGGED = 0, "not_flagged";
        FLAGGED = 1, "flagged";
        COMPLETED = 2, "completed";
    }
}

value_list! {
    /// `Sensitivity` (MS-OSHARED 2.3.8.2).
    Sensitivity {
        NORMAL = 0, "normal";
        PERSONAL = 1, "personal";
        PRIVATE = 2, "private";
        CONFIDENTIAL = 3, "confidential";
    }
}

value_list! {
    /// `Importance` (MS-OSHARED 2.3.8.2).
    Importance {
        LOW = 0, "low";
        NORMAL = 1, "normal";
        HIGH = 2, "high";
    }
}

value_list! {
    /// `PidTagRecipientType`: the line of the header that a recipient stands on.
    RecipientKind {
        ORIGINATOR = 0, "originator";
        TO = 1, "to";
        CC = 2, "cc";
        BCC = 3, "bcc";
    }
}

bitflags::bitflags! {
    /// `SecurityFlags` (MS-OSHARED 2.3.8.2). Reserved bits are kept.
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[br(map = Self::from_bits_retain)]
    #[bw(map = Self::bits)]
    pub struct SecurityFlags: u32 {
        /// The message is signed.
        const SIGNED = 1;
        /// The message is encrypted.
        const ENCRYPTED = 1 << 1;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(SecurityFlags);

/// A time in an envelope (MS-OSHARED 2.3.8.2): minutes since the start of 1601.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Minutes(pub i32);

const TICKS_PER_MINUTE: u64 = 60 * FileTime::TICKS_PER_SECOND;

impl Minutes {
    /// No time was given. It is also the largest valid value.
    pub const UNSET: Self = Self(0x5AE9_80E0);

    /// The minute that `time` falls in; `None` from the year 4501 on.
    pub fn from_file_time(time: FileTime) -> Option<Self> {
        i32::try_from(time.0 / TICKS_PER_MINUTE).ok().map(Self).filter(|time| *time < Self::UNSET)
    }

    /// The instant; `None` if it is unset or out of range.
    pub fn to_file_time(self) -> Option<FileTime> {
        let minutes = u64::try_from(self.0).ok().filter(|_| self < Self::UNSET)?;
        Some(FileTime(minutes * TICKS_PER_MINUTE))
    }
}

impl Default for Minutes {
    fn default() -> Self {
        Self::UNSET
    }
}
