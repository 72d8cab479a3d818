//! Which nodes a test can accept and a position can hold, known before there is any source.

use super::vocabulary::NodeKind;
use crate::term::{Label, LabelSet, NodeSet, Role};

/// The nodes that `is` accepts for one kind.
pub struct KindExtent {
    pub possible: NodeSet,
    /// It accepts every node with one of these.
    pub certain: LabelSet,
}

/// Code to put where a pattern takes anything.
pub struct Sample {
    pub label: Label,
    pub text: &'static str,
}

impl Sample {
    pub const fn new(label: Label, text: &'static str) -> Self {
        Self { label, text }
    }
}

/// Each set has at least the nodes that it is asked for, and may have more.
pub trait Sorting {
    fn extent_of(&self, kind: NodeKind) -> KindExtent;
    /// Whether `is` looks at how a node is written, which is no part of its value.
    fn is_about_layout(&self, kind: NodeKind) -> bool;
    /// What valid code has where a quote has a hole of this role, outside a list of statements.
    fn nodes_at(&self, parent: Option<Label>, role: Role) -> NodeSet;
    fn pure_labels(&self) -> LabelSet;
    fn string_labels(&self) -> LabelSet;
    /// Of the nodes that an import can be added to.
    fn container_labels(&self) -> LabelSet;
    /// Of the nodes that hold a list.
    fn list_labels(&self) -> LabelSet;
    /// The first is a block, for the positions that take no name.
    fn samples(&self) -> &'static [Sample];
}
