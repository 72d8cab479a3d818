//! Checks a table against its grammar's `node-types.json`.

use std::collections::BTreeSet;

use serde_json::Value;

use super::grammar::Grammar;
use super::kind::GrammarKind;
use super::shape::Shape;

/// What a table need not agree with its grammar on.
pub struct Exceptions<'e, K> {
    /// The labels that no kind of the grammar becomes, since hooks make them.
    pub made_by_hooks: &'e [K],
    /// The named kinds that become tokens, or that the parser never gives.
    pub tokens: &'e [&'e str],
}

/// Panics with all that is wrong.
pub fn check<G: Grammar>(node_types: &str, exceptions: &Exceptions<G::Kind>) {
    let types: Vec<Value> = serde_json::from_str(node_types).unwrap();
    let is_concrete = |it: &&Value| it["named"] == true && it.get("subtypes").is_none();
    let concrete: Vec<_> = types.iter().filter(is_concrete).collect();
    let table = G::table();
    let shape = |it: &Value| Shape::of(table, name_of(it));

    let mut faults = unknown_names::<G>(&types);
    for kind in &concrete {
        if (shape(kind) == Shape::Token) != exceptions.tokens.contains(&name_of(kind)) {
            faults.push(format!("whether `{}` is a token", name_of(kind)));
        }
    }
    for label in G::Kind::all() {
        let makes_it = |it: &&Value| [Shape::Node(label), Shape::Atom(label)].contains(&shape(it));
        if concrete.iter().any(makes_it) == exceptions.made_by_hooks.contains(&label) {
            faults.push(format!("whether a hook makes {label:?}"));
        }
    }

    let places = table.places.iter().map(|(_, place)| place);
    for place in places.chain(table.type_names) {
        let is_parent = |it: &Value| {
            let mut parents = place.parents.iter();
            place.parents.is_empty() || parents.any(|&kind| shape(it) == Shape::Node(kind))
        };
        for field in place.fields {
            let has_field = |it: &&Value| is_parent(it) && it["fields"].get(field).is_some();
            if !concrete.iter().any(has_field) {
                faults.push(format!("the field `{field}` of {:?}", place.parents));
            }
        }
    }
    assert!(faults.is_empty(), "the table is wrong about: {faults:#?}");
}

fn name_of(kind: &Value) -> &str {
    kind["type"].as_str().unwrap()
}

/// The kinds, operators and delimiters that the table has and the grammar lacks.
fn unknown_names<G: Grammar>(types: &[Value]) -> Vec<String> {
    let table = G::table();
    let known: BTreeSet<_> = types.iter().map(name_of).collect();

    let mut used = [
        table.numbers,
        table.operations,
        table.parentheses,
        table.inlined,
        table.unread,
    ]
    .concat();
    used.extend(table.names.iter().map(|&(name, _)| name));
    used.extend(table.renamed.iter().map(|&(name, _)| name));
    for level in table.levels {
        used.extend(level.operators.iter().map(|&(_, symbol)| symbol));
    }
    for (style, _) in table.lists {
        used.extend([
            style.open,
            style.close,
            style.separator().unwrap_or("").trim(),
        ]);
    }

    used.retain(|name| !name.is_empty() && !known.contains(name));
    used.iter().map(|name| format!("`{name}`")).collect()
}
