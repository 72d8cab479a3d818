//! Parses each changed stretch, and compares it with what was meant.

use std::cell::LazyCell;

use super::blame::blame;
use super::skeleton::skeleton;
use super::stretch::{Stretch, stretches};
use crate::lang::{Holds, Language, ReadError, in_dialect};
use crate::source::document::Document;
use crate::source::print::{Printed, TextEdit};
use crate::term::{Arena, Label, Origin, ParseOnDemand, Span, Term, with_stack};
use crate::text::{before_blanks, has_line_break, next_line_after_blanks};

/// The error lists the spans of the old text whose new content does not read back.
pub fn read_back<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    printed: &Printed,
) -> Result<(), Vec<Span>> {
    if !document.language.reads_statements_alone() {
        return read_file_back(document, new, printed);
    }
    let stretches = stretches(document, old, new, &printed.edits);
    let blanked = skeleton(document, &printed.text, &stretches);
    let mut quick = Comparison::new(document, &printed.text, &blanked, Extent::Skeleton);

    // A failure of the skeleton proves nothing.
    let mut full = None;
    for stretch in &stretches {
        if !quick.reads_back(stretch) {
            let text = &printed.text;
            full.get_or_insert_with(|| Comparison::new(document, text, text, Extent::Whole))
                .check(stretch);
        }
    }

    match full {
        Some(Comparison { wrong, .. }) if !wrong.is_empty() => Err(wrong),
        _ => Ok(()),
    }
}

/// Where no statement can be read on its own, the whole file is cut into
/// statements again, and those that differ are parsed, from the top down.
fn read_file_back<'a>(
    document: &Document<'a>,
    new: Term<'a>,
    printed: &Printed,
) -> Result<(), Vec<Span>> {
    let mut comparison = Comparison::new(document, &printed.text, &printed.text, Extent::Whole);
    let (arena, whole) = (Arena::default(), Span::new(0, printed.text.len()));
    let reread = (comparison.language).split_into_items(&printed.text, whole, &arena);
    if !comparison.compare_lists(new.children, reread.children) {
        return Err(printed.edits.iter().map(|edit| edit.changed).collect());
    }
    match comparison.wrong {
        wrong if wrong.is_empty() => Ok(()),
        wrong => Err(wrong),
    }
}

/// How much of the new text is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Skeleton,
    Whole,
}

struct Comparison<'a, 'd> {
    old: &'d Document<'a>,
    printed: &'d [u8],
    /// What is read of `printed`. The values of each part are freed once it is compared.
    read: &'d [u8],
    /// Of the new text.
    language: &'static dyn Language,
    extent: Extent,
    wrong: Vec<Span>,
}

impl<'a, 'd> Comparison<'a, 'd> {
    fn new(old: &'d Document<'a>, printed: &'d [u8], read: &'d [u8], extent: Extent) -> Self {
        Self {
            old,
            printed,
            read,
            language: in_dialect(old.language, None, read),
            extent,
            wrong: Vec::new(),
        }
    }

    fn reads_back(&mut self, stretch: &Stretch<'a, '_>) -> bool {
        self.wrong.clear();
        self.check(stretch);
        self.wrong.is_empty()
    }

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

        let arena = Arena::default();
        match self.language.parse(self.read, span, stretch.holds, &arena) {
            Ok(list) if self.compare_lists(stretch.intended, list.children) && is_closed => {}
            Err(ReadError::Syntax(at) | ReadError::TooDeep(at)) if self.extent == Extent::Whole => {
                self.wrong.extend(blame(self.old, self.read, stretch, at));
            }
            _ => self
                .wrong
                .extend(stretch.edits.iter().map(|edit| edit.changed)),
        }
    }

    /// Reads item by item, so that those which only moved need no parsing. A failure proves
    /// nothing, since the lexer may have cut wrongly.
    fn items_read_back(&mut self, stretch: &Stretch<'a, '_>, span: Span) -> bool {
        let arena = Arena::default();
        let items = self.language.split_into_items(self.read, span, &arena);

        let known = self.wrong.len();
        let agrees =
            self.compare_lists(stretch.intended, items.children) && self.wrong.len() == known;
        self.wrong.truncate(known);
        agrees
    }

    /// Whether the stretch ends in a line comment, with more code on that line.
    fn swallows_next(&self, span: Span, last: &TextEdit) -> bool {
        let (language, text) = (self.old.language, self.printed);
        if next_line_after_blanks(text, span.end()).is_some() {
            return false;
        }
        let verbatim = language.verbatim(text, Span::new(last.new.start(), span.end()));
        verbatim
            .last()
            .is_some_and(|last| last.is_line_comment() && last.span.end() == span.end())
    }

    /// Says whether the elements that differ are known. Those go into `wrong`.
    fn compare_lists(&mut self, intended: &[Term<'a>], reread: &[Term]) -> bool {
        if intended.len() != reread.len() {
            return self.find_where_lists_part(intended, reread);
        }
        with_stack(|| {
            for (intended, reread) in intended.iter().zip(reread) {
                self.compare(intended, reread);
            }
        });
        true
    }

    /// Of statements that were read together, one may have taken in the next, or hidden all the
    /// rest. Says whether the first to differ has gone into `wrong`.
    fn find_where_lists_part(&mut self, intended: &[Term<'a>], reread: &[Term]) -> bool {
        if self.old.language.reads_statements_alone()
            || !intended.iter().all(|it| it.placement.statement)
        {
            return false;
        }
        let known = self.wrong.len();
        for (index, (&first, reread)) in intended.iter().zip(reread).enumerate() {
            with_stack(|| self.compare(first, reread));
            if self.wrong.len() > known {
                let next = intended.get(index + 1).filter(|_| first.is_pristine());
                self.wrong
                    .extend(next.map(|it| it.placement.span.join(first.placement.span)));
                return true;
            }
        }
        false
    }

    /// Where indentation is syntax, the later lines of a text mean what they do beside its first.
    fn is_indented_alike(&self, old: Span, new: Span) -> bool {
        let indent = |text: &'d [u8], at| &text[before_blanks(text, at)..at];
        self.old.language.offside().is_none()
            || indent(self.old.text, old.start()) == indent(self.read, new.start())
            || !has_line_break(&self.old.text[old.range()])
    }

    fn needs_later_release(&self, intended: Term<'a>, reread: Term) -> bool {
        let written = &self.printed[reread.source_span().unwrap_or_default().range()];
        (self.old.language).needs_later_release(intended, self.old.text, written)
    }

    fn compare(&mut self, intended: Term<'a>, reread: Term) {
        // The same text, read as one node in the same position, is the same code.
        if let (Origin::Source(old), Origin::Source(new)) = (intended.origin, reread.origin)
            && self.old.text[old.range()] == self.printed[new.range()]
            && self.is_indented_alike(old, new)
        {
            // What was blanked might not have been read as another kind of node.
            let is_blanked = self.read[new.range()] != self.printed[new.range()];
            if is_blanked && intended.label != reread.label {
                self.wrong.push(intended.placement.span);
            }
            return;
        }

        let known = self.wrong.len();
        let arena = Arena::default();
        let new = LazyCell::new({
            let (language, read, arena) = (self.language, self.read, &arena);
            move || Document::in_known_dialect(language, read, arena)
        });
        let left = self.old.parsed(intended);
        let right = match reread.label {
            Label::Unparsed(_) => new.parsed(reread),
            _ => reread,
        };
        let is_alike = left.label == right.label
            && left.text == right.text
            && !self.needs_later_release(left, right)
            && self.compare_lists(left.children, right.children);
        if is_alike && self.wrong.len() == known {
            return;
        }

        if self
            .old
            .language
            .is_recast(intended, self.old, reread, &*new)
        {
            self.wrong.truncate(known);
        } else if !is_alike {
            self.wrong.push(intended.placement.span);
        }
    }
}
