//! Which values are code.

use crate::term::{Label, Term};

/// Whether the language has a way to write this node, whatever its children are.
pub fn is_writable(term: Term) -> bool {
    match term.label {
        Label::Number | Label::Name | Label::Token => term.children.is_empty() && !term.has_list(),
        Label::Op => term.operator().is_some(),
        Label::Grammar(_) | Label::Decorated => term.has_list(),
        Label::Unparsed(_) => true,
        Label::Tuple | Label::List | Label::Custom | Label::Run => false,
    }
}
