//! Inferred types as values.

use super::build::Instantiator;
use super::matcher::Matcher;
use crate::lang::{FileTypes, TypeForm};
use crate::term::{Arena, NothingUnparsed, Pattern, Placement, Role, Span, Term, TypeId};

/// Makes the values of the types of the code at `span`.
#[derive(Clone, Copy)]
pub struct TypeValues<'a> {
    pub types: &'a FileTypes,
    pub arena: &'a Arena,
    pub span: Span,
}

impl<'a> TypeValues<'a> {
    pub fn value(self, id: TypeId) -> Term<'a> {
        self.of_form(&self.types[id].forms[0])
    }

    fn of_form(self, form: &'a TypeForm) -> Term<'a> {
        let parts: Vec<_> = form.parts.iter().map(|&it| Some(self.value(it))).collect();
        let instantiator = Instantiator {
            arena: self.arena,
            slots: &parts,
            span: self.span,
        };
        let placement = Placement {
            span: self.span,
            role: Role::Type,
            ..Placement::default()
        };
        instantiator.replacement(&form.pattern, placement)
    }
}

impl<'a> Matcher<'a, '_> {
    /// Matches the value of an inferred type, in any of the forms that a pattern may give it.
    pub(super) fn matches_any_form(
        &mut self,
        pattern: &'a Pattern,
        term: Term<'a>,
        id: TypeId,
    ) -> bool {
        let Some(types) = self.types else {
            return false;
        };
        let values = TypeValues {
            types,
            arena: self.arena,
            span: term.placement.span,
        };

        // The forms say which items a type is. Its name must not be looked up in the file.
        let source = std::mem::replace(&mut self.source, &NothingUnparsed);
        let slots_before = self.slots.to_vec();
        let fits = types[id].forms.iter().any(|form| {
            self.slots.copy_from_slice(&slots_before);
            self.matches_as_it_is(pattern, values.of_form(form))
        });
        self.source = source;
        fits
    }
}
