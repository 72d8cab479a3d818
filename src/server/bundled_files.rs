//! The bundled strategies as files, since that is what every editor can open.

use std::cell::OnceCell;
use std::fs;
use std::path::PathBuf;

use crate::process::{ScratchFolder, uninterrupted};

/// They last as long as the server.
#[derive(Default)]
pub struct BundledFiles(OnceCell<Option<ScratchFolder>>);

impl BundledFiles {
    /// The file for `std:NAME`, which is written when first asked for. `None` if it cannot be.
    pub fn path_of(&self, name: &str, text: &str) -> Option<PathBuf> {
        let folder = self.0.get_or_init(|| ScratchFolder::new().ok()).as_ref()?;
        let path = folder.path().join(format!("{name}.elv"));
        if path.exists() {
            return Some(path);
        }

        uninterrupted(|| {
            fs::create_dir_all(path.parent()?).ok()?;
            fs::write(&path, text).ok()?;
            let mut permissions = path.metadata().ok()?.permissions();
            permissions.set_readonly(true);
            fs::set_permissions(&path, permissions).ok()
        })?;
        Some(path)
    }
}
