//! One trace and then another: the body of the loops in the paper's `compTrace`, for `seq`.

use super::shape::{Shape, fresh_member};
use super::trace::{Certainty, Demand, Trace, union};
use super::unify::{Renaming, SHAPE_LIMIT, Shifted, Unifier};
use crate::term::{Label, LabelSet, RoleSet};

/// The demands that one trace may have.
const DEMAND_LIMIT: usize = SHAPE_LIMIT / 16;

/// How many levels of variants to keep of a composed trace: the first of these that fits.
const DEPTH_LIMITS: [usize; 4] = [4, 2, 1, 0];

impl Trace {
    /// This path and then `next`, if they connect. It adds the nodes that it builds to `work`.
    pub fn then(&self, next: &Self, work: &mut usize) -> Option<Self> {
        if self.holds_type {
            let mut joined = self.with_unknown_output().then(next, work)?;
            joined.holds_type = true;
            return Some(joined);
        }
        if !self.output.may_meet(&next.input) {
            return None;
        }
        let mut unifier = Unifier::new(self.members + next.members);
        let given = Shifted::new(&self.output, 0);
        let needed = Shifted::new(&next.input, self.members);
        if !unifier.unify(given, needed) {
            return None;
        }
        let labels = unifier.restrict(&self.restrictions_with(next))?;

        let mut renaming = Renaming::new(usize::MAX);
        let mut joined = self.joined(next, &mut unifier, &mut renaming);
        *work += renaming.nodes;

        let demands = self.demands.len() + next.demands.len();
        let is_too_large = renaming.nodes > SHAPE_LIMIT || demands > DEMAND_LIMIT;
        for depth_limit in DEPTH_LIMITS {
            if renaming.nodes <= SHAPE_LIMIT {
                break;
            }
            renaming = Renaming::new(depth_limit);
            joined = self.joined(next, &mut unifier, &mut renaming);
            *work += renaming.nodes;
        }

        joined.is_widened = self.is_widened || next.is_widened || unifier.hit_limit || is_too_large;
        if !joined.is_widened && !unifier.is_approximate {
            joined.certainty = self.certainty_with(next);
        }
        joined.holds_type = next.holds_type;
        joined.guard = self.guard;
        joined.kinds = self.kinds.roles_then(&next.kinds);
        joined.kinds.labels = renaming.renamed(&labels);
        joined.hides_detail = self.hides_detail || next.hides_detail || self.lets_look_under(next);
        joined.passes = match (&*self.passes, &*next.passes) {
            (_, []) => self.passes.clone(),
            ([], _) => next.passes.clone(),
            _ => union([&self.passes, &next.passes]),
        };
        *work += self.passes.len() + next.passes.len();
        Some(joined)
    }

    fn with_unknown_output(&self) -> Self {
        let mut trace = self.clone();
        trace.output = Shape::member(fresh_member(&mut trace.members));
        trace.kinds.output_roles = Some(RoleSet::ALL);
        trace.holds_type = false;
        trace
    }

    fn restrictions_with(&self, next: &Self) -> Vec<(Shifted, LabelSet)> {
        let mut restrictions = self.restrictions(0);
        restrictions.extend(next.restrictions(self.members));

        // A name cannot have a role that suits both, but another node may pass.
        let roles = self.kinds.final_roles();
        if roles.intersection(next.kinds.input_roles).is_empty() {
            let others = LabelSet::all().without(Label::Name);
            restrictions.push((Shifted::new(&self.output, 0), others));
        }
        restrictions
    }

    /// Whether `next` matches a capture from inside the input. It then passes over the capture's
    /// attributes, as no pattern at that depth would.
    fn lets_look_under(&self, next: &Self) -> bool {
        let result = self.output.root_member();
        result.is_some() && result != self.input.root_member() && next.input.label().is_some()
    }

    /// The shapes of the composed trace, once `unifier` has connected the two.
    fn joined(&self, next: &Self, unifier: &mut Unifier, renaming: &mut Renaming) -> Self {
        let mut resolve = |shape, base| unifier.resolve(Shifted::new(shape, base), renaming, 0);
        let input = resolve(&self.input, 0);
        let output = resolve(&next.output, self.members);

        let ours = self.demands.iter().map(|demand| (demand, 0));
        let theirs = next.demands.iter().map(|demand| (demand, self.members));
        let mut demands = Vec::new();
        for (demand, base) in ours.chain(theirs).take(DEMAND_LIMIT) {
            demands.push(Demand {
                parameter: demand.parameter,
                input: resolve(&demand.input, base),
                output: resolve(&demand.output, base),
            });
        }

        Self {
            demands,
            ..Self::between(input, output, renaming.members)
        }
    }

    /// The certainty of the composed trace, if its shapes are exact.
    fn certainty_with(&self, next: &Self) -> Certainty {
        match self.certainty {
            Certainty::Exact if next.is_guarded_no_more_than(self) => next.certainty,
            Certainty::Succeeds if next.takes_anything() => next.certainty.min(Certainty::Succeeds),
            _ => Certainty::Possible,
        }
    }
}
