//! The text of a strategy file, read into a tree with spans.

pub mod ast;
mod decode;
mod lexer;
mod parser;
mod terms;

pub use decode::{Utf16, decode};
pub use lexer::escape;
pub use parser::{NESTING_LIMIT, TopLevel, parse};

use crate::term::Span;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl SyntaxError {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: None,
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }
}
