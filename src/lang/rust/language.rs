//! The type that stands for Rust, and its grammar.

use std::path::Path;
use std::sync::LazyLock;

use super::kind::{Kind, is_statement};
use super::lexer::{Lexeme, Lexer};
use super::names;
use super::table::TABLE;
use crate::lang::backend::{self, Grammar, IndexedTable, Parser};
use crate::lang::{Holds, ListStyle};
use crate::term::{Label, Span, Term};

/// The language. Each part of `Language` is implemented in a file of its own.
#[derive(Clone, Copy, Default)]
pub struct Rust {
    /// Whether the bodies of `macro_rules!` are code, in which `$x` and `$(…)*` are opaque.
    pub(in crate::lang) reads_macro_bodies: bool,
}

impl Grammar for Rust {
    type Kind = Kind;

    #[inline]
    fn table() -> &'static IndexedTable<Kind> {
        &TABLE
    }

    fn parser(self) -> &'static Parser<Kind> {
        static PARSER: LazyLock<Parser<Kind>> =
            LazyLock::new(|| Parser::new(tree_sitter_rust::LANGUAGE, &TABLE));
        &PARSER
    }

    fn tokens(source: &[u8], span: Span) -> impl Iterator<Item = backend::Token> + Clone {
        Lexer::new(source, span).map(|token| backend::Token {
            lexeme: match token.lexeme {
                Lexeme::Word | Lexeme::Lifetime => backend::Lexeme::Word,
                Lexeme::Char | Lexeme::String | Lexeme::RawString => backend::Lexeme::Literal,
                Lexeme::Comment => backend::Lexeme::Comment,
                Lexeme::Punctuation(byte) => backend::Lexeme::Punctuation(byte),
                Lexeme::Unclosed => backend::Lexeme::Unclosed,
            },
            span: token.span(),
        })
    }

    fn value_of_name(written: &[u8]) -> &[u8] {
        names::value(written)
    }

    fn style_of_list(label: Label, children: &[Term]) -> Option<ListStyle> {
        let kind = Kind::of_label(label)?;
        let style = kind.list_style()?;
        let holds_statements = kind.is_macro_list()
            && children
                .iter()
                .any(|child| child.placement.statement || is_statement(child));
        Some(if holds_statements {
            ListStyle {
                holds: Holds::Statements,
                ..style
            }
        } else {
            style
        })
    }

    /// A module may have that name too. Cargo gives each crate that it copies a list of checksums.
    fn holds_dependencies(folder: &Path) -> bool {
        let mut entries = folder.read_dir().into_iter().flatten().flatten();
        entries.any(|entry| entry.path().join(".cargo-checksum.json").exists())
    }
}

#[cfg(test)]
mod tests {
    use super::Kind::*;
    use super::Rust;
    use crate::lang::backend::table_check::{Exceptions, check};

    #[test]
    fn the_table_agrees_with_the_grammar() {
        let exceptions = Exceptions {
            made_by_hooks: &[
                ArrayRepeat,
                BoundedArgument,
                Error,
                FieldPatterns,
                LabeledBlock,
                MacroBraces,
                MacroBrackets,
                MacroOperand,
                MacroParens,
                MacroRepeat,
                MacroRepetition,
                MacroTokens,
                MethodCall,
                PatternArguments,
            ],
            // But for the first, they are only in comments, literals and token trees.
            tokens: &[
                "mutable_specifier",
                "block_comment",
                "doc_comment",
                "escape_sequence",
                "fragment_specifier",
                "inner_doc_comment_marker",
                "line_comment",
                "macro_rule",
                "outer_doc_comment_marker",
                "shebang",
                "string_content",
                "token_binding_pattern",
                "token_repetition",
                "token_repetition_pattern",
                "token_tree_pattern",
            ],
        };
        check::<Rust>(tree_sitter_rust::NODE_TYPES, &exceptions);
    }
}
