//! One rule's shapes, and the questions about how two rules fit together.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::program::{Program, Rule, RuleKind, StrategyId};
use crate::term::Label;
use crate::types::{Shape, Shifted, Trace, Types, Unifier, may_be_misplaced};

pub struct RuleView<'p> {
    pub id: StrategyId,
    pub rule: &'p Rule,
    /// As it is quoted, without its conditions. Its members are its slots.
    pub written: Trace,
    /// The same with its conditions, for making witnesses.
    pub narrowed: Trace,
    /// It allows every application, with each item in any spelling.
    pub general: Rc<Trace>,
}

impl<'p> RuleView<'p> {
    pub fn new(program: &'p Program, types: &mut Types, id: StrategyId) -> Option<Self> {
        let rule = program
            .rule_of(id)
            .filter(|rule| rule.kind != RuleKind::Constant)?;
        let general = types.refined_traces(id).first()?.clone();
        let written = Trace::of_quoted_rule(program, rule);
        Some(Self {
            id,
            rule,
            narrowed: types.narrowed(id, written.clone())?,
            written,
            general,
        })
    }

    /// Whether its left side matches all that has its shape, and its result is then used.
    pub fn is_reliable(&self) -> bool {
        self.has_exact_shapes() && !may_be_misplaced(self.rule)
    }

    pub fn has_exact_shapes(&self) -> bool {
        let written = &self.written;
        !written.hides_detail
            && !written.is_run()
            && !written.is_widened
            && self.rule.borrowed.is_empty()
    }

    /// Whether a part of its result is made by a condition.
    pub fn computes(&self) -> bool {
        self.rule
            .conditions
            .iter()
            .any(|it| it.binds().next().is_some())
    }

    /// Whether a change within a capture can decide that it applies.
    pub fn looks_into_captures(&self) -> bool {
        let repeats = self.rule.captures.iter().any(|capture| capture.on_left > 1);
        repeats || !self.rule.conditions.is_empty() || !self.has_exact_shapes()
    }

    /// Whether this rule's result may hold a match of `other` that was not in a capture.
    pub fn may_write_match_of(&self, other: &Self) -> bool {
        let written = fixed_parts(&self.general, &self.general.output);
        let is_opaque = self.computes() || !self.has_exact_shapes() || other.written.is_run();
        is_opaque
            || written
                .iter()
                .any(|part| self.meets(part, other, &other.general.input))
    }

    /// Whether `other` may have a match after this rule where it had none, inside or round the
    /// result.
    pub fn may_enable(&self, other: &Self) -> bool {
        let result = &self.general.output;
        let needed = fixed_parts(&other.general, &other.general.input);
        other.looks_into_captures()
            || result.label() == Some(Label::Run)
            || self.may_write_match_of(other)
            || needed.iter().any(|part| self.meets(result, other, part))
    }

    /// Whether this rule may match a node that the left side of `other` names.
    pub fn may_match_within(&self, other: &Self) -> bool {
        let whole = &other.general.input;
        let mut parts = fixed_parts(&other.general, whole)
            .into_iter()
            .chain([whole]);
        parts.any(|part| self.meets(&self.general.input, other, part))
    }

    fn meets(&self, ours: &Rc<Shape>, other: &Self, theirs: &Rc<Shape>) -> bool {
        ours.may_meet(theirs) && unified(&self.general, ours, &other.general, theirs).is_some()
    }
}

/// Unifies a shape of one trace with one of another, whose members then count on from the first's.
pub fn unified(
    first: &Trace,
    ours: &Rc<Shape>,
    second: &Trace,
    theirs: &Rc<Shape>,
) -> Option<Unifier> {
    let mut unifier = Unifier::new(first.members + second.members);
    if !unifier.unify(Shifted::new(ours, 0), Shifted::new(theirs, first.members)) {
        return None;
    }
    unifier.restrict(&[first.restrictions(0), second.restrictions(first.members)].concat())?;
    Some(unifier)
}

/// The nodes of `shape` that a traversal comes to, outermost first, without its members.
pub fn nodes(shape: &Rc<Shape>) -> Vec<&Rc<Shape>> {
    let mut found = all_parts(shape);
    found.retain(|part| is_node(part));
    found
}

/// Its nodes, and the members of which `trace` knows the labels, such as an item.
fn fixed_parts<'s>(trace: &Trace, shape: &'s Rc<Shape>) -> Vec<&'s Rc<Shape>> {
    let labelled: FxHashSet<_> = trace
        .kinds
        .labels
        .iter()
        .map(|&(member, _)| member)
        .collect();
    let mut found = all_parts(shape);
    found.retain(|part| {
        is_node(part) || part.root_member().is_some_and(|it| labelled.contains(&it))
    });
    found
}

fn is_node(shape: &Shape) -> bool {
    matches!(shape, Shape::Variant(tag, _) if tag.label != Label::Token)
}

fn all_parts(shape: &Rc<Shape>) -> Vec<&Rc<Shape>> {
    let mut found = vec![shape];
    let mut next = 0;
    while let Some(&parent) = found.get(next) {
        next += 1;
        match &**parent {
            // An operator is no child.
            Shape::Variant(tag, payload) if tag.label == Label::Op => {
                found.extend(payload.parts().skip(1));
            }
            _ => found.extend(parent.parts()),
        }
    }
    found
}
