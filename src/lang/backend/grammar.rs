//! The first of a language's hooks: its table, its parser and its tokens.

use std::path::Path;

use memchr::memchr;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::lexer::{Lexeme, Lexer, Token};
use super::parser::Parser;
use crate::lang::marker::is_skip_marker;
use crate::lang::{Language, ListStyle};
use crate::term::{Label, Span, Term};

/// A value of it says how text is read: by which of several grammars, say.
pub trait Grammar: Copy + Sync + 'static {
    type Kind: GrammarKind;

    fn table() -> &'static IndexedTable<Self::Kind>;
    fn parser(self) -> &'static Parser<Self::Kind>;

    /// The tokens and comments in `span`, which starts between two tokens.
    fn tokens(source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
        Lexer::new(&Self::table().lexicon, source, span)
    }

    /// The same in a file, whose dialect is known.
    fn tokens_of_file(self, source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
        Self::tokens(source, span)
    }

    /// See `Vocabulary::dialect`.
    fn dialect_for(self, _path: Option<&Path>, _text: &[u8]) -> Option<&'static dyn Language> {
        None
    }

    /// See `Reading::is_lexed_whole`.
    fn has_text_among_code() -> bool {
        false
    }

    /// The names that `is` takes beyond those of the grammar.
    fn own_kinds() -> &'static [&'static str] {
        &[]
    }

    /// The value of a name that is written so.
    fn value_of_name(written: &[u8]) -> &[u8] {
        written
    }

    fn style_of_list(label: Label, _children: &[Term]) -> Option<ListStyle> {
        Self::table().list_style(Self::Kind::of_label(label)?)
    }

    /// Whether a node does something, though its label is not among the table's `effects`.
    fn has_effect(_term: Term) -> bool {
        false
    }

    /// Whether this folder, which is named `vendor`, holds copies of dependencies.
    fn holds_dependencies(_folder: &Path) -> bool {
        true
    }

    fn code_tokens(source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
        Self::tokens(source, span).filter(Token::is_code)
    }

    /// Whether a comment in this stretch of the source says `rewrite: skip`.
    fn says_skip(source: &[u8], span: Span) -> bool {
        let is_marker = |token: Token| {
            let opener = Self::table().lexicon.line_comment.len();
            let text = token.text(source).get(opener..);
            token.lexeme == Lexeme::Comment && text.is_some_and(is_skip_marker)
        };
        memchr(b':', &source[span.range()]).is_some() && Self::tokens(source, span).any(is_marker)
    }
}
