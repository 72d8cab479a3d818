//! What stands before the colon of a compound statement, or of one of its clauses.

use super::cursor::{Cursor, Read, outer_tokens};
use super::parameters::{parameter, type_parameters};
use super::patterns::pattern;
use crate::lang::backend::Frame;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::lex::Token;
use crate::term::{Role, Span};

/// With their parentheses.
const BASES: Frame<Kind> = Frame {
    before: "x",
    after: "",
    path: &[Call, ArgumentList],
};

/// Reads a header, and says what it starts.
pub fn header(cursor: &mut Cursor) -> Read<Kind> {
    let is_async = cursor.optional("async");
    let kind = match cursor.next_text() {
        b"def" => FunctionDefinition,
        b"for" => ForStatement,
        b"with" => WithStatement,
        _ if is_async => return Err(cursor.error()),
        b"case" => CaseClause,
        b"class" => ClassDefinition,
        b"elif" => ElifClause,
        b"else" => ElseClause,
        b"except" => ExceptClause,
        b"finally" => FinallyClause,
        b"if" => IfStatement,
        b"match" => MatchStatement,
        b"try" => TryStatement,
        b"while" => WhileStatement,
        _ => return Err(cursor.error()),
    };
    cursor.keyword();

    match kind {
        IfStatement | ElifClause | WhileStatement | MatchStatement => cursor.expression(&[])?,
        ForStatement => {
            cursor.expression(&["in"])?;
            cursor.token("in")?;
            cursor.expression(&[])?;
        }
        FunctionDefinition => signature(cursor)?,
        ClassDefinition => class(cursor)?,
        WithStatement => with_clause(cursor)?,
        ExceptClause if !cursor.is_done() => handled(cursor)?,
        CaseClause => case(cursor)?,
        _ => {}
    }
    Ok(kind)
}

/// What follows `def`.
pub fn signature(cursor: &mut Cursor) -> Read {
    cursor.name(Role::Other)?;
    type_parameters(cursor)?;
    let group = cursor.group(b'(').ok_or(cursor.error())?;
    cursor.list(Parameters, group, parameter)?;
    if cursor.optional("->") {
        cursor.annotation(&[])?;
    }
    Ok(())
}

fn class(cursor: &mut Cursor) -> Read {
    cursor.name(Role::Other)?;
    type_parameters(cursor)?;
    if let Some(group) = cursor.group(b'(') {
        cursor.children.push(BASES.read(cursor.build, group)?);
    }
    Ok(())
}

fn handled(cursor: &mut Cursor) -> Read {
    cursor.optional("*");
    cursor.expression(&["as"])?;
    if cursor.optional("as") {
        cursor.name(Role::Other)?;
    }
    Ok(())
}

fn case(cursor: &mut Cursor) -> Read {
    let code = cursor.until(&["if"]).code()?;
    cursor.children.push(pattern(cursor.build, code)?);
    if cursor.optional("if") {
        cursor.expression(&[])?;
    }
    Ok(())
}

fn with_clause(cursor: &mut Cursor) -> Read {
    if matches!(cursor.rest, [only] if holds_items(cursor.build.source, *only))
        && let Some(group) = cursor.group(b'(')
    {
        return cursor.list(WithClause, group, with_item);
    }
    cursor.bare_list(WithClause, with_item)
}

/// Whether these are parentheses round the items, and not those of an expression.
fn holds_items(source: &[u8], group: Token) -> bool {
    if !group.is(b'(') {
        return false;
    }
    let inside = Span::new(group.start + 1, group.end - 1);
    let tokens = outer_tokens(source, inside).unwrap_or_default();
    let has = |text: &str| tokens.iter().any(|it| it.text(source) == text.as_bytes());

    let mut elements = tokens.split(|token| token.is(b','));
    let has_star = elements.any(|it| it.first().is_some_and(|first| first.is(b'*')));
    (has(",") || has("as")) && !has("for") && !has("yield") && !has(":=") && !has_star
}

fn with_item(cursor: &mut Cursor) -> Read {
    cursor.expression(&["as"])?;
    if cursor.optional("as") {
        cursor.expression(&[])?;
        cursor.gather(WithItem, 0);
    }
    Ok(())
}
