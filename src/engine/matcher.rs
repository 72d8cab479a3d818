//! Matches a pattern against a value.

use crate::term::{Arena, Form, Pattern, PatternNode, Slot, Term, Unfold, deep, equal};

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
    pub source: &'m dyn Unfold<'a>,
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
                let term = self.source.unfold(term);
                if self.is_off_limits(term) || node.label != term.label || *node.text != *term.text
                {
                    return false;
                }
                if let Some(twin) = node.twin {
                    self.slots[twin.index()] = Some(term);
                }
                (node.kids.is_empty() && term.kids.is_empty() && node.listed == term.listed)
                    || deep(|| self.payload(node, term))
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
        if node.listed {
            return term.listed && self.elements(&node.kids, term.kids, false).is_some();
        }
        match node.kids.split_last() {
            // A variable at the end takes the rest of the pairs, or the whole payload.
            Some((
                Pattern {
                    form: Form::Capture(slot),
                    ..
                },
                start,
            )) if start.is_empty() || (!term.listed && term.kids.len() > start.len()) => {
                self.pairwise(start, term.kids)
                    && self.bind(
                        *slot,
                        self.arena.gathered(&term.kids[start.len()..], term.listed),
                    )
            }
            _ => {
                !term.listed
                    && node.kids.len() == term.kids.len()
                    && self.pairwise(&node.kids, term.kids)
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
                        self.bind(slot, self.arena.gathered(&terms[at..at + length], true)),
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
