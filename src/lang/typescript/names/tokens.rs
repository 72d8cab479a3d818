//! The tokens of a file or a block, with its brackets paired.

use crate::lang::backend::brackets::bracket_partners;
use crate::lang::typescript::language::TypeScript;
use crate::lang::typescript::lex::words::is_reserved;
use crate::lang::typescript::lex::{Class, Token};
use crate::term::Span;

pub struct Tokens<'s> {
    pub code: Vec<Token<'s>>,
    pub comments: Vec<Token<'s>>,
    /// For a bracket, the position of its other end. For any other token, its own.
    partners: Vec<usize>,
}

impl<'s> Tokens<'s> {
    pub fn new(language: TypeScript, source: &'s [u8], span: Span) -> Self {
        let (code, comments): (Vec<_>, _) = language.lexer(source, span).partition(Token::is_code);
        let partners = bracket_partners(&code, |it| it.opens(), |it| it.closes());
        Self {
            code,
            comments,
            partners,
        }
    }

    pub fn of_file(language: TypeScript, source: &'s [u8]) -> Self {
        Self::new(language, source, Span::new(0, source.len()))
    }

    pub fn is(&self, position: usize, text: &str) -> bool {
        self.is_any(position, &[text])
    }

    pub fn is_any(&self, position: usize, texts: &[&str]) -> bool {
        self.code.get(position).is_some_and(|it| it.is_any(texts))
    }

    pub fn has_class(&self, position: usize, class: Class) -> bool {
        self.code.get(position).is_some_and(|it| it.class == class)
    }

    pub fn is_name(&self, position: usize) -> bool {
        self.has_class(position, Class::Word) && !is_reserved(self.code[position].text)
    }

    pub fn span(&self, position: usize) -> Span {
        self.code[position].span
    }

    /// The position after a token, or after all that it opens.
    pub fn after(&self, position: usize) -> usize {
        self.partners
            .get(position)
            .map_or(position, |&it| it.max(position))
            + 1
    }

    /// The positions from `start` on that no bracket after it holds, up to one that closes.
    pub fn level(&self, start: usize) -> impl Iterator<Item = usize> {
        let positions = std::iter::successors(Some(start), |&it| Some(self.after(it)));
        positions.take_while(|&it| self.code.get(it).is_some_and(|token| !token.closes()))
    }

    /// Whether a statement surely ends before this position.
    pub fn ends_statement(&self, position: usize) -> bool {
        self.code.get(position).is_none_or(|it| {
            let starts_another =
                it.class == Class::Word && !it.is_any(&["as", "in", "instanceof", "satisfies"]);
            it.is_any(&[";", "}"]) || (it.starts_line && it.follows_operand && starts_another)
        })
    }
}
