//! Finds the doc comments of a file, and takes their marks off.

use memchr::memmem;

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

/// `false` if no block of code in a doc comment holds any of these offsets. It takes no lexing.
pub fn may_have_code_at(source: &[u8], offsets: &[usize]) -> bool {
    let Some(&last) = offsets.last() else {
        return false;
    };
    let opens_block = |start: usize| matches!(source.get(start + 2), Some(b'*' | b'!'));
    let first_block = memmem::find_iter(&source[..last], "/*").find(|&start| opens_block(start));
    if let Some(start) = first_block {
        let end = memmem::rfind(source, b"*/").unwrap_or(0);
        if offsets.iter().any(|offset| (start..end).contains(offset)) {
            return true;
        }
    }
    offsets
        .iter()
        .any(|&offset| may_be_code_line(source, offset))
}

/// Whether `offset` is in a `///` or `//!` line that is indented as code is, or may follow a fence.
fn may_be_code_line(source: &[u8], offset: usize) -> bool {
    /// So that the time does not grow with the square of a comment's length.
    const LONGEST_LOOK_BACK: usize = 4096;
    let start = offset.saturating_sub(LONGEST_LOOK_BACK);
    let has = |line: &[u8], mark: &str| memmem::find(line, mark.as_bytes()).is_some();
    let is_documentation = |line: &[u8]| has(line, "///") || has(line, "//!");

    let mut lines = source[start..offset].rsplit(|&byte| byte == b'\n');
    let own_line = lines.next().unwrap_or_default();
    if !is_documentation(own_line) {
        return false;
    }
    if has(own_line.trim_ascii_start(), "    ") || has(own_line.trim_ascii_start(), "\t") {
        return true;
    }

    for line in lines {
        if has(line, "```") || has(line, "~~~") {
            return true;
        }
        // An item has ended or begun, so the comment starts after this.
        if !has(line, "//") && matches!(line.trim_ascii_end().last(), Some(b';' | b'{' | b'}')) {
            return false;
        }
    }
    start > 0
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
