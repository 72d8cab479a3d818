//! A stretch of code as rustc's tokens, for those who must look far ahead or behind.

use std::ops::Range;

use super::keywords::ends_operand;
use super::lexer::{Lexeme, Lexer, Token};
use crate::term::Span;

/// The operators of several bytes, each before any that it starts with.
const OPERATORS: [&str; 23] = [
    "...", "..=", "<<=", ">>=", "!=", "%=", "&&", "&=", "*=", "+=", "-=", "->", "..", "/=", "::",
    "<<", "<=", "==", "=>", ">=", ">>", "^=", "|=",
];

/// Unlike the lexer's, an operator or a float is one token. `||` stays two, as in a closure.
/// An index past either end is allowed, and has an empty text.
pub struct Tokens<'s> {
    source: &'s [u8],
    tokens: Vec<Token>,
    /// For a delimiter, the index of its partner. For any other token, its own.
    partners: Vec<usize>,
}

impl<'s> Tokens<'s> {
    /// `None` if the delimiters do not pair.
    pub fn new(source: &'s [u8], span: Span) -> Option<Self> {
        let source = &source[..span.end()];
        let mut lexer = Lexer::new(source, span);
        let mut tokens: Vec<Token> = Vec::new();
        let mut partners = Vec::new();
        let mut open: Vec<usize> = Vec::new();

        while let Some(mut token) = lexer.next_code() {
            token.end = whole_token_end(source, token, tokens.last());
            lexer.at = token.end;

            let index = tokens.len();
            tokens.push(token);
            partners.push(index);
            if token.opens() {
                open.push(index);
            } else if token.closes() {
                let opening = open.pop()?;
                let pair = [tokens[opening].text(source), token.text(source)];
                if !matches!(pair, [b"(", b")"] | [b"[", b"]"] | [b"{", b"}"]) {
                    return None;
                }
                partners.swap(opening, index);
            }
        }

        open.is_empty().then_some(Self {
            source,
            tokens,
            partners,
        })
    }

    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    pub fn get(&self, index: usize) -> Option<Token> {
        self.tokens.get(index).copied()
    }

    pub fn text(&self, index: usize) -> &'s [u8] {
        self.get(index).map_or(b"", |token| token.text(self.source))
    }

    pub fn text_before(&self, index: usize) -> &'s [u8] {
        index.checked_sub(1).map_or(b"", |before| self.text(before))
    }

    pub fn is(&self, index: usize, lexeme: Lexeme) -> bool {
        self.get(index).is_some_and(|token| token.lexeme == lexeme)
    }

    pub fn opens(&self, index: usize) -> bool {
        self.get(index).is_some_and(Token::opens)
    }

    pub fn closes(&self, index: usize) -> bool {
        self.get(index).is_some_and(Token::closes)
    }

    /// Of a range that is not empty.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(
            self.tokens[range.start].start,
            self.tokens[range.end - 1].end,
        )
    }

    pub fn partner(&self, index: usize) -> usize {
        self.partners.get(index).copied().unwrap_or(index)
    }

    /// The index after a token, or after the group that it opens.
    pub fn after_tree(&self, index: usize) -> usize {
        self.partner(index).max(index) + 1
    }

    /// The index after the `$x` or `$(…)*` that starts at `index`, if one does.
    pub fn after_opaque(&self, index: usize) -> Option<usize> {
        match (self.text(index), self.text(index + 1)) {
            (b"$", b"(") => {
                // A separator comes first, if there is one. `||` is two tokens.
                let mut suffix = self.trees(self.after_tree(index + 1)).take("||*".len());
                let operator = suffix.find(|&at| matches!(self.text(at), b"*" | b"+" | b"?"))?;
                Some(operator + 1)
            }
            (b"$", _) if self.is(index + 1, Lexeme::Word) => Some(index + 2),
            _ => None,
        }
    }

    /// The starts of the token trees from `start` to the end of the group that it is in.
    pub fn trees(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&index| Some(self.after_tree(index)))
            .take_while(|&index| index < self.tokens.len() && !self.closes(index))
    }

    /// Whether an operator at `index` would be infix. A `>` is taken to close generic arguments.
    pub fn follows_operand(&self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1).and_then(|before| self.get(before)) else {
            return false;
        };
        match (before.lexeme, before.text(self.source)) {
            (Lexeme::Word, word) => ends_operand(word),
            (Lexeme::Punctuation(_), text) => {
                before.closes() || matches!(text, b"?" | b">" | b">>")
            }
            (lexeme, _) => lexeme != Lexeme::Lifetime,
        }
    }

    /// How many angle brackets the token opens, or closes if negative, if it is read as those.
    pub fn angles(&self, index: usize) -> isize {
        match self.text(index) {
            b"<" => 1,
            b"<<" => 2,
            b">" | b">=" => -1,
            b">>" | b">>=" => -2,
            _ => 0,
        }
    }
}

fn whole_token_end(source: &[u8], token: Token, previous: Option<&Token>) -> usize {
    let rest = &source[token.start..];
    if let Lexeme::Punctuation(_) = token.lexeme {
        let mut operators = OPERATORS.iter();
        let operator = operators.find(|operator| rest.starts_with(operator.as_bytes()));
        return operator.map_or(token.end, |operator| token.start + operator.len());
    }

    // `t.0.1` is two fields.
    let is_field = previous.is_some_and(|previous| previous.text(source) == b".");
    if rest[0].is_ascii_digit() && !is_field {
        token.end_of_number(source)
    } else {
        token.end
    }
}
