//! Looks at what stands next to a token in raw text, without lexing the file.

use super::lexer::is_space;
use crate::lang::{GapScanner, Neighbour};
use crate::text::short_line_before;

pub struct Gaps;

impl Gaps {
    fn passes(byte: u8) -> bool {
        is_space(byte) || matches!(byte, b'(' | b')' | b',')
    }

    fn passed<'s>(bytes: impl Iterator<Item = &'s u8>) -> usize {
        bytes.take_while(|&&byte| Self::passes(byte)).count()
    }
}

impl GapScanner for Gaps {
    fn is_ignorable(&self, token: &[u8]) -> bool {
        token.iter().copied().all(Self::passes)
    }

    fn is_word_byte(&self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric() || byte == b'_'
    }

    fn is_rare_punctuation(&self, byte: u8) -> bool {
        matches!(byte, b'*' | b'+' | b'%' | b'^' | b'?')
    }

    fn after(&self, source: &[u8], offset: usize) -> Neighbour {
        let at = offset + Self::passed(source[offset..].iter());
        match source[at..] {
            // Some white space is not ASCII.
            [b'/', b'/' | b'*', ..] | [b'r', b'#', ..] | [0x80..=0xff, ..] => Neighbour::Unknown,
            _ => Neighbour::At(at),
        }
    }

    fn before(&self, source: &[u8], offset: usize) -> Neighbour {
        let at = offset - Self::passed(source[..offset].iter().rev());
        let may_end_in_comment = |line: &[u8]| line.windows(2).any(|pair| pair == b"//");
        let after_line_comment = source[at..offset].contains(&b'\n')
            && short_line_before(source, at).is_none_or(may_end_in_comment);
        match source[..at] {
            [.., b'*', b'/'] | [.., b'r', b'#'] | [.., 0x80..=0xff] => Neighbour::Unknown,
            // The code in a doc comment goes on from the line before.
            [.., b'/', b'/', b'/' | b'!'] | [.., b' ', b'#'] => Neighbour::Unknown,
            _ if after_line_comment => Neighbour::Unknown,
            _ => Neighbour::At(at),
        }
    }

    fn lists_before(&self, source: &[u8], offset: usize) -> Option<Vec<usize>> {
        const LONGEST_LIST: usize = 1024;
        let Neighbour::At(end) = self.before(source, offset) else {
            return None;
        };
        let closed = source[end..offset].iter().filter(|&&it| it == b')').count();
        if closed == 0 {
            return None;
        }

        // For each pair round the byte at hand, whether it is one of those.
        let mut open = Vec::new();
        let mut starts = Vec::new();
        for at in (0..offset).rev().take(LONGEST_LIST) {
            if starts.len() == closed {
                let line = short_line_before(source, at + 1)?;
                let may_be_in_comment = line.contains(&b'/');
                return (!may_be_in_comment).then_some(starts);
            }
            match source[at] {
                b'"' | b'\'' | b'/' => return None,
                b')' => open.push(at >= end),
                b'(' if open.pop()? => starts.push(at),
                _ => {}
            }
        }
        None
    }

    fn may_be_called(&self, source: &[u8], offset: usize) -> bool {
        let mut rest = source[offset..].iter();
        let next = rest.find(|&&byte| !is_space(byte) && byte != b')');
        // A comment, its margin or wide space may stand between, or generic arguments.
        matches!(next, Some(b'(' | b'/' | b'*' | 0x80..=0xff))
            || source[offset..].starts_with(b"::")
    }

    /// A line that starts with `//` is a comment, or is inside a string or block comment, which
    /// only a quote or a `*/` can end.
    fn is_commented_out(&self, source: &[u8], offset: usize) -> bool {
        short_line_before(source, offset).is_some_and(|line| {
            line.trim_ascii_start().starts_with(b"//")
                && !line.contains(&b'"')
                && !line.windows(2).any(|pair| pair == b"*/")
        })
    }
}
