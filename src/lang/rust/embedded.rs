//! Rust's macros and doc tests.

use super::lexer::is_word_byte;
use super::{Rust, doctests, macro_definitions, macro_matcher};
use crate::lang::{Doctest, Embedded, MacroBinding, MacroDefinition};
use crate::term::Span;

impl Embedded for Rust {
    fn macro_definitions(&self, source: &[u8]) -> Vec<MacroDefinition> {
        macro_definitions::in_file(source)
    }

    fn macro_name<'s>(&self, source: &'s [u8], arguments: Span) -> Option<&'s [u8]> {
        let before = source[..arguments.start()].trim_ascii_end();
        let path = before.strip_suffix(b"!")?.trim_ascii_end();
        path.rsplit(|&byte| !is_word_byte(byte)).next()
    }

    fn macro_bindings(
        &self,
        rules: &[u8],
        source: &[u8],
        arguments: Span,
    ) -> Option<Vec<MacroBinding>> {
        macro_matcher::bindings(rules, source, arguments)
    }

    fn doctests(&self, source: &[u8]) -> Vec<Doctest> {
        doctests::in_file(source)
    }

    fn doctests_at(&self, source: &[u8], offsets: &[usize]) -> Vec<Doctest> {
        doctests::at(source, offsets)
    }
}
