//! Code that stands inside other code: in macros, and in doc comments.

use super::doctest::Doctest;
use crate::term::Span;

pub struct MacroDefinition {
    pub name: Span,
    /// With their delimiters.
    pub rules: Span,
}

/// A part of a macro's arguments that its definition gives a name to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MacroBinding {
    pub span: Span,
    pub accepts: Accepts,
}

/// What may take the place of a whole binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accepts {
    AnyCode,
    /// A name for a name, a number for a number, a block for a block.
    SameKind,
}

/// A language with neither macros nor doc tests needs none of these.
pub trait Embedded {
    /// The definitions in a file, but for those within another.
    fn macro_definitions(&self, _source: &[u8]) -> Vec<MacroDefinition> {
        Vec::new()
    }

    /// The name of the macro that has these arguments.
    fn macro_name<'s>(&self, _source: &'s [u8], _arguments: Span) -> Option<&'s [u8]> {
        None
    }

    /// What the first of `rules` that fits the arguments binds, in order. `None` if none fits.
    fn macro_bindings(
        &self,
        _rules: &[u8],
        _source: &[u8],
        _arguments: Span,
    ) -> Option<Vec<MacroBinding>> {
        None
    }

    /// In order.
    fn doctests(&self, _source: &[u8]) -> Vec<Doctest> {
        Vec::new()
    }

    /// Those whose comments hold one of these offsets, which are in order.
    fn doctests_at(&self, _source: &[u8], _offsets: &[usize]) -> Vec<Doctest> {
        Vec::new()
    }
}
