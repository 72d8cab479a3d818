//! Looks at what stands next to a token in raw text, without lexing the file.

use super::table::Lexicon;
use crate::lang::{GapScanner, Neighbour};
use crate::text::short_line_before;

impl Lexicon {
    fn passes(&self, byte: u8) -> bool {
        byte.is_ascii_whitespace() || self.unvalued_marks.contains(&byte)
    }

    fn passed<'s>(&self, bytes: impl Iterator<Item = &'s u8>) -> usize {
        bytes.take_while(|&&byte| self.passes(byte)).count()
    }

    fn starts_comment(&self, text: &[u8]) -> bool {
        let opens_block = |(open, _): (&str, _)| text.starts_with(open.as_bytes());
        text.starts_with(self.line_comment.as_bytes())
            || self.block_comment.is_some_and(opens_block)
    }

    fn has_quote(&self, text: &[u8]) -> bool {
        self.literals.iter().any(|form| has(text, form.quote))
    }
}

fn has(text: &[u8], part: &str) -> bool {
    text.windows(part.len()).any(|it| it == part.as_bytes())
}

impl GapScanner for Lexicon {
    fn is_ignorable(&self, token: &[u8]) -> bool {
        token.iter().all(|&byte| self.passes(byte))
    }

    fn has_other_spellings(&self, token: &[u8]) -> bool {
        // The file may have another encoding.
        self.has_quote(token) || !token.is_ascii()
    }

    fn is_word_byte(&self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric() || byte == b'_'
    }

    fn is_rare_punctuation(&self, byte: u8) -> bool {
        matches!(byte, b'*' | b'+' | b'%' | b'^' | b'?')
    }

    fn after(&self, source: &[u8], offset: usize) -> Neighbour {
        let at = offset + self.passed(source[offset..].iter());
        if self.starts_comment(&source[at..]) {
            Neighbour::Unknown
        } else {
            Neighbour::At(at)
        }
    }

    fn before(&self, source: &[u8], offset: usize) -> Neighbour {
        let at = offset - self.passed(source[..offset].iter().rev());
        let after_line_comment = source[at..offset].contains(&b'\n')
            && short_line_before(source, at).is_none_or(|line| has(line, self.line_comment));
        let closes_block = |(_, close): (_, &str)| source[..at].ends_with(close.as_bytes());
        if after_line_comment || self.block_comment.is_some_and(closes_block) {
            Neighbour::Unknown
        } else {
            Neighbour::At(at)
        }
    }

    fn may_be_called(&self, source: &[u8], offset: usize) -> bool {
        let passes = |&&byte: &&u8| byte != b'(' && self.passes(byte);
        let rest = &source[offset + source[offset..].iter().take_while(passes).count()..];
        // A comment may stand between, or generic arguments.
        matches!(rest, [b'(' | b'[' | b'<', ..]) || self.starts_comment(rest)
    }

    /// A line that starts like a comment is one, or is inside a literal or a block comment.
    fn is_commented_out(&self, source: &[u8], offset: usize) -> bool {
        short_line_before(source, offset).is_some_and(|line| {
            let code = line.trim_ascii_start();
            code.starts_with(self.line_comment.as_bytes())
                && !self.has_quote(line)
                && !self.block_comment.is_some_and(|(_, close)| has(line, close))
                // Some literals have code between braces.
                && !line.contains(&b'{')
        })
    }
}
