//! Reads files that may be of any size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// `path` is known to be that of a regular file: opening a pipe could wait for ever.
pub fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();

    // Stopping at the size saves a system call. Some file systems give 0 for any file.
    let wanted = if size == 0 { limit } else { size.min(limit) };
    let mut text = Vec::with_capacity(size.min(limit) as usize + 1);
    file.take(wanted).read_to_end(&mut text)?;
    Ok(text)
}
