use crate::{FactoidType, PbString, Property, PropertyBag, PropertyBagStore};
use binrw::{BinRead, BinResult, BinWrite};
use oshared_primitives::{Error, Result, binary};
use std::collections::HashMap;
use std::io::SeekFrom;

const NAME: &str = "PropertyBagStore";

/// A `PropertyBagStore` and the `PropertyBag`s after it (MS-OSHARED 2.3.4, example 3.3).
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[non_exhaustive]
pub struct SmartTags {
    /// The types and the strings.
    pub store: PropertyBagStore,
    /// One bag for each tag in the document.
    #[br(parse_with = whole_bags)]
    pub bags: Vec<PropertyBag>,
    /// The bytes of a last bag that is cut short.
    #[br(parse_with = binary::rest)]
    #[cfg_attr(
        feature = "serde",
        serde(default, with = "oshared_primitives::hex", skip_serializing_if = "Vec::is_empty")
    )]
    pub trailing: Vec<u8>,
}

/// Bags have no count. binrw's `until_eof` would drop the bytes of a partial last one.
#[binrw::parser(reader, endian)]
fn whole_bags() -> BinResult<Vec<PropertyBag>> {
    let (mut bags, mut end) = (Vec::new(), reader.stream_position()?);
    while let Ok(bag) = PropertyBag::read_options(reader, endian, ()) {
        bags.push(bag);
        end = reader.stream_position()?;
    }
    reader.seek(SeekFrom::Start(end))?;
    Ok(bags)
}

/// One bag with its type and strings looked up. `None` stands for what the store lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmartTag<'a> {
    /// The bag as stored.
    pub bag: &'a PropertyBag,
    /// The first type with the bag's id.
    pub factoid_type: Option<&'a FactoidType>,
    /// Keys and values, in stored order.
    pub properties: Vec<(Option<&'a PbString>, Option<&'a PbString>)>,
}

impl SmartTags {
    /// Joins a store and its bags.
    pub fn new(store: PropertyBagStore, bags: Vec<PropertyBag>) -> Self {
        Self { store, bags, trailing: Vec::new() }
    }

    /// Builds a store and its bags from `(uri, tag, [(key, value)])`. Equal types and strings are
    /// stored once.
    ///
    /// # Errors
    /// There are more types or strings than their indexes can name.
    pub fn from_tags<'a, P>(tags: impl IntoIterator<Item = (&'a str, &'a str, P)>) -> Result<Self>
    where
        P: IntoIterator<Item = (&'a str, &'a str)>,
    {
        let too_many = |what| Error::invalid_value(NAME, format!("too many distinct {what}"));
        let (mut built, mut ids, mut indexes) = (Self::default(), HashMap::new(), HashMap::new());
        let PropertyBagStore { types, strings, .. } = &mut built.store;
        let mut index = |text: &'a str| {
            let index = *indexes.entry(text).or_insert_with(|| {
                strings.push(text.into());
                strings.len() - 1
            });
            u32::try_from(index).map_err(|_| too_many("strings"))
        };
        for (uri, tag, pairs) in tags {
            let id = *ids.entry((uri, tag)).or_insert(types.len() + 1);
            let type_id = u16::try_from(id).map_err(|_| too_many("types"))?;
            if id > types.len() {
                types.push(FactoidType::new(type_id, uri, tag));
            }
            let property =
                |(key, value)| Ok(Property { key_index: index(key)?, value_index: index(value)? });
            let properties = pairs.into_iter().map(property).collect::<Result<_>>()?;
            built.bags.push(PropertyBag { type_id, reserved: 0, properties });
        }
        Ok(built)
    }

    /// Reads a store, then bags to the end of `bytes`. See also [`problems`](Self::problems).
    ///
    /// # Errors
    /// The store is damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::from_bytes(NAME, bytes)
    }

    /// Writes the store, then the bags.
    ///
    /// # Errors
    /// A string or a list is too long for its count.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        binary::to_bytes(NAME, self)
    }

    /// Why `trailing` is not a bag, if there is any.
    pub fn problems(&self) -> Vec<Error> {
        if self.trailing.is_empty() {
            return Vec::new();
        }
        let Err(mut error) = PropertyBag::from_prefix(&self.trailing) else { return Vec::new() };
        error.offset = self.to_bytes().ok().map(|all| (all.len() - self.trailing.len()) as u64);
        vec![error]
    }

    /// Each bag with its type and strings.
    pub fn resolve(&self) -> impl ExactSizeIterator<Item = SmartTag<'_>> {
        let store = &self.store;
        let types: HashMap<_, _> = store.types.iter().rev().map(|t| (t.short_id(), t)).collect();
        let pair = |p: &Property| (store.string(p.key_index), store.string(p.value_index));
        self.bags.iter().map(move |bag| SmartTag {
            bag,
            factoid_type: types.get(&bag.type_id).copied(),
            properties: bag.properties.iter().map(pair).collect(),
        })
    }
}
