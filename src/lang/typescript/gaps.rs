//! Looks at what stands next to a token in raw text, without lexing the file.

use super::table::LEXICON;
use crate::lang::{GapScanner, Neighbour};
use crate::text::short_line_before;

pub struct Gaps;

/// A union or an intersection may start with its operator, which values leave out.
fn may_be_left_out(byte: Option<&u8>) -> bool {
    matches!(byte, Some(b'|' | b'&'))
}

impl GapScanner for Gaps {
    fn is_ignorable(&self, token: &[u8]) -> bool {
        LEXICON.is_ignorable(token)
    }

    /// The text of JSX and of templates may hold anything.
    fn has_other_spellings(&self, token: &[u8]) -> bool {
        LEXICON.has_other_spellings(token) || token.iter().any(|&it| LEXICON.is_ignorable(&[it]))
    }

    fn is_word_byte(&self, byte: u8) -> bool {
        LEXICON.is_word_byte(byte)
    }

    fn is_rare_punctuation(&self, byte: u8) -> bool {
        matches!(byte, b'+' | b'%' | b'^' | b'~')
    }

    fn after(&self, source: &[u8], offset: usize) -> Neighbour {
        match LEXICON.after(source, offset) {
            Neighbour::At(at) if may_be_left_out(source.get(at)) => Neighbour::Unknown,
            neighbour => neighbour,
        }
    }

    fn before(&self, source: &[u8], offset: usize) -> Neighbour {
        match LEXICON.before(source, offset) {
            Neighbour::At(at) if may_be_left_out(source[..at].last()) => Neighbour::Unknown,
            neighbour => neighbour,
        }
    }

    fn may_be_called(&self, source: &[u8], offset: usize) -> bool {
        LEXICON.may_be_called(source, offset)
    }

    /// In the text of an element, such a line may hold another, or be that text.
    fn is_commented_out(&self, source: &[u8], offset: usize) -> bool {
        LEXICON.is_commented_out(source, offset)
            && short_line_before(source, offset).is_some_and(|line| !line.contains(&b'<'))
            && !source[offset..].starts_with(b"<")
    }
}
