//! Reads files that may be of any size.

use std::cell::Cell;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rustc_hash::FxHashMap;

/// For paths that have one spelling. Their bytes are quicker to hash than their components.
pub type ByPath<V> = FxHashMap<OsString, V>;

thread_local! {
    static SPARE_BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

/// Has the next file read into this text's memory. Fresh pages cost as much as the reading.
pub fn recycle(text: Vec<u8>) {
    SPARE_BUFFER.set(text);
}

/// Without the room that a larger file may have left in it.
pub fn to_keep(mut text: Vec<u8>) -> Vec<u8> {
    text.shrink_to_fit();
    text
}

/// `path` is known to be that of a regular file: opening a pipe could wait for ever.
pub fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut text = SPARE_BUFFER.take();
    text.resize(size.min(limit) as usize, 0);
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
