//! Source files whose text is not what is on disk: an editor's, or an earlier run's result.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// By real path.
pub type Texts = FxHashMap<PathBuf, Arc<[u8]>>;

#[derive(Default)]
pub struct Overlay(RwLock<Texts>);

impl Overlay {
    /// What a project has already learnt from the files stays as it is.
    pub fn set(&self, texts: Texts) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = texts;
    }

    pub fn texts(&self) -> Texts {
        self.0
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn text_of(&self, real: &Path) -> Option<Vec<u8>> {
        let texts = self.0.read().unwrap_or_else(PoisonError::into_inner);
        texts.get(real).map(|text| text.to_vec())
    }
}
