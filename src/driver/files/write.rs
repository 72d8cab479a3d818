//! Replaces a file, so that it is always whole: the old text or the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::sync::{PoisonError, RwLock, RwLockWriteGuard};

use super::attributes;
use super::source_file::SourceFile;
use crate::diagnostic::Diagnostic;

/// Held for reading while a temporary file exists.
static WRITING: RwLock<()> = RwLock::new(());

/// Waits for the writes under way, and keeps others from starting while the guard lives.
pub fn finish_writes() -> RwLockWriteGuard<'static, ()> {
    WRITING.write().unwrap_or_else(PoisonError::into_inner)
}

/// Gives `file` the text `new`, provided that it still has the text `old`.
pub fn replace(file: &SourceFile, old: &[u8], new: &[u8]) -> Result<(), Diagnostic> {
    replace_at(&file.real, old, new).map_err(|error| {
        let name = file.name();
        Diagnostic::error(format!(
            "cannot write {name}, which is left as it is: {error}"
        ))
    })
}

fn replace_at(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename only asks the directory for permission, so ask the file too.
    let original = File::options().write(true).open(path)?;

    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let directory = path.parent().unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new()
        .prefix(".rewrite-")
        .tempfile_in(directory)?;
    let replacement = temporary.as_file_mut();
    replacement.write_all(new)?;
    attributes::copy(&original, replacement)?;
    drop(original);
    replacement.sync_all()?;

    if fs::read(path)? != old {
        return Err(io::Error::other("it changed after it was read"));
    }
    temporary.persist(path)?;
    Ok(())
}
