//! Puts comments into the finished lines of code.

use rustc_hash::FxHashSet;

use crate::lang::Language;
use crate::source::print::indent::Indent;
use crate::source::print::printed::{Author, Printed, TextEdit};
use crate::term::Span;
use crate::text::{BOM, after_blanks, blanks_at, is_blank};

/// The offsets are in the new text.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    /// Within the line, right before the code that starts here.
    Before(usize),
    /// Within the line, right after the code that ends here.
    After(usize),
    /// At the end of the line that holds this offset, or above it if a comment ends that line.
    LineEnd(usize),
    /// On a line of its own, above the line that holds this offset and as deep as that.
    AboveLine(usize),
    Above(usize, Indent<'a>),
    Below(usize, Indent<'a>),
}

pub struct LocatedComment<'a> {
    pub text: &'a [u8],
    pub destination: Destination<'a>,
    /// What the source has before it on its line, to keep at the end of another.
    pub padding: &'a [u8],
    /// Whether the source has a blank line right before it, and right after it.
    pub has_blank_above: bool,
    pub has_blank_below: bool,
    pub line_end: &'static [u8],
    /// The span of the change that displaced it.
    pub changed: Span,
}

struct Insertion {
    offset: usize,
    order: Order,
    text: Vec<u8>,
    changed: Span,
}

/// Of the insertions at one offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Order {
    Above,
    Inline,
    LineEnd,
    Below,
}

/// `comments` are in the order in which those with the same destination are to stand.
pub fn insert(language: &dyn Language, draft: Printed, comments: &[LocatedComment]) -> Printed {
    let mut lines = CodeLines::new(language, &draft.text);
    // Of several comments that would end one line the last does, so that they keep their order.
    let mut insertions: Vec<_> = comments
        .iter()
        .rev()
        .map(|comment| lines.insertion(comment))
        .collect();
    insertions.reverse();
    insertions.sort_by_key(|insertion| (insertion.offset, insertion.order));
    apply(&draft, insertions)
}

/// The lines of a text, where a literal or a block comment does not end one.
struct CodeLines<'t> {
    language: &'t dyn Language,
    text: &'t [u8],
    /// The literals and block comments, in order.
    unbroken: Vec<Span>,
    /// The ends of the lines that a comment ends.
    taken: FxHashSet<usize>,
}

impl<'t> CodeLines<'t> {
    fn new(language: &'t dyn Language, text: &'t [u8]) -> Self {
        let mut lines = Self {
            language,
            text,
            unbroken: Vec::new(),
            taken: FxHashSet::default(),
        };
        for verbatim in language.verbatim(text, Span::new(0, text.len())) {
            if verbatim.is_line_comment() {
                lines.taken.insert(verbatim.span.end());
            } else {
                lines.unbroken.push(verbatim.span);
            }
        }
        lines
    }

    fn unbroken_at(&self, offset: usize) -> Option<Span> {
        let index = self.unbroken.partition_point(|span| span.end() <= offset);
        self.unbroken
            .get(index)
            .copied()
            .filter(|span| span.start() <= offset)
    }

    fn start(&self, mut offset: usize) -> usize {
        while let Some(line_break) = memchr::memrchr(b'\n', &self.text[..offset]) {
            match self.unbroken_at(line_break) {
                Some(span) => offset = span.start(),
                None => return line_break + 1,
            }
        }
        if self.text.starts_with(BOM) {
            BOM.len()
        } else {
            0
        }
    }

    fn end(&self, mut offset: usize) -> usize {
        while let Some(length) = memchr::memchr(b'\n', &self.text[offset..]) {
            let line_break = offset + length;
            match self.unbroken_at(line_break) {
                Some(span) => offset = span.end(),
                None if self.text[..line_break].ends_with(b"\r") => return line_break - 1,
                None => return line_break,
            }
        }
        self.text.len()
    }

    fn insertion(&mut self, comment: &LocatedComment) -> Insertion {
        let inserted = |offset, order, parts: &[&[u8]]| Insertion {
            offset,
            order,
            text: parts.concat(),
            changed: comment.changed,
        };
        let LocatedComment { text, line_end, .. } = *comment;

        match comment.destination {
            Destination::Before(offset) => {
                let ends_list = self
                    .text
                    .get(offset)
                    .is_none_or(|next| is_blank(next) || b")]\r\n".contains(next));
                let after: &[u8] = if ends_list { b"" } else { b" " };
                inserted(
                    offset,
                    Order::Inline,
                    &[self.space_before(offset, text), text, after],
                )
            }
            Destination::After(offset) => inserted(offset, Order::Inline, &[b" ", text]),
            Destination::LineEnd(offset) => {
                let end = self.end(offset);
                if !self.taken.insert(end) {
                    return self.above(offset, None, comment);
                }
                let padding = if comment.padding.is_empty() {
                    b" "
                } else {
                    comment.padding
                };
                inserted(end, Order::LineEnd, &[padding, text])
            }
            Destination::AboveLine(offset) => self.above(offset, None, comment),
            Destination::Above(offset, indent) => self.above(offset, Some(indent), comment),
            Destination::Below(offset, Indent(indent)) => {
                let blank = if comment.has_blank_above {
                    line_end
                } else {
                    b""
                };
                inserted(
                    self.end(offset),
                    Order::Below,
                    &[line_end, blank, indent, text],
                )
            }
        }
    }

    fn space_before(&self, offset: usize, comment: &[u8]) -> &'static [u8] {
        if self.language.would_fuse(&self.text[..offset], comment) {
            b" "
        } else {
            b""
        }
    }

    fn above(&self, offset: usize, indent: Option<Indent>, comment: &LocatedComment) -> Insertion {
        let start = self.start(offset);
        let own = blanks_at(self.text, start);
        let is_same_line = !self.text[start..offset.max(start)].contains(&b'\n');
        let indent = match indent {
            Some(Indent(indent)) if is_same_line => indent,
            _ => own,
        };

        let LocatedComment {
            text,
            line_end,
            changed,
            ..
        } = *comment;
        let blank = if comment.has_blank_below {
            line_end
        } else {
            b""
        };
        // After the indentation, the comment is likelier to be part of the edit that displaced it.
        let (offset, parts) = if indent == own && offset > start {
            (
                after_blanks(self.text, start),
                [text, line_end, blank, indent],
            )
        } else {
            (start, [indent, text, line_end, blank])
        };
        Insertion {
            offset,
            order: Order::Above,
            text: parts.concat(),
            changed,
        }
    }
}

/// An insertion in an edit or at its edge becomes part of it. Any other is an edit of its own.
fn apply(draft: &Printed, insertions: Vec<Insertion>) -> Printed {
    let mut printed = Printed {
        text: Vec::new(),
        edits: Vec::new(),
    };
    let mut insertions = insertions.into_iter().peekable();
    // The draft is copied up to here, which is this offset of the source.
    let (mut copied, mut in_source) = (0, 0);

    for edit in draft.edits.iter().map(Some).chain([None]) {
        let kept_end = edit.map_or(usize::MAX, |edit| edit.new.start());
        while let Some(insertion) = insertions.next_if(|next| next.offset < kept_end) {
            printed
                .text
                .extend_from_slice(&draft.text[copied..insertion.offset]);
            in_source += insertion.offset - copied;
            copied = insertion.offset;
            push_insertion(&mut printed, in_source, &insertion);
        }
        let Some(edit) = edit else {
            break;
        };

        printed
            .text
            .extend_from_slice(&draft.text[copied..edit.new.start()]);
        let (start, mut changed) = (printed.text.len(), edit.changed);
        copied = edit.new.start();
        while let Some(insertion) = insertions.next_if(|next| next.offset <= edit.new.end()) {
            printed
                .text
                .extend_from_slice(&draft.text[copied..insertion.offset]);
            printed.text.extend(insertion.text);
            copied = insertion.offset;
            changed = changed.join(insertion.changed);
        }
        printed
            .text
            .extend_from_slice(&draft.text[copied..edit.new.end()]);
        printed.edits.push(TextEdit {
            author: Author::Printer,
            old: edit.old,
            new: Span::new(start, printed.text.len()),
            changed,
        });
        copied = edit.new.end();
        in_source = edit.old.end();
    }
    printed.text.extend_from_slice(&draft.text[copied..]);
    printed
}

/// Adds an insertion at this offset of the source, outside the draft's edits.
fn push_insertion(printed: &mut Printed, offset: usize, insertion: &Insertion) {
    let start = printed.text.len();
    printed.text.extend_from_slice(&insertion.text);
    let new = Span::new(start, printed.text.len());

    match printed.edits.last_mut() {
        Some(last) if last.old == Span::at(offset) => {
            last.new = last.new.join(new);
            last.changed = last.changed.join(insertion.changed);
        }
        _ => printed.edits.push(TextEdit {
            author: Author::Printer,
            old: Span::at(offset),
            new,
            changed: insertion.changed,
        }),
    }
}
