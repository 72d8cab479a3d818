//! The type that stands for Go, and its grammar.

use std::sync::LazyLock;

use super::kind::Kind;
use super::table::TABLE;
use crate::lang::backend::{self, Grammar, IndexedTable, Parser};
use crate::lang::{Embedded, Typing};
use crate::term::Term;

/// The language. Each part of `Language` is implemented in a file of its own.
#[derive(Clone, Copy)]
pub struct Go;

pub type Builder<'a> = backend::Builder<'a, Go>;

impl Grammar for Go {
    type Kind = Kind;

    #[inline]
    fn table() -> &'static IndexedTable<Kind> {
        &TABLE
    }

    fn parser(self) -> &'static Parser<Kind> {
        static PARSER: LazyLock<Parser<Kind>> =
            LazyLock::new(|| Parser::new(tree_sitter_go::LANGUAGE, &TABLE));
        &PARSER
    }

    fn has_effect(term: Term) -> bool {
        term.children
            .first()
            .is_some_and(|first| first.is_token("<-"))
            && Kind::UnaryExpression.is(term)
    }
}

impl Embedded for Go {}

impl Typing for Go {}

#[cfg(test)]
mod tests {
    use super::Go;
    use super::Kind::*;
    use crate::lang::backend::table_check::{Exceptions, check};

    #[test]
    fn the_table_agrees_with_the_grammar() {
        let exceptions = Exceptions {
            made_by_hooks: &[CaseBody, CaseList, Error, InterfaceElements, NameList],
            // But for the first, the parser is not shown them.
            tokens: &[
                "dot",
                "blank_identifier",
                "comment",
                "escape_sequence",
                "false",
                "interpreted_string_literal_content",
                "iota",
                "nil",
                "raw_string_literal_content",
                "true",
            ],
        };
        check::<Go>(tree_sitter_go::NODE_TYPES, &exceptions);
    }
}
