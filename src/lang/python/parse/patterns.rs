//! The patterns of `case`. Each is written like an expression, and is read as one first.

use super::expression::{expression, node};
use crate::lang::ReadError;
use crate::lang::backend::{Builder, is_bare};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::term::{Label, Operator, Placement, Role, Span, Term, with_stack};

/// `code` is from the first token to the last.
pub fn pattern(build: Build<'_>, code: Span) -> Result<Term<'_>, ReadError> {
    let as_pattern = Builder {
        sole_role: Some(Role::Pattern),
        ..build
    };
    converted(build, expression(as_pattern, code)?)
}

fn converted<'a>(build: Build<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
    use Kind::*;
    let span = term.source_span().unwrap_or_default();
    let all = |terms: &[Term<'a>]| -> Result<Vec<_>, ReadError> {
        with_stack(|| terms.iter().map(|it| converted(build, it)).collect())
    };

    let (kind, children) = match (Kind::of(term), term.children) {
        _ if term.label == Label::Token => return Ok(build.in_role(term, Role::Other)),
        _ if term.label == Label::Name => return Ok(build.in_role(term, Role::Pattern)),
        _ if term.operator() == Some(Operator::BitOr) => (UnionPattern, all(&alternatives(term))?),
        _ if is_value(term) => (ValuePattern, vec![expression(build, span)?]),
        (Some(Call), &[class, arguments]) if is_dotted_name(class) => {
            let class = expression(build, class.placement.span)?;
            (ClassPattern, vec![class, converted(build, arguments)?])
        }
        (Some(KeywordArgument), [name, rest @ ..]) => {
            let name = build.in_role(name, Role::Member);
            (KeywordPattern, [vec![name], all(rest)?].concat())
        }
        (Some(ArgumentList), children) => (PatternArguments, all(children)?),
        (Some(List), children) => (ListPattern, all(children)?),
        (Some(Tuple), children) => (TuplePattern, all(children)?),
        (Some(Dictionary), children) => (DictPattern, all(children)?),
        (Some(ListSplat | DictionarySplat), children) => (SplatPattern, all(children)?),
        (Some(kind @ (Pair | AsPattern)), children) => (kind, all(children)?),
        _ => return Err(ReadError::Syntax(span.start())),
    };

    let pattern = node(build, kind, &children, span);
    let placement = Placement {
        role: pattern.placement.role,
        ..term.placement
    };
    Ok(build.arena.with_placement(pattern, placement))
}

fn alternatives(union: Term<'_>) -> Vec<Term<'_>> {
    let mut found = vec![union.children[2]];
    let mut left = union.children[1];
    while left.operator() == Some(Operator::BitOr) && is_bare(left) {
        found.push(left.children[2]);
        left = left.children[1];
    }
    found.push(left);
    found.reverse();
    found
}

fn is_dotted_name(mut term: Term) -> bool {
    while Kind::Attribute.is(term) && is_bare(term.children[0]) {
        term = term.children[0];
    }
    term.label == Label::Name
}

fn is_value(term: Term) -> bool {
    use Kind::*;
    let is_number = |term: Term| term.label == Label::Number || Float.is(term);
    let is_signed = |term: Term| match term.children {
        [sign, number] if UnaryOperator.is(term) => sign.text == b"-" && is_number(number),
        _ => is_number(term),
    };

    match (term.operator(), Kind::of(term)) {
        (Some(Operator::Add | Operator::Sub), _) => {
            is_signed(term.children[1]) && Float.is(term.children[2])
        }
        (_, Some(StringLiteral | True | False | NoneLiteral)) => true,
        _ => is_dotted_name(term) || is_signed(term),
    }
}
