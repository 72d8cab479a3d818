//! One trace in the place of many.

use std::rc::Rc;

use super::kinds::Kinds;
use super::shape::{Member, Shape};
use super::trace::{Trace, TraceEnd, passes_of};
use crate::term::{LabelSet, NodeSet, RoleSet};

impl Trace {
    /// One trace that allows all that `traces` do.
    pub fn widened(traces: &[Rc<Self>]) -> Self {
        let whole: Vec<_> = traces.iter().map(Self::of_whole).collect();
        let mut members = 0;
        let input = common_shape(&whole, |trace| &trace.input, &mut members);
        let output = common_shape(&whole, |trace| &trace.output, &mut members);

        let mut kinds = Kinds::UNKNOWN;
        let inputs = union_of(whole.iter().map(|trace| trace.input_nodes()));
        let outputs = union_of(whole.iter().map(|trace| trace.output_nodes()));
        kinds.input_roles = inputs.name_roles;
        for (shape, nodes) in [(&input, inputs), (&output, outputs)] {
            kinds
                .labels
                .extend(shape.root_member().map(|member| (member, nodes.labels)));
        }

        Self {
            kinds,
            passes: passes_of(traces),
            hides_detail: traces.iter().any(|trace| trace.hides_detail),
            holds_type: traces.iter().any(|trace| trace.holds_type),
            is_widened: true,
            ..Self::between(input, output, members)
        }
    }
}

fn union_of(sets: impl Iterator<Item = NodeSet>) -> NodeSet {
    let none = NodeSet {
        labels: LabelSet::of([]),
        name_roles: RoleSet::of(&[]),
    };
    sets.fold(none, |all, set| NodeSet {
        labels: all.labels.union(&set.labels),
        name_roles: all.name_roles.union(set.name_roles),
    })
}

/// What `traces` have in common at one end, with members counted on from `members`.
fn common_shape(traces: &[Rc<Trace>], end: TraceEnd, members: &mut Member) -> Rc<Shape> {
    let mut common = match traces.first() {
        Some(first) => end(first).clone(),
        None => Shape::member(0),
    };
    for trace in traces {
        common = common.generalize(end(trace), &mut 0);
    }

    // Generalizing a shape with itself only renumbers its members.
    common.generalize(&common, members)
}
