//! Parses text as code of one sort.

use super::function::declaration;
use crate::lang::backend::Frame;
use crate::lang::backend::quote::NOT_THIS_SORT;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::language::Build;
use crate::lang::python::lex::{Line, detached_lines};
use crate::lang::python::parse::{self, Cursor, outer_tokens};
use crate::lang::{ReadError, Sort};
use crate::term::{Label, Role, Span, Term};

type Elements<'a> = Result<Vec<Term<'a>>, ReadError>;

const ARGUMENTS: Frame<Kind> = Frame {
    before: "x(",
    after: ")",
    path: &[Call, ArgumentList],
};
const ENTRIES: Frame<Kind> = Frame {
    before: "{",
    after: "}",
    path: &[Dictionary],
};

/// There are none if `span` has no code.
pub fn elements(build: Build<'_>, span: Span, sort: Sort) -> Elements<'_> {
    let lines = detached_lines(build.source, span);
    let (Some(first), Some(last)) = (lines.first(), lines.last()) else {
        return Ok(Vec::new());
    };
    let code = first.code.join(last.code);

    match sort {
        Sort::Statement => {
            let statements = statements(build, &lines, span);
            statements.or_else(|error| clauses(build, &lines, span).map_err(|_| error))
        }
        Sort::Item => statements(build, &lines, span),
        Sort::Arm => clauses(build, &lines, span),
        Sort::Function => Ok(vec![declaration(build, &lines, span)?]),
        Sort::Elements => Ok(ARGUMENTS.read(build, code)?.children.to_vec()),
        Sort::Field => fields(build, code),

        _ if lines.len() > 1 => Err(NOT_THIS_SORT),
        Sort::Expression | Sort::Type => expression(build, code),
        Sort::Pattern => Ok(vec![parse::pattern(build, code)?]),
        Sort::Name => only(expression(build, code)?, |it| it.label == Label::Name),
        Sort::Attribute => {
            let has_at = build.source[code.start()] == b'@';
            expression(
                build,
                Span::new(code.start() + usize::from(has_at), code.end()),
            )
        }
        Sort::Import => only(statements(build, &lines, span)?, |statement| {
            let names = statement.children.last().map(|list| list.children.len());
            (ImportStatement.is(statement) || ImportFromStatement.is(statement)) && names == Some(1)
        }),
    }
}

fn only<'a>(elements: Vec<Term<'a>>, fits: impl Fn(Term) -> bool) -> Elements<'a> {
    match elements[..] {
        [only] if fits(only) => Ok(elements),
        _ => Err(NOT_THIS_SORT),
    }
}

fn expression(build: Build<'_>, code: Span) -> Elements<'_> {
    let is_expression = |term: Term| term.placement.role == Role::Expression;
    only(vec![parse::expression(build, code)?], is_expression)
}

fn statements<'a>(build: Build<'a>, lines: &[Line], span: Span) -> Elements<'a> {
    let statements = parse::statements(build, lines, span)?;
    match statements
        .iter()
        .any(|it| it.placement.role == Role::Spread)
    {
        true => Err(NOT_THIS_SORT),
        false => Ok(statements),
    }
}

/// Cases, decorators, or one clause of a compound statement: an `except`, an `else` and so on.
fn clauses<'a>(build: Build<'a>, lines: &[Line], span: Span) -> Elements<'a> {
    let is_part = |it: Term| Kind::of(it).is_some_and(Kind::is_later_clause);
    let part = parse::lone_clauses(build, lines, span.end()).and_then(|parts| {
        match parts.iter().all(|it| Decorator.is(it)) {
            true => Ok(parts),
            false => only(parts, is_part),
        }
    });
    part.or_else(|_| parse::cases(build, lines, span))
}

/// Arguments such as `key=value`, or else the entries of a dictionary, or else parameters.
fn fields(build: Build<'_>, code: Span) -> Elements<'_> {
    let list = ARGUMENTS.read(build, code);
    if let Ok(list) = list.or_else(|_| ENTRIES.read(build, code)) {
        return Ok(list.children.to_vec());
    }
    let tokens = outer_tokens(build.source, code)?;
    Cursor::new(build, &tokens, code.start()).elements(parse::parameter)
}
