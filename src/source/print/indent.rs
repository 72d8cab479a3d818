//! Indentation, as the bytes that start a line.

use std::cell::OnceCell;

use crate::source::document::Document;
use crate::term::Arena;
use crate::text::blanks_at;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Indent<'a>(pub &'a [u8]);

impl<'a> Indent<'a> {
    /// That of the source line which holds `offset`.
    pub fn in_source(document: &Document<'a>, offset: usize) -> Self {
        // Only a long line is worth an index of the whole file.
        const NEAR: usize = 256;
        let offset = offset.min(document.text.len());
        let near = offset.saturating_sub(NEAR);
        let start = match memchr::memrchr(b'\n', &document.text[near..offset]) {
            Some(line_break) => near + line_break + 1,
            None => document.lines.visible_start(document.lines.line_of(offset)),
        };
        Self(blanks_at(document.text, start))
    }
}

/// Re-indents moved code: what was as deep as `from` becomes as deep as `to`.
#[derive(Clone, Copy)]
pub struct Shift<'a> {
    pub from: Indent<'a>,
    pub to: Indent<'a>,
}

impl<'a> Shift<'a> {
    pub fn apply(self, Indent(own): Indent<'a>, arena: &'a Arena) -> Indent<'a> {
        let (Indent(from), Indent(to)) = (self.from, self.to);
        if from == to {
            return Indent(own);
        }

        match own.get(from.len()..) {
            Some([]) => self.to,
            Some(deeper) => Indent(arena.bytes(&[to, deeper].concat())),
            None => Indent(&to[..to.len().saturating_sub(from.len() - own.len())]),
        }
    }
}

/// One level of a file's indentation, found when it is first needed.
pub struct IndentUnit<'a, 'd> {
    document: &'d Document<'a>,
    unit: OnceCell<&'a [u8]>,
}

impl<'a, 'd> IndentUnit<'a, 'd> {
    pub fn new(document: &'d Document<'a>) -> Self {
        Self {
            document,
            unit: OnceCell::new(),
        }
    }

    /// One level deeper. A line that has tabs gets a tab and one that has spaces gets spaces,
    /// whatever the rest of the file does.
    pub fn deeper(&self, Indent(indent): Indent<'a>) -> Indent<'a> {
        let unit: &[u8] = match (indent.first(), *self.unit.get_or_init(|| self.detect())) {
            (Some(b'\t'), _) => b"\t",
            (Some(b' '), b"\t") => b"    ",
            (_, unit) => unit,
        };
        Indent(self.document.arena.bytes(&[indent, unit].concat()))
    }

    /// The indentation of the first top-level block.
    fn detect(&self) -> &'a [u8] {
        let conventions = self.document.language.conventions();
        let opens_block = |line: &[u8]| {
            let opener = conventions.block_opener.as_bytes();
            blanks_at(line, 0).is_empty() && line.trim_ascii_end().ends_with(opener)
        };

        let lines = self.document.text.split(|&byte| byte == b'\n');
        for (line, next) in lines.clone().zip(lines.skip(1)) {
            let indent = blanks_at(next, 0);
            if opens_block(line) && matches!(indent, [b'\t'] | [b' ', b' ', ..]) {
                return indent;
            }
        }
        conventions.indent.as_bytes()
    }
}
