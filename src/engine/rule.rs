//! Applies one rule to one node: match, conditions, replacement.

use super::build::Instantiator;
use super::limits::Stopped;
use super::matcher::{Access, Decorations, Matcher, Splits, sees_through};
use super::setback::{Cause, Failure, Setback};
use super::state::{Applied, Continuation, EnclosingRule, Engine};
use super::step::Step;
use crate::program::{Rule, RuleId, RuleKind, Strategy, StrategyId};
use crate::term::{Label, Pattern, Payload, Placement, Term};

/// A rule that is being tried. Its slots are the end of `Engine::slots`.
#[derive(Clone, Copy)]
pub(super) struct Activation<'a> {
    pub strategy: StrategyId,
    id: RuleId,
    pub rule: &'a Rule,
    pub first_slot: usize,
}

/// What a rule's left side matched.
pub(super) struct Matched<'a> {
    pub term: Term<'a>,
    /// Those of the term, or of the first element of a run, if the pattern saw through them.
    pub decorations: Option<Decorations<'a>>,
}

/// A guard is about the node under the decorations, even if the left side is only a capture.
fn rule_sees_through(rule: &Rule) -> bool {
    sees_through(&rule.left) || (rule.guard.is_some() && rule.left.node().is_none())
}

/// A quick look at the root, at which most rules fail.
fn fits_root(rule: &Rule, term: Term) -> bool {
    let fits = |pattern: &Pattern, term: Term| {
        (pattern.label().is_none_or(|label| label == term.label) || term.inferred_type().is_some())
            && rule.guard.is_none_or(|guard| guard.admits(term))
    };
    if !rule_sees_through(rule) {
        return fits(&rule.left, term);
    }

    let (_, inner_pattern) = rule.left.split_decoration();
    fits(inner_pattern, term.undecorated())
}

pub(super) fn match_node<'a>(
    matcher: &mut Matcher<'a, '_>,
    rule: &'a Rule,
    term: Term<'a>,
) -> Option<Matched<'a>> {
    let decorations = if rule_sees_through(rule) {
        Some(matcher.match_through(&rule.left, term)?)
    } else if matcher.matches(&rule.left, term) {
        None
    } else {
        return None;
    };
    Some(Matched { term, decorations })
}

impl<'a, 'e> Engine<'a, 'e> {
    pub(super) fn activate(&self, strategy: StrategyId, id: RuleId) -> Activation<'a> {
        let rule = &self.program[id];
        Activation {
            strategy,
            id: rule.first_form.unwrap_or(id),
            rule,
            first_slot: self.slots.len(),
        }
    }

    /// Empties the rule's slots, but for those that it borrows from an enclosing rule.
    pub(super) fn reset_slots(&mut self, active: Activation) {
        let ours = active.first_slot;
        self.slots.truncate(ours);
        self.slots.resize(ours + active.rule.captures.len(), None);

        for borrowed in &active.rule.borrowed {
            let mut enclosing = self.enclosing_rules.iter();
            if let Some(owner) = enclosing.rfind(|rule| rule.id == borrowed.owner) {
                let value = self.slots[owner.first_slot + borrowed.theirs.index()];
                self.slots[ours + borrowed.ours.index()] = value;
            }
        }
    }

    pub(super) fn matcher<'m>(
        &'m mut self,
        active: Activation,
        splits: &'m mut Splits,
    ) -> Matcher<'a, 'm> {
        self.reset_slots(active);
        Matcher {
            source: self.host,
            types: self.host.types(),
            arena: self.arena,
            slots: &mut self.slots[active.first_slot..],
            splits,
            access: Access {
                purpose: self.purpose,
                program: self.program,
                rule: active.strategy,
                markers: self.settings.markers,
            },
        }
    }

    /// The rule's right side, filled in from its slots.
    pub(super) fn right_side(&self, active: Activation<'a>, placement: Placement<'a>) -> Term<'a> {
        let instantiator = Instantiator {
            arena: self.arena,
            slots: &self.slots[active.first_slot..],
            span: placement.span,
        };
        instantiator.replacement(&active.rule.right, placement)
    }

    /// Gives `then` the result of each way to match, until it accepts one.
    pub(super) fn each_of_rule(
        &mut self,
        strategy: StrategyId,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let Strategy::Rule(id, _) = self.program[strategy] else {
            return Ok(false);
        };
        let active = self.activate(strategy, id);

        if active.rule.matches_run() {
            return match self.rewrite_runs(strategy, &[], term)? {
                Some(result) => then(self, result),
                None => Ok(false),
            };
        }
        if !fits_root(active.rule, term) {
            return Ok(false);
        }

        let accepted = self.each_match(active, term, then)?;
        self.slots.truncate(active.first_slot);
        Ok(accepted)
    }

    fn each_match(
        &mut self,
        active: Activation<'a>,
        term: Term<'a>,
        then: Continuation<'_, 'a, 'e>,
    ) -> Result<bool, Stopped> {
        let logged = self.checkpoint();
        let mut splits = Splits::default();
        loop {
            let mut matcher = self.matcher(active, &mut splits);
            if let Some(matched) = match_node(&mut matcher, active.rule, term)
                && let Some(result) = self.conclude(active, &matched)?
                && then(self, result)?
            {
                return Ok(true);
            }

            self.undo_to(logged);
            if !splits.advance() {
                return Ok(false);
            }
            self.meter.count_split(active.strategy, term)?;
        }
    }

    /// Runs the conditions on a match, and takes the step.
    pub(super) fn conclude(
        &mut self,
        active: Activation<'a>,
        matched: &Matched<'a>,
    ) -> Applied<'a> {
        if self.is_silenced(active.strategy, matched.term.placement.span) {
            return Ok(None);
        }
        self.bind_fresh_names(active, matched.term)?;
        if let Some(position) = self.failing_condition(active, matched.term)? {
            self.note_failed_condition(active, matched.term, position);
            return Ok(None);
        }
        if active.rule.kind == RuleKind::Match {
            if self.settings.logs_matches && self.is_acting() {
                return self.remark(active.strategy, matched.term, &self.captures(active));
            }
            return Ok(Some(matched.term));
        }

        let after = self.replacement(active, matched);
        let captures = self.captures(active);
        let logged = self.steps.len();
        let result = self.take(Step {
            by: active.strategy,
            span: matched.term.placement.span,
            before: matched.term,
            after,
            captures: self.arena.terms(&captures),
        })?;

        if self.steps.len() > logged {
            self.claim_fresh_names(active, matched.term);
        }
        Ok(result)
    }

    /// By slot.
    fn captures(&self, active: Activation) -> Vec<Term<'a>> {
        let unbound = || self.arena.gathered(&[], Payload::List);
        let slots = &self.slots[active.first_slot..];
        slots
            .iter()
            .map(|slot| slot.unwrap_or_else(unbound))
            .collect()
    }

    fn note_failed_condition(&mut self, active: Activation, matched: Term, position: usize) {
        if !self.plan.is_sought(active.rule) {
            return;
        }
        let strategy = self.program[active.strategy].parts()[position];
        let slot = active.rule.conditions[position].subject;
        let subject = self.slots[active.first_slot + slot.index()];
        self.note_setback(Setback {
            rule: active.strategy,
            span: matched.placement.span,
            cause: Cause::Condition,
            failure: subject.map(|subject| Failure::new(strategy, subject)),
        });
    }

    fn replacement(&self, active: Activation<'a>, matched: &Matched<'a>) -> Term<'a> {
        let built = |placement| self.host.parsed(self.right_side(active, placement));
        match &matched.decorations {
            Some(decorations) if decorations.owner.label == Label::Decorated => {
                let inner = decorations.owner.undecorated();
                self.redecorated(decorations, built(inner.placement))
            }
            _ => built(matched.term.placement),
        }
    }

    /// Runs the conditions in order, and gives the position of the first that fails.
    fn failing_condition(
        &mut self,
        active: Activation<'a>,
        matched: Term<'a>,
    ) -> Result<Option<usize>, Stopped> {
        self.enclosing_rules.push(EnclosingRule {
            id: active.id,
            first_slot: active.first_slot,
            matched,
        });

        let noted_at_start = self.unknown_types.len();
        let mut failing = None;
        for (position, condition) in active.rule.conditions.iter().enumerate() {
            let noted = self.unknown_types.len();
            let holds = self.condition_holds(active, position)?;

            // After an unknown type, another condition may still show that it does not matter.
            if self.unknown_types.len() > noted {
                failing = failing.or(Some(position));
                if condition.binds().next().is_some() {
                    break;
                }
            } else if !holds {
                self.unknown_types.truncate(noted_at_start);
                failing = Some(position);
                break;
            }
        }

        self.enclosing_rules.pop();
        self.blame_unknown(noted_at_start, active.strategy, matched);
        Ok(failing)
    }

    fn condition_holds(
        &mut self,
        active: Activation<'a>,
        position: usize,
    ) -> Result<bool, Stopped> {
        let condition = &active.rule.conditions[position];
        let strategy = self.program[active.strategy].parts()[position];
        let Some(subject) = self.slots[active.first_slot + condition.subject.index()] else {
            return Ok(true);
        };

        if !condition.from_type.is_empty() {
            return Ok(self.bind_from_type(active, position, subject).is_some());
        }

        let is_list = subject.has_list() && matches!(subject.label, Label::List | Label::Run);
        let apply = |engine: &mut Self| {
            if condition.on_each && is_list && engine.plan.facts.is_elementwise(strategy) {
                engine.apply_to_each(strategy, subject)
            } else {
                engine.apply_to_capture(strategy, subject)
            }
        };
        let Some(slot) = condition.result else {
            return self.look(apply);
        };

        let result = apply(self)?;
        self.slots[active.first_slot + slot.index()] = result;
        Ok(result.is_some())
    }

    fn apply_to_capture(&mut self, strategy: StrategyId, capture: Term<'a>) -> Applied<'a> {
        let capture = self.host.parsed(capture);
        if self.stays_out_of(capture) {
            return Ok(None);
        }
        self.first(strategy, capture)
    }

    fn apply_to_each(&mut self, strategy: StrategyId, list: Term<'a>) -> Applied<'a> {
        let mut results = Vec::new();
        for element in list.children {
            let Some(result) = self.apply_to_capture(strategy, element)? else {
                return Ok(None);
            };
            self.arena.splice(&mut results, result);
        }

        let results = self.arena.terms(&results);
        Ok(Some(self.arena.gathered(results, Payload::List)))
    }
}
