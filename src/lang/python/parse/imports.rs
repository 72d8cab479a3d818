//! What follows the first keyword of an import.

use super::cursor::{Cursor, Read};
use crate::lang::ReadError;
use crate::lang::python::kind::Kind::*;
use crate::term::Role;

pub fn modules(cursor: &mut Cursor) -> Read {
    reject_last_comma(cursor)?;
    cursor.bare_list(ImportList, |module| {
        dotted_name(module)?;
        alias(module)
    })
}

pub fn module_and_names(cursor: &mut Cursor) -> Read {
    let first = cursor.children.len();
    let is_relative = cursor.next_text() == b".";
    while cursor.optional(".") {}
    if !is_relative || cursor.next_text() != b"import" {
        dotted_name(cursor)?;
    }
    if is_relative {
        cursor.gather(RelativeImport, first);
    }

    cursor.token("import")?;
    match cursor.group(b'(') {
        Some(group) => cursor.list(ImportedNames, group, imported_name),
        None => {
            reject_last_comma(cursor)?;
            cursor.bare_list(ImportedNames, imported_name)
        }
    }
}

fn imported_name(cursor: &mut Cursor) -> Read {
    if cursor.optional("*") {
        cursor.gather(WildcardImport, 0);
        return Ok(());
    }
    cursor.name(Role::Other)?;
    alias(cursor)
}

/// `a.b.c` is `(a.b).c`, as in an expression.
fn dotted_name(cursor: &mut Cursor) -> Read {
    let first = cursor.children.len();
    cursor.name(Role::Other)?;
    while cursor.optional(".") {
        cursor.name(Role::Other)?;
        cursor.gather(DottedName, first);
    }
    Ok(())
}

fn alias(cursor: &mut Cursor) -> Read {
    if cursor.optional("as") {
        cursor.name(Role::Other)?;
        cursor.gather(AliasedImport, 0);
    }
    Ok(())
}

fn reject_last_comma(cursor: &Cursor) -> Read {
    match cursor.rest.last() {
        Some(last) if last.is(b',') => Err(ReadError::Syntax(last.start)),
        _ => Ok(()),
    }
}
