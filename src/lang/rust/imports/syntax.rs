//! Parses the text between `use` and `;` from its tokens.

use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// Bounds the nesting of groups and the length of a path. Real code stays far below.
const SIZE_LIMIT: usize = 128;

/// A use tree as it is written.
pub struct TreeSyntax {
    pub span: Span,
    /// The words between the `::`. A leading `::` comes after an empty one.
    pub segments: Vec<Span>,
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
    source.get(tree.range())?;
    let mut parser = Parser {
        source,
        lexer: Lexer::new(source, tree),
    };

    let tree = parser.tree(0)?;
    parser.lexer.next_code().is_none().then_some(tree)
}

struct Parser<'s> {
    source: &'s [u8],
    lexer: Lexer<'s>,
}

impl Parser<'_> {
    /// `outer_size` counts the groups and segments that lead to this tree.
    fn tree(&mut self, outer_size: usize) -> Option<TreeSyntax> {
        let start = self.lexer.peek_code()?.start;
        let mut segments = Vec::new();
        if self.eat_separator() {
            segments.push(Span::at(start));
        }

        let end = loop {
            let size = outer_size + segments.len();
            if size > SIZE_LIMIT {
                return None;
            }
            if self.eat(b'*').is_some() {
                break EndSyntax::Glob;
            }
            if let Some(open) = self.eat(b'{') {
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
        while self.eat(b'}').is_none() {
            members.push(self.tree(size)?);
            if self.eat(b',').is_none() {
                self.eat(b'}')?;
                break;
            }
        }

        let braces = Span::new(open.start, self.lexer.at);
        Some(EndSyntax::Group { braces, members })
    }

    fn segment(&mut self) -> Option<Span> {
        if let Some(dollar) = self.eat(b'$') {
            return Some(dollar.span().join(self.eat_word(b"crate")?.span()));
        }

        let word = self.word()?;
        (word.text(self.source) != b"_").then_some(word.span())
    }

    fn alias(&mut self) -> Option<EndSyntax> {
        if self.eat_word(b"as").is_none() {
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

    fn eat_if(&mut self, is_wanted: impl Fn(Token) -> bool) -> Option<Token> {
        let token = self.lexer.peek_code().filter(|&token| is_wanted(token))?;
        self.lexer.at = token.end;
        Some(token)
    }

    fn eat(&mut self, punctuation: u8) -> Option<Token> {
        self.eat_if(|token| token.is(punctuation))
    }

    fn eat_word(&mut self, word: &[u8]) -> Option<Token> {
        let source = self.source;
        self.eat_if(|token| token.text(source) == word)
    }

    fn eat_separator(&mut self) -> bool {
        let source = self.source;
        let first_colon = self.eat_if(|token| source[token.start..].starts_with(b"::"));
        first_colon.is_some() && self.eat(b':').is_some()
    }
}
