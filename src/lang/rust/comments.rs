//! Finds comments and literals, and says what a comment is for.

use memchr::memchr;

use super::lexer::{Lexeme, Lexer, Token};
use crate::lang::marker::is_skip_marker;
use crate::lang::{Comment, Documents, Verbatim, VerbatimKind};
use crate::term::Span;

pub fn verbatim(source: &[u8], span: Span) -> Vec<Verbatim> {
    let classify = |token: Token| {
        let kind = match token.lexeme {
            Lexeme::String | Lexeme::RawString | Lexeme::Char | Lexeme::Unclosed => {
                VerbatimKind::Literal
            }
            Lexeme::Comment => VerbatimKind::Comment(comment(token.text(source))),
            _ => return None,
        };
        let span = token.span();
        Some(Verbatim { span, kind })
    };
    Lexer::new(source, span).filter_map(classify).collect()
}

pub fn comment(text: &[u8]) -> Comment {
    let starts_with = |openers: &[&str]| {
        let mut openers = openers.iter();
        openers.any(|opener| text.starts_with(opener.as_bytes()))
    };
    let documents = if starts_with(&["//!", "/*!"]) {
        Documents::WhatEncloses
    } else if starts_with(&["///", "/**"]) && !starts_with(&["////", "/***", "/**/"]) {
        Documents::WhatFollows
    } else {
        Documents::Nothing
    };
    Comment {
        ends_line: text.starts_with(b"//"),
        documents,
    }
}

/// Whether a comment in this stretch of the source says `rewrite: skip`.
pub fn says_skip(source: &[u8], span: Span) -> bool {
    let is_marker = |token: Token| {
        token.lexeme == Lexeme::Comment && is_skip_marker(&token.text(source)["//".len()..])
    };
    memchr(b':', &source[span.range()]).is_some() && Lexer::new(source, span).any(is_marker)
}
