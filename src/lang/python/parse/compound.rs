//! The statements that have blocks.

use super::blocks::{as_statement, cases, end_with_comments, inline_statements, statements};
use super::cursor::{Cursor, Read, outer_tokens};
use super::expression::{joined, node};
use super::headers::header;
use crate::lang::backend::{extent, placement_for};
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::language::Build;
use crate::lang::python::lex::Line;
use crate::lang::{DEPTH_LIMIT, ReadError};
use crate::term::{Label, Role, Span, Term, with_stack};

/// `lines` are those of one statement, or of one `case`. Its comments do not go past `end`.
pub fn compound<'a>(build: Build<'a>, lines: &[Line], end: usize) -> Read<Term<'a>> {
    let clauses = lone_clauses(build, lines, end)?;
    let decorators = clauses.iter().take_while(|it| Decorator.is(it)).count();
    let (decorators, clauses) = clauses.split_at(decorators);
    let [first, later @ ..] = clauses else {
        return Err(ReadError::Syntax(lines[0].code.start()));
    };

    let kind = Kind::of(first).unwrap_or(Error);
    let is_definition = matches!(kind, FunctionDefinition | ClassDefinition);
    if !(decorators.is_empty() || is_definition) || !are_in_order(kind, later) {
        return Err(ReadError::Syntax(first.placement.span.start()));
    }
    let statement = joined(build, kind, &[first.children, later].concat());
    if decorators.is_empty() {
        return Ok(statement);
    }

    let children = [decorators, &[as_statement(build, statement)]].concat();
    let placement = placement_for(Role::Other);
    Ok(build.labelled(Label::Decorated, &children, extent(&children), placement))
}

/// Each decorator and each header with its block, whether or not they make a statement.
pub fn lone_clauses<'a>(build: Build<'a>, lines: &[Line], end: usize) -> Read<Vec<Term<'a>>> {
    let column = lines[0].column;
    let lines_of_clauses = || lines.chunk_by(|_, line| line.column > column);
    // To Python, each `elif` is nested in the one before.
    if let Some(lines) = lines_of_clauses().nth(DEPTH_LIMIT) {
        return Err(ReadError::TooDeep(lines[0].code.start()));
    }

    let mut clauses = Vec::new();
    for lines in lines_of_clauses() {
        if lines[0].column != column {
            return Err(ReadError::Syntax(lines[0].code.start()));
        }
        clauses.push(with_stack(|| clause(build, lines[0], &lines[1..], end))?);
    }
    Ok(clauses)
}

fn are_in_order(first: Kind, later: &[Term]) -> bool {
    let mut kinds = later.iter().flat_map(|it| Kind::of(it)).peekable();
    let mut skip = |kind: Kind, most: usize| {
        let same = std::iter::from_fn(|| kinds.next_if_eq(&kind));
        same.take(most).count()
    };

    let is_complete = match first {
        IfStatement | ForStatement | WhileStatement => {
            skip(
                ElifClause,
                if first == IfStatement { usize::MAX } else { 0 },
            );
            skip(ElseClause, 1);
            true
        }
        TryStatement => {
            let handlers = skip(ExceptClause, usize::MAX);
            skip(ElseClause, handlers.min(1));
            handlers + skip(FinallyClause, 1) > 0
        }
        _ => !first.is_later_clause(),
    };
    is_complete && kinds.next().is_none()
}

fn clause<'a>(build: Build<'a>, line: Line, body: &[Line], end: usize) -> Read<Term<'a>> {
    let tokens = outer_tokens(build.source, line.code)?;
    let mut cursor = Cursor::new(build, &tokens, line.code.start());
    let stray_line = body.first().map(|it| ReadError::Syntax(it.code.start()));

    if cursor.optional("@") {
        cursor.expression(&[])?;
        return stray_line.map_or(Ok(joined(build, Decorator, &cursor.children)), Err);
    }

    let mut head = cursor.until(&[":"]);
    let kind = header(&mut head)?;
    let mut children = head.finish()?;
    let colon = cursor.skip(":").ok_or(cursor.error())?;

    let code_end = body.last().unwrap_or(&line).code.end();
    let end = end_with_comments(build.source, Span::new(code_end, end), line.column);
    let inside = Span::new(colon.end(), end);
    let (block, elements) = match (cursor.code(), stray_line) {
        (Err(_), Some(_)) if kind == MatchStatement => (MatchBlock, cases(build, body, inside)?),
        (Err(_), Some(_)) => (Block, statements(build, body, inside)?),
        (Ok(code), None) if kind != MatchStatement => {
            (Block, inline_statements(build, Line { code, ..line })?)
        }
        _ => return Err(stray_line.unwrap_or(cursor.error())),
    };
    children.push(node(build, block, &elements, colon.join(inside)));
    Ok(joined(build, kind, &children))
}
