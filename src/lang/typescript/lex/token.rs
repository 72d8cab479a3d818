//! The tokens of the lexer.

use crate::lang::backend::{self, Lexeme};
use crate::term::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A name or a keyword.
    Word,
    /// A word after a dot.
    Property,
    Number,
    String,
    Regex,
    /// One with no substitution.
    Template,
    /// Up to the first `${`, between two substitutions, and after the last.
    TemplateHead,
    TemplateMiddle,
    TemplateTail,
    /// Operators of several bytes come in pieces, unless their pieces would mislead.
    Mark,
    Comment,
    /// A literal or comment that lacks its end.
    Unclosed,

    /// `<`, `</`, `>`, `/>`, `=` or `.` in a tag.
    TagMark,
    /// One segment of an element's name.
    TagName,
    AttributeName,
    /// Without the white space round it.
    JsxText,
    /// Round code in an element.
    JsxBrace,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub class: Class,
    pub span: Span,
    pub text: &'s [u8],
    /// A line ends between it and the code before it.
    pub starts_line: bool,
    /// An expression may end before it.
    pub follows_operand: bool,
}

impl Token<'_> {
    /// Whether it is this mark or word of code.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.class, Class::Mark | Class::Word) && self.text == text.as_bytes()
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_code(&self) -> bool {
        self.class != Class::Comment
    }

    pub fn opens(&self) -> bool {
        match self.class {
            Class::Mark | Class::JsxBrace => matches!(self.text, b"(" | b"[" | b"{"),
            class => class == Class::TemplateHead,
        }
    }

    pub fn closes(&self) -> bool {
        match self.class {
            Class::Mark | Class::JsxBrace => matches!(self.text, b")" | b"]" | b"}"),
            class => class == Class::TemplateTail,
        }
    }

    /// As the back end sees it.
    pub fn plain(self, source: &[u8]) -> backend::Token {
        use Class::*;
        let lexeme = match self.class {
            Word | Property | Number | TagName | AttributeName | JsxText => Lexeme::Word,
            String | Regex | Template | TemplateHead | TemplateMiddle | TemplateTail => {
                Lexeme::Literal
            }
            Mark | TagMark | JsxBrace => Lexeme::Punctuation(source[self.span.start()]),
            Comment => Lexeme::Comment,
            Unclosed => Lexeme::Unclosed,
        };
        let span = self.span;
        backend::Token { lexeme, span }
    }
}
