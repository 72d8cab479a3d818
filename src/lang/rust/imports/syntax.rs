//! Parses the text between `use` and `;` from its tokens.

use crate::lang::outline::Segments;
use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// Bounds the nesting of groups and the length of a path. Real code stays far below.
const SIZE_LIMIT: usize = 128;

/// A use tree as it is written.
pub struct TreeSyntax {
    pub span: Span,
    /// The words between the `::`. A leading `::` comes after an empty one.
    pub segments: Segments,
    pub end: EndSyntax,
}

/// What follows the segments.
pub enum EndSyntax {
    Plain,
    Alias(Span),
    Glob,
    Group {
        braces: Span,
        members: Vec<TreeSyntax>,
    },
}

pub fn parse(source: &[u8], tree: Span) -> Option<TreeSyntax> {
    let (tree, mut rest) = parse_start(source, tree)?;
    rest.next_code().is_none().then_some(tree)
}

/// The tree that `span` starts with, and the tokens after it.
pub fn parse_start(source: &[u8], span: Span) -> Option<(TreeSyntax, Lexer<'_>)> {
    source.get(span.range())?;
    let mut parser = Parser {
        source,
        lexer: Lexer::new(source, span),
    };
    Some((parser.tree(0)?, parser.lexer))
}

struct Parser<'s> {
    source: &'s [u8],
    lexer: Lexer<'s>,
}

impl Parser<'_> {
    /// `outer_size` counts the groups and segments that lead to this tree.
    fn tree(&mut self, outer_size: usize) -> Option<TreeSyntax> {
        let start = self.lexer.start_of_rest();
        let mut segments = Segments::new();
        if self.eat_separator() {
            segments.push(Span::at(start));
        }

        let end = loop {
            let size = outer_size + segments.len();
            if size > SIZE_LIMIT {
                return None;
            }
            if self.eat(b"*").is_some() {
                break EndSyntax::Glob;
            }
            if let Some(open) = self.eat(b"{") {
                break self.group(open, size + 1)?;
            }
            segments.push(self.segment()?);
            if !self.eat_separator() {
                break self.alias()?;
            }
        };

        let span = Span::new(start, self.lexer.at);
        Some(TreeSyntax {
            span,
            segments,
            end,
        })
    }

    fn group(&mut self, open: Token, size: usize) -> Option<EndSyntax> {
        let mut members = Vec::new();
        while self.eat(b"}").is_none() {
            members.push(self.tree(size)?);
            if self.eat(b",").is_none() {
                self.eat(b"}")?;
                break;
            }
        }

        let braces = Span::new(open.start, self.lexer.at);
        Some(EndSyntax::Group { braces, members })
    }

    fn segment(&mut self) -> Option<Span> {
        if let Some(dollar) = self.eat(b"$") {
            return Some(dollar.span().join(self.eat(b"crate")?.span()));
        }

        let word = self.word()?;
        (word.text(self.source) != b"_").then_some(word.span())
    }

    fn alias(&mut self) -> Option<EndSyntax> {
        if self.eat(b"as").is_none() {
            return Some(EndSyntax::Plain);
        }

        let alias = self.word()?;
        let is_path_keyword = matches!(alias.text(self.source), b"self" | b"super" | b"crate");
        (!is_path_keyword).then_some(EndSyntax::Alias(alias.span()))
    }

    /// A word that a path may hold in some edition.
    fn word(&mut self) -> Option<Token> {
        let token = self.lexer.next_code()?;
        let text = token.text(self.source);

        let is_name_in_2015 = matches!(text, b"async" | b"await" | b"dyn");
        let is_path_keyword = matches!(text, b"self" | b"super" | b"crate");
        let is_allowed = !is_keyword(text) || is_name_in_2015 || is_path_keyword;
        let is_word = token.lexeme == Lexeme::Word && !text[0].is_ascii_digit();
        (is_word && is_allowed).then_some(token)
    }

    /// Takes the next token if it is this one.
    fn eat(&mut self, text: &[u8]) -> Option<Token> {
        if !self.lexer.rest_of_code().starts_with(text) {
            return None;
        }
        let token = self.lexer.peek_code()?;
        (token.span().len() == text.len()).then(|| self.lexer.at = token.end)?;
        Some(token)
    }

    fn eat_separator(&mut self) -> bool {
        let is_there = self.lexer.rest_of_code().starts_with(b"::");
        if is_there {
            self.lexer.at = self.lexer.start_of_rest() + "::".len();
        }
        is_there
    }
}
