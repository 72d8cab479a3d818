//! Parses each changed stretch, and compares it with what was meant.

use super::blame::blame;
use super::stretch::{Stretch, stretches};
use crate::lang::{Holds, ReadError};
use crate::source::document::Document;
use crate::source::print::{Printed, TextEdit};
use crate::term::{Origin, ParseOnDemand, Span, Term, with_stack};
use crate::text::next_line_after_blanks;

/// The error lists the spans of the old text whose new content does not read back.
pub fn read_back<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    printed: &Printed,
) -> Result<(), Vec<Span>> {
    let text = document.arena.bytes(&printed.text);
    let mut verifier = Comparison {
        old: document,
        new: Document::new(document.language, text, document.arena),
        wrong: Vec::new(),
    };
    for stretch in stretches(document, old, new, &printed.edits) {
        verifier.check(&stretch);
    }

    if verifier.wrong.is_empty() {
        Ok(())
    } else {
        Err(verifier.wrong)
    }
}

struct Comparison<'a, 'd> {
    old: &'d Document<'a>,
    new: Document<'a>,
    wrong: Vec<Span>,
}

impl<'a> Comparison<'a, '_> {
    fn check(&mut self, stretch: &Stretch<'a, '_>) {
        let (Some(first), Some(last)) = (stretch.edits.first(), stretch.edits.last()) else {
            return;
        };
        let span = Span::new(
            first.new.start() - (first.old.start() - stretch.old.start()),
            last.new.end() + (stretch.old.end() - last.old.end()),
        );
        let is_closed = !self.swallows_next(span, last);
        if is_closed && stretch.holds == Holds::Items && self.items_read_back(stretch, span) {
            return;
        }

        let Document {
            language,
            text,
            arena,
            ..
        } = self.new;
        match language.parse(text, span, stretch.holds, arena) {
            Ok(list) if self.compare_lists(stretch.intended, list.children) && is_closed => {}
            Ok(_) => self
                .wrong
                .extend(stretch.edits.iter().map(|edit| edit.changed)),
            Err(ReadError::Syntax(at) | ReadError::TooDeep(at)) => {
                self.wrong.extend(blame(self.old, text, stretch, at));
            }
        }
    }

    /// Reads item by item, so that those which only moved need no parsing. A failure proves
    /// nothing, since the lexer may have cut wrongly.
    fn items_read_back(&mut self, stretch: &Stretch<'a, '_>, span: Span) -> bool {
        let Document {
            language,
            text,
            arena,
            ..
        } = self.new;
        let items = language.split_into_items(text, span, arena);

        let known = self.wrong.len();
        let agrees =
            self.compare_lists(stretch.intended, items.children) && self.wrong.len() == known;
        self.wrong.truncate(known);
        agrees
    }

    /// Whether the stretch ends in a line comment, with more code on that line.
    fn swallows_next(&self, span: Span, last: &TextEdit) -> bool {
        let Document { language, text, .. } = self.new;
        if next_line_after_blanks(text, span.end()).is_some() {
            return false;
        }
        let verbatim = language.verbatim(text, Span::new(last.new.start(), span.end()));
        verbatim
            .last()
            .is_some_and(|last| last.is_line_comment() && last.span.end() == span.end())
    }

    /// Says whether the lengths agree. If they do, the elements that differ go into `wrong`.
    fn compare_lists(&mut self, intended: &[Term<'a>], reread: &[Term<'a>]) -> bool {
        if intended.len() != reread.len() {
            return false;
        }
        with_stack(|| {
            for (intended, reread) in intended.iter().zip(reread) {
                self.compare(intended, reread);
            }
        });
        true
    }

    fn compare(&mut self, intended: Term<'a>, reread: Term<'a>) {
        // The same text, read as one node in the same position, is the same code.
        if let (Origin::Source(old), Origin::Source(new)) = (intended.origin, reread.origin)
            && self.old.text[old.range()] == self.new.text[new.range()]
        {
            return;
        }

        let known = self.wrong.len();
        let (left, right) = (self.old.parsed(intended), self.new.parsed(reread));
        let is_alike = left.label == right.label
            && left.text == right.text
            && self.compare_lists(left.children, right.children);
        if is_alike && self.wrong.len() == known {
            return;
        }

        if self
            .old
            .language
            .is_recast(intended, self.old, reread, &self.new)
        {
            self.wrong.truncate(known);
        } else if !is_alike {
            self.wrong.push(intended.placement.span);
        }
    }
}
