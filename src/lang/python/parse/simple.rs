//! The statements that have no block.

use super::cursor::{Cursor, Read, outer_tokens};
use super::expression::joined;
use super::imports;
use super::parameters::type_parameters;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::language::Build;
use crate::term::{Role, Span, Term};

const AFTER_TARGET: [&str; 15] = [
    "=", ":", "+=", "-=", "*=", "/=", "//=", "%=", "@=", "**=", "&=", "|=", "^=", "<<=", ">>=",
];

pub fn simple_statement(build: Build<'_>, code: Span) -> Read<Term<'_>> {
    let tokens = outer_tokens(build.source, code)?;
    let mut cursor = Cursor::new(build, &tokens, code.start());

    let kind = match keyword_kind(&cursor) {
        Some(kind) => {
            cursor.keyword();
            after_keyword(&mut cursor, kind)?;
            kind
        }
        None => {
            cursor.expression(&AFTER_TARGET)?;
            if cursor.is_done() {
                return Ok(cursor.children[0]);
            }
            assignment(&mut cursor)?
        }
    };
    Ok(joined(build, kind, &cursor.finish()?))
}

fn keyword_kind(cursor: &Cursor) -> Option<Kind> {
    let has_name_next = || {
        cursor
            .rest
            .get(1)
            .is_some_and(|it| it.is_name(cursor.build.source))
    };
    Some(match cursor.next_text() {
        b"assert" => AssertStatement,
        b"break" => BreakStatement,
        b"continue" => ContinueStatement,
        b"del" => DeleteStatement,
        b"from" => ImportFromStatement,
        b"global" => GlobalStatement,
        b"import" => ImportStatement,
        b"nonlocal" => NonlocalStatement,
        b"pass" => PassStatement,
        b"raise" => RaiseStatement,
        b"return" => ReturnStatement,
        b"type" if has_name_next() => TypeAliasStatement,
        _ => return None,
    })
}

fn after_keyword(cursor: &mut Cursor, kind: Kind) -> Read {
    match kind {
        ReturnStatement if !cursor.is_done() => cursor.expression(&[]),
        RaiseStatement if !cursor.is_done() => one_or_two(cursor, "from"),
        AssertStatement => one_or_two(cursor, ","),
        DeleteStatement => cursor.bare_list(Targets, |target| target.expression(&[])),
        GlobalStatement | NonlocalStatement => {
            cursor.bare_list(NameList, |name| name.name(Role::Other))
        }
        ImportStatement => imports::modules(cursor),
        ImportFromStatement => imports::module_and_names(cursor),
        TypeAliasStatement => {
            cursor.name(Role::Other)?;
            type_parameters(cursor)?;
            cursor.token("=")?;
            cursor.annotation(&[])
        }
        _ => Ok(()),
    }
}

/// An expression, and another if `mark` follows.
fn one_or_two(cursor: &mut Cursor, mark: &str) -> Read {
    cursor.expression(&[mark])?;
    if cursor.optional(mark) {
        cursor.expression(&[mark])?;
    }
    Ok(())
}

/// Reads what follows the first target.
fn assignment(cursor: &mut Cursor) -> Read<Kind> {
    if cursor.optional(":") {
        cursor.annotation(&["="])?;
        if cursor.optional("=") {
            cursor.expression(&["="])?;
        }
        return Ok(AnnotatedAssignment);
    }
    if cursor.next_text() != b"=" {
        cursor.keyword();
        cursor.expression(&[])?;
        return Ok(AugmentedAssignment);
    }

    while cursor.optional("=") {
        cursor.expression(&["="])?;
    }
    Ok(Assignment)
}
