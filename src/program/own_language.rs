//! What a strategy file that names no language has of one.

use crate::lang;
use crate::syntax::ast::{Constructor, Declaration, Expr, ExprKind, RuleExpr, TermExpr, TermKind};
use crate::term::{Span, with_stack};

/// The first quote or node kind. Without any, the file suits every language. Examples do not count,
/// since no run reads them.
pub fn first_piece_of_code(declarations: &[Declaration]) -> Option<Span> {
    declarations.iter().find_map(|it| match it {
        Declaration::Using(quote) => Some(quote.code.span),
        Declaration::Binding(binding) => in_expression(&binding.body),
        Declaration::Language(_) | Declaration::Import(_) | Declaration::Example(_) => None,
    })
}

fn in_expression(expression: &Expr) -> Option<Span> {
    with_stack(|| match &expression.kind {
        ExprKind::Name(_) | ExprKind::Capture(_) | ExprKind::Broken => None,
        ExprKind::Term(term) | ExprKind::HasType(term) => in_term(term),
        ExprKind::Rule(rule) => in_rule(rule),
        ExprKind::Chain(_, parts) => parts.iter().find_map(in_expression),
        ExprKind::Combinator { body, .. } => in_expression(body),
        ExprKind::Let { value, body, .. } => in_expression(value).or_else(|| in_expression(body)),
        ExprKind::Apply {
            function,
            arguments,
        } => match (&function.kind, &arguments[..]) {
            (ExprKind::Name(name), [kind, ..]) if name == "is" => Some(kind.span),
            _ => in_expression(function).or_else(|| arguments.iter().find_map(in_expression)),
        },
    })
}

fn in_rule(rule: &RuleExpr) -> Option<Span> {
    let mut sides = [&rule.left].into_iter().chain(&rule.right);
    let mut tests = rule.conditions.iter().map(|it| &it.strategy);
    let in_sides = sides.find_map(in_term);
    in_sides.or_else(|| tests.find_map(in_expression))
}

fn in_term(term: &TermExpr) -> Option<Span> {
    with_stack(|| match &term.kind {
        TermKind::Variable(_) => None,
        TermKind::Quote(_) => Some(term.span),
        TermKind::Variant(Constructor::Label(name), _) if lang::DEFAULT.label(name).is_some() => {
            Some(term.span)
        }
        TermKind::Variant(_, payload) => in_term(payload.as_ref()?),
        TermKind::Tuple(parts) | TermKind::List(parts) => parts.iter().find_map(in_term),
        TermKind::Infix(infix) => [&infix.left, &infix.operator, &infix.right]
            .into_iter()
            .find_map(in_term),
    })
}
