//! Reads the new text back and compares it with the tree that was meant.
//!
//! Only the statements and items that changed are read: each is parsed on its own, so the text round
//! it cannot change its meaning. Every edit must lie in one of them, or the whole file is read.

use super::Document;
use super::print::{Edit, Printed};
use super::text::{before_blanks, next_line_after_blanks};
use crate::lang::{Holds, ReadError, Verbatim};
use crate::term::{Origin, ParseOnDemand, Span, Term, with_stack};

/// How many bytes may be parsed to find out which of several edits breaks a statement.
const BLAME_BUDGET: usize = 1 << 20;

/// Consecutive elements of a block or file, with the gaps on both sides.
struct Unit<'a> {
    old: Span,
    intended: &'a [Term<'a>],
    holds: Holds,
}

struct Verifier<'a, 'v> {
    old: &'v Document<'a>,
    new: Document<'a>,
    edits: &'v [Edit],
    /// The places that do not read back.
    wrong: Vec<Span>,
}

pub fn verify<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    new: Term<'a>,
    printed: &Printed,
) -> Result<(), Vec<Span>> {
    let text = document.arena.bytes(&printed.text);
    let mut verifier = Verifier {
        old: document,
        new: Document::new(document.language, text, document.arena),
        edits: &printed.edits,
        wrong: Vec::new(),
    };
    let mut units = Vec::new();
    let is_confined = verifier.confine(new, old, &mut units);
    if !is_confined
        || units
            .iter()
            .map(|unit| verifier.edits_in(unit.old).len())
            .sum::<usize>()
            != printed.edits.len()
    {
        units = vec![Unit {
            old: document.span(),
            intended: new.children,
            holds: Holds::Items,
        }];
    }
    units.iter().for_each(|unit| verifier.check(unit));
    if verifier.wrong.is_empty() {
        Ok(())
    } else {
        Err(verifier.wrong)
    }
}

impl<'a, 'v> Verifier<'a, 'v> {
    /// Adds the units in `new`, and says whether they hold all that tells it from `old`.
    fn confine(&self, new: Term<'a>, old: Term<'a>, units: &mut Vec<Unit<'a>>) -> bool {
        let (Origin::Edited(original), true) = (new.origin, new.source_span() == old.source_span())
        else {
            return new.is_pristine() && new.source_span() == old.source_span();
        };
        let before = units.len();
        let is_confined = with_stack(|| {
            match self
                .old
                .language
                .list_style(new.label, &[])
                .filter(|style| style.separator().is_none())
            {
                Some(style) => {
                    let span = original.source_span().unwrap_or_default();
                    self.split(new, original, style.inside(span), style.holds, units);
                    true
                }
                None => {
                    new.children.len() == original.children.len()
                        && new
                            .children
                            .iter()
                            .zip(original.children)
                            .all(|(new, old)| self.confine(new, old, units))
                }
            }
        });
        if !is_confined {
            units.truncate(before);
        }
        is_confined
    }

    /// Cuts a list into units at the elements that need none, and at line breaks that no edit touches.
    fn split(
        &self,
        list: Term<'a>,
        original: Term<'a>,
        inside: Span,
        holds: Holds,
        units: &mut Vec<Unit<'a>>,
    ) {
        let (mut start, mut first) = (inside.start(), 0);
        let unit = |start, end, intended: &'a [Term<'a>]| {
            let old = Span::new(start, end);
            (!intended.is_empty() || !self.edits_in(old).is_empty()).then_some(Unit {
                old,
                intended,
                holds,
            })
        };
        let mut olds = original.children.iter().peekable();
        for (index, new) in list.children.iter().enumerate() {
            let place = new.placement.span;
            while olds
                .next_if(|old| old.placement.span.start() < place.start())
                .is_some()
            {}
            let is_shared = |other: Option<&Term>| {
                other.is_some_and(|other| other.placement.span.overlaps(place))
            };
            let is_alone = !is_shared(list.children[..index].last())
                && !is_shared(list.children.get(index + 1));
            let Some(old) = olds
                .peek()
                .filter(|old| old.placement.span == place && is_alone)
            else {
                continue;
            };
            let line_break = before_blanks(self.old.text, place.start())
                .checked_sub(1)
                .filter(|&at| self.old.text[at] == b'\n' && at >= start);
            if self.confine(new, old, units) {
                units.extend(unit(start, place.start(), &list.children[first..index]));
                (start, first) = (place.end(), index + 1);
            } else if let Some(at) = line_break.filter(|&at| {
                !self.is_edited(Span::new(at, at + 1)) && !self.is_inserted_near(list, index)
            }) {
                units.extend(unit(start, at, &list.children[first..index]));
                (start, first) = (at, index);
            }
        }
        units.extend(unit(start, inside.end(), &list.children[first..]));
    }

    fn is_inserted_near(&self, list: Term, index: usize) -> bool {
        list.children[..index]
            .last()
            .is_some_and(|previous| previous.placement.span.is_empty())
    }

    fn is_edited(&self, span: Span) -> bool {
        self.edits
            .get(
                self.edits
                    .partition_point(|edit| edit.old.end() < span.start()),
            )
            .is_some_and(|edit| edit.old.start() < span.end())
    }

    fn edits_in(&self, span: Span) -> &'v [Edit] {
        let from = &self.edits[self
            .edits
            .partition_point(|edit| edit.old.start() < span.start())..];
        &from[..from.partition_point(|edit| edit.old.end() <= span.end())]
    }

    fn check(&mut self, unit: &Unit<'a>) {
        let edits = self.edits_in(unit.old);
        let (Some(first), Some(last)) = (edits.first(), edits.last()) else {
            return;
        };
        let span = Span::new(
            first.new.start() - (first.old.start() - unit.old.start()),
            last.new.end() + (unit.old.end() - last.old.end()),
        );
        let (language, text, arena) = (self.new.language, self.new.text, self.new.arena);
        if unit.holds == Holds::Items {
            // The items that only moved need no parsing. If this fails, the lexer may have cut wrongly.
            let known = self.wrong.len();
            if self.compare_lists(
                unit.intended,
                language.split_into_items(text, span, arena).children,
            ) && self.wrong.len() == known
                && !self.swallows_next(span, last)
            {
                return;
            }
            self.wrong.truncate(known);
        }
        match language.parse(text, span, unit.holds, arena) {
            Ok(list)
                if self.compare_lists(unit.intended, list.children)
                    && !self.swallows_next(span, last) => {}
            Ok(_) => self.wrong.extend(edits.iter().map(|edit| edit.place)),
            Err(ReadError::Syntax(at) | ReadError::TooDeep(at)) => self.blame(unit, edits, at),
        }
    }

    /// Whether the unit ends in a line comment, with more code on that line.
    fn swallows_next(&self, span: Span, last: &Edit) -> bool {
        let is_open = |&(comment, kind): &(Span, Verbatim)| {
            comment.end() == span.end()
                && matches!(kind, Verbatim::Comment(comment) if comment.ends_line)
        };
        next_line_after_blanks(self.new.text, span.end()).is_none()
            && self
                .new
                .language
                .verbatim(self.new.text, Span::new(last.new.start(), span.end()))
                .last()
                .is_some_and(is_open)
    }

    /// Finds the edits that are a syntax error on their own, or else the one nearest to the error.
    fn blame(&mut self, unit: &Unit, edits: &[Edit], error_at: usize) {
        let known = self.wrong.len();
        let (old, new) = (self.old.text, self.new.text);
        let affordable = if edits.len() > 1 {
            (BLAME_BUDGET / unit.old.len().max(1)).clamp(2, edits.len())
        } else {
            0
        };
        let (tested, untested) = edits.split_at(affordable);
        for edit in tested {
            let text = [
                b" ",
                &old[unit.old.start()..edit.old.start()],
                &new[edit.new.range()],
                &old[edit.old.end()..unit.old.end()],
                b"\n",
            ]
            .concat();
            if self
                .new
                .language
                .parse(
                    &text,
                    Span::new(1, text.len() - 1),
                    unit.holds,
                    &Default::default(),
                )
                .is_err()
            {
                self.wrong.push(edit.place);
            }
        }
        // Where many of those tested are wrong, sorting out the rest would take many more rounds.
        if 8 * (self.wrong.len() - known) > tested.len() {
            self.wrong.extend(untested.iter().map(|edit| edit.place));
        } else if self.wrong.len() == known {
            let distance = |edit: &&Edit| {
                edit.new.start().saturating_sub(error_at) + error_at.saturating_sub(edit.new.end())
            };
            self.wrong
                .extend(edits.iter().min_by_key(distance).map(|edit| edit.place));
        }
    }

    /// Says whether the lengths agree. If they do, the elements that differ go into `wrong`.
    fn compare_lists(&mut self, intended: &[Term<'a>], reread: &[Term<'a>]) -> bool {
        let same_length = intended.len() == reread.len();
        if same_length {
            with_stack(|| {
                intended
                    .iter()
                    .zip(reread)
                    .for_each(|(intended, reread)| self.compare(intended, reread))
            });
        }
        same_length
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
            .is_recast((intended, self.old), (reread, &self.new))
        {
            self.wrong.truncate(known);
        } else if !is_alike {
            self.wrong.push(intended.placement.span);
        }
    }
}
