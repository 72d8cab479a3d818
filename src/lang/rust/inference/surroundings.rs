//! What the tokens of a file show of the surroundings of some code.

use crate::lang::rust::keywords::is_keyword;
use crate::lang::rust::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

pub struct Tokens<'t> {
    source: &'t [u8],
    tokens: Vec<Token>,
    /// By token, the position of the delimiter that opens its group.
    openers: Vec<Option<usize>>,
}

impl<'t> Tokens<'t> {
    pub fn new(source: &'t [u8]) -> Self {
        let lexer = Lexer::new(source, Span::new(0, source.len()));
        let tokens: Vec<_> = lexer.filter(|it| it.lexeme != Lexeme::Comment).collect();

        let mut open = Vec::new();
        let mut openers = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            openers.push(open.last().copied());
            if token.opens() {
                open.push(position);
            } else if token.closes() {
                open.pop();
            }
        }
        Self {
            source,
            tokens,
            openers,
        }
    }

    fn position_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.start < offset)
    }

    /// Empty beyond either end.
    fn text(&self, position: usize, offset: isize) -> &'t [u8] {
        let token = position.checked_add_signed(offset);
        let token = token.and_then(|position| self.tokens.get(position));
        token.map_or(b"", |token| token.text(self.source))
    }

    pub fn first_of(&self, span: Span) -> &'t [u8] {
        self.text(self.position_at(span.start()), 0)
    }

    fn opener_of(&self, position: usize) -> Option<usize> {
        *self.openers.get(position)?
    }

    /// Whether the token before `position` is a name, or ends a path.
    fn follows_name(&self, position: usize) -> bool {
        let before = position.checked_sub(1).map(|it| self.tokens[it]);
        before.is_some_and(|token| {
            let text = token.text(self.source);
            token.lexeme == Lexeme::Word && (text == b"Self" || text == b"try" || !is_keyword(text))
        })
    }

    pub fn is_in_macro(&self, span: Span) -> bool {
        let innermost = self.opener_of(self.position_at(span.start()));
        let mut openers = std::iter::successors(innermost, |&it| self.opener_of(it));
        openers.any(|opener| self.text(opener, -1) == b"!" && self.follows_name(opener - 1))
    }

    /// The body of the innermost function round `span`, or else `span` itself.
    pub fn function_body(&self, span: Span) -> Span {
        let innermost = self.opener_of(self.position_at(span.start()));
        let mut openers = std::iter::successors(innermost, |&it| self.opener_of(it));
        let Some(opener) = openers.find(|&it| self.opens_function_body(it)) else {
            return span;
        };

        let is_within = |&position: &usize| self.opener_of(position) >= Some(opener);
        let closer = (opener + 1..self.tokens.len()).take_while(is_within).last();
        let closer = self.tokens[closer.unwrap_or(opener)];
        self.tokens[opener].span().join(closer.span())
    }

    fn opens_function_body(&self, opener: usize) -> bool {
        let group = self.opener_of(opener);
        let before = (group.map_or(0, |it| it + 1)..opener).rev();
        let beside = before.filter(|&it| self.opener_of(it) == group);
        let mut heading = beside.take_while(|&it| !matches!(self.text(it, 0), b";" | b"{"));
        self.text(opener, 0) == b"{"
            && heading.any(|it| self.text(it, 0) == b"fn" && self.text(it, 1) != b"(")
    }

    /// Whether a probe round this expression would leave the code and its types as they are.
    pub fn may_be_probed(&self, span: Span) -> bool {
        let (first, next) = (self.position_at(span.start()), self.position_at(span.end()));
        // A closure takes the types of its parameters from what it is passed to.
        let is_closure = matches!(self.text(first, 0), b"|" | b"move" | b"async");

        let is_in_braces = self
            .opener_of(first)
            .is_some_and(|it| self.text(it, 0) == b"{");
        let is_alone = matches!(self.text(first, -1), b"{" | b",")
            && matches!(self.text(next, 0), b"}" | b",");
        let may_be_field_name = next == first + 1 && is_in_braces && is_alone;

        !is_closure && !may_be_field_name
    }
}
