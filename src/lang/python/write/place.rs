//! What surrounds a position, as far as the printer must know.

use crate::lang::Context;
use crate::lang::backend::Grammar;
use crate::lang::python::kind::Kind::{self, *};
use crate::lang::python::kind::is_compound_statement;
use crate::lang::python::language::Python;
use crate::term::Term;

#[derive(Clone, Copy, Default)]
pub struct Place {
    /// No bracket is open, so a line break would end the statement.
    pub is_unbracketed: bool,
    /// In a tuple, list, set or dictionary, where a star takes less than it does in a call.
    pub is_in_display: bool,
    /// Among the bases of a class, where a generator is never bare.
    pub is_in_bases: bool,
}

impl From<Context> for Place {
    fn from(Context([is_unbracketed, is_in_display, is_in_bases]): Context) -> Self {
        Self {
            is_unbracketed: is_unbracketed != 0,
            is_in_display: is_in_display != 0,
            is_in_bases: is_in_bases != 0,
        }
    }
}

impl From<Place> for Context {
    fn from(place: Place) -> Self {
        Self([place.is_unbracketed, place.is_in_display, place.is_in_bases].map(u8::from))
    }
}

impl Place {
    /// The place of the children of `parent`, which is in this one.
    pub fn within(self, parent: Term) -> Self {
        let kind = Kind::of(parent);
        Self {
            is_unbracketed: starts_line(parent) || (self.is_unbracketed && !has_brackets(parent)),
            is_in_display: match kind {
                Some(Tuple | List | Set | Dictionary) => true,
                Some(ListSplat | DictionarySplat) => self.is_in_display,
                _ => false,
            },
            is_in_bases: match kind {
                Some(ClassDefinition) => true,
                Some(ArgumentList) => self.is_in_bases,
                _ => false,
            },
        }
    }
}

/// Whether it can stand in no brackets.
fn starts_line(term: Term) -> bool {
    is_compound_statement(term)
        || Kind::of(term).is_some_and(|kind| {
            kind.is_simple_statement()
                || kind.is_later_clause()
                || matches!(kind, Module | Block | MatchBlock | CaseClause | Decorator)
        })
}

fn has_brackets(term: Term) -> bool {
    match Kind::of(term) {
        Some(ListComprehension | SetComprehension | DictionaryComprehension) => true,
        Some(FormatString | Interpolation) => true,
        Some(kind) => {
            let style = Python::table().list_style(kind);
            style.is_some_and(|style| !style.close.is_empty()) && !term.omits_delimiters()
        }
        None => false,
    }
}
