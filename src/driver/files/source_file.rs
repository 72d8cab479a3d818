//! One source file that was found.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::file::read_at_most;

pub const SIZE_LIMIT: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// With no symbolic link in it, so that it is the file's identity and can be written through.
    pub real: PathBuf,
    /// As messages show it: relative to the working directory, if it is under it.
    pub shown: PathBuf,
}

impl SourceFile {
    pub fn name(&self) -> String {
        self.shown.display().to_string()
    }

    /// 0 if it cannot be found out.
    pub fn size(&self) -> u64 {
        self.real.metadata().map_or(0, |metadata| metadata.len())
    }

    pub fn is_read_only(&self) -> bool {
        let metadata = self.real.metadata();
        metadata.is_ok_and(|metadata| metadata.permissions().readonly())
    }

    /// Reads one byte past the size limit at most, which the pipeline then refuses.
    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        read_at_most(&self.real, SIZE_LIMIT as u64 + 1)
            .map_err(|error| Diagnostic::cannot_read(&self.shown, error))
    }
}
