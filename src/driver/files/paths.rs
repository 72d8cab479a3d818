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

/// With the links resolved in as much of it as exists, since a new file may not be saved yet.
pub fn real_path(path: &Path) -> PathBuf {
    let resolved = |start: &Path| {
        let mut real = start.canonicalize().ok()?;
        real.extend(path.strip_prefix(start).ok()?);
        Some(real)
    };
    path.ancestors().find_map(resolved).unwrap_or(path.into())
}
