//! Adding, replacing and removing items.

use super::{
    CoverField, CoverPage, Item, ItemKind, ItemProperties, LocatedItem, Place, data_store, parts,
};
use crate::file::Container;
use crate::{Error, Format, Guid, OfficeFile, Result};
use std::collections::HashSet;

/// New items take the first free id from here on, so the same edit gives the same file.
const FIRST_ID: u128 = 0x6F1C_52A4_9B7E_4D30_A5C8_3E0D_7B41_0001;

impl OfficeFile {
    /// Adds an item with its properties, and in a package its relationships and content types.
    /// Gives its [place](LocatedItem::place). With no `id`, a free one is chosen.
    ///
    /// # Errors
    /// The file cannot be edited or cannot hold items, `id` is taken, or `item` cannot be written.
    pub fn add_custom_xml(&mut self, item: &Item, id: Option<Guid>) -> Result<String> {
        self.ensure_editable()?;
        if !self.can_hold_items() {
            return Err(Error::Unsupported(format!(
                "a {} file cannot hold custom XML",
                self.format()
            )));
        }
        let taken: HashSet<Guid> =
            self.stored_items().items.iter().filter_map(LocatedItem::id).collect();
        let usual = matches!(item, Item::CoverPage(_)).then_some(CoverPage::ITEM_ID);
        let mut candidates = usual.into_iter().chain((FIRST_ID..).map(Guid::from_u128));
        let id = id.or_else(|| candidates.find(|id| !taken.contains(id))).unwrap_or_default();
        if taken.contains(&id) {
            return Err(Error::InvalidEdit(format!(
                "the file already has an item with the id {id}"
            )));
        }
        let properties = |mut properties: ItemProperties| {
            properties.schema_refs = Some(schema_ref(item).into_iter().collect());
            properties.to_bytes()
        };
        match &mut self.container {
            Container::Compound(compound) => data_store::add(
                compound,
                id,
                item.to_bytes()?,
                properties(ItemProperties::new(id))?,
            ),
            Container::Package(package) => {
                let new = if package.is_strict()? {
                    ItemProperties::new_strict
                } else {
                    ItemProperties::new
                };
                parts::add(package, item.to_bytes()?, properties(new(id))?)
            }
            Container::Mailbox | Container::Bare(_) => Err(Error::UnknownFormat),
        }
    }

    /// Replaces the item at a [place](LocatedItem::place). It keeps its id, and a schema
    /// reference to its old namespace gives way to the new one.
    ///
    /// # Errors
    /// The file cannot be edited, it has no item there, or `item` cannot be written.
    pub fn replace_custom_xml(&mut self, place: &str, item: &Item) -> Result<()> {
        self.ensure_editable()?;
        let stored = self.stored_items().items.into_iter().find(|stored| stored.place == place);
        let stored = stored.ok_or_else(|| no_item_at(place))?;
        let mut drafts = vec![(stored.place, item.to_bytes()?)];
        if let Some(old) = stored.value.filter(|old| old.namespace() != item.namespace())
            && let (Some(mut properties), Some(name)) = (stored.properties, stored.properties_place)
            && let Some(references) = &mut properties.schema_refs
            && let Some(position) = references.iter().position(|uri| uri == old.namespace())
        {
            references.splice(position..=position, schema_ref(item));
            drafts.push((name, properties.to_bytes()?));
        }
        self.stage_xml(drafts);
        Ok(())
    }

    /// Removes the item at a [place](LocatedItem::place) with its properties, and in a
    /// package its relationships and content types. Content controls that were bound to it keep
    /// the text that they last showed.
    ///
    /// # Errors
    /// The file cannot be edited, it has no item there, or its relationships cannot be read.
    pub fn remove_custom_xml(&mut self, place: &str) -> Result<()> {
        self.ensure_editable()?;
        let mut others: Vec<Place> = self.item_places().items;
        let position = others.iter().position(|other| other.item == place);
        let place = others.swap_remove(position.ok_or_else(|| no_item_at(place))?);
        match &mut self.container {
            Container::Compound(compound) => data_store::remove(compound, &place),
            Container::Package(package) => parts::remove(package, &place, &others)?,
            Container::Mailbox | Container::Bare(_) => {}
        }
        Ok(())
    }

    /// Changes fields of the cover page; empty text unsets one. The item is created if there is
    /// none, and where there are two, both are changed. The document's text is not touched.
    ///
    /// # Errors
    /// The file cannot be edited or cannot hold items, its cover page cannot be read, or XML
    /// cannot hold one of the characters.
    pub fn set_cover_fields(&mut self, fields: &[(CoverField, &str)]) -> Result<()> {
        self.edit_items(Item::CoverPage(CoverPage::default()), |item| {
            if let Item::CoverPage(cover) = item {
                fields.iter().for_each(|(field, text)| cover.set(*field, *text));
            }
        })
    }

    /// Changes every item of the kind of `empty`, or else adds that one if `edit` changes it.
    pub(super) fn edit_items(&mut self, empty: Item, edit: impl Fn(&mut Item)) -> Result<()> {
        self.ensure_editable()?;
        let kind: ItemKind = empty.kind();
        let mut drafts = Vec::new();
        for stored in self.stored_items().items.into_iter().filter(|stored| stored.kind() == kind) {
            // Reading it again gives the reason why it is refused.
            let mut item = stored
                .value
                .map_or_else(|| Item::from_bytes(&stored.bytes), Ok)
                .map_err(|error| Error::unreadable(&stored.place, error))?;
            edit(&mut item);
            drafts.push((stored.place, item.to_bytes()?));
        }
        if drafts.is_empty() {
            let mut item = empty.clone();
            edit(&mut item);
            if item != empty {
                self.add_custom_xml(&item, None)?;
            }
        }
        self.stage_xml(drafts);
        Ok(())
    }

    /// Other compound files, such as messages and installers, have no data store of their own.
    pub(super) fn can_hold_items(&mut self) -> bool {
        let is_document = matches!(self.format(), Format::Doc | Format::Xls | Format::Ppt);
        match &mut self.container {
            Container::Compound(compound) => {
                is_document || compound.has_storage(data_store::STORAGE)
            }
            Container::Package(package) => package.main_part().is_ok_and(|main| main.is_some()),
            Container::Mailbox | Container::Bare(_) => false,
        }
    }

    fn stage_xml(&mut self, drafts: Vec<(String, Vec<u8>)>) {
        for (name, bytes) in drafts {
            match &mut self.container {
                Container::Compound(compound) => compound.put(&name, bytes),
                Container::Package(package) => package.put(&name, bytes),
                Container::Mailbox | Container::Bare(_) => {}
            }
        }
    }
}

fn schema_ref(item: &Item) -> Option<String> {
    Some(item.namespace()).filter(|namespace| !namespace.is_empty()).map(Into::into)
}

fn no_item_at(place: &str) -> Error {
    Error::InvalidEdit(format!("there is no custom XML item at {place:?}"))
}
