//! An ordered list with look-up by key, whose items keep their place when others are removed.
//!
//! Slot `n` stands for the `n`th element of the source document, which is how a rewrite finds
//! what was changed, removed or added.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

#[derive(Clone, Debug)]
pub(crate) struct Slots<K, T> {
    slots: Vec<Option<T>>,
    /// A stored document may use one key twice.
    places: HashMap<K, VecDeque<usize>>,
    len: usize,
}

impl<K, T> Default for Slots<K, T> {
    fn default() -> Self {
        Self { slots: Vec::new(), places: HashMap::new(), len: 0 }
    }
}

impl<K: Hash + Eq, T> Slots<K, T> {
    /// An empty list for a template. A template has one element, which lends its indentation to
    /// those that are added and is then removed.
    pub fn for_template() -> Self {
        Self { slots: vec![None], ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.slots.iter().flatten()
    }

    /// The keys of the items must not change.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().flatten()
    }

    /// Every slot; `None` where an item was removed.
    pub fn slots(&self) -> &[Option<T>] {
        &self.slots
    }

    pub fn push(&mut self, key: K, item: T) {
        self.places.entry(key).or_default().push_back(self.slots.len());
        self.slots.push(Some(item));
        self.len += 1;
    }

    pub fn get(&self, key: &K) -> Option<&T> {
        self.slots.get(*self.places.get(key)?.front()?)?.as_ref()
    }

    pub fn get_mut(&mut self, key: &K) -> Option<&mut T> {
        self.slots.get_mut(*self.places.get(key)?.front()?)?.as_mut()
    }

    /// Removes the first item with this key.
    pub fn remove(&mut self, key: &K) -> Option<T> {
        let place = self.places.get_mut(key)?.pop_front()?;
        self.len -= 1;
        self.slots.get_mut(place)?.take()
    }

    /// Removes all but the first item with this key.
    pub fn remove_repeats(&mut self, key: &K) {
        let Some(places) = self.places.get_mut(key).filter(|places| places.len() > 1) else {
            return;
        };
        for place in places.drain(1..) {
            self.slots.get_mut(place).and_then(Option::take);
            self.len -= 1;
        }
    }

    /// Gives the first item with the key `old` the key `new`.
    pub fn rekey(&mut self, old: &K, new: K) {
        if let Some(place) = self.places.get_mut(old).and_then(VecDeque::pop_front) {
            self.places.entry(new).or_default().push_front(place);
        }
    }
}
