//! Has tree-sitter read an expression, or several with commas between them.

use crate::lang::ReadError;
use crate::lang::backend::{extent, placement_for};
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::lang::python::table::EXPRESSIONS;
use crate::term::{Span, Term};

/// `code` is from the first token to the last. Several expressions make a tuple.
pub fn expression(build: Build<'_>, code: Span) -> Result<Term<'_>, ReadError> {
    match EXPRESSIONS.read(build, code)?.children {
        [] => Err(ReadError::Syntax(code.start())),
        [only] if only.placement.span == code => Ok(only),
        several => Ok(node(build, Kind::Tuple, several, code)),
    }
}

/// A node in the role of its kind.
pub fn node<'a>(build: Build<'a>, kind: Kind, children: &[Term<'a>], span: Span) -> Term<'a> {
    build.node(kind, children, span, placement_for(kind.role()))
}

/// One that reaches as far as its children do.
pub fn joined<'a>(build: Build<'a>, kind: Kind, children: &[Term<'a>]) -> Term<'a> {
    node(build, kind, children, extent(children))
}
