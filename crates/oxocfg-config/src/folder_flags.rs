//! `PidTagExtendedFolderFlags` (MS-OXOCFG 2.2.5).

use binrw::{BinRead, BinWrite, binrw};
use oshared_primitives::{Error, Finding, Guid, Result, binary, limits::FOLDER_FLAGS_SIZE};
use std::io::Cursor;

const STRUCTURE: &str = "PidTagExtendedFolderFlags";
const SECTION: &str = "MS-OXOCFG 2.2.5";

/// The value of a folder's `PidTagExtendedFolderFlags` (MS-OXOCFG 2.2.5).
///
/// Each setter changes one sub-property and leaves the others, and their order, as they are.
#[derive(BinWrite, Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct FolderFlags {
    /// The sub-properties, in stored order.
    pub sub_properties: Vec<SubProperty>,
    /// A last sub-property that is cut short. Empty in a sound value.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Vec::is_empty", with = "oshared_primitives::hex")
    )]
    pub damaged: Vec<u8>,
}

/// One sub-property of [`FolderFlags`] (MS-OXOCFG 2.2.5). Each magic is its `Id` and `Cb`.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq, Eq)]
#[br(return_unexpected_error)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum SubProperty {
    /// `ExtendedFlags`
    #[brw(magic = b"\x01\x04")]
    ExtendedFlags(ExtendedFlags),
    /// `SearchFolderID`: the `PidTagSearchFolderId` of the folder's definition message.
    #[brw(magic = b"\x02\x10")]
    SearchFolderId(Guid),
    /// `SearchFolderTag`
    #[brw(magic = b"\x03\x04")]
    SearchFolderTag(u32),
    /// `ToDoFolderVersion`
    #[brw(magic = b"\x05\x04")]
    ToDoFolderVersion(u32),
    /// A reserved id, or a known one with the wrong size.
    Other(RawSubProperty),
}

/// A sub-property as plain bytes (MS-OXOCFG 2.2.5).
#[binrw]
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct RawSubProperty {
    /// `Id`
    pub id: u8,
    #[bw(try_calc = binary::length("Cb", data.len()))]
    size: u8,
    /// `Data`, up to 255 bytes.
    #[br(parse_with = binary::bytes, args(size.into()))]
    #[cfg_attr(feature = "serde", serde(with = "oshared_primitives::hex"))]
    pub data: Vec<u8>,
}

bitflags::bitflags! {
    /// `ExtendedFlags` (MS-OXOCFG 2.2.5). Reserved bits, which Outlook sets, survive a rewrite.
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[br(map = Self::from_bits_retain)]
    #[bw(map = Self::bits)]
    pub struct ExtendedFlags: u32 {
        /// `b` = 01: show the number of unread messages.
        const SHOW_UNREAD_COUNT = 0x01;
        /// `b` = 10: show the number of all messages.
        const SHOW_TOTAL_COUNT = 0x02;
        /// `a`: do not describe the folder's retention policy.
        const HIDE_POLICY = 0x20;
    }
}

#[cfg(feature = "serde")]
oshared_primitives::serde_flags!(ExtendedFlags);

/// Which number a client shows beside a folder's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MessageCount {
    /// The unread messages.
    Unread,
    /// All messages.
    Total,
}

impl ExtendedFlags {
    const COUNT: Self = Self::SHOW_UNREAD_COUNT.union(Self::SHOW_TOTAL_COUNT);

    /// The number to show; `None` for the folder's default, and for the invalid value 11.
    pub fn message_count(self) -> Option<MessageCount> {
        match self & Self::COUNT {
            Self::SHOW_UNREAD_COUNT => Some(MessageCount::Unread),
            Self::SHOW_TOTAL_COUNT => Some(MessageCount::Total),
            _ => None,
        }
    }

    /// Chooses the number to show; `None` for the folder's default.
    pub fn set_message_count(&mut self, count: Option<MessageCount>) {
        self.set(Self::SHOW_UNREAD_COUNT, count == Some(MessageCount::Unread));
        self.set(Self::SHOW_TOTAL_COUNT, count == Some(MessageCount::Total));
    }
}

impl SubProperty {
    /// `Id`
    pub fn id(&self) -> u8 {
        match self {
            Self::ExtendedFlags(_) => 1,
            Self::SearchFolderId(_) => 2,
            Self::SearchFolderTag(_) => 3,
            Self::ToDoFolderVersion(_) => 5,
            Self::Other(raw) => raw.id,
        }
    }
}

/// The name and size of a sub-property that the specification defines.
fn definition(id: u8) -> Option<(&'static str, usize)> {
    match id {
        1 => Some(("ExtendedFlags", 4)),
        2 => Some(("SearchFolderID", 16)),
        3 => Some(("SearchFolderTag", 4)),
        5 => Some(("ToDoFolderVersion", 4)),
        _ => None,
    }
}

impl FolderFlags {
    /// The `ToDoFolderVersion` of a To-Do search folder that is up to date.
    pub const TO_DO_FOLDER_VERSION: u32 = 0x000C_0000;

    /// Reads the property's value. An empty one has no sub-properties.
    ///
    /// # Errors
    /// It is past the size limit, or even the first sub-property is cut short. For a later one, see
    /// [`problems`](Self::problems).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        FOLDER_FLAGS_SIZE.check(STRUCTURE, bytes.len())?;
        let mut reader = Cursor::new(bytes);
        let mut flags = Self::default();
        let mut start = 0;
        while let Ok(sub_property) = binary::read(STRUCTURE, &mut reader, ()) {
            flags.sub_properties.push(sub_property);
            start = usize::try_from(reader.position()).unwrap_or(usize::MAX);
        }
        flags.damaged = bytes.get(start..).unwrap_or_default().to_vec();
        match flags.problems().pop() {
            Some(problem) if flags.sub_properties.is_empty() => Err(problem),
            _ => Ok(flags),
        }
    }

    /// The property's value.
    ///
    /// # Errors
    /// A [`RawSubProperty`] holds more than 255 bytes.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(STRUCTURE, self)
    }

    /// What could not be read.
    pub fn problems(&self) -> Vec<Error> {
        if self.damaged.is_empty() {
            return Vec::new();
        }
        let start =
            binary::to_bytes(STRUCTURE, &self.sub_properties).map_or(0, |sound| sound.len());
        let error = binary::from_bytes::<RawSubProperty>(STRUCTURE, &self.damaged).err();
        error.map(|error| error.at(start as u64)).into_iter().collect()
    }

    /// `ExtendedFlags`; all clear, which is the default, if the sub-property is missing.
    pub fn extended_flags(&self) -> ExtendedFlags {
        let found = self.sub_properties.iter().find_map(|sub_property| match sub_property {
            SubProperty::ExtendedFlags(flags) => Some(*flags),
            _ => None,
        });
        found.unwrap_or_default()
    }

    /// `SearchFolderID`, which marks a persistent search folder.
    pub fn search_folder_id(&self) -> Option<Guid> {
        self.sub_properties.iter().find_map(|sub_property| match sub_property {
            SubProperty::SearchFolderId(id) => Some(*id),
            _ => None,
        })
    }

    /// `SearchFolderTag`
    pub fn search_folder_tag(&self) -> Option<u32> {
        self.sub_properties.iter().find_map(|sub_property| match sub_property {
            SubProperty::SearchFolderTag(tag) => Some(*tag),
            _ => None,
        })
    }

    /// `ToDoFolderVersion`
    pub fn to_do_folder_version(&self) -> Option<u32> {
        self.sub_properties.iter().find_map(|sub_property| match sub_property {
            SubProperty::ToDoFolderVersion(version) => Some(*version),
            _ => None,
        })
    }

    /// Puts `new` in the place of the sub-properties that have its id, or else at the end.
    pub fn set(&mut self, new: SubProperty) {
        let place = self.sub_properties.iter().position(|old| old.id() == new.id());
        self.remove(new.id());
        self.sub_properties.insert(place.unwrap_or(self.sub_properties.len()), new);
    }

    /// Removes the sub-properties that have this id.
    pub fn remove(&mut self, id: u8) {
        self.sub_properties.retain(|sub_property| sub_property.id() != id);
    }

    /// The breaches of the specification.
    pub fn check(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (index, sub_property) in self.sub_properties.iter().enumerate() {
            let place = || format!("sub-property {index}");
            let id = sub_property.id();
            if let Some((name, _)) = definition(id).filter(|_| !seen.insert(id)) {
                let message = format!("{name} appears more than once");
                findings.push(Finding::error(
                    "oxocfg.duplicate-sub-property",
                    SECTION,
                    place(),
                    message,
                ));
            }
            findings.extend(check_sub_property(sub_property).map(|found| found.within(place())));
        }
        findings.extend(self.problems().iter().map(|problem| {
            let place = format!("sub-property {}", self.sub_properties.len());
            Finding::error(
                "oxocfg.truncated-sub-property",
                SECTION,
                place,
                problem.kind.to_string(),
            )
        }));
        findings
    }
}

fn check_sub_property(sub_property: &SubProperty) -> Option<Finding> {
    match sub_property {
        SubProperty::ExtendedFlags(flags) if flags.contains(ExtendedFlags::COUNT) => {
            let message = "both the unread and the total count are asked for";
            Some(Finding::error("oxocfg.invalid-message-count", SECTION, "", message))
        }
        SubProperty::ToDoFolderVersion(found) if *found != FolderFlags::TO_DO_FOLDER_VERSION => {
            let message = format!("expected 0x000c0000, found {found:#010x}");
            Some(Finding::warning("oxocfg.to-do-folder-version", SECTION, "", message))
        }
        SubProperty::Other(raw) if raw.id == 0 => {
            Some(Finding::warning("oxocfg.invalid-sub-property", SECTION, "", "id 0 is invalid"))
        }
        SubProperty::Other(raw) => {
            let (name, size) = definition(raw.id).filter(|(_, size)| *size != raw.data.len())?;
            let message = format!("{name} takes {size} bytes, found {}", raw.data.len());
            Some(Finding::error("oxocfg.sub-property-size", SECTION, "", message))
        }
        _ => None,
    }
}
