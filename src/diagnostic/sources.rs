//! The texts of a strategy file and its imports.

use super::{LineIndex, Mark};
use crate::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub fn at(self, span: Span) -> Location {
        Location { file: self, span }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub file: FileId,
    pub span: Span,
}

impl Location {
    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.span.contains(other.span)
    }
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
}

#[derive(Debug, Default)]
pub struct Sources(Vec<File>);

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        self.0.push(File { name, text });
        FileId(self.0.len() as u32 - 1)
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.0[file.0 as usize].name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.0[file.0 as usize].text
    }

    pub fn mark(&self, at: Location, label: impl Into<String>) -> Mark {
        Mark::new(
            self.name(at.file),
            &LineIndex::new(self.text(at.file).as_bytes()),
            at.span,
            label,
        )
    }
}
