//! Where Python's local variables are declared. Until that is read, any word may be any variable.

use super::language::Python;
use crate::lang::{Access, Child, Enclosure, LocalScope, NamePosition, NamedInText, Scoping, Sees};
use crate::term::Term;

impl Scoping for Python {
    fn scope(&self, _node: Term, _position: NamePosition) -> LocalScope {
        LocalScope::Transparent
    }

    fn position(&self, _child: Child, _outer: NamePosition) -> NamePosition {
        NamePosition::Value
    }

    fn sees(&self, _child: Child) -> Sees {
        Sees::Declarations
    }

    fn may_be_local(&self, _name: &[u8], _position: NamePosition) -> bool {
        true
    }

    fn enclosure(&self, _node: Term) -> Enclosure {
        Enclosure::Opaque
    }

    fn names_in_text<'t>(&self, _text: &'t [u8]) -> Vec<(&'t [u8], NamedInText)> {
        Vec::new()
    }

    fn access(&self, _path: &[Child]) -> Access {
        Access::MayChange
    }

    fn is_mutable(&self, _path: &[Child]) -> bool {
        true
    }
}
