//! The tokens of one logical line, with its operators joined and its brackets paired.

use std::ops::Range;

use crate::lang::Name;
use crate::lang::python::lex::{Lexeme, Lexer, Token, operator_length};
use crate::term::Span;

pub struct Code<'s> {
    pub source: &'s [u8],
    pub tokens: Vec<Token>,
    /// For an opening bracket, the position of its other end. For any other token, its own.
    partners: Vec<usize>,
    /// By position: it is a name that is being bound, and so no mention.
    is_target: Vec<bool>,
}

impl<'s> Code<'s> {
    pub fn new(source: &'s [u8], span: Span) -> Self {
        let (mut tokens, mut partners, mut open) = (Vec::new(), Vec::new(), Vec::new());
        let mut lexer = Lexer::new(source, span);
        while let Some(mut token) = lexer.next_code() {
            let position = tokens.len();
            if token.opens() {
                open.push(position);
            } else if token.closes() {
                open.pop()
                    .into_iter()
                    .for_each(|it| partners[it] = position);
            } else if let Lexeme::Punctuation(_) = token.lexeme {
                token.end = token.start + operator_length(&source[token.start..span.end()]);
                lexer.at = token.end;
            }
            tokens.push(token);
            partners.push(position);
        }

        Self {
            source,
            is_target: vec![false; tokens.len()],
            tokens,
            partners,
        }
    }

    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    /// Empty beyond either end.
    pub fn text(&self, position: usize) -> &'s [u8] {
        let token = self.tokens.get(position);
        token.map_or(b"", |token| token.text(self.source))
    }

    pub fn text_before(&self, position: usize) -> &'s [u8] {
        self.text(position.wrapping_sub(1))
    }

    pub fn span(&self, position: usize) -> Span {
        self.tokens[position].span()
    }

    pub fn name(&self, position: usize) -> Name {
        Name::new(self.text(position))
    }

    pub fn is_name(&self, position: usize) -> bool {
        let token = self.tokens.get(position);
        token.is_some_and(|token| token.is_name(self.source))
    }

    pub fn is_string(&self, position: usize) -> bool {
        let token = self.tokens.get(position);
        token.is_some_and(|token| token.lexeme == Lexeme::String)
    }

    pub fn follows_operand(&self, position: usize) -> bool {
        let before = self.tokens.get(position.wrapping_sub(1));
        before.is_some_and(|token| token.ends_operand(self.source))
    }

    /// The position after a token, or after all that it opens.
    pub fn after(&self, position: usize) -> usize {
        self.partners.get(position).unwrap_or(&position) + 1
    }

    /// What lies between the bracket at `position` and its other end.
    pub fn inside(&self, position: usize) -> Range<usize> {
        position + 1..(self.after(position) - 1).max(position + 1)
    }

    /// The positions that are in no brackets, and not among the parameters of a lambda.
    pub fn outer(&self, within: Range<usize>) -> impl Iterator<Item = usize> {
        let positions = std::iter::successors(Some(within.start), |&at| Some(self.after(at)));
        let mut lambdas = 0_usize;
        positions
            .take_while(move |&at| at < within.end)
            .filter(move |&at| {
                let is_outer = lambdas == 0;
                match self.text(at) {
                    b"lambda" => lambdas += 1,
                    b":" => lambdas = lambdas.saturating_sub(1),
                    _ => {}
                }
                is_outer
            })
    }

    /// The first outer position that has `text`, or else the end.
    pub fn find(&self, within: Range<usize>, text: &[u8]) -> usize {
        let end = within.end;
        let found = self.outer(within).find(|&at| self.text(at) == text);
        found.unwrap_or(end)
    }

    /// The stretches between the outer tokens that have `separator`. None is empty.
    pub fn split(&self, within: Range<usize>, separator: &[u8]) -> Vec<Range<usize>> {
        let (mut start, end) = (within.start, within.end);
        let mut parts = Vec::new();
        let separators = self.outer(within).filter(|&at| self.text(at) == separator);
        for at in separators.chain([end]) {
            parts.extend((start < at).then_some(start..at));
            start = at + 1;
        }
        parts
    }

    /// The position after the dotted name that starts at `first`.
    pub fn end_of_path(&self, first: usize) -> usize {
        let mut end = first + 1;
        while self.text(end) == b"." && self.is_name(end + 1) {
            end += 2;
        }
        end
    }

    pub fn segments(&self, path: Range<usize>) -> Vec<Span> {
        path.step_by(2).map(|at| self.span(at)).collect()
    }

    pub fn is_target(&self, position: usize) -> bool {
        self.is_target[position]
    }

    pub fn take_target(&mut self, position: usize) -> Span {
        self.is_target[position] = true;
        self.span(position)
    }

    /// The names that an assignment to these tokens binds: `a` and `b` in `a, (b, c.d), e[f]`.
    pub fn take_targets(&mut self, within: Range<usize>) -> Vec<Span> {
        let mut targets = Vec::new();
        let mut at = within.start;
        while at < within.end {
            let next = self.after(at);
            let goes_on = next < within.end && matches!(self.text(next), b"." | b"(" | b"[");
            let is_attached =
                at > within.start && (self.follows_operand(at) || self.text_before(at) == b".");

            if goes_on || is_attached {
                at = next;
                continue;
            }
            if self.is_name(at) {
                targets.push(self.take_target(at));
            }
            at += 1;
        }
        targets
    }
}
