//! Matches a pattern against a value.

use crate::term::{
    Arena, Form, ParseOnDemand, Pattern, PatternNode, Payload, Slot, Term, equal, with_stack,
};

/// The lengths to try for the list captures that have a choice, counted up like an odometer.
#[derive(Default)]
pub struct Splits {
    /// For each such capture in the order met: its length, and the largest that fits.
    digits: Vec<(usize, usize)>,
    used: usize,
}

impl Splits {
    fn take(&mut self, largest: usize) -> usize {
        if self.used == self.digits.len() {
            self.digits.push((0, largest));
        }
        self.used += 1;
        self.digits[self.used - 1].0
    }

    /// Moves to the next way to match, if there is one. Shorter runs come first.
    pub fn advance(&mut self) -> bool {
        self.digits.truncate(std::mem::take(&mut self.used));
        while let Some((length, largest)) = self.digits.pop() {
            if length < largest {
                self.digits.push((length + 1, largest));
                return true;
            }
        }
        false
    }
}

pub struct Matcher<'a, 'm> {
    pub source: &'m dyn ParseOnDemand<'a>,
    pub arena: &'a Arena,
    pub slots: &'m mut [Option<Term<'a>>],
    pub splits: &'m mut Splits,
    pub only_looks: bool,
}

impl<'a> Matcher<'a, '_> {
    pub fn matches(&mut self, pattern: &Pattern, term: Term<'a>) -> bool {
        match &pattern.form {
            Form::Capture(slot) | Form::Splice(slot) => self.bind(*slot, term),
            Form::Node(node) => {
                let term = self.source.parsed(term);
                if self.is_off_limits(term) || node.label != term.label || *node.text != *term.text
                {
                    return false;
                }
                if let Some(counterpart) = node.counterpart {
                    self.slots[counterpart.index()] = Some(term);
                }
                (node.children.is_empty()
                    && term.children.is_empty()
                    && node.has_list() == term.has_list())
                    || with_stack(|| self.payload(node, term))
            }
        }
    }

    pub fn is_off_limits(&self, term: Term) -> bool {
        term.protected && !self.only_looks
    }

    fn bind(&mut self, slot: Slot, term: Term<'a>) -> bool {
        match self.slots[slot.index()] {
            Some(earlier) => equal(self.source, earlier, term),
            None => {
                self.slots[slot.index()] = Some(term);
                true
            }
        }
    }

    fn payload(&mut self, node: &PatternNode, term: Term<'a>) -> bool {
        if node.has_list() {
            return term.has_list()
                && self
                    .elements(&node.children, term.children, false)
                    .is_some();
        }
        match node.children.split_last() {
            // A variable at the end takes the rest of the pairs, or the whole payload.
            Some((
                Pattern {
                    form: Form::Capture(slot),
                    ..
                },
                start,
            )) if start.is_empty() || (!term.has_list() && term.children.len() > start.len()) => {
                self.pairwise(start, term.children)
                    && self.bind(
                        *slot,
                        self.arena
                            .gathered(&term.children[start.len()..], term.payload),
                    )
            }
            _ => {
                !term.has_list()
                    && node.children.len() == term.children.len()
                    && self.pairwise(&node.children, term.children)
            }
        }
    }

    fn pairwise(&mut self, patterns: &[Pattern], terms: &[Term<'a>]) -> bool {
        patterns
            .iter()
            .zip(terms)
            .all(|(pattern, term)| self.matches(pattern, term))
    }

    /// Matches a list, or just its start if `open_ended`. Gives the number of elements matched.
    pub fn elements(
        &mut self,
        patterns: &[Pattern],
        terms: &'a [Term<'a>],
        open_ended: bool,
    ) -> Option<usize> {
        let mut splices = patterns
            .iter()
            .filter(|pattern| pattern.is_splice())
            .count();
        let mut spare = terms.len().checked_sub(patterns.len() - splices)?;
        if splices == 0 && spare > 0 && !open_ended {
            return None;
        }
        let mut at = 0;
        for (index, pattern) in patterns.iter().enumerate() {
            let (length, matched) = match pattern.form {
                Form::Splice(slot) => {
                    splices -= 1;
                    let takes_rest = if open_ended {
                        index + 1 == patterns.len()
                    } else {
                        splices == 0
                    };
                    let length = if takes_rest {
                        spare
                    } else {
                        self.splits.take(spare)
                    };
                    spare -= length;
                    (
                        length,
                        self.bind(
                            slot,
                            self.arena.gathered(&terms[at..at + length], Payload::List),
                        ),
                    )
                }
                _ => (1, self.matches(pattern, terms[at])),
            };
            if !matched {
                return None;
            }
            at += length;
        }
        Some(at)
    }
}
