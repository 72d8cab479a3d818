//! A file's tokens, with the semicolons that Go puts in, and its brackets paired.

use crate::lang::backend::brackets::bracket_partners;
use crate::lang::backend::{Grammar, Lexeme, Token};
use crate::lang::go::Go;
use crate::lang::go::tokens::{is_keyword, tokens};
use crate::term::Span;

pub struct Tokens<'s> {
    pub source: &'s [u8],
    pub code: Vec<Token>,
    /// For a bracket, the position of its other end. For any other token, its own.
    partners: Vec<usize>,
}

impl<'s> Tokens<'s> {
    pub fn of_file(source: &'s [u8]) -> Self {
        Self::until(source, |_| false)
    }

    /// Those of the package clause and the imports.
    pub fn of_header(source: &'s [u8]) -> Self {
        Self::until(source, |word| {
            matches!(word, b"func" | b"var" | b"const" | b"type")
        })
    }

    fn until(source: &'s [u8], is_end: impl Fn(&[u8]) -> bool) -> Self {
        let all = tokens(source, Span::new(0, source.len()));
        let code: Vec<_> = all.take_while(|it| !is_end(it.text(source))).collect();

        let partners = bracket_partners(&code, |it| it.opens(), |it| it.closes());
        Self {
            source,
            code,
            partners,
        }
    }

    /// Only the gaps between tokens are read again.
    pub fn comments(&self) -> Vec<Span> {
        let mut comments = Vec::new();
        let mut start = 0;
        for token in self.code.iter().filter(|it| it.text(self.source) != b"\n") {
            let gap = Span::new(start, token.span.start());
            if gap.len() > 2 && self.source[gap.range()].contains(&b'/') {
                comments.extend(Go::tokens(self.source, gap).map(|it| it.span));
            }
            start = token.span.end();
        }
        comments
    }

    /// Empty beyond either end.
    pub fn text(&self, position: usize) -> &'s [u8] {
        match self.code.get(position) {
            Some(token) if token.is(b';') => b";",
            Some(token) => token.text(self.source),
            None => b"",
        }
    }

    pub fn text_before(&self, position: usize) -> &'s [u8] {
        self.text(position.wrapping_sub(1))
    }

    pub fn span(&self, position: usize) -> Span {
        self.code[position].span
    }

    pub fn is_name(&self, position: usize) -> bool {
        let text = self.text(position);
        self.is(position, Lexeme::Word)
            && !matches!(text[0], b'0'..=b'9' | b'.')
            && !is_keyword(text)
    }

    pub fn is(&self, position: usize, lexeme: Lexeme) -> bool {
        self.code
            .get(position)
            .is_some_and(|it| it.lexeme == lexeme)
    }

    pub fn partner(&self, position: usize) -> usize {
        self.partners.get(position).copied().unwrap_or(position)
    }

    /// The position after a token, or after all that it opens.
    pub fn after(&self, position: usize) -> usize {
        self.partner(position).max(position) + 1
    }

    /// The statements among these positions, without their semicolons.
    pub fn statements(&self, within: std::ops::Range<usize>) -> Vec<std::ops::Range<usize>> {
        let mut statements = Vec::new();
        let (mut start, mut at) = (within.start, within.start);
        while at <= within.end {
            if at == within.end || self.text(at) == b";" {
                statements.extend((start < at).then_some(start..at));
                start = at + 1;
            }
            at = if at == within.end {
                at + 1
            } else {
                self.after(at).min(within.end)
            };
        }
        statements
    }

    /// What follows the keyword of a declaration: one specification, or those of a group.
    pub fn specifications(
        &self,
        declaration: std::ops::Range<usize>,
    ) -> Vec<std::ops::Range<usize>> {
        let first = declaration.start + 1;
        match self.text(first) {
            b"(" if self.partner(first) > first => self.statements(first + 1..self.partner(first)),
            _ => self.statements(first..declaration.end),
        }
    }
}
