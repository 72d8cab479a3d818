//! Reads a function quote, which may leave out the `fn` and the body.

use crate::lang::backend::quote::NOT_THIS_SORT;
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::lang::rust::qualifiers;
use crate::lang::{Quoted, ReadError};
use crate::term::{Form, Label, Pattern, PatternNode, Span};

const KEYWORD: &str = "fn ";

/// Without a body, the pattern is a signature that lacks its `;`.
pub fn quote(
    code: &str,
    read_item: impl Fn(&str) -> Result<Quoted, ReadError>,
) -> Result<Quoted, ReadError> {
    let missing_at = missing_keyword(code);
    let in_code = |offset: usize| match missing_at {
        Some(at) if offset > at => offset.saturating_sub(KEYWORD.len()).max(at),
        _ => offset,
    };
    let mut item = code.to_owned();
    if let Some(at) = missing_at {
        item.insert_str(at, KEYWORD);
    }

    let mut quoted = match with_or_without_body(&item, read_item) {
        Err(ReadError::Syntax(at)) => return Err(ReadError::Syntax(in_code(at).min(code.len()))),
        other => other?,
    };
    for hole in &mut quoted.holes {
        hole.span = Span::new(in_code(hole.span.start()), in_code(hole.span.end()));
    }
    Ok(quoted)
}

fn with_or_without_body(
    item: &str,
    read_item: impl Fn(&str) -> Result<Quoted, ReadError>,
) -> Result<Quoted, ReadError> {
    if let Ok(mut quoted) = read_item(&format!("{item}\n;"))
        && let Some(signature) = function_in(&mut quoted.pattern)
    {
        signature.children.pop();
        return Ok(quoted);
    }

    let mut quoted = read_item(item)?;
    function_in(&mut quoted.pattern).ok_or(NOT_THIS_SORT)?;
    Ok(quoted)
}

/// The function that `pattern` is, under any attributes and visibility.
pub fn function_in(pattern: &mut Pattern) -> Option<&mut PatternNode> {
    let Form::Node(node) = &mut pattern.form else {
        return None;
    };
    if node.label == Label::Decorated {
        return function_in(node.children.last_mut()?);
    }

    let kind = Kind::of_label(node.label);
    matches!(kind, Some(Kind::FunctionItem | Kind::FunctionSignatureItem)).then_some(node)
}

/// Where the `fn` belongs, unless it is there.
fn missing_keyword(code: &str) -> Option<usize> {
    let source = code.as_bytes();
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    while let Some(token) = lexer.next_code() {
        let word = token.text(source);
        // `default` is also a common name.
        let is_name = word != b"pub"
            && lexer
                .peek_code()
                .is_some_and(|next| next.is(b'(') || next.is(b'<'));
        match token.lexeme {
            _ if word == b"fn" => return None,
            _ if token.opens() => {
                lexer.skip_group(token);
            }
            Lexeme::Word if !is_name && (word == b"pub" || qualifiers::rank(word).is_some()) => {}
            Lexeme::String | Lexeme::Punctuation(b'#') => {}
            _ => return Some(token.start),
        }
    }
    Some(code.len())
}
