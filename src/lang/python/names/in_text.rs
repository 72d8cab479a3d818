//! The names that strings and comments refer to. An import may be there for them alone.

use memchr::memmem;

use super::code::Code;
use crate::lang::PathRoot;
use crate::lang::outline::{Mention, TextKind, Usage};
use crate::lang::python::lex::{Lexeme, Lexer, Quoting};
use crate::term::Span;
use crate::text::after_blanks;

pub fn mention(segments: Vec<Span>, text_kind: TextKind) -> Mention {
    Mention {
        start: segments[0].start(),
        root: PathRoot::Scope,
        segments: segments.into(),
        usage: Usage::Other,
        text_kind,
    }
}

/// What lies between the quotes of a string, unless that is bytes or has code in it.
pub fn content(source: &[u8], string: Span) -> Option<Span> {
    let quoting = Quoting::of(&source[string.range()])?;
    (!quoting.is_bytes && !quoting.is_format).then(|| {
        let start = string.start() + quoting.opening_length();
        Span::new(start, string.end() - quoting.quotes().len())
    })
}

fn paths(code: &Code, text_kind: TextKind) -> Vec<Mention> {
    let starts_path = |&at: &usize| code.is_name(at) && code.text_before(at) != b".";
    let path = |at| mention(code.segments(at..code.end_of_path(at)), text_kind);
    code.all().filter(starts_path).map(path).collect()
}

/// Those of a type such as `List[t.Any]`. There are none if `text` is prose.
pub fn in_type(source: &[u8], text: Span, text_kind: TextKind) -> Vec<Mention> {
    let code = Code::new(source, text);
    let is_prose = |at| code.is_name(at) && code.follows_operand(at);
    match code.all().any(is_prose) {
        true => Vec::new(),
        false => paths(&code, text_kind),
    }
}

/// A string that is a whole path, as `mock.patch` and settings take them.
pub fn as_path(source: &[u8], text: Span) -> Option<Mention> {
    let written = &source[text.range()];
    let is_in_path = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.');
    if !written.iter().all(is_in_path) || !written.contains(&b'.') {
        return None;
    }

    let code = Code::new(source, text);
    (code.is_name(0) && code.end_of_path(0) == code.tokens.len()).then(|| Mention {
        root: PathRoot::Global,
        ..mention(code.segments(code.all()), TextKind::String)
    })
}

/// Those of a comment such as `# type: (int) -> List[str]`.
pub fn in_comment(source: &[u8], comment: Span) -> Vec<Mention> {
    let start = after_blanks(source, comment.start() + 1);
    match source[start..comment.end()].strip_prefix(b"type:") {
        Some(rest) if !rest.trim_ascii_start().starts_with(b"ignore") => in_type(
            source,
            Span::new(comment.end() - rest.len(), comment.end()),
            TextKind::DocLink,
        ),
        _ => Vec::new(),
    }
}

/// Those of the examples in a docstring, which doctest runs with the module's names.
pub fn in_examples(source: &[u8], text: Span) -> Vec<Mention> {
    let mut mentions = Vec::new();
    if memmem::find(&source[text.range()], b">>> ").is_none() {
        return mentions;
    }

    let (mut start, mut is_in_example) = (text.start(), false);
    for line in source[text.range()].split_inclusive(|&byte| byte == b'\n') {
        let written = line.trim_ascii_start();
        is_in_example =
            written.starts_with(b">>> ") || (is_in_example && written.starts_with(b"... "));
        start += line.len();
        if is_in_example {
            let code = Code::new(source, Span::new(start - written.len() + 4, start));
            mentions.extend(paths(&code, TextKind::DocLink));
        }
    }
    mentions
}

/// The comments in `span` that may give a type.
pub fn type_comments(source: &[u8], span: Span) -> Vec<Span> {
    let text = &source[span.range()];
    if !text.contains(&b'#') || memmem::find(text, b"type:").is_none() {
        return Vec::new();
    }
    let tokens = Lexer::new(source, span);
    let comments = tokens.filter(|token| token.lexeme == Lexeme::Comment);
    comments.map(|token| token.span()).collect()
}
