//! Python's hooks into the back end that reads it.

use std::sync::LazyLock;

use super::kind::Kind;
use super::lex::{Lexeme, Lexer};
use super::parse;
use super::table::TABLE;
use crate::lang::backend::{
    self, Branch, Builder, Excerpt, Grammar, IndexedTable, Leaf, Parser, Parsing, Splitting,
};
use crate::lang::{Embedded, ReadError, Typing};
use crate::term::{Span, Term};
use crate::text::BOM;

#[derive(Clone, Copy)]
pub struct Python {
    pub(super) parses: Parses,
}

/// When the statements of a block are parsed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parses {
    OnDemand,
    AtOnce,
    /// At once, and a name may stand for the cases of a `match`.
    Quote,
}

pub type Build<'a> = Builder<'a, Python>;

impl Python {
    pub const LANGUAGE: Self = Self {
        parses: Parses::OnDemand,
    };
}

/// The same builder, parsing at another time.
pub fn parsing(build: Build<'_>, parses: Parses) -> Build<'_> {
    Builder {
        language: Python { parses },
        ..build
    }
}

/// Without the byte order mark that may start the file.
pub fn code_in(source: &[u8], span: Span) -> Span {
    if span.start() == 0 && source[..span.end()].starts_with(BOM) {
        return Span::new(BOM.len(), span.end());
    }
    span
}

impl Grammar for Python {
    type Kind = Kind;

    fn table() -> &'static IndexedTable<Kind> {
        &TABLE
    }

    fn parser(self) -> &'static Parser<Kind> {
        static PARSER: LazyLock<Parser<Kind>> =
            LazyLock::new(|| Parser::new(tree_sitter_python::LANGUAGE, &TABLE));
        &PARSER
    }

    #[rustfmt::skip]
    fn own_kinds() -> &'static [&'static str] {
        &[
            "annotated_assignment", "clauses", "format_string", "import_list", "imported_names",
            "indices", "match_block", "name_list", "pattern_arguments", "targets",
            "type_parameters", "value_pattern",
        ]
    }

    fn tokens(source: &[u8], span: Span) -> impl Iterator<Item = backend::Token> + Clone {
        Lexer::new(source, code_in(source, span)).filter_map(|token| {
            let lexeme = match token.lexeme {
                Lexeme::Word | Lexeme::Number => backend::Lexeme::Word,
                Lexeme::String => backend::Lexeme::Literal,
                Lexeme::Comment => backend::Lexeme::Comment,
                Lexeme::Continuation => backend::Lexeme::Continuation,
                Lexeme::Punctuation(mark) => backend::Lexeme::Punctuation(mark),
                Lexeme::Unclosed => backend::Lexeme::Unclosed,
                Lexeme::LineEnd => return None,
            };
            let span = token.span();
            Some(backend::Token { lexeme, span })
        })
    }
}

impl Parsing for Python {
    fn parse_excerpt(build: Build<'_>, excerpt: Excerpt) -> Result<Term<'_>, ReadError> {
        backend::map(build, &parse::mask(build.source, excerpt)?, &[])
    }

    fn ignores_delimiters(list: Kind) -> bool {
        list == Kind::ArgumentList
    }

    fn leaf<'a>(build: Build<'a>, leaf: &Leaf<'a, '_, Kind>) -> Term<'a> {
        parse::leaf(build, leaf)
    }

    fn normalize<'a>(
        build: Build<'a>,
        branch: &Branch<'a, '_, Kind>,
    ) -> Result<Term<'a>, ReadError> {
        parse::normalize(build, branch)
    }
}

impl Splitting for Python {
    fn items(build: Build<'_>, span: Span) -> Vec<Term<'_>> {
        // Only a statement that is parsed can be an error.
        parse::module(build, code_in(build.source, span)).unwrap_or_default()
    }

    fn parse_items(build: Build<'_>, span: Span) -> Result<Term<'_>, ReadError> {
        let code = code_in(build.source, span);
        let statements = parse::module(parsing(build, Parses::AtOnce), code)?;
        Ok(parse::node(build, Kind::Module, &statements, span))
    }

    fn parse_fragment<'a>(build: Build<'a>, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        parse::unparsed_statement(build, term)
    }
}

impl Embedded for Python {}

impl Typing for Python {}
