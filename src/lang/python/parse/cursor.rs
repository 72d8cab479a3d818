//! Goes along the outermost tokens of a statement, and gathers the children of its node.

use super::annotations::as_type;
use super::expression::{expression, joined, node};
use super::literals;
use crate::lang::ReadError;
use crate::lang::backend::placement_for;
use crate::lang::python::kind::Kind;
use crate::lang::python::language::Build;
use crate::lang::python::lex::{Lexeme, Lexer, Token, operator_length};
use crate::term::{Role, Span, Term};

/// The tokens of `span` that are in no brackets. An operator counts as one token, and so do
/// brackets with all that is in them, and a `lambda` up to its colon.
pub fn outer_tokens(source: &[u8], span: Span) -> Result<Vec<Token>, ReadError> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut lambdas = 0_usize;
    let mut lexer = Lexer::new(source, span);

    while let Some(mut token) = lexer.next_code() {
        if token.closes() || (token.opens() && !lexer.skip_group()) {
            return Err(ReadError::Syntax(token.start));
        }
        if matches!(token.lexeme, Lexeme::Punctuation(_)) && !token.opens() && lambdas == 0 {
            lexer.at = token.start + operator_length(&source[token.start..span.end()]);
        }
        token.end = lexer.at;

        match tokens.last_mut() {
            Some(lambda) if lambdas > 0 => lambda.end = token.end,
            _ => tokens.push(token),
        }
        match token.text(source) {
            b"lambda" => lambdas += 1,
            b":" => lambdas = lambdas.saturating_sub(1),
            _ => {}
        }
    }
    Ok(tokens)
}

pub type Read<T = ()> = Result<T, ReadError>;

pub struct Cursor<'a, 't> {
    pub build: Build<'a>,
    pub rest: &'t [Token],
    /// Where what was last passed ends.
    at: usize,
    pub children: Vec<Term<'a>>,
}

impl<'a, 't> Cursor<'a, 't> {
    /// `start` is for the error, if there are no tokens.
    pub fn new(build: Build<'a>, tokens: &'t [Token], start: usize) -> Self {
        Self {
            build,
            rest: tokens,
            at: start,
            children: Vec::new(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    /// The text of the next token, or nothing.
    pub fn next_text(&self) -> &'a [u8] {
        self.rest
            .first()
            .map_or(&[], |it| it.text(self.build.source))
    }

    pub fn error(&self) -> ReadError {
        ReadError::Syntax(self.rest.first().map_or(self.at, |next| next.start))
    }

    fn pass(&mut self, count: usize) -> &'t [Token] {
        let (passed, rest) = self.rest.split_at(count);
        self.rest = rest;
        self.at = passed.last().map_or(self.at, |last| last.end);
        passed
    }

    /// Passes the next token without making a child of it, if it is this.
    pub fn skip(&mut self, text: &str) -> Option<Span> {
        (self.next_text() == text.as_bytes()).then(|| self.pass(1)[0].span())
    }

    /// Takes the next token, if it is this.
    pub fn optional(&mut self, text: &str) -> bool {
        let span = self.skip(text);
        self.children
            .extend(span.map(|span| self.build.token(span)));
        span.is_some()
    }

    pub fn token(&mut self, text: &str) -> Read {
        self.optional(text).then_some(()).ok_or(self.error())
    }

    /// Takes the next token, whatever it is.
    pub fn keyword(&mut self) {
        let passed = self.pass(self.rest.len().min(1)).iter();
        self.children
            .extend(passed.map(|it| self.build.token(it.span())));
    }

    pub fn name(&mut self, role: Role) -> Read {
        let name = self.rest.first().filter(|it| it.is_name(self.build.source));
        let span = name.ok_or(self.error())?.span();
        self.pass(1);
        self.children
            .push(literals::name(self.build, span, placement_for(role)));
        Ok(())
    }

    /// Passes the next token if it is brackets that `open`, and gives its span.
    pub fn group(&mut self, open: u8) -> Option<Span> {
        self.rest.first()?.is(open).then(|| self.pass(1)[0].span())
    }

    /// Passes what comes before the first of `stops`, or else all, and gives a cursor for it.
    pub fn until(&mut self, stops: &[&str]) -> Self {
        let source = self.build.source;
        let is_stop = |token: &Token| stops.iter().any(|it| it.as_bytes() == token.text(source));
        let count = self.rest.iter().position(is_stop);
        let start = self.rest.first().map_or(self.at, |next| next.start);
        Self::new(
            self.build,
            self.pass(count.unwrap_or(self.rest.len())),
            start,
        )
    }

    /// From the next token to the last.
    pub fn code(&self) -> Read<Span> {
        let (first, last) = self
            .rest
            .first()
            .zip(self.rest.last())
            .ok_or(self.error())?;
        Ok(Span::new(first.start, last.end))
    }

    /// Takes the expression that goes on to the first of `stops`, or to the end.
    pub fn expression(&mut self, stops: &[&str]) -> Read {
        let code = self.until(stops).code()?;
        self.children.push(expression(self.build, code)?);
        Ok(())
    }

    /// The same, where the expression is a type.
    pub fn annotation(&mut self, stops: &[&str]) -> Read {
        let code = self.until(stops).code()?;
        self.children
            .push(as_type(self.build, expression(self.build, code)?));
        Ok(())
    }

    /// Makes one node of the children from `first` on.
    pub fn gather(&mut self, kind: Kind, first: usize) {
        let parts = self.children.split_off(first);
        self.children.push(joined(self.build, kind, &parts));
    }

    /// Reads the rest as elements with commas between them. `element` must leave one child.
    pub fn elements(&mut self, element: fn(&mut Self) -> Read) -> Read<Vec<Term<'a>>> {
        let mut elements = Vec::new();
        let mut after = self.at;
        while !self.is_done() {
            let mut part = self.until(&[","]);
            element(&mut part)?;
            elements.extend(part.finish()?);

            let last = elements.len() - 1;
            self.build.protect_marked(&mut elements[last..], after);
            after = self.at;
            self.skip(",");
        }
        Ok(elements)
    }

    /// Takes the rest as a list that has no delimiters.
    pub fn bare_list(&mut self, kind: Kind, element: fn(&mut Self) -> Read) -> Read {
        let span = self.code()?;
        let elements = self.elements(element)?;
        self.children.push(node(self.build, kind, &elements, span));
        Ok(())
    }

    /// Takes the brackets at `group`, which it has passed, as a list.
    pub fn list(
        &mut self,
        kind: Kind,
        group: Span,
        element: for<'i> fn(&mut Cursor<'a, 'i>) -> Read,
    ) -> Read {
        let inside = Span::new(group.start() + 1, group.end() - 1);
        let tokens = outer_tokens(self.build.source, inside)?;
        let elements = Cursor::new(self.build, &tokens, inside.start()).elements(element)?;
        self.children.push(node(self.build, kind, &elements, group));
        Ok(())
    }

    /// The children, unless a token is left over.
    pub fn finish(self) -> Read<Vec<Term<'a>>> {
        match self.rest {
            [] => Ok(self.children),
            _ => Err(self.error()),
        }
    }
}
