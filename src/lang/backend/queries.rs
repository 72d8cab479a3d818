//! What conditions ask about a node, as far as the table tells.

use heck::ToSnakeCase;

use super::grammar::Grammar;
use super::kind::GrammarKind;
use crate::term::{Label, Operator, Role, Span, Term, with_stack};

/// What `is` calls a literal of any kind.
pub const ANY_LITERAL: &str = "_literal";

/// Whether tree-sitter would call this node `name`. A name is of any kind that has its role, or
/// else of any that has none.
pub fn is_kind<G: Grammar>(term: Term, name: &str) -> bool {
    let table = G::table();
    let role = term.placement.role;
    if let Some(&(_, wanted)) = table.supertypes.iter().find(|(it, _)| *it == name) {
        return role == wanted;
    }
    if table.parentheses.contains(&name) {
        return is_parenthesized(term);
    }

    match (term.label, G::Kind::of(term)) {
        (Label::Op, _) => table.operations.contains(&name),
        (Label::Number, _) => name == ANY_LITERAL || table.numbers.contains(&name),
        (Label::Name, _) => {
            let role = if role == Role::TypeName {
                Role::Type
            } else {
                role
            };
            let has_kind = table.names.iter().any(|&(_, own)| own == Some(role));
            table.names.contains(&(name, has_kind.then_some(role)))
        }
        (_, Some(kind)) if name == ANY_LITERAL => table.literals.contains(&kind),
        (_, Some(kind)) => table.renamed.contains(&(name, kind)) || is_named(kind, name),
        (_, None) => false,
    }
}

/// Whether the grammar would spell this label so.
pub fn is_named(kind: impl GrammarKind, name: &str) -> bool {
    kind.name().len() <= name.len()
        && kind.name().as_bytes()[0].eq_ignore_ascii_case(&name.as_bytes()[0])
        && kind.name().to_snake_case() == name
}

/// Whether the source has grouping parentheses round it.
pub fn is_parenthesized(term: Term) -> bool {
    let outer = term.placement.span;
    let is_grouped = |span: Span| span != outer && outer.contains(span);
    term.is_pristine() && term.source_span().is_some_and(is_grouped)
}

pub fn is_pure<G: Grammar>(term: Term) -> bool {
    match G::Kind::of(term) {
        _ if G::has_effect(term) => false,
        Some(kind) if G::table().effects.contains(&kind) => false,
        Some(kind) if G::table().inert.contains(&kind) => true,
        _ => with_stack(|| term.children.iter().all(|child| is_pure::<G>(child))),
    }
}

/// The value of digits with underscores, after an optional `0x`, `0o` or `0b`.
pub fn integer_value(text: &str) -> Option<u128> {
    let digits = text.replace('_', "").to_ascii_lowercase();
    let (radix, digits) = [("0x", 16), ("0o", 8), ("0b", 2), ("", 10)]
        .iter()
        .find_map(|&(prefix, radix)| Some((radix, digits.strip_prefix(prefix)?)))?;
    u128::from_str_radix(digits, radix).ok()
}

/// `None` if the result is negative or too large, or the operator is not one of arithmetic.
pub fn arithmetic(operator: Operator, left: u128, right: u128) -> Option<u128> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Sub => left.checked_sub(right),
        Operator::Mul => left.checked_mul(right),
        Operator::Div => left.checked_div(right),
        Operator::Rem => left.checked_rem(right),
        _ => None,
    }
}
