//! Source files whose text is not what is on disk: an editor's, or an earlier run's result.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::definitions::SourceText;
use crate::file::read_at_most;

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

    /// The text that counts for a file, whether or not it has one here. `None` if it is no regular
    /// file, or too large to be read for its names.
    pub fn read(&self, real: &Path) -> Option<Vec<u8>> {
        const SIZE_LIMIT: u64 = 64 << 20;
        let from_disk = || {
            let text = real
                .is_file()
                .then(|| read_at_most(real, SIZE_LIMIT + 1))?
                .ok()?;
            (text.len() as u64 <= SIZE_LIMIT).then_some(text)
        };
        self.text_of(real).or_else(from_disk)
    }

    pub fn text_of(&self, real: &Path) -> Option<Vec<u8>> {
        let texts = self.0.read().unwrap_or_else(PoisonError::into_inner);
        texts.get(real).map(|text| text.to_vec())
    }

    /// A file that cannot be read is empty.
    pub fn source(&self, path: PathBuf) -> SourceText {
        let text = self.read(&path).unwrap_or_default();
        SourceText { path, text }
    }
}
