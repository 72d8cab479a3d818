//! What `is` calls a node. It takes tree-sitter's names, also for the kinds that share a label.

use super::ambiguity::is_surely_type;
use super::kind::Kind::{self, *};
use super::language::Go;
use crate::lang::backend::SortedByTable;
use crate::lang::backend::queries::{self, ANY_LITERAL};
use crate::term::{Label, LabelSet, Role, Term};

pub const RAW_STRING: &str = "raw_string_literal";
pub const INTERPRETED_STRING: &str = "interpreted_string_literal";

impl SortedByTable for Go {
    fn irregular_kind(name: &str) -> Option<LabelSet> {
        let labels = |kinds: &[Kind]| LabelSet::of(kinds.iter().map(|kind| kind.label()));
        Some(match name {
            RAW_STRING | INTERPRETED_STRING => labels(&[StringLiteral]),
            "type_conversion_expression" => labels(&[CallExpression]),
            "selector_expression" | "qualified_type" => labels(&[SelectorExpression]),
            "unary_expression" | "pointer_type" => labels(&[UnaryExpression, StarExpression]),
            "index_expression" | "generic_type" | "type_instantiation_expression" => {
                labels(&[IndexExpression])
            }
            "binary_expression" | "type_elem" | "type_constraint" => LabelSet::of([Label::Op]),
            "blank_identifier" | "false" | "iota" | "nil" | "true" => LabelSet::of([Label::Name]),
            ANY_LITERAL | "_statement" | "expression_statement" => LabelSet::all(),
            _ => return None,
        })
    }

    fn kinds_by_spelling() -> &'static [&'static str] {
        &[RAW_STRING, INTERPRETED_STRING]
    }
}

/// A string is of both its kinds, until its text is looked at.
pub fn is_kind(term: Term, name: &str) -> bool {
    let by_table = || queries::is_kind::<Go>(term, name);
    let is_type = term.placement.role == Role::Type;
    let is_word = |word: &str| term.label == Label::Name && term.text == word.as_bytes();

    match name {
        "false" | "iota" | "nil" | "true" => is_word(name),
        "blank_identifier" => is_word("_"),
        ANY_LITERAL => by_table() || ["false", "nil", "true"].into_iter().any(is_word),
        "_statement" => term.placement.statement,
        "expression_statement" => {
            term.placement.statement && term.placement.role == Role::Expression
        }
        "type_conversion_expression" => by_table() && converts(term),
        "unary_expression" => by_table() || (StarExpression.is(term) && !is_type),
        "type_instantiation_expression" => {
            let indices = term.children.iter().skip(1).flat_map(|it| it.children);
            by_table()
                && !is_type
                && indices
                    .map(|it| it.placement.role)
                    .any(|it| it == Role::Type)
        }
        "binary_expression" | "index_expression" | "selector_expression" => by_table() && !is_type,
        "generic_type" | "pointer_type" | "qualified_type" | "type_constraint" | "type_elem" => {
            by_table() && is_type
        }
        _ => by_table(),
    }
}

fn converts(call: Term) -> bool {
    let callee = call.children.first();
    callee.is_some_and(|callee| callee.placement.role == Role::Type || is_surely_type(callee))
}
