//! Which labels Rust's kinds and positions stand for. It must agree with `queries`.

use heck::ToUpperCamelCase;

use super::Rust;
use super::kind::Kind;
use super::table::TABLE;
use crate::lang::backend::GrammarKind;
use crate::lang::{KindExtent, NodeKind, Sample, Sorting};
use crate::term::{Label, LabelSet, NodeSet, Role, RoleSet};

/// The roles in which a name is a `type_identifier`.
const TYPE_ROLES: [Role; 3] = [Role::Type, Role::TypeName, Role::Parameter];

impl Sorting for Rust {
    fn extent_of(&self, NodeKind(name): NodeKind) -> KindExtent {
        match exact_labels(name) {
            Some(labels) => KindExtent {
                possible: labels.clone().into(),
                certain: labels,
            },
            None => KindExtent {
                possible: possible_nodes(name),
                certain: LabelSet::of([]),
            },
        }
    }

    fn is_about_layout(&self, NodeKind(name): NodeKind) -> bool {
        name == "parenthesized_expression"
    }

    fn nodes_at(&self, parent: Option<Label>, role: Role) -> NodeSet {
        // A macro takes anything, and a field may be declared or initialised.
        let takes_any_sort = |kind: Kind| kind.is_macro_list() || kind == Kind::Field;
        let is_open = parent == Some(Label::Decorated)
            || parent.and_then(Kind::of_label).is_some_and(takes_any_sort);
        let name_roles: &[Role] = match role {
            Role::Expression if !is_open => &[Role::Expression, Role::Pattern, Role::Other],
            Role::Pattern if !is_open => &[Role::Pattern, Role::Expression, Role::Other],
            Role::Type if !is_open => &[Role::Type],
            _ => return LabelSet::all().into(),
        };

        let mut labels = labels_where(|kind| cannot_stand_as(kind, role)).complement();
        if role != Role::Expression {
            labels = labels.without(Label::Op);
        }
        NodeSet {
            labels,
            name_roles: RoleSet::of(name_roles),
        }
    }

    fn pure_labels(&self) -> LabelSet {
        labels(TABLE.effects).complement()
    }

    fn string_labels(&self) -> LabelSet {
        labels(TABLE.strings)
    }

    fn container_labels(&self) -> LabelSet {
        labels(&[Kind::SourceFile, Kind::ModItem])
    }

    fn list_labels(&self) -> LabelSet {
        labels_where(|kind| kind.list_style().is_some())
    }

    fn samples(&self) -> &'static [Sample] {
        TABLE.samples
    }
}

fn labels(kinds: &[Kind]) -> LabelSet {
    LabelSet::of(kinds.iter().map(|kind| kind.label()))
}

fn labels_where(holds: impl Fn(Kind) -> bool) -> LabelSet {
    LabelSet::of(Kind::all().filter(|&kind| holds(kind)).map(Kind::label))
}

fn cannot_stand_as(kind: Kind, role: Role) -> bool {
    use Kind::*;
    match (role, kind) {
        (_, AttributeItem | Error) => false,
        _ if kind.is_statement() || kind == SourceFile => true,
        // As the start of a path, and as a constant among generic arguments.
        (_, GenericType) | (Role::Type, Block | UnaryExpression | NegativeLiteral) => false,
        _ => match kind.role() {
            // The left side of an assignment may be written like a pattern.
            Some(Role::Pattern) => role == Role::Type,
            Some(own @ (Role::Expression | Role::Type)) => own != role,
            _ => false,
        },
    }
}

/// The labels of a kind that depends on nothing else.
fn exact_labels(name: &str) -> Option<LabelSet> {
    use Kind::*;
    Some(match name {
        "_literal" => labels_where(Kind::is_literal).union(&LabelSet::of([Label::Number])),
        "integer_literal" => LabelSet::of([Label::Number]),
        "binary_expression" => LabelSet::of([Label::Op]),
        "call_expression" => labels(&[CallExpression, MethodCall]),
        "array_expression" => labels(&[ArrayExpression, ArrayRepeat]),
        "block" => labels(&[Block, LabeledBlock]),
        "label" => labels(&[LoopLabel]),
        "token_tree" => labels_where(|kind| kind.is_macro_list() || kind == MacroRepeat),
        _ => match Kind::named(&name.to_upper_camel_case())? {
            TupleExpression | TupleType | ScopedIdentifier | TypeParameter | EnumVariant => {
                return None;
            }
            kind => labels(&[kind]),
        },
    })
}

/// The nodes of a kind that depends on a node's role, text or children too.
fn possible_nodes(name: &str) -> NodeSet {
    use Kind::*;
    let or_names = |labels: LabelSet, name_roles| NodeSet {
        labels: labels.union(&LabelSet::of([Label::Name])),
        name_roles,
    };
    let names = |roles| or_names(LabelSet::of([]), roles);
    let only = |role| RoleSet::of(&[role]);
    // A capture that a rule moves takes the role of its hole, whatever its label.
    let in_role = |role| or_names(labels_where(Kind::is_item).complement(), only(role));

    match name {
        "_expression" | "parenthesized_expression" => in_role(Role::Expression),
        "_type" => in_role(Role::Type),
        "_pattern" => in_role(Role::Pattern),
        "identifier" => names(
            RoleSet::of(&TYPE_ROLES)
                .union(only(Role::Member))
                .complement(),
        ),
        "type_identifier" => names(RoleSet::of(&TYPE_ROLES)),
        "primitive_type" => names(only(Role::Type)),
        "field_identifier" => names(only(Role::Member)),
        "self" | "super" | "crate" => names(RoleSet::ALL),
        "type_parameter" => or_names(labels(&[TypeParameter]), only(Role::Parameter)),
        "enum_variant" => or_names(labels(&[EnumVariant]), only(Role::Variant)),
        "tuple_expression" | "unit_expression" => labels(&[TupleExpression]).into(),
        "tuple_type" | "unit_type" => labels(&[TupleType]).into(),
        "scoped_identifier" | "scoped_type_identifier" => labels(&[ScopedIdentifier]).into(),
        "field_declaration" | "field_initializer" => labels(&[Field]).into(),
        _ => LabelSet::all().into(),
    }
}

#[cfg(test)]
mod tests {
    use crate::lang::{DEFAULT, Holds};
    use crate::source::Document;
    use crate::term::{Arena, Label, NodeSet, ParseOnDemand, Term};

    const SOURCES: [&str; 2] = [
        include_str!("../../../fixtures/grammar.rs"),
        include_str!("../../../fixtures/editions/2021.rs"),
    ];

    /// Calls `visit` on each node that a strategy can see, with its parent's label.
    fn each_node(mut visit: impl FnMut(Label, Term)) {
        for source in SOURCES {
            let arena = Arena::default();
            let document = Document::new(DEFAULT, source.as_bytes(), &arena);
            let file = DEFAULT.parse(document.text, document.span(), Holds::Items, &arena);

            let mut pending = vec![file.unwrap()];
            while let Some(parent) = pending.pop() {
                for child in parent.children {
                    let child = document.parsed(child);
                    if !matches!(child.label, Label::Token | Label::Custom) {
                        visit(parent.label, child.undecorated());
                        pending.push(child);
                    }
                }
            }
        }
    }

    fn holds(nodes: &NodeSet, term: Term) -> bool {
        nodes.labels.contains(term.label)
            && (term.label != Label::Name || nodes.name_roles.contains(term.placement.role))
    }

    #[test]
    fn the_extent_of_each_kind_agrees_with_is() {
        let kinds = DEFAULT.node_kinds().into_iter();
        let extents: Vec<_> = kinds
            .map(|(_, kind)| (kind, DEFAULT.extent_of(kind)))
            .collect();
        each_node(|_, term| {
            for (kind, extent) in &extents {
                if DEFAULT.is_kind(term, *kind) {
                    assert!(holds(&extent.possible, term), "{kind:?}: {term:?}");
                } else {
                    assert!(!extent.certain.contains(term.label), "{kind:?}: {term:?}");
                }
            }
        });
    }

    #[test]
    fn each_node_is_among_those_of_its_place() {
        each_node(|parent, term| {
            let nodes = DEFAULT.nodes_at(Some(parent), term.placement.role);
            assert!(term.placement.statement || holds(&nodes, term), "{term:?}");
        });
    }
}
