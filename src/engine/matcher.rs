//! Matches a pattern against a value.

use super::markers::Markers;
use crate::lang::FileTypes;
use crate::program::{Program, StrategyId};
use crate::term::{
    Arena, Form, Label, ParseOnDemand, Pattern, PatternNode, Payload, Role, Slot, Span, Term,
    equal, with_stack,
};

/// What a strategy is run for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Rewrite,
    /// A test or a condition. The result is thrown away, so protected code can be looked at.
    Look,
}

/// Which protected code a rule's pattern may look into.
#[derive(Clone, Copy)]
pub struct Access<'m> {
    pub purpose: Purpose,
    pub program: &'m Program,
    pub rule: StrategyId,
    pub markers: &'m Markers,
}

impl Access<'_> {
    #[inline]
    fn excludes(&self, term: Term) -> bool {
        term.protected
            && self.purpose == Purpose::Rewrite
            && self.markers.hide(self.program, self.rule, term)
    }
}

/// The lengths to try for the list captures that have a choice, counted up like an odometer.
#[derive(Default)]
pub struct Splits {
    /// One for each such capture, in the order met.
    digits: Vec<Digit>,
    used: usize,
}

struct Digit {
    length: usize,
    longest: usize,
}

impl Splits {
    fn next_length(&mut self, longest: usize) -> usize {
        if self.used == self.digits.len() {
            self.digits.push(Digit { length: 0, longest });
        }
        self.used += 1;
        self.digits[self.used - 1].length
    }

    /// Moves to the next way to match, if there is one. Shorter runs come first.
    pub fn advance(&mut self) -> bool {
        self.digits.truncate(self.used);
        self.used = 0;

        while let Some(digit) = self.digits.last_mut() {
            if digit.length < digit.longest {
                digit.length += 1;
                return true;
            }
            self.digits.pop();
        }
        false
    }
}

/// How much of a list its patterns must match.
#[derive(Clone, Copy)]
pub enum Extent {
    Whole,
    Start,
}

/// A match that passed over attributes and visibility.
pub struct Decorations<'a> {
    /// The term that has them, if it has any.
    pub owner: Term<'a>,
    /// The positions of those that the pattern names.
    pub named: Vec<usize>,
    /// The source of the elements after `owner`, if a run was matched.
    pub followers: Option<Span>,
}

/// Whether `pattern` is matched against what a decoration belongs to, rather than the whole.
/// A capture alone takes the whole.
pub fn sees_through(pattern: &Pattern) -> bool {
    match pattern.label() {
        None => matches!(pattern.form, Form::Item { .. }),
        Some(Label::Decorated) => {
            let (written, _) = pattern.split_decoration();
            !written.is_empty() && !written.iter().any(Pattern::is_splice)
        }
        Some(_) => true,
    }
}

/// Tries one way to match: the one that `splits` stands at.
pub struct Matcher<'a, 'm> {
    pub source: &'m dyn ParseOnDemand<'a>,
    pub types: Option<&'a FileTypes>,
    pub arena: &'a Arena,
    pub slots: &'m mut [Option<Term<'a>>],
    pub splits: &'m mut Splits,
    pub access: Access<'m>,
}

impl<'a> Matcher<'a, '_> {
    pub fn matches(&mut self, pattern: &'a Pattern, term: Term<'a>) -> bool {
        match term.inferred_type() {
            Some(id) if pattern.slot().is_none() => self.matches_any_form(pattern, term, id),
            _ => self.matches_as_it_is(pattern, term),
        }
    }

    pub(super) fn matches_as_it_is(&mut self, pattern: &'a Pattern, term: Term<'a>) -> bool {
        let node = match &pattern.form {
            Form::Capture(_) if term.placement.role == Role::Repetition => return false,
            Form::Capture(_)
                if term.placement.role == Role::Spread
                    && matches!(pattern.role, Role::Expression | Role::Pattern) =>
            {
                return false;
            }
            Form::Capture(slot) | Form::Splice(slot) => return self.bind(*slot, term),
            Form::Item { item, slot } => {
                self.slots[slot.index()] = Some(term);
                return !self.access.excludes(term) && self.source.refers_to(term, *item);
            }
            Form::Node(node) => node,
        };

        let term = self.source.parsed(term);
        if self.access.excludes(term) || node.label != term.label || *node.text != *term.text {
            return false;
        }
        if let Some(counterpart) = node.counterpart {
            self.slots[counterpart.index()] = Some(term);
        }

        let are_leaves = node.children.is_empty() && term.children.is_empty();
        if are_leaves && node.has_list() == term.has_list() {
            let spelling = node
                .layout
                .as_ref()
                .and_then(|layout| layout.spelling.as_ref());
            let spelling = spelling.filter(|_| node.label == Label::Name);
            return spelling.is_none_or(|spelling| spelling.len() == term.written_len());
        }
        with_stack(|| self.matches_payload(node, term))
    }

    /// Matches a term that may have more attributes than the pattern, and in any order.
    pub fn match_through(
        &mut self,
        pattern: &'a Pattern,
        term: Term<'a>,
    ) -> Option<Decorations<'a>> {
        let (written, inner_pattern) = pattern.split_decoration();
        let (present, inner) = term.split_decoration();
        if self.access.excludes(term) || !self.matches(inner_pattern, inner) {
            return None;
        }

        let mut named = Vec::new();
        for wanted in written {
            named.push(self.find_decoration(wanted, present, &named)?);
        }
        Some(Decorations {
            owner: term,
            named,
            followers: None,
        })
    }

    fn find_decoration(
        &mut self,
        wanted: &'a Pattern,
        present: &[Term<'a>],
        taken: &[usize],
    ) -> Option<usize> {
        let slots_before = self.slots.to_vec();
        for (position, decoration) in present.iter().enumerate() {
            if !taken.contains(&position) && self.matches(wanted, decoration) {
                return Some(position);
            }
            self.slots.copy_from_slice(&slots_before);
        }
        None
    }

    fn bind(&mut self, slot: Slot, term: Term<'a>) -> bool {
        if let Some(earlier) = self.slots[slot.index()] {
            return equal(self.source, earlier, term);
        }
        self.slots[slot.index()] = Some(term);
        true
    }

    fn matches_payload(&mut self, node: &'a PatternNode, term: Term<'a>) -> bool {
        let patterns = node.children.as_slice();
        if node.has_list() {
            return term.has_list()
                && self
                    .match_elements(patterns, term.children, Extent::Whole)
                    .is_some();
        }

        // A capture at the end takes the whole payload, or the rest of the pairs.
        if let [start @ .., last] = patterns
            && let Form::Capture(slot) = last.form
            && (start.is_empty() || (!term.has_list() && term.children.len() > start.len()))
        {
            let rest = &term.children[start.len()..];
            return self.matches_pairwise(start, term.children)
                && self.bind(slot, self.arena.gathered(rest, term.payload));
        }

        !term.has_list()
            && patterns.len() == term.children.len()
            && self.matches_pairwise(patterns, term.children)
    }

    fn matches_pairwise(&mut self, patterns: &'a [Pattern], terms: &[Term<'a>]) -> bool {
        let mut pairs = patterns.iter().zip(terms);
        pairs.all(|(pattern, term)| self.matches(pattern, term))
    }

    /// Matches a list, and gives the number of elements matched.
    pub fn match_elements(
        &mut self,
        patterns: &'a [Pattern],
        terms: &'a [Term<'a>],
        extent: Extent,
    ) -> Option<usize> {
        let mut splices = patterns.iter().filter(|part| part.is_splice()).count();
        // The elements that are there for list captures to take.
        let mut spare = terms.len().checked_sub(patterns.len() - splices)?;
        if splices == 0 && spare > 0 && matches!(extent, Extent::Whole) {
            return None;
        }

        let mut at = 0;
        for (index, pattern) in patterns.iter().enumerate() {
            let Form::Splice(slot) = pattern.form else {
                if !self.matches(pattern, terms[at]) {
                    return None;
                }
                at += 1;
                continue;
            };

            splices -= 1;
            let length = match extent {
                Extent::Whole if splices == 0 => spare,
                Extent::Start if index + 1 == patterns.len() => spare,
                _ => self.splits.next_length(spare),
            };
            let run = self.arena.gathered(&terms[at..at + length], Payload::List);
            if !self.bind(slot, run) {
                return None;
            }
            spare -= length;
            at += length;
        }
        Some(at)
    }
}
