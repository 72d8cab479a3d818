//! Caches that threads share, and help in filling one.

use std::hash::Hash;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;

use rustc_hash::FxHashMap;

/// A cache is whole after every insertion, so another thread's panic does not spoil it.
pub fn locked<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each value is worked out by the first thread that asks for it, while the others wait.
pub struct Cache<K, V>(Mutex<FxHashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    /// `make` must not ask for the same key.
    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let cell = Arc::clone(locked(&self.0).entry(key).or_default());
        cell.get_or_init(make).clone()
    }
}

/// Maps `items` on threads of its own, since the workers may be waiting for the result.
pub fn map_with_helpers<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    const ITEMS_WORTH_A_THREAD: usize = 64;
    let threads = rayon::current_num_threads().min(items.len() / ITEMS_WORTH_A_THREAD);

    let next = AtomicUsize::new(0);
    let results = Mutex::new(Vec::with_capacity(items.len()));
    let take_turns = || loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(item) = items.get(index) else {
            return;
        };
        let result = work(item);
        locked(&results).push((index, result));
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // Without the helper it only takes longer.
            _ = thread::Builder::new().spawn_scoped(scope, take_turns);
        }
        take_turns();
    });

    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
