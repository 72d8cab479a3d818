//! Runs a strategy on a value.

mod build;
mod decoration;
mod index;
mod limits;
mod matcher;
mod miss;
mod plan;
mod primitive;
mod rule;
mod traverse;

use rustc_hash::{FxHashMap, FxHashSet};

pub use limits::{Limit, Limits, Stopped};
pub use miss::{Miss, nearest_miss};
pub use plan::Plan;

use crate::program::{Program, RuleId, Strategy, StrategyId, Traversal};
use crate::term::{Arena, ParseOnDemand, Span, Term, equal, with_stack};

/// How a strategy ends on a term that it cannot change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoOp {
    Succeeds,
    Fails,
}

/// What the engine needs from the file that a term belongs to.
pub trait Host<'a>: ParseOnDemand<'a> {
    /// The outcome of `strategy` on `term`, if it is known without running it.
    fn predict(&self, strategy: StrategyId, term: Term<'a>) -> Option<NoOp>;
    fn text(&self, term: Term<'a>) -> &'a [u8];
}

/// One change on the way to the result. Steps that were backtracked over are forgotten.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub by: StrategyId,
    pub span: Span,
    pub before: Term<'a>,
    pub after: Term<'a>,
    /// By slot. Empty for a primitive.
    pub captures: &'a [Term<'a>],
}

/// Steps that must not be taken, because their result cannot be written there.
pub type Bans = FxHashSet<(StrategyId, Span)>;

#[derive(Clone, Copy)]
pub struct Settings<'s> {
    pub limits: Limits,
    pub enters_macros: bool,
    pub bans: &'s Bans,
}

type Outcome<'a> = Result<Option<Term<'a>>, Stopped>;

/// Takes one result, and says whether the search is over.
type Continuation<'c, 'a, 'e> =
    &'c mut dyn FnMut(&mut Engine<'a, 'e>, Term<'a>) -> Result<bool, Stopped>;

pub struct Engine<'a, 'e> {
    program: &'a Program,
    plan: &'a Plan,
    host: &'e dyn Host<'a>,
    arena: &'a Arena,
    settings: Settings<'e>,
    pub steps: Vec<Step<'a>>,
    /// Each `ensure_use` that failed because another import, at this place, has the name.
    pub clashes: Vec<(StrategyId, Span)>,
    /// The slots of every rule that is being tried, one after another.
    slots: Vec<Option<Term<'a>>>,
    /// The rules whose conditions are running, and where their slots start.
    frames: Vec<(RuleId, usize)>,
    /// What loops have already found unchanged, so that they do not look again.
    normal: FxHashMap<(StrategyId, usize), NoOp>,
    /// The result will be thrown away, so code that must not change can be looked at.
    only_looks: bool,
    meter: limits::Meter,
}

impl<'a, 'e> Engine<'a, 'e> {
    pub fn new(
        program: &'a Program,
        plan: &'a Plan,
        host: &'e dyn Host<'a>,
        arena: &'a Arena,
        settings: Settings<'e>,
    ) -> Self {
        let (steps, clashes, slots, frames, normal, meter) = Default::default();
        Self {
            program,
            plan,
            host,
            arena,
            settings,
            steps,
            clashes,
            slots,
            frames,
            normal,
            only_looks: false,
            meter,
        }
    }

    /// The first result. On failure, no step is left in the log.
    pub fn first(&mut self, strategy: StrategyId, term: Term<'a>) -> Outcome<'a> {
        let logged = self.steps.len();
        self.descend(strategy, term)?;
        let result = with_stack(|| self.first_in_tail(strategy, term))?;
        self.ascend();
        if result.is_none() {
            self.steps.truncate(logged);
        }
        Ok(result)
    }

    /// Every result, in the order in which they are found.
    pub fn all(&mut self, strategy: StrategyId, term: Term<'a>) -> Result<Vec<Term<'a>>, Stopped> {
        let mut results = Vec::new();
        self.each(strategy, term, &mut |_, result| {
            results.push(result);
            Ok(false)
        })?;
        Ok(results)
    }

    /// The last part of a strategy runs in this loop, so that `repeat` takes no stack.
    fn first_in_tail(&mut self, mut strategy: StrategyId, mut term: Term<'a>) -> Outcome<'a> {
        let (program, plan) = (self.program, self.plan);
        loop {
            self.work(1, strategy, term)?;
            (strategy, term) = match &program[strategy] {
                Strategy::Id => return Ok(Some(term)),
                Strategy::Fail | Strategy::Parameter(_) | Strategy::Unknown => return Ok(None),
                Strategy::Unexpanded => return Err(self.stopped(Limit::Unfolding, strategy, term)),
                Strategy::Rule(..) => return self.first_of_rule(strategy, term),
                Strategy::Primitive(primitive) => return self.primitive(strategy, primitive, term),
                Strategy::Traverse(traversal, part) => {
                    return self.traverse(*traversal, *part, term);
                }
                Strategy::Test(part) => {
                    return Ok(self
                        .look(|engine| engine.first(*part, term))?
                        .then_some(term));
                }
                Strategy::Not(part) => {
                    return Ok((!self.look(|engine| engine.first(*part, term))?).then_some(term));
                }
                Strategy::Changed(_) => return self.first_of_each(strategy, term),
                Strategy::Call(_) if plan.only_descends(strategy, term) => {
                    return self.traverse(Traversal::All, strategy, term);
                }
                Strategy::Call(body) => (*body, term),
                Strategy::Sequence(parts) if plan.follows_each_run(strategy) => {
                    return self.rewrite_runs(parts[0], &parts[1..], term);
                }
                Strategy::Sequence(parts) => match self.split_total_tail(strategy) {
                    Some((start, last)) => match self.first_of_sequence(start, term)? {
                        Some(between) => (last, between),
                        None => return Ok(None),
                    },
                    None => return self.first_of_sequence(parts, term),
                },
                Strategy::Choice(arms) | Strategy::LeftChoice(arms) => {
                    let arms = plan.candidates(strategy, term, self.host).unwrap_or(arms);
                    match self.choose(arms, term)? {
                        Some((Some(rest), between)) => (rest, between),
                        chosen => return Ok(chosen.map(|(_, result)| result)),
                    }
                }
            };
        }
    }

    /// A sequence whose last part cannot fail, or need not be backtracked out of.
    fn split_total_tail(&self, strategy: StrategyId) -> Option<(&'a [StrategyId], StrategyId)> {
        let Strategy::Sequence(parts) = &self.program[strategy] else {
            return None;
        };
        let (&last, start) = parts.split_last()?;
        (self.plan.facts.is_total(last) && !self.plan.follows_each_run(strategy))
            .then_some((start, last))
    }

    /// Runs arms until one is sure to succeed. Gives its result so far, and what is left of it.
    fn choose(
        &mut self,
        arms: &[StrategyId],
        term: Term<'a>,
    ) -> Result<Option<(Option<StrategyId>, Term<'a>)>, Stopped> {
        let Some((&last, others)) = arms.split_last() else {
            return Ok(None);
        };
        for &arm in others {
            let logged = self.steps.len();
            let chosen = match self.split_total_tail(arm) {
                Some((start, rest)) => self
                    .first_of_sequence(start, term)?
                    .map(|between| (Some(rest), between)),
                None => self.first(arm, term)?.map(|result| (None, result)),
            };
            if chosen.is_some() {
                return Ok(chosen);
            }
            self.steps.truncate(logged);
        }
        Ok(Some((Some(last), term)))
    }

    fn first_of_sequence(&mut self, parts: &[StrategyId], mut term: Term<'a>) -> Outcome<'a> {
        let facts = &self.plan.facts;
        for (index, &part) in parts.iter().enumerate() {
            if !facts.is_single(part)
                && !parts[index + 1..]
                    .iter()
                    .all(|&later| facts.is_total(later))
            {
                let mut found = None;
                self.each_of_sequence(&parts[index..], term, &mut |_, result| {
                    Ok(found.replace(result).is_none())
                })?;
                return Ok(found);
            }
            let Some(result) = self.first(part, term)? else {
                return Ok(None);
            };
            term = result;
        }
        Ok(Some(term))
    }

    fn first_of_each(&mut self, strategy: StrategyId, term: Term<'a>) -> Outcome<'a> {
        let mut found = None;
        self.each_by_cases(strategy, term, &mut |_, result| {
            Ok(found.replace(result).is_none())
        })?;
        Ok(found)
    }

    /// Whether `run` succeeds. Its steps are forgotten.
    fn look(&mut self, run: impl FnOnce(&mut Self) -> Outcome<'a>) -> Result<bool, Stopped> {
        let (logged, only_looked) = (
            self.steps.len(),
            std::mem::replace(&mut self.only_looks, true),
        );
        let succeeds = run(self)?.is_some();
        self.steps.truncate(logged);
        self.only_looks = only_looked;
        Ok(succeeds)
    }

    fn is_off_limits(&self, term: Term) -> bool {
        term.protected && !self.only_looks
    }

    /// Gives `then` each result in turn, until it accepts one.
    fn each(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let logged = self.steps.len();
        self.descend(strategy, term)?;
        let accepted =
            if self.plan.facts.is_single(strategy) || self.plan.follows_each_run(strategy) {
                self.first(strategy, term)?
                    .map_or(Ok(false), |result| with_stack(|| then(self, result)))?
            } else {
                with_stack(|| self.each_by_cases(strategy, term, then))?
            };
        self.ascend();
        if !accepted {
            self.steps.truncate(logged);
        }
        Ok(accepted)
    }

    fn each_by_cases(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        self.work(1, strategy, term)?;
        match &self.program[strategy] {
            Strategy::Call(body) => self.each(*body, term, then),
            Strategy::Sequence(parts) => self.each_of_sequence(parts, term, then),
            Strategy::Changed(part) => self.each(*part, term, &mut |engine, result| {
                if equal(engine.host, term, result) {
                    Ok(false)
                } else {
                    then(engine, result)
                }
            }),
            choice @ (Strategy::Choice(arms) | Strategy::LeftChoice(arms)) => {
                for &arm in arms {
                    let mut succeeded = false;
                    let accepted = self.each(arm, term, &mut |engine, result| {
                        succeeded = true;
                        then(engine, result)
                    })?;
                    if accepted || (succeeded && matches!(choice, Strategy::LeftChoice(_))) {
                        return Ok(accepted);
                    }
                }
                Ok(false)
            }
            _ => self.each_of_rule(strategy, term, then),
        }
    }

    fn each_of_sequence(
        &mut self,
        parts: &[StrategyId],
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        match parts.split_first() {
            None => then(self, term),
            Some((&part, rest)) => self.each(part, term, &mut |engine, between| {
                engine.each_of_sequence(rest, between, then)
            }),
        }
    }
}
