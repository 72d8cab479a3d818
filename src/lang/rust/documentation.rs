//! Finds the doc comments of a file, and takes their marks off.

use memchr::{memmem, memrchr};

use super::comments::comment;
use super::lexer::{Lexeme, Lexer, Token};
use crate::lang::Documents;
use crate::term::Span;

/// The length of `///`, `//!`, `/**` and `/*!`.
const OPENER: usize = 3;

/// The doc comments of one item.
pub struct Documentation {
    pub documents: Documents,
    pub span: Span,
    /// Without the marks of the comments.
    pub lines: Vec<Span>,
    /// An attribute among them has a fence, so they do not tell alone where code starts.
    pub is_incomplete: bool,
}

/// `false` if no doc comment holds any of these offsets. It takes no lexing.
pub fn may_be_at(source: &[u8], offsets: &[usize]) -> bool {
    const LONGEST_LINE: usize = 1024;
    let has_any = |text: &[u8], marks: [&str; 2]| {
        marks
            .iter()
            .any(|mark| memmem::find(text, mark.as_bytes()).is_some())
    };
    let follows_opener = |&offset: &usize| {
        let before = &source[offset.saturating_sub(LONGEST_LINE)..offset];
        let line = &before[memrchr(b'\n', before).unwrap_or(0)..];
        has_any(line, ["///", "//!"])
    };
    offsets.iter().any(follows_opener) || (!offsets.is_empty() && has_any(source, ["/**", "/*!"]))
}

pub fn documentation_in(source: &[u8]) -> Vec<Documentation> {
    let mut finished = Vec::new();
    let mut current: Option<Documentation> = None;
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    let mut follows_fence = false;

    while let Some(token) = lexer.next() {
        if token.is(b'#') && skip_attribute(&mut lexer) {
            follows_fence |= memmem::find(&source[token.start..lexer.at], b"```").is_some();
            continue;
        }
        if token.lexeme != Lexeme::Comment {
            finished.extend(current.take());
            follows_fence = false;
            continue;
        }

        let documents = comment(token.text(source)).documents;
        if documents != Documents::Nothing {
            finished.extend(current.take_if(|current| current.documents != documents));
            let current = current.get_or_insert_with(|| Documentation {
                documents,
                span: token.span(),
                lines: Vec::new(),
                is_incomplete: false,
            });
            current.span = current.span.join(token.span());
            current.is_incomplete |= follows_fence;
            add_lines(source, token, &mut current.lines);
        }
    }
    finished.extend(current);
    finished
}

/// Moves past the attribute whose `#` was just read, and says whether it is one.
fn skip_attribute(lexer: &mut Lexer) -> bool {
    if lexer.peek_code().is_some_and(|next| next.is(b'!')) {
        lexer.next_code();
    }
    let Some(opening) = lexer.peek_code().filter(|next| next.is(b'[')) else {
        return false;
    };
    lexer.at = opening.end;
    lexer.skip_group(opening)
}

fn add_lines(source: &[u8], comment: Token, lines: &mut Vec<Span>) {
    let mut start = comment.start + OPENER;
    if comment.text(source).starts_with(b"//") {
        return lines.push(Span::new(start, comment.end));
    }

    let first = lines.len();
    for line in source[start..(comment.end - "*/".len()).max(start)].split(|&byte| byte == b'\n') {
        let text = line.strip_suffix(b"\r").unwrap_or(line);
        lines.push(Span::new(start, start + text.len()));
        start += line.len() + 1;
    }

    // A column of stars is no part of the text.
    let later = &mut lines[first + 1..];
    let text = |line: &Span| source[line.range()].trim_ascii_start();
    if later
        .iter()
        .all(|line| matches!(text(line), [] | [b'*', ..]))
    {
        for line in later {
            let kept = text(line).len().saturating_sub(1);
            *line = Span::new(line.end() - kept, line.end());
        }
    }
}
