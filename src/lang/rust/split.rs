//! Cuts a file, or the body of an `impl`, `trait` or `mod`, into items without parsing them.

use super::fragment::Unread;
use super::lexer::{Lexeme, Lexer, Token, says_skip};
use crate::term::{Arena, Node, Placement, Role, Span, Term};

/// What the first words of an item say about its end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Undecided,
    /// Ends at a semicolon, whatever braces come before.
    Declaration,
    /// Ends at its closing brace, or at a semicolon.
    Braced,
    /// Braced, with items in the braces.
    Container,
    /// Braced, and takes a semicolon that follows.
    Macro,
}

pub fn items<'a>(source: &'a [u8], span: Span, arena: &'a Arena) -> Vec<Term<'a>> {
    let mut items = Vec::new();
    let mut after = span.start();
    let mut recovering = false;
    while let Some(first) = Lexer::new(source, Span::new(after, span.end())).next_code() {
        // Once a delimiter was left open, the layout is a better guide than the delimiters.
        let by_layout = || end_by_layout(source, first.start, span.end());
        let limit = if recovering { by_layout() } else { span.end() };
        let cut = cut(source, Span::new(first.start, limit));
        recovering |= cut.is_none();
        let (end, unread) = cut.unwrap_or_else(|| (by_layout(), Unread::Item));
        let place = Span::new(first.start, end.max(first.start + 1));
        let placement = Placement {
            role: Role::Other,
            statement: true,
            ..Placement::default()
        };
        let protected = says_skip(source, Span::new(after, first.start));
        items.push(
            arena.node(
                Node {
                    placement,
                    protected,
                    ..unread.node(source, place)
                }
                .read_at(place),
            ),
        );
        after = place.end();
    }
    items
}

/// The end of the item that starts `span`, or `None` if it has no proper end.
fn cut(source: &[u8], span: Span) -> Option<(usize, Unread)> {
    let mut lexer = Lexer::new(source, span);
    let mut head = Head::Undecided;
    loop {
        let token = lexer.next_code()?;
        match token.lexeme {
            Lexeme::Punctuation(b';') => return Some((token.end, Unread::Item)),
            Lexeme::Punctuation(b'#') if head == Head::Undecided => {
                let inner = lexer.peek_code()?.is(b'!');
                if inner {
                    lexer.next_code();
                }
                let open = lexer.next_code().filter(|open| open.is(b'['))?;
                lexer.skip_group(open).then_some(())?;
                if inner {
                    return Some((lexer.at, Unread::Item));
                }
            }
            _ if token.closes() => return Some((token.end, Unread::Item)),
            _ if token.opens() => {
                lexer.skip_group(token).then_some(())?;
                if token.is(b'{')
                    && let Some(end) = end_at_brace(head, &lexer)
                {
                    return Some(end);
                }
            }
            _ if head == Head::Undecided => head = head_at(source, token, &lexer),
            _ => {}
        }
    }
}

fn end_at_brace(head: Head, lexer: &Lexer) -> Option<(usize, Unread)> {
    let next = lexer.peek_code();
    // `Array<{ N + 1 }>`: these braces are a generic argument.
    let is_argument = next.is_some_and(|next| next.is(b'>') || next.is(b','));
    match head {
        Head::Macro => Some((
            next.filter(|next| next.is(b';'))
                .map_or(lexer.at, |next| next.end),
            Unread::Item,
        )),
        Head::Braced if !is_argument => Some((lexer.at, Unread::Item)),
        Head::Container if !is_argument => Some((lexer.at, Unread::Container)),
        _ => None,
    }
}

fn head_at(source: &[u8], token: Token, lexer: &Lexer) -> Head {
    let mut rest = lexer.clone();
    let mut next = || rest.next_code().map_or(&[][..], |next| next.text(source));
    match token.text(source) {
        b"impl" | b"trait" | b"mod" => Head::Container,
        b"fn" | b"struct" | b"enum" => Head::Braced,
        b"union" | b"macro"
            if next()
                .first()
                .is_some_and(|byte| byte.is_ascii_alphabetic() || *byte == b'_') =>
        {
            Head::Braced
        }
        b"extern" if next() == b"{" || next() == b"{" => Head::Container,
        b"const"
            if matches!(
                next(),
                b"fn" | b"unsafe" | b"async" | b"extern" | b"trait" | b"impl"
            ) =>
        {
            Head::Undecided
        }
        b"const" | b"static" | b"type" | b"use" | b"let" | b"=" | b"." => Head::Declaration,
        b"!" => Head::Macro,
        _ => Head::Undecided,
    }
}

/// The end of the last line before one that looks like the start of a sibling item.
fn end_by_layout(source: &[u8], start: usize, limit: usize) -> usize {
    const STARTS: [&str; 16] = [
        "fn ", "pub ", "pub(", "impl", "struct ", "enum ", "trait ", "mod ", "use ", "const ",
        "static ", "type ", "async ", "unsafe ", "#[", "//",
    ];
    let indent = source[..start]
        .iter()
        .rev()
        .take_while(|byte| matches!(byte, b' ' | b'\t'))
        .count();
    let mut in_prefix = true;
    let mut at = start;
    for line in source[start..limit].split_inclusive(|&byte| byte == b'\n') {
        let code = line.trim_ascii_start();
        let is_sibling = line.len() - code.len() == indent
            && STARTS.iter().any(|word| code.starts_with(word.as_bytes()));
        if is_sibling && !in_prefix {
            break;
        }
        in_prefix &= code.starts_with(b"#[") || code.starts_with(b"//");
        at += line.len();
    }
    start + source[start..at].trim_ascii_end().len()
}
