//! Ways to spell a path.

use std::path::{Component, Path, PathBuf};

#[cfg(unix)]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    use std::os::unix::ffi::OsStrExt;
    std::ffi::OsStr::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// The way from the directory `start` to `path`. Both are absolute.
pub fn relative_path(start: &Path, path: &Path) -> PathBuf {
    let mut way = PathBuf::new();
    for above in start.ancestors() {
        if let Ok(rest) = path.strip_prefix(above) {
            return way.join(rest);
        }
        way.push(Component::ParentDir);
    }
    path.to_owned()
}
