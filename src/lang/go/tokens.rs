//! Go's tokens: its words, its numbers, and the semicolons that line breaks stand for.

use memchr::memchr;

use super::language::Go;
use crate::lang::backend::{Grammar, Lexeme, Token, is_word_byte};
use crate::term::Span;

#[rustfmt::skip]
pub fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"break" | b"case" | b"chan" | b"const" | b"continue" | b"default" | b"defer" | b"else"
            | b"fallthrough" | b"for" | b"func" | b"go" | b"goto" | b"if" | b"import"
            | b"interface" | b"map" | b"package" | b"range" | b"return" | b"select" | b"struct"
            | b"switch" | b"type" | b"var"
    )
}

#[rustfmt::skip]
pub fn is_predeclared_type(name: &[u8]) -> bool {
    matches!(
        name,
        b"any" | b"bool" | b"byte" | b"complex64" | b"complex128" | b"error" | b"float32"
            | b"float64" | b"int" | b"int8" | b"int16" | b"int32" | b"int64" | b"rune" | b"string"
            | b"uint" | b"uint8" | b"uint16" | b"uint32" | b"uint64" | b"uintptr"
    )
}

/// Whether a line break after this token ends a statement.
pub fn may_end_statement(token: &[u8]) -> bool {
    match token {
        b"break" | b"continue" | b"fallthrough" | b"return" | b"++" | b"--" => true,
        [.., b')' | b']' | b'}' | b'"' | b'\'' | b'`'] => true,
        [b'0'..=b'9', ..] => true,
        [.., last] => is_word_byte(*last) && !is_keyword(token),
        [] => false,
    }
}

/// The code in `span`, as the compiler sees it. A number is one word, `++` and `--` are one token
/// each, and a line break that ends a statement is a `;` whose text is that line break.
pub fn tokens(source: &[u8], span: Span) -> impl Iterator<Item = Token> + Clone {
    let text = &source[..span.end()];
    let mut rest = Go::code_tokens(source, span).peekable();
    let mut previous: Option<Span> = None;

    std::iter::from_fn(move || {
        let next = rest.peek()?;
        if let Some(previous) = previous.take()
            && let Some(length) = memchr(b'\n', &text[previous.end()..next.span.start()])
            && may_end_statement(&text[previous.range()])
        {
            let line_break = previous.end() + length;
            return Some(Token {
                lexeme: Lexeme::Punctuation(b';'),
                span: Span::new(line_break, line_break + 1),
            });
        }

        let token = whole_token(text, rest.next()?);
        while rest
            .next_if(|part| part.span.start() < token.span.end())
            .is_some()
        {}
        previous = Some(token.span);
        Some(token)
    })
}

/// The token that starts with `first`.
#[inline]
fn whole_token(text: &[u8], first: Token) -> Token {
    let start = first.span.start();
    let (lexeme, length) = match &text[start..] {
        rest @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => (Lexeme::Word, number_length(rest)),
        [b'+', b'+', ..] | [b'-', b'-', ..] | [b'<', b'-', ..] => (first.lexeme, 2),
        [b'<', b'<', ..] => (first.lexeme, 2),
        _ => return first,
    };
    let span = Span::new(start, start + length);
    Token { lexeme, span }
}

fn number_length(text: &[u8]) -> usize {
    let is_hexadecimal = matches!(text, [b'0', b'x' | b'X', ..]);
    let exponent = if is_hexadecimal { b'p' } else { b'e' };
    let mut takes_point = true;
    let mut length = 0;
    while let Some(&byte) = text.get(length) {
        match byte {
            b'.' if takes_point => takes_point = false,
            b'+' | b'-' if text[length - 1].to_ascii_lowercase() == exponent => {}
            _ if byte.to_ascii_lowercase() == exponent || byte == b'i' => takes_point = false,
            _ if byte.is_ascii_hexdigit() && is_hexadecimal => {}
            b'0'..=b'9' | b'_' => {}
            b'x' | b'X' | b'o' | b'O' | b'b' | b'B' if length == 1 && text[0] == b'0' => {}
            _ => break,
        }
        length += 1;
    }
    length
}
