//! A cursor over the tokens, with the errors so far and the depth of nesting.

use super::ast::Ident;
use super::error::SyntaxError;
use super::lexer::tokens;
use super::token::{ElvToken, ElvTokenKind, Symbol};
use crate::term::{Span, with_stack};

/// How deep expressions, terms and quotes may nest in a strategy file.
pub const NESTING_LIMIT: usize = 500;

/// How many characters of a token an error shows.
const SHOWN_LENGTH: usize = 40;

/// The error is already in `Parser::errors`.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'t> {
    text: &'t str,
    /// Never empty: the last is `End`.
    tokens: Vec<ElvToken>,
    /// The index of the next token.
    pub position: usize,
    depth: usize,
    /// The word `using` stands somewhere without a quote after it, so it is a name here.
    binds_using: bool,
    pub errors: Vec<SyntaxError>,
}

impl<'t> Parser<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut errors = Vec::new();
        let tokens = tokens(text, &mut errors);
        let is_name = |pair: &[ElvToken]| {
            is_using(&pair[0].kind) && !matches!(pair[1].kind, ElvTokenKind::Quote(_))
        };
        Self {
            text,
            binds_using: tokens.windows(2).any(is_name),
            tokens,
            position: 0,
            depth: 0,
            errors,
        }
    }

    fn token(&self, position: usize) -> &ElvToken {
        &self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> &ElvTokenKind {
        self.peek_ahead(0)
    }

    pub fn peek_ahead(&self, ahead: usize) -> &ElvTokenKind {
        &self.token(self.position + ahead).kind
    }

    /// Of the next token.
    pub fn span(&self) -> Span {
        self.token(self.position).span
    }

    fn previous_span(&self) -> Span {
        self.token(self.position.saturating_sub(1)).span
    }

    /// From `start` to the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        start.join(self.previous_span())
    }

    /// Takes the next token, and gives its span.
    pub fn advance(&mut self) -> Span {
        let span = self.span();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn sees(&self, symbol: Symbol) -> bool {
        self.sees_ahead(0, symbol)
    }

    pub fn sees_ahead(&self, ahead: usize, symbol: Symbol) -> bool {
        matches!(self.peek_ahead(ahead), ElvTokenKind::Symbol(next) if *next == symbol)
    }

    pub fn eat(&mut self, symbol: Symbol) -> bool {
        let found = self.sees(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        if self.eat(symbol) {
            return Ok(());
        }
        self.expected(&format!("`{}`", symbol.text()))
    }

    pub fn name(&mut self) -> Parsed<Ident> {
        let ElvTokenKind::Lower(text) = self.peek().clone() else {
            return self.expected("a name that starts in lower case");
        };
        let span = self.advance();
        Ok(Ident { text, span })
    }

    pub fn at_end(&self) -> bool {
        matches!(self.peek(), ElvTokenKind::End)
    }

    /// Whether a declaration or the end comes next.
    pub fn at_declaration(&self) -> bool {
        match self.peek() {
            ElvTokenKind::Symbol(symbol) => symbol.starts_declaration(),
            _ => self.at_end() || self.at_next_using(),
        }
    }

    pub fn sees_using(&self) -> bool {
        is_using(self.peek())
            && matches!(self.peek_ahead(1), ElvTokenKind::Quote(quote) if quote.prefix.is_none())
    }

    /// Whether a `using` ends the expression before it. The word is not reserved, so in a file
    /// that binds it, only one at the very start of a line does.
    pub fn at_next_using(&self) -> bool {
        if !self.sees_using() {
            return false;
        }
        let starts_line = self.text[..self.span().start()].ends_with('\n');
        starts_line || !self.binds_using
    }

    /// Recovers from an error: goes to the next declaration that starts a line.
    pub fn skip_to_declaration(&mut self) {
        self.depth = 0;
        while !(self.at_end() || (self.at_declaration() && self.at_start_of_line())) {
            self.advance();
        }
    }

    fn at_start_of_line(&self) -> bool {
        let before = &self.text[..self.span().start()];
        before.trim_end_matches([' ', '\t']).ends_with('\n')
    }

    /// Runs `read` one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.descend()?;
        let result = with_stack(|| read(self));
        self.depth = depth;
        result
    }

    /// Goes one level deeper until the enclosing `nested` ends.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= NESTING_LIMIT {
            return Ok(());
        }

        let message =
            format!("this is nested deeper than the nesting limit of {NESTING_LIMIT} levels");
        let error = SyntaxError::new(self.span(), message);
        self.fail(error.help("give the inner part a name with `let`"))
    }

    pub fn fail<T>(&mut self, error: SyntaxError) -> Parsed<T> {
        self.errors.push(error);
        Err(Reported)
    }

    /// Fails, since the next token is not `what`.
    pub fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let error = self.unexpected_token(what)?;
        self.fail(error)
    }

    pub fn expected_with_help<T>(&mut self, what: &str, help: &str) -> Parsed<T> {
        let error = self.unexpected_token(what)?;
        self.fail(error.help(help))
    }

    /// The error for the next token, unless the lexer has reported one.
    fn unexpected_token(&self, expected: &str) -> Parsed<SyntaxError> {
        let found = match self.peek() {
            ElvTokenKind::Invalid => return Err(Reported),
            ElvTokenKind::End => "the end of the strategy".to_owned(),
            ElvTokenKind::Quote(_) => "a quote".to_owned(),
            _ => format!("`{:.SHOWN_LENGTH$}`", &self.text[self.span().range()]),
        };

        // What is missing belongs at the end of this declaration, not at the start of the next.
        let span = if self.at_declaration() && self.depth > 0 {
            Span::at(self.previous_span().end())
        } else {
            self.span()
        };
        let message = format!("expected {expected}, found {found}");
        Ok(SyntaxError::new(span, message))
    }
}

fn is_using(token: &ElvTokenKind) -> bool {
    matches!(token, ElvTokenKind::Lower(word) if word == "using")
}
