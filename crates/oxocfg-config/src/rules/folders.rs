//! Reading and writing folder flags. Client and server have the same rules.
//!
//! Each function takes the folder's `PidTagExtendedFolderFlags`, empty if it is not set. Each
//! write returns the new value, in which the other sub-properties and bits are as they were.

use crate::{ExtendedFlags, FolderFlags, MessageCount, SubProperty};
use oshared_primitives::{Guid, Result};

/// The special folders that have a default of their own (MS-OXOCFG 2.2.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FolderKind {
    /// The Outbox.
    Outbox,
    /// The Drafts folder.
    Drafts,
    /// The Junk E-mail folder.
    Junk,
    /// Any other folder.
    Other,
}

/// How to show a folder, with the defaults filled in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FolderDisplay {
    /// The number to show beside its name.
    pub message_count: MessageCount,
    /// Whether to describe its retention policy, if it has one.
    pub show_policy: bool,
}

/// What to do before the To-Do search folder is shown (MS-OXOCFG 3.1.4.4.3).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum ToDoFolder {
    /// Nothing.
    Current,
    /// Create the folder.
    Create {
        /// Its `PidTagExtendedFolderFlags`.
        flags: Vec<u8>,
    },
    /// Reset its search criteria, or recreate it.
    Reset {
        /// Its new `PidTagExtendedFolderFlags`.
        flags: Vec<u8>,
    },
}

fn rewrite(
    flags: &[u8],
    sub_property: impl FnOnce(&FolderFlags) -> SubProperty,
) -> Result<Vec<u8>> {
    let mut flags = FolderFlags::from_bytes(flags)?;
    flags.set(sub_property(&flags));
    flags.to_bytes()
}

/// Reads the display options (MS-OXOCFG 3.1.4.4.1 and 3.2.4.4.1) from a folder's
/// `PidTagExtendedFolderFlags`, which is empty if not set.
///
/// # Errors
/// `flags` cannot be read.
pub fn read_folder_display(flags: &[u8], kind: FolderKind) -> Result<FolderDisplay> {
    let flags = FolderFlags::from_bytes(flags)?.extended_flags();
    let default =
        if kind == FolderKind::Other { MessageCount::Unread } else { MessageCount::Total };
    Ok(FolderDisplay {
        message_count: flags.message_count().unwrap_or(default),
        show_policy: !flags.contains(ExtendedFlags::HIDE_POLICY),
    })
}

/// The folder's flags once `edit` has changed its display options (MS-OXOCFG 3.1.4.5.1 and
/// 3.2.4.5.1). Reserved bits are kept, whatever `edit` does to them.
///
/// # Errors
/// `flags` cannot be read.
pub fn write_folder_display(
    flags: &[u8],
    edit: impl FnOnce(&mut ExtendedFlags),
) -> Result<Vec<u8>> {
    rewrite(flags, |flags| {
        let old = flags.extended_flags();
        let mut new = old;
        edit(&mut new);
        new.set_message_count(new.message_count()); // 11 must not be written
        SubProperty::ExtendedFlags(
            old.difference(ExtendedFlags::all()) | (new & ExtendedFlags::all()),
        )
    })
}

/// The id of a search folder that is persistent, or else `None` (MS-OXOCFG 3.1.4.4.2 and 3.2.4.4.2).
///
/// # Errors
/// `flags` cannot be read.
pub fn read_search_folder_id(flags: &[u8]) -> Result<Option<Guid>> {
    Ok(FolderFlags::from_bytes(flags)?.search_folder_id())
}

/// The flags of a new persistent search folder (MS-OXOCFG 3.1.4.5.2). `id` is the
/// `PidTagSearchFolderId` of its definition message.
///
/// # Errors
/// `flags` cannot be read.
pub fn write_search_folder_id(flags: &[u8], id: Guid) -> Result<Vec<u8>> {
    rewrite(flags, |_| SubProperty::SearchFolderId(id))
}

/// Judges the To-Do search folder by its flags (MS-OXOCFG 3.1.4.4.3). Pass `None` if there is no
/// such folder, and empty flags if it has none.
///
/// # Errors
/// `flags` cannot be read.
pub fn read_to_do_folder(flags: Option<&[u8]>) -> Result<ToDoFolder> {
    let Some(flags) = flags else {
        return Ok(ToDoFolder::Create { flags: write_to_do_folder_version(&[])? });
    };
    Ok(match FolderFlags::from_bytes(flags)?.to_do_folder_version() {
        Some(FolderFlags::TO_DO_FOLDER_VERSION) => ToDoFolder::Current,
        _ => ToDoFolder::Reset { flags: write_to_do_folder_version(flags)? },
    })
}

/// The flags of a To-Do search folder that was recreated or reset (MS-OXOCFG 3.1.4.5.3 and 3.2.4.5.2).
///
/// # Errors
/// `flags` cannot be read.
pub fn write_to_do_folder_version(flags: &[u8]) -> Result<Vec<u8>> {
    rewrite(flags, |_| SubProperty::ToDoFolderVersion(FolderFlags::TO_DO_FOLDER_VERSION))
}
