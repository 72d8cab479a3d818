//! What stands before the word `use`: attributes and a visibility.

use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::term::Span;

#[derive(Clone, Default)]
pub struct Header {
    /// Each as it is written. Doc comments are among them.
    pub attributes: Vec<Vec<u8>>,
    /// Empty for a private import.
    pub visibility: Vec<u8>,
}

impl Header {
    pub fn is_like(&self, other: &Self) -> bool {
        self.has_visibility_of(other) && self.has_attributes_of(other)
    }

    pub fn has_visibility_of(&self, other: &Self) -> bool {
        tokens(&self.visibility).eq(tokens(&other.visibility))
    }

    pub fn has_attributes_of(&self, other: &Self) -> bool {
        self.attribute_tokens().eq(other.attribute_tokens())
    }

    /// The header of a private import that is compiled whenever this one is.
    pub fn conditions(&self) -> Self {
        let attributes = self.attributes.iter();
        let conditions = attributes.filter(|attribute| is_named(attribute, &[b"cfg"]));
        Self {
            attributes: conditions.cloned().collect(),
            visibility: Vec::new(),
        }
    }

    /// Whether an import with this header makes the same import with `other` needless.
    pub fn covers(&self, other: &Self) -> bool {
        let holds_for_other = |condition: &Vec<u8>| {
            let mut attributes = other.attributes.iter();
            attributes.any(|attribute| tokens(attribute).eq(tokens(condition)))
        };
        let is_as_visible = other.visibility.is_empty()
            || self.visibility == b"pub"
            || self.has_visibility_of(other);
        is_as_visible && self.conditions().attributes.iter().all(holds_for_other)
    }

    /// Whether rustfmt leaves the statement where it is, and moves no other past it.
    pub fn is_pinned(&self) -> bool {
        self.attributes.iter().any(|attribute| {
            is_named(attribute, &[b"macro_use"])
                || is_named(attribute, &[b"rustfmt", b":", b":", b"skip"])
        })
    }

    fn attribute_tokens(&self) -> impl Iterator<Item = &[u8]> {
        self.attributes
            .iter()
            .flat_map(|attribute| tokens(attribute))
    }
}

fn is_named(attribute: &[u8], name: &[&[u8]]) -> bool {
    let mut lexer = Lexer::new(attribute, Span::new(0, attribute.len()));
    lexer.find(|token| token.is(b'['));

    let code = lexer.filter(|token| token.lexeme != Lexeme::Comment);
    let written = code.map(|token| token.text(attribute)).take(name.len());
    written.eq(name.iter().copied())
}

fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    Lexer::new(text, Span::new(0, text.len())).map(|token| token.text(text))
}
