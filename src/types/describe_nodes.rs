//! Sets of nodes as people read them: `a Number or a name`.

use crate::lang::Language;
use crate::source::head_in_core_syntax;
use crate::term::{Label, LabelSet, NodeSet, Role, RoleSet};

/// A set with more labels than this is told by what it lacks, or not at all.
const LABELS_SHOWN: usize = 6;

const ROLES: [(Role, &str); 4] = [
    (Role::Expression, "an expression"),
    (Role::Type, "a type"),
    (Role::Pattern, "a pattern"),
    (Role::Member, "a field or method"),
];

/// `None` if there is no short way to say it.
pub fn describe_nodes(language: &dyn Language, nodes: &NodeSet) -> Option<String> {
    let listed = |labels: &LabelSet| {
        let labels: Vec<_> = labels.iter().take(LABELS_SHOWN + 1).collect();
        let names = labels
            .iter()
            .map(|&label| name(language, label, nodes.name_roles));
        let is_short = (1..=LABELS_SHOWN).contains(&labels.len());
        is_short.then(|| names.collect::<Vec<_>>().join(" or "))
    };

    if nodes.labels == language.pure_labels() {
        return Some("pure".to_owned());
    }
    let lacking = || {
        Some(format!(
            "not {}",
            listed(&nodes.labels.clone().complement())?
        ))
    };
    let role = || only_role(nodes.name_roles).map(str::to_owned);
    listed(&nodes.labels).or_else(lacking).or_else(role)
}

pub fn describe_role(role: Role) -> &'static str {
    only_role(RoleSet::of(&[role])).unwrap_or("other code")
}

/// The one of the usual roles that `roles` has.
pub fn only_role(roles: RoleSet) -> Option<&'static str> {
    let mut found = ROLES.iter().filter(|&&(role, _)| roles.contains(role));
    match (found.next(), found.next()) {
        (Some((_, words)), None) => Some(words),
        _ => None,
    }
}

fn name(language: &dyn Language, label: Label, roles: RoleSet) -> String {
    match (label, only_role(roles)) {
        (Label::Name, Some(role)) => format!("the name of {role}"),
        (Label::Name, None) => "a name".to_owned(),
        (Label::Number, _) => "a number".to_owned(),
        _ => head_in_core_syntax(language, label, b""),
    }
}
