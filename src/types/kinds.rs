//! What a refined trace knows beyond its shapes: the labels of members, and the roles of names.

use super::shape::Member;
use crate::term::{LabelSet, NodeSet, RoleSet};

#[derive(Clone, Debug)]
pub struct Kinds {
    /// Of the members that cannot have every label.
    pub labels: Vec<(Member, LabelSet)>,
    /// Those that the input may have, if it is a name. A role belongs to a place and not to a
    /// value, so members have none.
    pub input_roles: RoleSet,
    /// The same for the output. `None` if it has the input's role.
    pub output_roles: Option<RoleSet>,
}

impl Kinds {
    pub const UNKNOWN: Self = Self {
        labels: Vec::new(),
        input_roles: RoleSet::ALL,
        output_roles: Some(RoleSet::ALL),
    };

    /// Of a step whose result stands where its input did, as member 0.
    pub fn in_place(nodes: impl Into<NodeSet>) -> Self {
        let NodeSet { labels, name_roles } = nodes.into();
        Self {
            labels: vec![(0, labels)],
            input_roles: name_roles,
            output_roles: None,
        }
    }

    pub fn labels_of(&self, member: Member) -> Option<&LabelSet> {
        let (_, labels) = self.labels.iter().find(|(known, _)| *known == member)?;
        Some(labels)
    }

    pub fn final_roles(&self) -> RoleSet {
        self.output_roles.unwrap_or(self.input_roles)
    }

    /// The roles of this step and then `next`, without labels.
    pub fn roles_then(&self, next: &Self) -> Self {
        let between = self.final_roles().intersection(next.input_roles);
        let (input_roles, kept) = match self.output_roles {
            Some(_) => (self.input_roles, Some(between)),
            None => (between, None),
        };
        Self {
            labels: Vec::new(),
            input_roles,
            output_roles: next.output_roles.or(kept),
        }
    }
}
