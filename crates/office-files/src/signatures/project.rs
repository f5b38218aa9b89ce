//! Reading a project's streams out of its compound file.

use crate::compound::join;
use crate::host::vba::{OLD_EXCEL_ROOT, ProjectStorage};
use crate::{Error, Result, StructureError};
use oshared_primitives::limits;
use ovba_project::{Directory, Entry, Project, Storage};

const STRUCTURE: &str = "VBA project";

pub(super) fn directory(storage: &mut ProjectStorage<'_>) -> Result<Directory> {
    let path = join(&storage.root, "VBA/dir");
    if !storage.file().has_stream(&path) {
        return Err(StructureError::malformed(STRUCTURE, "the stream VBA/dir is missing").into());
    }
    Ok(Directory::from_stream(&storage.file().read(&path)?)?)
}

pub(super) fn whole(storage: &mut ProjectStorage<'_>) -> Result<Project> {
    refuse_old_format(storage)?;
    let root = storage.root.clone();
    let file = storage.file();
    let entries: Vec<_> = file.descendants(&root).cloned().collect();
    let sizes = entries.iter().filter(|entry| entry.is_stream).map(|entry| entry.len);
    limits::FAMILY_SIZE.check(STRUCTURE, sizes.fold(0, u64::saturating_add))?;
    let mut tree = Storage::new();
    for entry in entries {
        let content = if entry.is_stream {
            Entry::Stream(file.read(&entry.path)?)
        } else {
            Storage::new().into()
        };
        let mut steps = entry
            .parent()
            .get(root.len()..)
            .unwrap_or_default()
            .split('/')
            .filter(|step| !step.is_empty());
        let parent = steps.try_fold(&mut tree, |storage, step| storage.storage_mut(step));
        if parent.is_none_or(|parent| parent.insert(entry.name(), content).is_some()) {
            return Err(Error::unreadable(&entry.path, "two entries have this name"));
        }
    }
    Ok(Project::from_storage(tree)?)
}

fn refuse_old_format(storage: &ProjectStorage<'_>) -> Result<()> {
    if storage.root == OLD_EXCEL_ROOT {
        return Err(StructureError::unsupported(
            STRUCTURE,
            "the format of Excel 5 and 95 is not read",
        )
        .into());
    }
    Ok(())
}
