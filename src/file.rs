//! Reads files that may be of any size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// `path` is known to be that of a regular file: opening a pipe could wait for ever.
pub fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut text = vec![0; size.min(limit) as usize];
    let mut rest = file.take(limit);

    // One call reads almost any file, where `read_to_end` would feel its way.
    match rest.read(&mut text) {
        // Some file systems give 0 as the size of any file.
        Ok(length) if length == text.len() && size > 0 => return Ok(text),
        Ok(length) => text.truncate(length),
        Err(_) => text.clear(),
    }
    rest.read_to_end(&mut text)?;
    Ok(text)
}
