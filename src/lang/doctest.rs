//! A block of code in a doc comment, as a file of its own.

use std::ops::Range;

use super::reading::Documents;
use crate::term::Span;

pub struct Doctest {
    /// The code of each of `lines` and a line feed, then whatever makes a file of them.
    pub code: Vec<u8>,
    /// There is at least one.
    pub lines: Vec<DoctestLine>,
    /// The doc comments that it is in.
    pub comment: Span,
    pub documents: Documents,
    /// It is marked as code that does not compile, or need not.
    pub may_be_broken: bool,
}

/// All but `offset` are offsets in the real file.
#[derive(Clone, Copy)]
pub struct DoctestLine {
    /// Where it starts in `Doctest::code`.
    pub offset: usize,
    /// The whole line, with its line break.
    pub whole: Span,
    /// The end of what every line of the block starts with, such as `/// `. A mark that hides the
    /// line from readers comes after that, and before the code.
    pub margin_end: usize,
    pub code: Span,
}

impl DoctestLine {
    /// Where the next line starts in `Doctest::code`.
    pub fn next_offset(&self) -> usize {
        self.offset + self.code.len() + 1
    }
}

impl Doctest {
    /// The length of `code` without what was added to it.
    pub fn own_length(&self) -> usize {
        self.lines.last().map_or(0, DoctestLine::next_offset)
    }

    /// Its comments and the whole of its lines, in the real file.
    pub fn extent(&self) -> Span {
        let lines = self.lines.iter();
        lines.fold(self.comment, |extent, line| extent.join(line.whole))
    }

    /// The line that has this offset of `code`, or the last.
    pub fn line_of(&self, offset: usize) -> usize {
        self.lines.partition_point(|line| line.offset <= offset) - 1
    }

    pub fn offset_in_file(&self, offset: usize) -> usize {
        let line = self.lines[self.line_of(offset)];
        line.code.start() + (offset - line.offset).min(line.code.len())
    }

    /// Those for which `offset_in_file` gives this. All that follows the last line shares its end.
    pub fn offsets_in_code(&self, in_file: usize) -> Range<usize> {
        let has_it = |line: &&DoctestLine| line.code.contains(Span::at(in_file));
        let Some(line) = self.lines.iter().find(has_it) else {
            return 0..0;
        };
        let offset = line.offset + in_file - line.code.start();
        let is_at_end = offset + 1 == self.own_length();
        let last = if is_at_end { self.code.len() } else { offset };
        offset..last + 1
    }

    pub fn span_in_file(&self, span: Span) -> Span {
        Span::new(
            self.offset_in_file(span.start()),
            self.offset_in_file(span.end()),
        )
    }
}
