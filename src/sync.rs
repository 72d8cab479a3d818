//! Caches that threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A cache is whole after every insertion, so another thread's panic does not spoil it.
pub fn locked<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}
