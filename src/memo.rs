//! Remembers what short texts were read as, within a bound.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A longer text is seldom met twice.
pub const LONGEST_REMEMBERED: usize = 400;
/// With this many, all are forgotten.
const MOST_REMEMBERED: usize = 8192;

pub struct BoundedMemo<K, V>(FxHashMap<K, V>);

impl<K, V> Default for BoundedMemo<K, V> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Hash + Eq, V: Clone> BoundedMemo<K, V> {
    pub fn get<Q>(&mut self, key: &Q, make: impl FnOnce() -> V) -> V
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
    {
        if let Some(known) = self.0.get(key) {
            return known.clone();
        }
        if self.0.len() == MOST_REMEMBERED {
            self.0.clear();
        }
        self.0.entry(key.to_owned()).or_insert_with(make).clone()
    }
}
