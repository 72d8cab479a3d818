//! Finds code that is nested past the limit before the parser spends gigabytes on it.

use super::lexer::is_word_byte;
use crate::lang::DEPTH_LIMIT;

/// Follows brackets and chains of `else if`, each of which makes the tree deeper.
#[derive(Default)]
pub struct DepthGauge {
    /// The length of the latest chain.
    chain: usize,
    /// The same, outside each open bracket.
    outer_chains: Vec<usize>,
    follows_else: bool,
}

impl DepthGauge {
    /// Takes the next word or mark, and says whether the limit is passed.
    #[inline]
    pub fn is_exceeded_by(&mut self, token: &[u8]) -> bool {
        match token {
            b"(" | b"[" | b"{" => self.outer_chains.push(std::mem::take(&mut self.chain)),
            b")" | b"]" | b"}" => self.chain = self.outer_chains.pop().unwrap_or(0),
            b"if" if self.follows_else => self.chain += 1,
            b"if" => self.chain = 0,
            _ => {}
        }
        self.follows_else = token == b"else";
        self.chain.max(self.outer_chains.len()) > DEPTH_LIMIT
    }
}

/// Where a masked text passes the limit.
pub fn too_deep(text: &[u8]) -> Option<usize> {
    if text.len() <= DEPTH_LIMIT {
        return None;
    }

    let mut gauge = DepthGauge::default();
    let mut offset = 0;
    for token in text.chunk_by(|&left, &right| is_word_byte(left) && is_word_byte(right)) {
        if token != b" " && gauge.is_exceeded_by(token) {
            return Some(offset);
        }
        offset += token.len();
    }
    None
}
