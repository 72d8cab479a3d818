//! What a macro declares in the scope that calls it.

use rustc_hash::FxHashSet;

use super::scope_ref::{DeclarationRef, ScopeRef};
use crate::lang::{Binds, Name};

#[derive(Default)]
pub struct MacroBindings {
    pub names: FxHashSet<Name>,
    /// It declares names that the caller gives.
    pub arguments: bool,
}

impl MacroBindings {
    pub fn of(definitions: &[DeclarationRef]) -> Self {
        let mut bindings = Self::default();
        for body in definitions.iter().filter_map(DeclarationRef::body) {
            bindings.add(&body);
            // Each rule's expansion is in braces of its own.
            for expansion in body.children() {
                bindings.add(&expansion);
            }
        }
        bindings
    }

    fn add(&mut self, expansion: &ScopeRef) {
        let contents = expansion.contents();
        self.arguments |= contents.declares_argument;

        let declared = contents.declarations.iter();
        self.names.extend(declared.map(|it| it.name.clone()));
        for leaf in expansion.leaves() {
            if let Binds::Name(name) = &leaf.import().binds {
                self.names.insert(name.clone());
            }
        }
    }
}
