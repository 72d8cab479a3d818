//! The parameters of a `def`, and type parameters, which are written alike.

use super::cursor::{Cursor, Read};
use crate::lang::python::kind::Kind::*;
use crate::term::Role;

/// Takes them if they come next.
pub fn type_parameters(cursor: &mut Cursor) -> Read {
    match cursor.group(b'[') {
        Some(group) => cursor.list(TypeParameters, group, parameter),
        None => Ok(()),
    }
}

pub fn parameter(cursor: &mut Cursor) -> Read {
    let (stars, is_alone) = (cursor.next_text(), cursor.rest.len() == 1);
    let starred = match stars {
        b"/" if is_alone => Some(PositionalSeparator),
        b"*" if is_alone => Some(KeywordSeparator),
        b"*" => Some(ListSplatPattern),
        b"**" => Some(DictionarySplatPattern),
        _ => None,
    };
    if starred.is_some() {
        cursor.keyword();
    }
    if !matches!(starred, Some(PositionalSeparator | KeywordSeparator)) {
        cursor.name(Role::Parameter)?;
    }
    if let Some(kind) = starred {
        cursor.gather(kind, 0);
    }

    let is_typed = cursor.optional(":");
    if is_typed {
        cursor.annotation(&["="])?;
    }
    let has_default = cursor.optional("=");
    if has_default {
        cursor.expression(&[])?;
    }

    match (is_typed, has_default) {
        (true, true) => cursor.gather(TypedDefaultParameter, 0),
        (true, false) => cursor.gather(TypedParameter, 0),
        (false, true) => cursor.gather(DefaultParameter, 0),
        (false, false) => {}
    }
    Ok(())
}
