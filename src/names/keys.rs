//! Whether the key of an element in a literal is a field's name or a value.

use super::file::FileNames;
use super::occurrence::{Holder, Reference};
use super::resolution::Referent;
use crate::lang::outline::{Shape, Usage};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyMeaning {
    /// Also whatever is no key.
    Value,
    Field,
    Unknown,
}

impl FileNames<'_, '_> {
    pub fn key_meaning(&self, reference: &Reference) -> KeyMeaning {
        let Some(Usage::Key(literal_type)) = reference.mention().map(|it| it.usage) else {
            return KeyMeaning::Value;
        };
        // Neither a function nor a type can be a key.
        if self
            .shape_of(reference)
            .is_some_and(|it| it != Shape::Value)
        {
            return KeyMeaning::Field;
        }

        let literal_type = literal_type.map(|position| {
            let (scope, position) = (reference.scope().clone(), position as usize);
            Reference {
                length: scope.contents().mentions[position].segments.len(),
                holder: Holder::Mention { scope, position },
            }
        });
        match literal_type
            .filter(|it| !self.is_local(it))
            .and_then(|it| self.shape_of(&it))
        {
            Some(Shape::Record) => KeyMeaning::Field,
            Some(Shape::Collection) => KeyMeaning::Value,
            _ => KeyMeaning::Unknown,
        }
    }

    fn shape_of(&self, reference: &Reference) -> Option<Shape> {
        match &self.resolve(reference).targets.first()?.referent {
            Referent::Declared(declared) => Some(declared.declaration().definition.shape),
            _ => None,
        }
    }
}
