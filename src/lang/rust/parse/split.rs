//! Cuts a file, or the body of an `impl`, `trait` or `mod`, into items without parsing them.

use super::builder::Builder;
use super::unparsed::Unparsed;
use crate::lang::rust::lexer::{Lexer, Token, is_word_byte};
use crate::term::{Span, Term};

/// What the first words of an item say about its end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Undecided,
    /// Ends at a semicolon, whatever braces come before.
    Semicolon,
    /// Ends at its closing brace, or at a semicolon.
    Braced,
    /// Braced, with items in the braces.
    Container,
    /// Braced, and takes a semicolon that follows.
    Macro,
}

/// Where an item ends, and how it is to be read.
struct Cut {
    end: usize,
    unparsed: Unparsed,
}

impl Cut {
    fn item(end: usize) -> Self {
        Self {
            end,
            unparsed: Unparsed::Item,
        }
    }
}

pub fn items(build: Builder<'_>, span: Span) -> Vec<Term<'_>> {
    let source = build.source;
    let mut items = Vec::new();
    let mut after = span.start();
    let mut recovering = false;
    while let Some(first) = Lexer::new(source, Span::new(after, span.end())).next_code() {
        // Once a delimiter was left open, the layout is a better guide than the delimiters.
        let by_layout = || end_by_layout(source, first.start, span.end());
        let limit = if recovering { by_layout() } else { span.end() };
        let cut = cut(source, Span::new(first.start, limit));
        recovering |= cut.is_none();
        let cut = cut.unwrap_or_else(|| Cut::item(by_layout()));

        let own = Span::new(first.start, cut.end.max(first.start + 1));
        items.push(build.unparsed_item(cut.unparsed.fragment(), own, after));
        after = own.end();
    }
    items
}

/// The item that starts `span`, or `None` if it has no proper end.
fn cut(source: &[u8], span: Span) -> Option<Cut> {
    let mut lexer = Lexer::new(source, span);
    let mut ending = Ending::Undecided;
    loop {
        let token = lexer.next_code()?;
        if token.is(b';') || token.closes() {
            return Some(Cut::item(token.end));
        }

        if token.opens() {
            if !lexer.skip_group(token) {
                return None;
            }
            if token.is(b'{')
                && let Some(cut) = cut_at_brace(ending, &lexer)
            {
                return Some(cut);
            }
        } else if ending == Ending::Undecided && token.is(b'#') {
            // An inner attribute is an item of its own.
            let is_inner = lexer.peek_code()?.is(b'!');
            if is_inner {
                lexer.next_code();
            }
            let open = lexer.next_code()?;
            if !open.is(b'[') || !lexer.skip_group(open) {
                return None;
            }
            if is_inner {
                return Some(Cut::item(lexer.at));
            }
        } else if ending == Ending::Undecided {
            ending = ending_for(source, token, &lexer);
        }
    }
}

/// `lexer` has just passed a closing brace.
fn cut_at_brace(ending: Ending, lexer: &Lexer) -> Option<Cut> {
    let next = lexer.peek_code();
    // `Array<{ N + 1 }>`: these braces are a generic argument.
    let is_argument = next.is_some_and(|next| next.is(b'>') || next.is(b','));
    match ending {
        Ending::Macro => {
            let semicolon = next.filter(|next| next.is(b';'));
            Some(Cut::item(semicolon.map_or(lexer.at, |last| last.end)))
        }
        Ending::Braced if !is_argument => Some(Cut::item(lexer.at)),
        Ending::Container if !is_argument => Some(Cut {
            end: lexer.at,
            unparsed: Unparsed::Container,
        }),
        _ => None,
    }
}

fn ending_for(source: &[u8], token: Token, lexer: &Lexer) -> Ending {
    let mut rest = lexer.clone();
    let mut next = || rest.next_code().map_or(&[][..], |next| next.text(source));
    match token.text(source) {
        b"impl" | b"trait" | b"mod" => Ending::Container,
        b"fn" | b"struct" | b"enum" => Ending::Braced,
        b"union" | b"macro" if next().first().copied().is_some_and(is_word_byte) => Ending::Braced,
        // The braces come at once, or after the name of an ABI.
        b"extern" if next() == b"{" || next() == b"{" => Ending::Container,
        b"const"
            if matches!(
                next(),
                b"fn" | b"unsafe" | b"async" | b"extern" | b"trait" | b"impl"
            ) =>
        {
            Ending::Undecided
        }
        b"const" | b"static" | b"type" | b"use" | b"let" | b"=" | b"." => Ending::Semicolon,
        b"!" => Ending::Macro,
        _ => Ending::Undecided,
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
