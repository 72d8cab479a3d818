//! Which labels a language's kinds and positions stand for, as far as its table tells.

use super::grammar::Grammar;
use super::kind::GrammarKind;
use super::queries::{ANY_LITERAL, is_named};
use crate::lang::{KindExtent, NodeKind, Sample, Sorting};
use crate::term::{Label, LabelSet, NodeSet, Role};

/// A language whose `is` agrees with `queries::is_kind`, but for the kinds that it lists.
pub trait SortedByTable: Grammar {
    /// The labels that a node of this kind may have, if `is` looks at more than the table does.
    fn irregular_kind(_name: &str) -> Option<LabelSet> {
        None
    }

    /// The kinds that `is` tells by how a node is written, beside grouping parentheses.
    fn kinds_by_spelling() -> &'static [&'static str] {
        &[]
    }
}

fn labels<K: GrammarKind>(kinds: &[K]) -> LabelSet {
    LabelSet::of(kinds.iter().map(|kind| kind.label()))
}

fn labels_where<K: GrammarKind>(holds: impl Fn(K) -> bool) -> LabelSet {
    LabelSet::of(K::all().filter(|&kind| holds(kind)).map(K::label))
}

/// The labels of a kind that depends on nothing else.
fn exact_labels<G: Grammar>(name: &str) -> Option<LabelSet> {
    let table = G::table();
    let is_by_place = table.supertypes.iter().any(|(it, _)| *it == name)
        || table.names.iter().any(|(it, _)| *it == name)
        || table.parentheses.contains(&name);

    Some(match name {
        _ if is_by_place => return None,
        ANY_LITERAL => labels(table.literals).union(&LabelSet::of([Label::Number])),
        _ if table.numbers.contains(&name) => LabelSet::of([Label::Number]),
        _ if table.operations.contains(&name) => LabelSet::of([Label::Op]),
        _ => labels_where(|kind| table.renamed.contains(&(name, kind)) || is_named(kind, name)),
    })
}

impl<G: SortedByTable> Sorting for G {
    fn extent_of(&self, NodeKind(name): NodeKind) -> KindExtent {
        let none = || LabelSet::of([]);
        let is_name = G::table().names.iter().any(|(it, _)| *it == name);
        let (possible, certain) = match (G::irregular_kind(name), exact_labels::<G>(name)) {
            (Some(labels), _) => (labels, none()),
            (None, Some(labels)) => (labels.clone(), labels),
            (None, None) if is_name => (LabelSet::of([Label::Name]), none()),
            (None, None) => (LabelSet::all(), none()),
        };
        KindExtent {
            possible: possible.into(),
            certain,
        }
    }

    fn is_about_layout(&self, NodeKind(name): NodeKind) -> bool {
        G::table().parentheses.contains(&name) || G::kinds_by_spelling().contains(&name)
    }

    /// Expressions and types take one another's places, as arguments and as indexes.
    fn nodes_at(&self, _parent: Option<Label>, role: Role) -> NodeSet {
        let table = G::table();
        let labels = match role {
            Role::Expression | Role::Type => labels(&[table.file]).complement(),
            _ => LabelSet::all(),
        };
        labels.into()
    }

    fn pure_labels(&self) -> LabelSet {
        labels(G::table().effects).complement()
    }

    fn string_labels(&self) -> LabelSet {
        labels(G::table().strings)
    }

    fn container_labels(&self) -> LabelSet {
        labels(&[G::table().file])
    }

    fn list_labels(&self) -> LabelSet {
        labels_where(|kind| G::table().list_style(kind).is_some())
    }

    fn samples(&self) -> &'static [Sample] {
        G::table().samples
    }
}
