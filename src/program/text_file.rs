//! Reads a file that the user writes for this program: a strategy, or settings.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::syntax;

const SIZE_LIMIT: u64 = 16 << 20;

/// `read_text`, or something that knows better, such as an editor.
pub type ReadFile<'r> = &'r dyn Fn(&Path) -> Result<String, Unreadable>;

#[derive(Clone, PartialEq, Eq)]
pub enum Unreadable {
    Because(String),
    Encoding { line: usize },
}

impl Unreadable {
    /// `what` names the file.
    pub fn error(&self, what: &str) -> Diagnostic {
        let cannot_read = |why: &str| Diagnostic::error(format!("cannot read {what}: {why}"));
        match self {
            Self::Because(why) => cannot_read(why),
            Self::Encoding { line } => {
                cannot_read(&format!("line {line} is neither UTF-8 nor UTF-16"))
                    .help("save the file as UTF-8")
            }
        }
    }
}

pub fn read_text(path: &Path) -> Result<String, Unreadable> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes))
        .map_err(|error| Unreadable::Because(error.to_string()))?;
    if bytes.len() as u64 > SIZE_LIMIT {
        let why = format!("it is over the file size limit of {} MiB", SIZE_LIMIT >> 20);
        return Err(Unreadable::Because(why));
    }

    syntax::decode(&bytes).map_err(|line| Unreadable::Encoding { line })
}
