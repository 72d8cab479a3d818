//! Cuts a changed file into the stretches that have to be read back.

use crate::lang::{Holds, ListStyle};
use crate::source::document::Document;
use crate::source::print::TextEdit;
use crate::term::{Origin, Span, Term, with_stack};
use crate::text::before_blanks;

/// Consecutive elements of a block or file, with the gaps on both sides.
pub struct Stretch<'a, 'e> {
    pub old: Span,
    pub edits: &'e [TextEdit],
    pub intended: &'a [Term<'a>],
    pub holds: Holds,
}

/// Stretches that hold every edit between them.
pub fn stretches<'a, 'e>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    edits: &'e [TextEdit],
) -> Vec<Stretch<'a, 'e>> {
    let mut cutter = Cutter {
        document,
        edits,
        found: Vec::with_capacity(edits.len()),
    };
    let is_confined = cutter.confine(new, old);
    let covered: usize = cutter.found.iter().map(|stretch| stretch.edits.len()).sum();
    if is_confined && covered == edits.len() {
        return cutter.found;
    }

    vec![Stretch {
        old: document.span(),
        edits,
        intended: new.children,
        holds: Holds::Items,
    }]
}

struct Cutter<'a, 'd, 'e> {
    document: &'d Document<'a>,
    edits: &'e [TextEdit],
    found: Vec<Stretch<'a, 'e>>,
}

impl<'a, 'e> Cutter<'a, '_, 'e> {
    /// Adds the stretches in `new`, and says whether they hold all that tells it from `old`.
    fn confine(&mut self, new: Term<'a>, old: Term<'a>) -> bool {
        if new.source_span() != old.source_span() {
            return false;
        }
        let Origin::Edited { original, .. } = new.origin else {
            return new.is_pristine();
        };

        let style = self.document.language.list_style(new.label, &[]);
        let reads_alone = |style: &ListStyle| style.is_block() && style.holds != Holds::Entries;
        if let Some(style) = style.filter(reads_alone) {
            let inside = style.inside(original.source_span().unwrap_or_default());
            with_stack(|| self.cut_block(new, original, inside, style.holds));
            return true;
        }

        let known = self.found.len();
        let mut pairs = new.children.iter().zip(original.children);
        let is_confined = new.children.len() == original.children.len()
            && with_stack(|| pairs.all(|(new, old)| self.confine(new, old)));
        if !is_confined {
            self.found.truncate(known);
        }
        is_confined
    }

    /// Cuts at the elements that need no reading, and at line breaks that no edit touches.
    fn cut_block(&mut self, block: Term<'a>, original: Term<'a>, inside: Span, holds: Holds) {
        let elements = block.children;
        // The next stretch starts at this offset, and with this element.
        let (mut start, mut first) = (inside.start(), 0);
        let mut olds = original.children.iter().peekable();

        for (index, new) in elements.iter().enumerate() {
            let span = new.placement.span;
            while olds
                .next_if(|old| old.placement.span.start() < span.start())
                .is_some()
            {}
            let Some(old) = olds.peek().filter(|old| old.placement.span == span) else {
                continue;
            };
            let previous = elements[..index].last();
            let shares_span = |other: Option<&Term>| {
                other.is_some_and(|other| other.placement.span.overlaps(span))
            };
            if shares_span(previous) || shares_span(elements.get(index + 1)) {
                continue;
            }

            let follows_insertion =
                previous.is_some_and(|previous| previous.placement.span.is_empty());
            if self.confine(new, old) {
                self.add(
                    Span::new(start, span.start()),
                    &elements[first..index],
                    holds,
                );
                start = span.end();
                first = index + 1;
            } else if let Some(line_break) = self.untouched_line_break_before(span.start())
                && line_break >= start
                && !follows_insertion
            {
                self.add(Span::new(start, line_break), &elements[first..index], holds);
                start = line_break;
                first = index;
            }
        }
        self.add(Span::new(start, inside.end()), &elements[first..], holds);
    }

    fn add(&mut self, old: Span, intended: &'a [Term<'a>], holds: Holds) {
        let from = &self.edits[self
            .edits
            .partition_point(|edit| edit.old.start() < old.start())..];
        let edits = &from[..from.partition_point(|edit| edit.old.end() <= old.end())];
        if !edits.is_empty() {
            self.found.push(Stretch {
                old,
                edits,
                intended,
                holds,
            });
        }
    }

    /// The line feed before the line that `offset` starts, unless an edit reaches it.
    fn untouched_line_break_before(&self, offset: usize) -> Option<usize> {
        let text = self.document.text;
        let at = before_blanks(text, offset).checked_sub(1)?;
        let next_edit = self
            .edits
            .get(self.edits.partition_point(|edit| edit.old.end() < at));
        let is_edited = next_edit.is_some_and(|edit| edit.old.start() <= at);
        (text[at] == b'\n' && !is_edited).then_some(at)
    }
}
