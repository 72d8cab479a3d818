//! Finds a strategy's first result, which is the one that a rewrite uses.

use super::limits::{Limit, Stopped};
use super::state::{Applied, Engine};
use crate::program::{Strategy, StrategyId, Traversal};
use crate::term::{Term, with_stack};

/// Anything smaller is quicker to test again than to remember.
const SMALLEST_MEMOIZED_TEST: u32 = 256;

/// How far a strategy has come.
enum Continue<'a> {
    Done(Option<Term<'a>>),
    /// Its result is that of this strategy on this term.
    With(StrategyId, Term<'a>),
}

impl<'a> Engine<'a, '_> {
    /// The first result. On failure, no step is left in the log.
    pub fn first(&mut self, strategy: StrategyId, term: Term<'a>) -> Applied<'a> {
        let logged = self.checkpoint();
        self.meter.descend(strategy, term)?;
        let result = with_stack(|| self.interpret(strategy, term))?;
        self.meter.ascend();

        if result.is_none() {
            self.undo_to(logged);
            self.note_failure(strategy, term);
        }
        Ok(result)
    }

    /// The last part of a strategy runs in this loop, so that `repeat` takes no stack.
    fn interpret(&mut self, mut strategy: StrategyId, mut term: Term<'a>) -> Applied<'a> {
        loop {
            self.meter.count_work(1, strategy, term)?;
            let next = match &self.program[strategy] {
                Strategy::Id => return Ok(Some(term)),
                Strategy::Fail | Strategy::Parameter(_) | Strategy::Unknown => return Ok(None),
                Strategy::Unexpanded => {
                    return Err(self.meter.stopped(Limit::Unfolding, strategy, term));
                }
                Strategy::Rule(..) => return self.first_of_rule(strategy, term),
                Strategy::Primitive(primitive) => return self.primitive(strategy, primitive, term),
                Strategy::Traverse(traversal, part) => {
                    return self.traverse(*traversal, *part, term);
                }
                Strategy::Test(part) => {
                    let succeeds = self.outcome_of_test(*part, term)? == Some(true);
                    return Ok(succeeds.then_some(term));
                }
                Strategy::Not(part) => {
                    let fails = self.outcome_of_test(*part, term)? == Some(false);
                    return Ok(fails.then_some(term));
                }
                Strategy::AnyFile(part) => return Ok(self.in_any_file(*part)?.then_some(term)),
                Strategy::Changed(_) => return self.first_by_search(strategy, term),
                Strategy::Call(_) if self.plan.only_descends(strategy, term) => {
                    return self.traverse(Traversal::All, strategy, term);
                }
                Strategy::Call(body) => Continue::With(*body, term),
                Strategy::Sequence(parts) => self.start_sequence(strategy, parts, term)?,
                Strategy::Choice(arms) | Strategy::LeftChoice(arms) => {
                    let candidates = self.plan.candidates(strategy, term, self.host);
                    self.start_choice(candidates.unwrap_or(arms), term)?
                }
            };

            match next {
                Continue::Done(result) => return Ok(result),
                Continue::With(rest, between) => {
                    strategy = rest;
                    term = between;
                }
            }
        }
    }

    pub(super) fn succeeds(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
    ) -> Result<bool, Stopped> {
        let is_memoized = self.plan.looks_up
            && (self.enclosing_rules.is_empty() || self.plan.facts.is_closed(strategy))
            && term.size() >= SMALLEST_MEMOIZED_TEST;
        let key = (strategy, std::ptr::from_ref(term));
        if is_memoized && let Some(&known) = self.tested.get(&key) {
            return Ok(known);
        }

        let noted = self.unknown_types.len();
        let was_testing = std::mem::replace(&mut self.is_testing, true);
        let succeeds = self.look(|engine| engine.first(strategy, term))?;
        self.is_testing = was_testing;
        if is_memoized && self.unknown_types.len() == noted {
            self.tested.insert(key, succeeds);
        }
        Ok(succeeds)
    }

    /// A text that is in no run of files is the only one.
    fn in_any_file(&mut self, test: StrategyId) -> Result<bool, Stopped> {
        match self.host.holds_in_any_file(test) {
            Some(holds) => Ok(holds),
            None => self.succeeds(test, self.host.file()),
        }
    }

    /// Runs a sequence, except for a last part that cannot fail.
    fn start_sequence(
        &mut self,
        sequence: StrategyId,
        parts: &[StrategyId],
        term: Term<'a>,
    ) -> Result<Continue<'a>, Stopped> {
        match parts {
            [rule, rest @ ..] if self.plan.follows_each_run(sequence) => {
                Ok(Continue::Done(self.rewrite_runs(*rule, rest, term)?))
            }
            [start @ .., last] if self.plan.facts.is_total(*last) => {
                match self.first_of_sequence(start, term)? {
                    Some(between) => Ok(Continue::With(*last, between)),
                    None => Ok(Continue::Done(None)),
                }
            }
            _ => Ok(Continue::Done(self.first_of_sequence(parts, term)?)),
        }
    }

    /// Runs arms until one is sure to succeed, or only the last is left.
    fn start_choice(
        &mut self,
        arms: &[StrategyId],
        term: Term<'a>,
    ) -> Result<Continue<'a>, Stopped> {
        let [others @ .., last] = arms else {
            return Ok(Continue::Done(None));
        };

        for &arm in others {
            let logged = self.checkpoint();
            let next = match &self.program[arm] {
                Strategy::Sequence(parts) if self.has_total_tail(arm, parts) => {
                    self.start_sequence(arm, parts, term)?
                }
                _ => Continue::Done(self.first(arm, term)?),
            };
            if !matches!(next, Continue::Done(None)) {
                return Ok(next);
            }
            self.undo_to(logged);
        }
        Ok(Continue::With(*last, term))
    }

    fn has_total_tail(&self, sequence: StrategyId, parts: &[StrategyId]) -> bool {
        matches!(parts, [.., last] if self.plan.facts.is_total(*last))
            && !self.plan.follows_each_run(sequence)
    }

    pub(super) fn first_of_sequence(
        &mut self,
        mut parts: &[StrategyId],
        mut term: Term<'a>,
    ) -> Applied<'a> {
        let facts = &self.plan.facts;
        while let [part, later @ ..] = parts {
            let may_backtrack =
                !facts.is_single(*part) && later.iter().any(|&later| !facts.is_total(later));
            if may_backtrack {
                return self.first_of_sequence_by_search(parts, term);
            }

            let Some(result) = self.first(*part, term)? else {
                return Ok(None);
            };
            term = result;
            parts = later;
        }
        Ok(Some(term))
    }
}
