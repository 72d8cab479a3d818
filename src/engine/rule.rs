//! Applies one rule: match, conditions, replacement.

use super::build::Builder;
use super::decoration::{match_through, sees_through};
use super::matcher::{Matcher, Splits};
use super::{Continuation, Engine, Outcome, Step, Stopped};
use crate::program::{Rule, RuleId, RuleKind, Strategy, StrategyId};
use crate::term::{Label, Node, Payload, Placement, Term, equal};

/// A rule that is being tried. Its slots are the end of `Engine::slots`, from `base`.
#[derive(Clone, Copy)]
pub(super) struct Attempt<'a> {
    strategy: StrategyId,
    id: RuleId,
    pub rule: &'a Rule,
    conditions: &'a [StrategyId],
    pub base: usize,
}

impl<'a, 'e> Engine<'a, 'e> {
    pub(super) fn attempt(&self, strategy: StrategyId, id: RuleId) -> Attempt<'a> {
        Attempt {
            strategy,
            id,
            rule: &self.program[id],
            conditions: self.program[strategy].parts(),
            base: self.slots.len(),
        }
    }

    fn attempt_of(&self, strategy: StrategyId) -> Option<Attempt<'a>> {
        match self.program[strategy] {
            Strategy::Rule(id, _) => Some(self.attempt(strategy, id)),
            _ => None,
        }
    }

    /// Empties the attempt's slots, but for those it borrows from an enclosing rule.
    pub(super) fn reset(&mut self, attempt: Attempt) {
        self.slots.truncate(attempt.base);
        self.slots
            .resize(attempt.base + attempt.rule.captures.len(), None);
        for borrowed in &attempt.rule.borrowed {
            if let Some(&(_, theirs)) = self.frames.iter().rfind(|frame| frame.0 == borrowed.owner)
            {
                self.slots[attempt.base + borrowed.ours.index()] =
                    self.slots[theirs + borrowed.theirs.index()];
            }
        }
    }

    pub(super) fn matcher<'m>(
        &'m mut self,
        attempt: Attempt,
        splits: &'m mut Splits,
    ) -> Matcher<'a, 'm> {
        self.reset(attempt);
        Matcher {
            source: self.host,
            arena: self.arena,
            slots: &mut self.slots[attempt.base..],
            splits,
            only_looks: self.only_looks,
        }
    }

    pub(super) fn builder(&self, attempt: Attempt, placement: Placement) -> Builder<'a, '_> {
        Builder {
            arena: self.arena,
            slots: &self.slots[attempt.base..],
            place: placement.span,
        }
    }

    pub(super) fn first_of_rule(&mut self, strategy: StrategyId, term: Term<'a>) -> Outcome<'a> {
        let mut found = None;
        self.each_of_rule(strategy, term, &mut |_, result| {
            Ok(found.replace(result).is_none())
        })?;
        Ok(found)
    }

    pub(super) fn each_of_rule(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let Some(attempt) = self.attempt_of(strategy) else {
            return Ok(false);
        };
        let rule = attempt.rule;
        if rule.matches_run() {
            return self
                .rewrite_runs(strategy, &[], term)?
                .map_or(Ok(false), |result| then(self, result));
        }
        let through = sees_through(&rule.left, rule.guard.is_some());
        let subject = if through { term.undecorated() } else { term };
        let root = if through {
            rule.left.split_decoration().1
        } else {
            &rule.left
        };
        if root.label().is_some_and(|label| label != subject.label)
            || rule.guard.is_some_and(|guard| !guard.admits(subject))
        {
            return Ok(false);
        }
        let mut splits = Splits::default();
        let mut accepted = false;
        while !accepted {
            let logged = self.steps.len();
            let mut matcher = self.matcher(attempt, &mut splits);
            let named = if through {
                match_through(&mut matcher, &rule.left, term)
            } else {
                matcher.matches(root, term).then(Vec::new)
            };
            if let Some(named) = named
                && let Some(result) =
                    self.conclude(attempt, term, through.then_some(term), &named)?
            {
                accepted = then(self, result)?;
            }
            if !accepted {
                self.steps.truncate(logged);
                if !splits.advance() {
                    break;
                }
                self.count_split(strategy, term)?;
            }
        }
        self.slots.truncate(attempt.base);
        Ok(accepted)
    }

    /// After a match of `matched`: runs the conditions and builds the result.
    /// `decorated` is the term whose decorations the pattern saw through.
    fn conclude(
        &mut self,
        attempt: Attempt<'a>,
        matched: Term<'a>,
        decorated: Option<Term<'a>>,
        named: &[usize],
    ) -> Outcome<'a> {
        if !self.conditions_hold(attempt)? {
            return Ok(None);
        } else if attempt.rule.kind == RuleKind::Match {
            return Ok(Some(matched));
        }
        let decorated = decorated.filter(|term| term.label == Label::Decorated);
        let placement = decorated.map_or(matched.placement, |term| term.undecorated().placement);
        let built = self.host.parsed(
            self.builder(attempt, placement)
                .replacement(&attempt.rule.right, placement),
        );
        let result = decorated.map_or(built, |term| self.redecorated(term, named, built));
        let unbound = self.arena.gathered(&[], Payload::List);
        let captures: Vec<_> = self.slots[attempt.base..]
            .iter()
            .map(|slot| slot.unwrap_or(unbound))
            .collect();
        self.take(Step {
            by: attempt.strategy,
            span: matched.placement.span,
            before: matched,
            after: result,
            captures: self.arena.terms(&captures),
        })
    }

    /// Logs a step, unless it is banned. A result equal to the match is the match.
    pub(super) fn take(&mut self, step: Step<'a>) -> Outcome<'a> {
        if self.settings.bans.contains(&(step.by, step.span)) {
            return Ok(None);
        }
        self.count(&step)?;
        if equal(self.host, step.before, step.after) {
            return Ok(Some(step.before));
        }
        self.steps.push(step);
        Ok(Some(step.after))
    }

    fn conditions_hold(&mut self, attempt: Attempt<'a>) -> Result<bool, Stopped> {
        self.frames.push((attempt.id, attempt.base));
        let mut hold = true;
        for (condition, &strategy) in attempt.rule.conditions.iter().zip(attempt.conditions) {
            let Some(subject) = self.slots[attempt.base + condition.subject.index()] else {
                continue;
            };
            let on_each = condition.on_each
                && subject.has_list()
                && matches!(subject.label, Label::List | Label::Run);
            let run = |engine: &mut Self| {
                if on_each {
                    engine.on_each(strategy, subject)
                } else {
                    engine.on_capture(strategy, subject)
                }
            };
            hold = match condition.result {
                None => self.look(run)?,
                Some(slot) => {
                    let result = run(self)?;
                    self.slots[attempt.base + slot.index()] = result;
                    result.is_some()
                }
            };
            if !hold {
                break;
            }
        }
        self.frames.pop();
        Ok(hold)
    }

    fn on_capture(&mut self, strategy: StrategyId, capture: Term<'a>) -> Outcome<'a> {
        let capture = self.host.parsed(capture);
        if self.is_off_limits(capture) {
            Ok(None)
        } else {
            self.first(strategy, capture)
        }
    }

    fn on_each(&mut self, strategy: StrategyId, list: Term<'a>) -> Outcome<'a> {
        let mut results = Vec::new();
        for element in list.children {
            let Some(result) = self.on_capture(strategy, element)? else {
                return Ok(None);
            };
            self.arena.splice(&mut results, result);
        }
        Ok(Some(
            self.arena
                .gathered(self.arena.terms(&results), Payload::List),
        ))
    }

    /// Applies a rule about consecutive elements to each such run in `list`, and `then` to each result.
    pub(super) fn rewrite_runs(
        &mut self,
        strategy: StrategyId,
        then: &[StrategyId],
        list: Term<'a>,
    ) -> Outcome<'a> {
        let Some(attempt) = self.attempt_of(strategy) else {
            return Ok(None);
        };
        let wants_statements = attempt
            .rule
            .left
            .children()
            .iter()
            .any(|child| child.statement);
        let style = self
            .program
            .language
            .list_style(list.label, list.children)
            .filter(|_| list.has_list());
        if !style.map_or(list.run().is_some(), |style| {
            style.separator().is_none() == wants_statements
        }) {
            return Ok(None);
        }
        let (mut children, mut at, mut applied, logged) = (Vec::new(), 0, false, self.steps.len());
        while let Some(&element) = list.children.get(at) {
            let rewritten = self.rewrite_run(attempt, then, &list.children[at..])?;
            applied |= rewritten.is_some();
            match rewritten {
                Some((run, result)) if std::ptr::eq(run, result) => children.extend(run.children),
                Some((_, result)) => self.arena.splice(&mut children, result),
                None => children.push(element),
            }
            at += rewritten.map_or(1, |(run, _)| run.children.len());
        }
        self.slots.truncate(attempt.base);
        Ok(applied.then(|| {
            if self.steps.len() == logged {
                list
            } else {
                self.arena.edited(list, &children)
            }
        }))
    }

    /// The run that starts `elements`, and what it becomes.
    fn rewrite_run(
        &mut self,
        attempt: Attempt<'a>,
        then: &[StrategyId],
        elements: &'a [Term<'a>],
    ) -> Result<Option<(Term<'a>, Term<'a>)>, Stopped> {
        let patterns = attempt.rule.left.children();
        let first = patterns.first().filter(|first| sees_through(first, false));
        let mut splits = Splits::default();
        loop {
            self.count_split(attempt.strategy, elements[0])?;
            let (logged, host) = (self.steps.len(), self.host);
            let decorated = first.map(|_| host.parsed(elements[0]));
            let mut matcher = self.matcher(attempt, &mut splits);
            let matched = match first.zip(decorated) {
                Some((pattern, term)) => {
                    match_through(&mut matcher, pattern, term).and_then(|named| {
                        Some((
                            named,
                            1 + matcher.elements(&patterns[1..], &elements[1..], true)?,
                        ))
                    })
                }
                None => matcher
                    .elements(patterns, elements, true)
                    .map(|length| (Vec::new(), length)),
            };
            if let Some((named, length @ 1..)) = matched {
                let (start, end) = (elements[0].placement, elements[length - 1].placement);
                let anchor = start
                    .anchor
                    .map(|first| end.anchor.map_or(first, |last| first.join(last)));
                let placement = Placement {
                    span: start.span.join(end.span),
                    anchor,
                    ..start
                };
                let run = self.arena.node(Node {
                    placement,
                    ..Node::list(Label::Run, &elements[..length])
                });
                if let Some(result) = self.conclude(attempt, run, decorated, &named)? {
                    let result = if std::ptr::eq(result, run) {
                        run
                    } else {
                        self.arena.with_placement(
                            result,
                            Placement {
                                role: result.placement.role,
                                ..placement
                            },
                        )
                    };
                    if let Some(result) = self.first_of_sequence(then, result)? {
                        return Ok(Some((run, result)));
                    }
                }
            }
            self.steps.truncate(logged);
            if !splits.advance() {
                return Ok(None);
            }
        }
    }
}
