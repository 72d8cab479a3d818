//! The texts of a strategy file and its imports.

use super::lines::LineIndex;
use super::mark::Mark;
use crate::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub fn at(self, span: Span) -> Location {
        Location { file: self, span }
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A span of a strategy file.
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

#[derive(Clone, Debug)]
struct StrategyFile {
    name: String,
    text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<StrategyFile>,
}

impl Sources {
    pub fn add(&mut self, name: String, text: String) -> FileId {
        let id = FileId(self.files.len() as u32);
        self.files.push(StrategyFile { name, text });
        id
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.index()].name
    }

    pub fn named(&self, name: &str) -> Option<FileId> {
        let index = self.files.iter().rposition(|file| file.name == name)?;
        Some(FileId(index as u32))
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.index()].text
    }

    pub fn mark(&self, at: Location, label: impl Into<String>) -> Mark {
        let lines = LineIndex::new(self.text(at.file).as_bytes());
        Mark::new(self.name(at.file), &lines, at.span, label)
    }
}
