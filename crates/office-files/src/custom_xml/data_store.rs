//! Items in a compound file (MS-OSHARED 2.3.6): `/MsoDataStore/NAME/Item` and `Properties`.

use super::{ItemProperties, Place};
use crate::compound::{Compound, join};
use crate::{Error, Found, Guid, Result};

pub(super) const STORAGE: &str = "/MsoDataStore";

pub(super) fn locate(compound: &Compound) -> Found<Place> {
    let storages = compound.descendants(STORAGE).filter(|entry| !entry.is_stream);
    let mut found = Found::default();
    found.items.extend(storages.filter(|entry| entry.parent().eq_ignore_ascii_case(STORAGE)).map(
        |storage| Place {
            item: join(&storage.path, "Item"),
            properties:
                Some(join(&storage.path, "Properties")).filter(|path| compound.has_stream(path)),
        },
    ));
    found
}

pub(super) fn add(
    compound: &mut Compound,
    id: Guid,
    item: Vec<u8>,
    properties: Vec<u8>,
) -> Result<String> {
    let storage = join(STORAGE, &ItemProperties::storage_name(id));
    if compound.has_storage(&storage)
        || compound.has_stream(&storage)
        || compound.has_stream(STORAGE)
    {
        return Err(Error::InvalidEdit(format!("{storage} is taken")));
    }
    compound.put(&join(&storage, "Item"), item);
    compound.put(&join(&storage, "Properties"), properties);
    Ok(join(&storage, "Item"))
}

/// `MsoDataStore` itself goes with its last item.
pub(super) fn remove(compound: &mut Compound, place: &Place) {
    if let Some((storage, _)) = place.item.rsplit_once('/') {
        compound.remove(storage);
    }
    if compound.descendants(STORAGE).next().is_none() {
        compound.remove(STORAGE);
    }
}
