use std::collections::BTreeMap;

/// A tree of named streams, such as a storage of a compound file.
///
/// As there, names match without regard to case, and shorter names sort first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Storage {
    children: BTreeMap<SortKey, (String, Entry)>,
}

/// A child of a [`Storage`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    /// A stream's content.
    Stream(Vec<u8>),
    /// A nested storage.
    Storage(Storage),
}

impl Storage {
    /// An empty storage.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a child (a `Vec<u8>` or a `Storage`), and returns the one that it replaces.
    pub fn insert(&mut self, name: impl Into<String>, entry: impl Into<Entry>) -> Option<Entry> {
        let name = name.into();
        self.children.insert(SortKey::of(&name), (name, entry.into())).map(|(_, old)| old)
    }

    /// Takes a child out.
    pub fn remove(&mut self, name: &str) -> Option<Entry> {
        self.children.remove(&SortKey::of(name)).map(|(_, old)| old)
    }

    /// The content of the child stream `name`.
    pub fn stream(&self, name: &str) -> Option<&[u8]> {
        match self.children.get(&SortKey::of(name)) {
            Some((_, Entry::Stream(bytes))) => Some(bytes),
            _ => None,
        }
    }

    /// The child storage `name`.
    pub fn storage(&self, name: &str) -> Option<&Self> {
        match self.children.get(&SortKey::of(name)) {
            Some((_, Entry::Storage(storage))) => Some(storage),
            _ => None,
        }
    }

    /// The child storage `name`, to change it.
    pub fn storage_mut(&mut self, name: &str) -> Option<&mut Self> {
        match self.children.get_mut(&SortKey::of(name)) {
            Some((_, Entry::Storage(storage))) => Some(storage),
            _ => None,
        }
    }

    /// The children and their names, in compound-file order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.children.values().map(|(name, entry)| (name.as_str(), entry))
    }
}

impl<N: Into<String>, E: Into<Entry>> FromIterator<(N, E)> for Storage {
    fn from_iter<I: IntoIterator<Item = (N, E)>>(children: I) -> Self {
        let mut storage = Self::new();
        for (name, entry) in children {
            storage.insert(name, entry);
        }
        storage
    }
}

impl From<Vec<u8>> for Entry {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Stream(bytes)
    }
}

impl From<Storage> for Entry {
    fn from(storage: Storage) -> Self {
        Self::Storage(storage)
    }
}

/// A name as MS-CFB 2.6.4 compares it: by length, then by upper-cased UTF-16 units.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SortKey(usize, Vec<u16>);

impl SortKey {
    pub(crate) fn of(name: &str) -> Self {
        let units: Vec<u16> = name.encode_utf16().map(upper_case).collect();
        Self(units.len(), units)
    }
}

fn upper_case(unit: u16) -> u16 {
    let upper = char::from_u32(unit.into()).map(char::to_uppercase);
    let single = upper.filter(|upper| upper.len() == 1).and_then(|mut upper| upper.next());
    single.and_then(|upper| u16::try_from(upper).ok()).unwrap_or(unit)
}
