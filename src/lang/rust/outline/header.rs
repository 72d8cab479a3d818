//! The header of a function or an `impl` is a scope of its own, so that it is only read when a
//! question leads into it.

use super::state::ScopeReader;
use crate::lang::outline::{ScopeKind, TextKind};
use crate::term::Span;

impl ScopeReader<'_> {
    /// The cursor is at the start of the header. One that is not plain is read in its place.
    pub fn put_off_header(&mut self) {
        if self.scope.text_kind != TextKind::Code || !self.groups.is_empty() {
            return;
        }
        let start = self.cursor.offset();
        let Some(length) = plain_header_length(&self.cursor.source[start..self.scope.span.end()])
        else {
            return;
        };

        let span = Span::new(start, start + length);
        let header = self.scope.child(span, ScopeKind::Header, TextKind::Code);
        self.contents.children.push(header);
        self.cursor.lexer.at = span.end();
    }
}

/// A plain header has no comment, literal, macro or block, so bytes are enough to find its end.
fn plain_header_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for (offset, byte) in text.iter().enumerate() {
        match byte {
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.checked_sub(1)?,
            b'\'' if text.get(offset + 2) == Some(&b'\'') => return None,
            b'{' | b';' if depth == 0 => {
                // These tell a body from a constant argument.
                let is_left_out = |byte: &u8| byte.is_ascii_whitespace() || b",<=".contains(byte);
                let last = text[..offset].iter().rposition(|byte| !is_left_out(byte))?;
                return Some(last + 1);
            }
            b'{' | b'}' | b'/' | b'"' | b'!' | b'#' | b'$' | b'\\' => return None,
            _ => {}
        }
    }
    None
}
