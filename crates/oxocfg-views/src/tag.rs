//! Property types and tags (MS-OXCDATA 2.9 and 2.11.1).

use binrw::{BinRead, BinWrite};
use std::fmt;

/// The type of a property's value. Any number can be held.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct PropertyType(pub u16);

impl PropertyType {
    /// `PtypNull`, the type of the blank column.
    pub const NULL: Self = Self(0x0001);
    /// `PtypInteger16`
    pub const INTEGER16: Self = Self(0x0002);
    /// `PtypInteger32`
    pub const INTEGER32: Self = Self(0x0003);
    /// `PtypFloating32`
    pub const FLOATING32: Self = Self(0x0004);
    /// `PtypFloating64`
    pub const FLOATING64: Self = Self(0x0005);
    /// `PtypCurrency`
    pub const CURRENCY: Self = Self(0x0006);
    /// `PtypFloatingTime`
    pub const FLOATING_TIME: Self = Self(0x0007);
    /// `PtypErrorCode`
    pub const ERROR_CODE: Self = Self(0x000A);
    /// `PtypBoolean`
    pub const BOOLEAN: Self = Self(0x000B);
    /// `PtypObject`, the type of a message's recipient and attachment tables.
    pub const OBJECT: Self = Self(0x000D);
    /// `PtypInteger64`
    pub const INTEGER64: Self = Self(0x0014);
    /// `PtypString8`
    pub const STRING8: Self = Self(0x001E);
    /// `PtypString`
    pub const STRING: Self = Self(0x001F);
    /// `PtypTime`
    pub const TIME: Self = Self(0x0040);
    /// `PtypGuid`
    pub const GUID: Self = Self(0x0048);
    /// `PtypBinary`
    pub const BINARY: Self = Self(0x0102);

    const MULTIPLE: u16 = 0x1000;
    const INSTANCE: u16 = 0x2000;

    /// The type of a list of such values.
    #[must_use]
    pub const fn multiple(self) -> Self {
        Self(self.0 | Self::MULTIPLE)
    }

    /// Whether it is the type of a list.
    pub const fn is_multiple(self) -> bool {
        self.0 & Self::MULTIPLE != 0
    }

    /// The type of one value of the list.
    #[must_use]
    pub const fn single(self) -> Self {
        Self(self.0 & !(Self::MULTIPLE | Self::INSTANCE))
    }

    /// Whether it is one of the types that 2.2.4.1.3.1 lists, in either revision.
    pub(crate) fn is_listed(self) -> bool {
        matches!(self.0, 0x02..=0x07 | 0x0A | 0x0B | 0x14 | 0x1E | 0x1F | 0x40 | 0x48 | 0x102)
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self, Self::STRING8 | Self::STRING)
    }
}

/// A property's type and id.
///
/// It displays as the canonical name without `PidTag` if the property is a common one, and
/// otherwise as the 32-bit tag in hex.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct PropertyTag {
    /// `PropertyType`
    pub property_type: PropertyType,
    /// `PropertyID`
    pub property_id: u16,
}

impl PropertyTag {
    /// `PidTagMessageRecipients`
    pub const RECIPIENTS: Self = Self::new(0x0E12, PropertyType::OBJECT);
    /// `PidTagMessageAttachments`
    pub const ATTACHMENTS: Self = Self::new(0x0E13, PropertyType::OBJECT);

    /// A tag from its parts.
    pub const fn new(property_id: u16, property_type: PropertyType) -> Self {
        Self { property_type, property_id }
    }

    /// The name in MS-OXPROPS, without `PidTag`, of a property that views commonly use.
    pub fn name(self) -> Option<&'static str> {
        Some(match self.property_id {
            0x0017 => "Importance",
            0x001A => "MessageClass",
            0x0026 => "Priority",
            0x0036 => "Sensitivity",
            0x0037 => "Subject",
            0x0039 => "ClientSubmitTime",
            0x0042 => "SentRepresentingName",
            0x0057 => "MessageToMe",
            0x0058 => "MessageCcMe",
            0x0065 => "SentRepresentingEmailAddress",
            0x0070 => "ConversationTopic",
            0x0071 => "ConversationIndex",
            0x0C15 => "RecipientType",
            0x0C1A => "SenderName",
            0x0C1D => "SenderSearchKey",
            0x0C1F => "SenderEmailAddress",
            0x0E02 => "DisplayBcc",
            0x0E03 => "DisplayCc",
            0x0E04 => "DisplayTo",
            0x0E06 => "MessageDeliveryTime",
            0x0E07 => "MessageFlags",
            0x0E08 => "MessageSize",
            0x0E12 => "MessageRecipients",
            0x0E13 => "MessageAttachments",
            0x0E17 => "MessageStatus",
            0x0E1B => "HasAttachments",
            0x0E1D => "NormalizedSubject",
            0x0E20 => "AttachSize",
            0x0E69 => "Read",
            0x0FFF => "EntryId",
            0x1000 => "Body",
            0x1080 => "IconIndex",
            0x1090 => "FlagStatus",
            0x1095 => "FollowupIcon",
            0x3001 => "DisplayName",
            0x3003 => "EmailAddress",
            0x3007 => "CreationTime",
            0x3008 => "LastModificationTime",
            0x300B => "SearchKey",
            0x3704 => "AttachFilename",
            0x3707 => "AttachLongFilename",
            _ => return None,
        })
    }
}

impl fmt::Display for PropertyTag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "0x{:04X}{:04X}", self.property_id, self.property_type.0),
        }
    }
}
