//! The paths in a file's code. Only its tree tells which of them start with a local variable.

use std::ops::Range;

use super::tokens::Tokens;
use crate::lang::PathRoot;
use crate::lang::backend::Lexeme;
use crate::lang::outline::{Mention, TextKind, Usage};
use crate::term::Span;

/// How many tokens, or brackets, of a literal's type are read.
const TYPE_LENGTH_LIMIT: usize = 64;

pub struct MentionReader<'r> {
    tokens: &'r Tokens<'r>,
    mentions: Vec<Mention>,
    open: Vec<Bracket>,
}

struct Bracket {
    position: usize,
    /// The tokens of the type, if this may open a literal whose type is known.
    literal_type: Range<usize>,
    /// A `case` has not reached its `:`.
    is_in_case: bool,
}

impl<'r> MentionReader<'r> {
    pub fn read(
        tokens: &'r Tokens<'r>,
        is_no_mention: &[bool],
        doc_links: &[Span],
    ) -> Vec<Mention> {
        let mut reader = Self {
            tokens,
            mentions: Vec::new(),
            open: Vec::new(),
        };
        let mut links = doc_links.iter().peekable();
        let mut at = 0;
        loop {
            let offset = tokens.code.get(at).map_or(usize::MAX, |it| it.span.start());
            while let Some(&link) = links.next_if(|it| it.start() < offset) {
                if reader
                    .mentions
                    .last()
                    .is_none_or(|it| it.span().end() <= link.start())
                {
                    reader.push(vec![link], Usage::Other, TextKind::DocLink);
                }
            }
            match is_no_mention.get(at) {
                Some(false) => at = reader.token(at),
                Some(true) => at += 1,
                None => return reader.mentions,
            }
        }
    }

    fn push(&mut self, segments: Vec<Span>, usage: Usage, text_kind: TextKind) {
        self.mentions.push(Mention {
            start: segments[0].start(),
            root: PathRoot::Scope,
            segments: segments.into(),
            usage,
            text_kind,
        });
    }

    /// Gives the position of the next token to read.
    fn token(&mut self, at: usize) -> usize {
        let tokens = self.tokens;
        match tokens.text(at) {
            b"(" | b"[" | b"{" => self.open.push(Bracket {
                position: at,
                literal_type: self.literal_type(at),
                is_in_case: false,
            }),
            b")" | b"]" | b"}" => _ = self.open.pop(),
            text @ (b"case" | b":") => {
                if let Some(bracket) = self.open.last_mut() {
                    bracket.is_in_case = text == b"case";
                }
            }
            b"_" => {}
            _ if tokens.is_name(at) => return self.path(at),
            _ => {}
        }
        at + 1
    }

    fn path(&mut self, first: usize) -> usize {
        let tokens = self.tokens;
        let mut end = first + 1;
        while tokens.text(end) == b"." && tokens.is_name(end + 1) {
            end += 2;
        }

        if let Some(usage) = self.usage(first..end) {
            let segments = (first..end).step_by(2).map(|at| tokens.span(at));
            self.push(segments.collect(), usage, TextKind::Code);
        }
        end
    }

    /// `None` for a field, a method or a label.
    fn usage(&self, path: Range<usize>) -> Option<Usage> {
        let tokens = self.tokens;
        let before = tokens.text_before(path.start);
        let is_member = before == b"." && tokens.text_before(path.start - 1) != b".";
        if is_member || matches!(before, b"goto" | b"break" | b"continue") {
            return None;
        }

        let Some(bracket) = self
            .open
            .last()
            .filter(|it| tokens.text(it.position) == b"{")
        else {
            return Some(Usage::Other);
        };
        let after = tokens.text(path.end);
        match tokens.text_before(bracket.position) {
            b"struct" => self.usage_in_struct(path),
            b"interface" if after == b"(" => None,
            _ if path.len() > 1 || after != b":" || tokens.text(path.end + 1) == b"=" => {
                Some(Usage::Other)
            }
            _ if bracket.is_in_case => Some(Usage::Other),
            _ if matches!(
                tokens.text(path.end + 1),
                b"for" | b"switch" | b"select" | b"if"
            ) =>
            {
                None
            }
            _ if matches!(before, b"{" | b",") => self.usage_of_key(bracket),
            _ if matches!(before, b";" | b":") => None,
            _ => Some(Usage::Other),
        }
    }

    fn usage_in_struct(&self, path: Range<usize>) -> Option<Usage> {
        let tokens = self.tokens;
        let starts_field = |at| matches!(tokens.text_before(at), b"{" | b";");
        let is_pointer = tokens.text_before(path.start) == b"*" && starts_field(path.start - 1);
        if !starts_field(path.start) && !is_pointer {
            return (tokens.text_before(path.start) != b",").then_some(Usage::Other);
        }

        let next = if tokens.text(path.end) == b"[" {
            tokens.after(path.end)
        } else {
            path.end
        };
        let is_whole = matches!(tokens.text(next), b";" | b"}") || tokens.is(next, Lexeme::Literal);
        is_whole.then_some(Usage::Embedded)
    }

    fn usage_of_key(&self, literal: &Bracket) -> Option<Usage> {
        if literal.literal_type.is_empty() {
            return Some(Usage::Key(None));
        }
        let first = literal.literal_type.start;
        match self.tokens.text(first) {
            b"struct" => None,
            b"map" | b"[" => Some(Usage::Other),
            _ => {
                let start = self.tokens.span(first).start();
                let named = self.mentions.binary_search_by_key(&start, |it| it.start);
                Some(Usage::Key(named.ok().map(|position| position as u32)))
            }
        }
    }

    fn literal_type(&self, brace: usize) -> Range<usize> {
        let tokens = self.tokens;
        if tokens.text(brace) != b"{" {
            return 0..0;
        }
        if matches!(tokens.text_before(brace), b"{" | b"," | b":") {
            return self.elided_type(brace).unwrap_or(0..0);
        }

        let mut start = brace;
        for _ in 0..TYPE_LENGTH_LIMIT {
            let last = start.wrapping_sub(1);
            let opening = tokens.partner(last).min(last);
            start = match tokens.text(last) {
                b"]" => opening,
                b")" if matches!(tokens.text_before(opening), b"func" | b")") => opening,
                b"}" if matches!(tokens.text_before(opening), b"struct" | b"interface") => {
                    opening - 1
                }
                b"." | b"*" | b"map" | b"chan" | b"func" => last,
                _ if tokens.is_name(last) => last,
                _ => return start..brace,
            };
        }
        0..0
    }

    /// That of an element or a key, in a literal that writes it once for all of them.
    fn elided_type(&self, brace: usize) -> Option<Range<usize>> {
        let tokens = self.tokens;
        let outer = self
            .open
            .last()
            .map(|it| it.literal_type.clone())
            .filter(|it| !it.is_empty())?;
        let is_value = tokens.text_before(brace) == b":";
        let inner = match tokens.text(outer.start) {
            b"[" => tokens.after(outer.start)..outer.end,
            b"map" if is_value => tokens.after(outer.start + 1)..outer.end,
            b"map" => outer.start + 2..tokens.partner(outer.start + 1),
            _ => return None,
        };
        Some(inner.start + usize::from(tokens.text(inner.start) == b"*")..inner.end)
    }
}
