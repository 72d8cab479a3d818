//! The traces of the primitives.

use std::rc::Rc;

use super::kinds::Kinds;
use super::shape::{Shape, Tag};
use super::trace::{Certainty, Trace};
use crate::lang::{Language, NodeKind};
use crate::program::Primitive;
use crate::term::{Label, LabelSet, NodeSet};

impl Trace {
    /// As far as shapes tell.
    pub(super) fn of_primitive(primitive: &Primitive) -> Self {
        match primitive {
            Primitive::Note(_) | Primitive::Report(_) => Self::unchanged(Certainty::Exact),
            _ if primitive.only_tests() => Self::unchanged(Certainty::Possible),
            Primitive::TypeOf => Self {
                holds_type: true,
                ..Self::unknown()
            },
            Primitive::Fold => Self::from_label(Label::Op),
            Primitive::EnsureUse(_) => Self::traversal(),
            _ => Self::unknown(),
        }
    }

    /// With the labels that it takes and gives.
    pub(super) fn of_refined_primitive(language: &dyn Language, primitive: &Primitive) -> Self {
        let names = || LabelSet::of([Label::Name]);
        match primitive {
            Primitive::Is(kind) => Self::test_for(language.extent_of(*kind).possible),
            Primitive::Pure => Self::test_for(language.pure_labels()),
            Primitive::Fold => Self::of_fold(),
            Primitive::Case(_) => Self::respelling(names()),
            Primitive::Replace(..) => Self::respelling(names().union(&language.string_labels())),
            Primitive::EnsureUse(_) => Self {
                kinds: Kinds::in_place(language.container_labels()),
                ..Self::traversal()
            },
            _ => Self::of_primitive(primitive),
        }
    }

    /// Of `not (is KIND)`.
    pub(super) fn of_other_kind(language: &dyn Language, kind: NodeKind) -> Self {
        Self::test_for(language.extent_of(kind).certain.complement())
    }

    fn test_for(nodes: impl Into<NodeSet>) -> Self {
        Self {
            kinds: Kinds::in_place(nodes),
            ..Self::unchanged(Certainty::Possible)
        }
    }

    /// From a node with one of `labels` to another.
    fn respelling(labels: LabelSet) -> Self {
        let mut kinds = Kinds::in_place(labels.clone());
        kinds.labels.push((1, labels));
        Self {
            kinds,
            ..Self::unknown()
        }
    }

    /// `a0 a1 a2 -> a3`, where all but the operator are numbers.
    fn of_fold() -> Self {
        let [operator, left, right, result] = [0, 1, 2, 3];
        let pair = |first, second| Rc::new(Shape::Pair(Shape::member(first), second));
        let payload = pair(operator, pair(left, Shape::member(right)));
        let input = Rc::new(Shape::Variant(Tag::of(Label::Op), payload));

        let mut trace = Self::between(input, Shape::member(result), 4);
        let numbers = [left, right, result].map(|it| (it, LabelSet::of([Label::Number])));
        trace.kinds.labels = numbers.into();
        trace
    }
}
