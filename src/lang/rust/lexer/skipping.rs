//! Moves over code without making tokens of it. Only literals and comments are read on the way.

use memchr::{memchr, memchr3};
use wide::u8x16;

use super::{Lexer, Token, is_word_byte};

impl Lexer<'_> {
    /// Moves on to `offset`, or to the start of the literal or comment that it is in.
    pub fn skip_to(&mut self, offset: usize) {
        while self.at < offset {
            let from = self.at;
            let Some(length) = memchr3(b'"', b'\'', b'/', &self.source[from..offset]) else {
                self.at = offset;
                return;
            };
            self.at += length;
            if self.source[self.at] == b'"' {
                self.at -= raw_prefix_length(&self.source[from..self.at]);
            }

            let start = self.at;
            self.lexeme();
            if self.at > offset {
                self.at = start;
                return;
            }
        }
    }

    /// Moves past the line comments that come next, and the white space round them.
    #[inline]
    pub fn skip_line_comments(&mut self) {
        let mut rest = self.source[self.at..].trim_ascii_start();
        while rest.starts_with(b"//") {
            rest = rest[memchr(b'\n', rest).unwrap_or(rest.len())..].trim_ascii_start();
        }
        self.at = self.source.len() - rest.len();
    }

    /// Moves past the partner of the delimiter just read, and says whether there is one.
    /// Other kinds of delimiter are not counted, so that a stray one does no harm.
    pub fn skip_group(&mut self, opening: Token) -> bool {
        let open = self.source[opening.start];
        let close = if open == b'(' { b')' } else { open + 2 };
        let mut depth = 1_usize;
        loop {
            let from = self.at;
            let Some(length) = find_stop(&self.source[from..], open, close) else {
                return false;
            };
            self.at += length;
            if self.source[self.at..].starts_with(b"//") {
                self.skip_line_comments();
                continue;
            }
            match self.source[self.at] {
                b'"' => self.at -= raw_prefix_length(&self.source[from..self.at]),
                byte if byte == open => depth += 1,
                byte if byte == close => depth -= 1,
                _ => {}
            }
            match self.source[self.at] {
                byte if byte == open || byte == close => self.at += 1,
                _ => _ = self.lexeme(),
            }
            if depth == 0 {
                return true;
            }
        }
    }
}

/// The first byte that opens or closes a group, a literal or a comment.
fn find_stop(text: &[u8], open: u8, close: u8) -> Option<usize> {
    let stops = [open, close, b'"', b'\'', b'/'];
    let (chunks, rest) = text.as_chunks::<16>();
    for (index, &chunk) in chunks.iter().enumerate() {
        let bytes = u8x16::from_array(chunk);
        let add = |hits: u8x16, &stop: &u8| hits | bytes.simd_eq(u8x16::splat(stop));
        let hits = stops.iter().fold(u8x16::ZERO, add).to_bitmask();
        if hits != 0 {
            return Some(index * 16 + hits.trailing_zeros() as usize);
        }
    }
    let length = rest.iter().position(|byte| stops.contains(byte))?;
    Some(chunks.len() * 16 + length)
}

/// The length of the `r#` or the like that `before` ends with.
fn raw_prefix_length(before: &[u8]) -> usize {
    let hashes = before
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'#')
        .count();
    let rest = &before[..before.len() - hashes];
    let word = rest
        .iter()
        .rev()
        .take_while(|&&byte| is_word_byte(byte))
        .count();
    if matches!(&rest[rest.len() - word..], b"r" | b"br" | b"cr") {
        word + hashes
    } else {
        0
    }
}
