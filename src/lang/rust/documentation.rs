//! Finds the doc comments of a file, and takes their marks off.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::{self, Finder};
use memchr::{memchr_iter, memrchr};

use super::comments::documents;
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

pub fn documentation_in(source: &[u8]) -> Vec<Documentation> {
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    read_past(source.len(), source, &mut lexer)
}

/// What may have a block of code at one of these offsets, which are in order.
pub fn documentation_at(source: &[u8], offsets: &[usize]) -> Vec<Documentation> {
    let blocks = extent_of_block_comments(source, offsets.last().copied().unwrap_or(0));
    let mut lexer = Lexer::new(source, Span::new(0, source.len()));
    let mut found = Vec::new();
    for &offset in offsets {
        if offset < lexer.at || !(blocks.contains(&offset) || may_be_code_line(source, offset)) {
            continue;
        }
        lexer.skip_to(after_code_before(source, lexer.at, offset));
        found.extend(read_past(offset, source, &mut lexer));
    }

    found.retain(|Documentation { span, .. }| {
        let first = offsets.partition_point(|&offset| offset < span.start());
        offsets.get(first).is_some_and(|&it| it < span.end())
    });
    found
}

/// From the first `/**` or `/*!`, if one comes before `limit`, to the last `*/`.
fn extent_of_block_comments(source: &[u8], limit: usize) -> Range<usize> {
    static OPENERS: LazyLock<Finder> = LazyLock::new(|| Finder::new("/*"));
    let documents = |&start: &usize| matches!(source.get(start + 2), Some(b'*' | b'!'));
    let Some(start) = OPENERS.find_iter(&source[..limit]).find(documents) else {
        return 0..0;
    };
    start..memmem::find_iter(source, "*/").last().unwrap_or(0)
}

/// Whether `offset` is in a `///` or `//!` line that is indented as code is, or may follow a fence.
fn may_be_code_line(source: &[u8], offset: usize) -> bool {
    /// So that the time does not grow with the square of a comment's length.
    const LONGEST_LOOK_BACK: usize = 4096;
    let start = offset.saturating_sub(LONGEST_LOOK_BACK);

    let own_line = &source[start..offset][start_of_last_line(&source[start..offset])..];
    if !has(own_line, "///") && !has(own_line, "//!") {
        return false;
    }
    if has(own_line.trim_ascii_start(), "    ") || has(own_line.trim_ascii_start(), "\t") {
        return true;
    }

    let comment_start = after_code_before(source, start, offset);
    let earlier = &source[comment_start..offset];
    has(earlier, "```") || has(earlier, "~~~") || (comment_start == start && start > 0)
}

/// The end of the last line, after `limit` and before that of `offset`, on which an item ends or
/// begins. Doc comments and attributes that lead up to `offset` start after it.
fn after_code_before(source: &[u8], limit: usize, offset: usize) -> usize {
    let mut start = limit + start_of_last_line(&source[limit..offset]);
    while start > limit {
        let end = start - 1;
        start = limit + start_of_last_line(&source[limit..end]);
        let line = source[start..end].trim_ascii_end();
        if matches!(line.last(), Some(b';' | b'{' | b'}')) && !has(line, "//") {
            return end;
        }
    }
    limit
}

fn start_of_last_line(text: &[u8]) -> usize {
    memrchr(b'\n', text).map_or(0, |at| at + 1)
}

fn has(text: &[u8], mark: &str) -> bool {
    let mark = mark.as_bytes();
    memchr_iter(mark[0], text).any(|at| text[at..].starts_with(mark))
}

/// Reads on to the first code after `offset`.
fn read_past(offset: usize, source: &[u8], lexer: &mut Lexer) -> Vec<Documentation> {
    let mut finished = Vec::new();
    let mut current: Option<Documentation> = None;
    let mut follows_fence = false;

    while let Some(token) = lexer.next() {
        if token.is(b'#') && skip_attribute(lexer) {
            follows_fence |= has(&source[token.start..lexer.at], "```");
            continue;
        }
        if token.lexeme != Lexeme::Comment {
            if token.start >= offset {
                break;
            }
            finished.extend(current.take());
            follows_fence = false;
            continue;
        }

        let documents = documents(token.text(source));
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
