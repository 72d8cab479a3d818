//! The type that stands for TypeScript, and its grammars.

use std::path::Path;
use std::sync::LazyLock;

use memchr::memmem;

use super::kind::{Kind, has_token};
use super::lex::{Lexer, shows_jsx};
use super::table::TABLE;
use crate::lang::backend::{self, Grammar, IndexedTable, Parser, Token};
use crate::lang::{Embedded, Language, Typing};
use crate::term::{Span, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// No file has been named yet. It is read as `Tsx` is.
    Undecided,
    /// `<T>x` is an assertion.
    TypeScript,
    Tsx,
    /// With JSX. `a < b > (c)` is two comparisons.
    JavaScript,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parses {
    /// Statements and the bodies in them are left until something looks inside.
    OnDemand,
    AtOnce,
}

/// The language. Each part of `Language` is implemented in a file of its own.
#[derive(Clone, Copy)]
pub struct TypeScript {
    pub dialect: Dialect,
    pub parses: Parses,
}

pub type Builder<'a> = backend::Builder<'a, TypeScript>;

impl TypeScript {
    pub const LANGUAGE: Self = Self::of(Dialect::Undecided);

    pub const fn of(dialect: Dialect) -> Self {
        let parses = Parses::OnDemand;
        Self { dialect, parses }
    }

    pub fn at_once(self) -> Self {
        let parses = Parses::AtOnce;
        Self { parses, ..self }
    }

    pub fn lexer(self, source: &[u8], span: Span) -> Lexer<'_> {
        Lexer::new(source, span, self.dialect)
    }
}

impl Dialect {
    pub fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "ts" | "mts" | "cts" => Some(Self::TypeScript),
            "tsx" => Some(Self::Tsx),
            "js" | "jsx" | "mjs" | "cjs" => Some(Self::JavaScript),
            _ => None,
        }
    }

    /// `Tsx` takes the most, unless a `<` starts an operand and no element ends.
    pub fn of_text(text: &[u8]) -> Self {
        let starts_operand = |at: usize| {
            let before = text[..at].trim_ascii_end();
            before.last().is_none_or(|it| b"=(,:[?".contains(it)) || before.ends_with(b"return")
        };
        match !shows_jsx(text) && memmem::find_iter(text, b"<").any(starts_operand) {
            true => Self::TypeScript,
            false => Self::Tsx,
        }
    }
}

impl Grammar for TypeScript {
    type Kind = Kind;

    #[inline]
    fn table() -> &'static IndexedTable<Kind> {
        &TABLE
    }

    fn parser(self) -> &'static Parser<Kind> {
        use tree_sitter_typescript::{LANGUAGE_TSX, LANGUAGE_TYPESCRIPT};
        static PLAIN: LazyLock<Parser<Kind>> =
            LazyLock::new(|| Parser::new(LANGUAGE_TYPESCRIPT, &TABLE));
        static WITH_JSX: LazyLock<Parser<Kind>> =
            LazyLock::new(|| Parser::new(LANGUAGE_TSX, &TABLE));
        match self.dialect {
            Dialect::TypeScript => &PLAIN,
            _ => &WITH_JSX,
        }
    }

    fn dialect_for(self, path: Option<&Path>, text: &[u8]) -> Option<&'static dyn Language> {
        if self.dialect != Dialect::Undecided {
            return None;
        }
        Some(
            match path
                .and_then(Dialect::of_file)
                .unwrap_or_else(|| Dialect::of_text(text))
            {
                Dialect::TypeScript => &const { Self::of(Dialect::TypeScript) },
                Dialect::JavaScript => &const { Self::of(Dialect::JavaScript) },
                Dialect::Tsx | Dialect::Undecided => &const { Self::of(Dialect::Tsx) },
            },
        )
    }

    fn tokens(source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
        Self::of(Dialect::of_text(&source[span.range()])).tokens_of_file(source, span)
    }

    fn tokens_of_file(self, source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
        self.lexer(source, span).map(|token| token.plain(source))
    }

    fn has_text_among_code() -> bool {
        true
    }

    fn own_kinds() -> &'static [&'static str] {
        &["_statement", "type_assertion"]
    }

    fn has_effect(term: Term) -> bool {
        Kind::UnaryExpression.is(term) && has_token(term, "delete")
    }
}

impl Embedded for TypeScript {}

impl Typing for TypeScript {}

#[cfg(test)]
mod tests {
    use super::Kind::*;
    use super::TypeScript;
    use crate::lang::backend::table_check::{Exceptions, check};

    #[test]
    #[rustfmt::skip]
    fn the_table_agrees_with_the_grammar() {
        let exceptions = Exceptions {
            // The other grammar has the assertion.
            made_by_hooks: &[
                CaseBody, Declarators, Error, Head, JsxChildren, JsxString, Modifiers,
                ParenthesizedChain, Signature, SparseArray, TypeAssertion, Types,
            ],
            // But for the first three, the parser is not shown them.
            tokens: &[
                "accessibility_modifier", "optional_chain", "override_modifier", "comment",
                "escape_sequence", "existential_type", "flow_maybe_type", "hash_bang_line",
                "html_character_reference", "html_comment", "jsx_namespace_name", "meta_property",
                "regex_flags", "regex_pattern", "string_fragment", "undefined",
            ],
        };
        check::<TypeScript>(tree_sitter_typescript::TSX_NODE_TYPES, &exceptions);
    }
}
