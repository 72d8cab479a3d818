//! Narrows the trace of a rule to the matches that can pass its conditions.

use std::rc::Rc;

use super::shape::{Member, Shape};
use super::trace::{Trace, TraceList};
use super::unify::{Renaming, SHAPE_LIMIT, Shifted, Unifier};
use crate::lang::Language;
use crate::program::{Condition, Rule};
use crate::term::{Label, LabelSet, NodeSet, Slot};

/// A condition that no match passes.
#[derive(Clone, Copy, Debug)]
pub struct Contradiction {
    /// Among the rule's conditions.
    pub position: usize,
    pub with: Opposite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opposite {
    /// What the grammar has at the place of its capture.
    Place,
    EarlierConditions,
}

impl Trace {
    /// This trace of `rule`, whose members are still its slots, with what the traces of each
    /// condition need of its subject and make of it.
    pub(super) fn given(
        self,
        language: &dyn Language,
        rule: &Rule,
        conditions: &[TraceList],
    ) -> Result<Self, Contradiction> {
        if rule.conditions.is_empty() || binds_type(rule, conditions) {
            return Ok(self);
        }

        let mut narrowing = Narrowing::new(&self, rule);
        for (position, (condition, traces)) in rule.conditions.iter().zip(conditions).enumerate() {
            // A condition on each element of an empty list holds, whatever it is.
            if condition.on_each {
                continue;
            }

            let trace = summary(traces);
            let place = place_of(language, rule, condition.subject);
            let contradiction = |with| Contradiction { position, with };
            if !can_hold(&place, &trace.input_nodes()) {
                return Err(contradiction(Opposite::Place));
            }
            if !narrowing.add(condition, &trace) {
                return Err(contradiction(Opposite::EarlierConditions));
            }
        }
        Ok(narrowing.apply_to(self))
    }
}

/// Whether a condition gives a capture an inferred type, which has no one shape.
pub fn binds_type(rule: &Rule, conditions: &[TraceList]) -> bool {
    rule.conditions
        .iter()
        .zip(conditions)
        .any(|(condition, traces)| {
            let gives_type = condition.result.is_some() && traces.iter().any(|it| it.holds_type);
            gives_type || !condition.from_type.is_empty()
        })
}

/// One trace for all, so that a rule keeps its one trace.
fn summary(traces: &[Rc<Trace>]) -> Rc<Trace> {
    match traces {
        [only] => only.of_whole(),
        _ => Rc::new(Trace::widened(traces)),
    }
}

fn can_hold(place: &NodeSet, wanted: &NodeSet) -> bool {
    let mut labels = place.labels.clone().intersection(&wanted.labels);
    if place.name_roles.intersection(wanted.name_roles).is_empty() {
        labels = labels.without(Label::Name);
    }
    !labels.is_empty()
}

/// What can stand where the left side has this capture, if it has it once.
fn place_of(language: &dyn Language, rule: &Rule, slot: Slot) -> NodeSet {
    let mut holes = Vec::new();
    rule.left.walk(&mut |parent| {
        let children = parent.children().iter();
        let own = children.filter(|child| child.slot() == Some(slot));
        holes.extend(own.map(|hole| (parent.label(), hole)));
    });

    match holes[..] {
        [(parent, hole)] if !hole.statement => language.nodes_at(parent, hole.role),
        _ => LabelSet::all().into(),
    }
}

/// A rule's members, joined with those of its conditions so far.
struct Narrowing {
    unifier: Unifier,
    /// By slot, what its conditions have accepted.
    accepted: Vec<NodeSet>,
    /// The labels of members, which are checked again after each unification.
    restrictions: Vec<(Shifted, LabelSet)>,
}

impl Narrowing {
    fn new(trace: &Trace, rule: &Rule) -> Self {
        let mut restrictions = trace.restrictions(0);
        for fresh in &rule.fresh_names {
            restrictions.push((in_slot(fresh.slot), LabelSet::of([Label::Name])));
        }
        Self {
            unifier: Unifier::new(trace.members),
            accepted: vec![LabelSet::all().into(); rule.captures.len()],
            restrictions,
        }
    }

    /// Says whether the conditions can still all hold.
    fn add(&mut self, condition: &Condition, trace: &Trace) -> bool {
        let wanted = trace.input_nodes();
        let accepted = &mut self.accepted[condition.subject.index()];
        if !can_hold(accepted, &wanted) {
            return false;
        }
        accepted.name_roles = accepted.name_roles.intersection(wanted.name_roles);

        let unifier = &mut self.unifier;
        let base = unifier.add_members(trace.members);
        self.restrictions.extend(trace.restrictions(base));
        let mut joins = |slot, shape| unifier.unify(in_slot(slot), Shifted::new(shape, base));
        joins(condition.subject, &trace.input)
            && condition
                .result
                .is_none_or(|slot| joins(slot, &trace.output))
            && unifier.restrict(&self.restrictions).is_some()
    }

    fn apply_to(mut self, mut trace: Trace) -> Trace {
        let labels = self.unifier.restrict(&self.restrictions);
        let mut renaming = Renaming::new(usize::MAX);
        let [input, output] = [&trace.input, &trace.output].map(|shape| {
            self.unifier
                .resolve(Shifted::new(shape, 0), &mut renaming, 0)
        });
        if renaming.nodes > SHAPE_LIMIT {
            return trace;
        }

        // A condition looks under the attributes of its subject, which a pattern would not.
        trace.hides_detail |= !input.covers(&trace.input);
        trace.kinds.labels = renaming.renamed(&labels.unwrap_or_default());
        Trace {
            input,
            output,
            members: renaming.members,
            ..trace
        }
    }
}

fn in_slot(slot: Slot) -> Shifted {
    Shifted::new(&Shape::member(slot.index() as Member), 0)
}
