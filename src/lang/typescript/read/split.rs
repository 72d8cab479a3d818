//! Cuts a file or a block into statements.
//!
//! Tokens do not always tell where a semicolon is left out. So the text is cut only where a
//! statement surely ends, and a piece that may be several is parsed at once.

use crate::lang::backend::{Excerpt, Grammar, Parsing};
use crate::lang::typescript::kind::STATEMENT;
use crate::lang::typescript::language::{Builder, TypeScript};
use crate::lang::typescript::lex::words::may_be_keyword;
use crate::lang::typescript::lex::{Class, Token};
use crate::term::{Span, Term};

/// Whole statements, with a token for each group of brackets or element in them.
struct Piece<'s> {
    span: Span,
    /// The first token that is no `export` or `default`.
    first: Token<'s>,
    last: Token<'s>,
    is_one_statement: bool,
    has_do: bool,
}

/// What the place between two tokens is.
#[derive(PartialEq, Eq)]
enum Joint {
    Within,
    Between,
    Unsure,
}

pub fn statements(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
    let mut statements: Vec<Term> = Vec::new();
    let mut after = span.start();
    for piece in pieces(build.language, build.source, span) {
        let parse = || TypeScript::parse_excerpt(build, Excerpt::of_items(piece.span)).ok();
        match (!piece.is_one_statement).then(parse).flatten() {
            Some(file) => {
                let first = statements.len();
                statements.extend(file.children);
                if let Some(first) = statements.get_mut(first)
                    && TypeScript::says_skip(build.source, Span::new(after, piece.span.start()))
                {
                    *first = build.protected(first);
                }
            }
            None => statements.push(build.unparsed_item(STATEMENT, piece.span, after)),
        }
        after = piece.span.end();
    }
    statements
}

fn pieces(language: TypeScript, source: &[u8], span: Span) -> Vec<Piece<'_>> {
    let mut pieces: Vec<Piece> = Vec::new();
    let mut lexer = language.lexer(source, span);
    while let Some(first) = lexer.next_code() {
        let mut last = first;
        if lexer.depth() > 0 {
            let Some(closing) = lexer.close_group() else {
                return with_unclosed_rest(pieces, first, span);
            };
            last = closing;
        }

        match pieces
            .last_mut()
            .map(|piece| (piece.joint_before(first), piece))
        {
            None | Some((Joint::Between, _)) => pieces.push(Piece::starting_with(first, last)),
            Some((joint, piece)) => {
                piece.is_one_statement &= joint == Joint::Within;
                piece.extend(first, last);
            }
        }
    }
    pieces
}

/// All from an unclosed bracket on is one broken statement.
fn with_unclosed_rest<'s>(
    mut pieces: Vec<Piece<'s>>,
    opening: Token<'s>,
    span: Span,
) -> Vec<Piece<'s>> {
    let started = pieces.pop_if(|piece| piece.joint_before(opening) != Joint::Between);
    let mut rest = started.unwrap_or_else(|| Piece::starting_with(opening, opening));
    rest.span = Span::new(rest.span.start(), span.end());
    pieces.push(rest);
    pieces
}

impl<'s> Piece<'s> {
    fn starting_with(first: Token<'s>, last: Token<'s>) -> Self {
        Self {
            span: first.span.join(last.span),
            first,
            last,
            is_one_statement: !first.is_any(&[";", "declare", "do"]),
            has_do: first.is("do"),
        }
    }

    fn extend(&mut self, first: Token<'s>, last: Token<'s>) {
        // A label may stand before anything.
        let ends_label = first.is(":") && self.first.span == self.last.span;
        if self.first.is_any(&["export", "default"]) {
            self.first = first;
        }
        self.has_do |= first.is("do");
        self.is_one_statement &= !self.has_do && !ends_label;
        self.span = self.span.join(last.span);
        self.last = last;
    }

    fn joint_before(&self, next: Token) -> Joint {
        let is_later_clause =
            next.is_any(&["else", "catch", "finally"]) || (self.has_do && next.is("while"));
        match (self.last.class, self.last.text) {
            _ if is_later_clause => Joint::Within,
            (Class::Mark, b";") => Joint::Between,
            // It guards the next statement, and is part of none.
            _ if next.is(";") && next.starts_line => Joint::Unsure,
            (Class::Mark, b"}") => self.joint_after_braces(next),
            _ if !next.starts_line || goes_on(next) || self.needs_more() => Joint::Within,
            _ => Joint::Unsure,
        }
    }

    fn joint_after_braces(&self, next: Token) -> Joint {
        let may_go_on = next.is_any(&[
            "as",
            "extends",
            "from",
            "implements",
            "in",
            "instanceof",
            "satisfies",
        ]);
        match next.class {
            Class::Word if !may_go_on => Joint::Between,
            Class::Word if next.is("from") && self.first.is("import") => Joint::Within,
            _ if goes_on(next) || (next.is(";") && self.ends_in_semicolon()) => Joint::Within,
            _ => Joint::Unsure,
        }
    }

    /// Whether it is sure not to end with its braces, as a function or an `if` does.
    fn ends_in_semicolon(&self) -> bool {
        let first = self.first;
        first.is_any(&["const", "let", "var", "return", "throw", "this"])
            || (first.class == Class::Word && !may_be_keyword(first.text))
    }

    /// Whether its last token is an operator that no statement ends with.
    fn needs_more(&self) -> bool {
        self.last
            .is_any(&["=", "=>", ",", "|", "&", "?", ":", "+", "-", "."])
    }
}

/// No statement starts with it.
fn goes_on(token: Token) -> bool {
    token.is_any(&[".", "?.", "?", ":", ",", "|", "&", "=", "=>", ">"])
}
