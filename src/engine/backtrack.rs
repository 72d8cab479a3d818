//! Goes through a strategy's results in order, for when a later step may turn one down.
//!
//! Each function gives the results to a continuation, and says whether that accepted one.

use super::limits::Stopped;
use super::state::{Applied, Continuation, Engine};
use crate::program::{Strategy, StrategyId};
use crate::term::{Term, equal, with_stack};

impl<'a, 'e> Engine<'a, 'e> {
    /// Every result, in the order in which they are found.
    pub fn all(&mut self, strategy: StrategyId, term: Term<'a>) -> Result<Vec<Term<'a>>, Stopped> {
        let mut results = Vec::new();
        self.each(strategy, term, &mut |_, result| {
            results.push(result);
            Ok(false)
        })?;
        Ok(results)
    }

    pub(super) fn first_of_rule(&mut self, strategy: StrategyId, term: Term<'a>) -> Applied<'a> {
        let mut found = None;
        self.each_of_rule(strategy, term, &mut accept_into(&mut found))?;
        Ok(found)
    }

    pub(super) fn first_by_search(&mut self, strategy: StrategyId, term: Term<'a>) -> Applied<'a> {
        let mut found = None;
        self.search(strategy, term, &mut accept_into(&mut found))?;
        Ok(found)
    }

    pub(super) fn first_of_sequence_by_search(
        &mut self,
        parts: &[StrategyId],
        term: Term<'a>,
    ) -> Applied<'a> {
        let mut found = None;
        self.each_of_sequence(parts, term, &mut accept_into(&mut found))?;
        Ok(found)
    }

    fn each(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let logged = self.checkpoint();
        let is_single = self.plan.facts.is_single(strategy) || self.plan.follows_each_run(strategy);

        self.meter.descend(strategy, term)?;
        let accepted = if is_single {
            match self.first(strategy, term)? {
                Some(result) => with_stack(|| then(self, result))?,
                None => false,
            }
        } else {
            with_stack(|| self.search(strategy, term, then))?
        };
        self.meter.ascend();

        if !accepted {
            self.undo_to(logged);
        }
        Ok(accepted)
    }

    /// Takes apart the forms that can have several results.
    fn search(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        self.meter.count_work(1, strategy, term)?;
        match &self.program[strategy] {
            Strategy::Call(body) => self.each(*body, term, then),
            Strategy::Sequence(parts) => self.each_of_sequence(parts, term, then),
            Strategy::Choice(arms) => self.each_of_choice(arms, term, then),
            Strategy::LeftChoice(arms) => self.each_of_left_choice(arms, term, then),
            Strategy::Changed(part) => self.each(*part, term, &mut |engine, result| {
                if equal(engine.host, term, result) {
                    engine.note_failure(strategy, term);
                    return Ok(false);
                }
                then(engine, result)
            }),
            _ => self.each_of_rule(strategy, term, then),
        }
    }

    fn each_of_sequence(
        &mut self,
        parts: &[StrategyId],
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let [part, later @ ..] = parts else {
            return then(self, term);
        };

        let mut has_succeeded = false;
        let accepted = self.each(*part, term, &mut |engine, between| {
            has_succeeded = true;
            engine.each_of_sequence(later, between, then)
        })?;
        if !has_succeeded {
            self.note_failure(*part, term);
        }
        Ok(accepted)
    }

    fn each_of_choice(
        &mut self,
        arms: &[StrategyId],
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        for &arm in arms {
            if self.each(arm, term, then)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Only the first arm that succeeds gives results.
    fn each_of_left_choice(
        &mut self,
        arms: &[StrategyId],
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        for &arm in arms {
            let mut has_succeeded = false;
            let accepted = self.each(arm, term, &mut |engine, result| {
                has_succeeded = true;
                then(engine, result)
            })?;
            if has_succeeded {
                return Ok(accepted);
            }
        }
        Ok(false)
    }
}

/// A continuation that accepts the first result.
fn accept_into<'a, 'e>(
    found: &mut Option<Term<'a>>,
) -> impl FnMut(&mut Engine<'a, 'e>, Term<'a>) -> Result<bool, Stopped> {
    |_, result| {
        *found = Some(result);
        Ok(true)
    }
}
