//! One source file that was found.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use crate::diagnostic::Diagnostic;

pub const SIZE_LIMIT: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// With no symbolic link in it, so that it is the file's identity and can be written through.
    pub real: PathBuf,
    /// As messages show it: relative to the working directory, if it is under it.
    pub shown: PathBuf,
    pub size: u64,
}

impl SourceFile {
    pub fn name(&self) -> String {
        self.shown.display().to_string()
    }

    pub fn is_read_only(&self) -> bool {
        let metadata = self.real.metadata();
        metadata.is_ok_and(|metadata| metadata.permissions().readonly())
    }

    /// Reads one byte past the size limit at most, which the pipeline then refuses.
    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        let limit = SIZE_LIMIT as u64 + 1;
        let mut text = Vec::with_capacity(self.size.min(limit) as usize + 1);
        File::open(&self.real)
            .and_then(|file| file.take(limit).read_to_end(&mut text))
            .map_err(|error| Diagnostic::cannot_read(&self.shown, error))?;
        Ok(text)
    }
}
