//! Where the source that one edit replaces went in the new text.

use super::indent::Indent;
use crate::term::Span;

/// A source node, and the text that stands for it.
#[derive(Clone, Copy)]
pub struct Mapping<'a> {
    pub source: Span,
    /// Empty where the node was deleted.
    pub output: Span,
    /// That of the line on which `output` starts.
    pub indent: Indent<'a>,
    pub fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// The node itself was written, perhaps with changes in it.
    Moved,
    /// A rule built what stands for it.
    Rebuilt,
    Deleted,
}

/// A source list, and the text between the delimiters of the list that stands for it.
#[derive(Clone, Copy)]
pub struct ListMapping {
    pub source: Span,
    pub inside: Span,
    /// It has no closing delimiter, and its elements may start lines.
    pub is_indented: bool,
}

#[derive(Default)]
pub struct SourceMap<'a> {
    pub nodes: Vec<Mapping<'a>>,
    pub lists: Vec<ListMapping>,
    /// The source that was copied, comments and all.
    pub copied: Vec<Span>,
}

impl SourceMap<'_> {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.lists.clear();
        self.copied.clear();
    }

    /// The parts of `span` that were not copied, in order.
    pub fn not_copied(&mut self, span: Span) -> Vec<Span> {
        self.copied.sort_unstable();

        let mut parts = Vec::new();
        let mut at = span.start();
        for copied in self.copied.iter().filter(|copied| copied.overlaps(span)) {
            if at < copied.start() {
                parts.push(Span::new(at, copied.start()));
            }
            at = at.max(copied.end());
        }
        if at < span.end() {
            parts.push(Span::new(at, span.end()));
        }
        parts
    }
}
