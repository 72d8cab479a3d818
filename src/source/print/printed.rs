//! The printer's result.

use crate::term::Span;

/// One stretch of the old text, and what stands for it in the new.
#[derive(Clone, Copy, Debug)]
pub struct TextEdit {
    pub old: Span,
    pub new: Span,
    /// The span of the nodes whose change this is.
    pub changed: Span,
}

pub struct Printed {
    pub text: Vec<u8>,
    /// In order, and apart.
    pub edits: Vec<TextEdit>,
}
