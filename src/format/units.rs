//! Which of the formatter's edits only work together, such as two braces or a moved import.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::hunks::Hunk;
use super::tokens::Tokens;

/// How many hunks are searched for the other half of an edit.
const REACH: usize = 2000;

/// Hunks that are kept all or not at all.
#[derive(Clone)]
pub struct Unit {
    /// Never empty.
    pub hunks: Range<usize>,
    /// It is no mere layout: it adds or drops a name, a literal, an operator or half a pair.
    pub changes_code: bool,
}

pub struct Units<'u, 't> {
    pub before: &'u Tokens<'t>,
    pub after: &'u Tokens<'t>,
    pub hunks: &'u [Hunk],
    /// What a formatter may add or drop.
    pub optional_tokens: &'u [&'u str],
}

impl Units<'_, '_> {
    /// In order. Each hunk is in one.
    pub fn find(&self) -> Vec<Unit> {
        let mut units = Vec::new();
        let mut start = 0;
        while start < self.hunks.len() {
            let balanced = self.balanced_end(start);
            let end = balanced.unwrap_or(start + 1);
            units.push(Unit {
                hunks: start..end,
                changes_code: balanced.is_none(),
            });
            start = end;
        }
        units
    }

    /// Where the hunks from `start` first come to the same tokens and depth, before and after.
    ///
    /// Tokens are not counted, since merging two imports or attributes spells their start once.
    fn balanced_end(&self, start: usize) -> Option<usize> {
        let mut before = Tally::default();
        let mut after = Tally::default();
        for (index, hunk) in self.hunks.iter().enumerate().skip(start).take(REACH) {
            before.add(self.before.on(&hunk.before), self.optional_tokens);
            after.add(self.after.on(&hunk.after), self.optional_tokens);
            if before == after {
                return Some(index + 1);
            }
        }
        None
    }
}

#[derive(Default, PartialEq, Eq)]
struct Tally<'t> {
    /// Opening brackets less closing ones.
    depth: isize,
    essential: FxHashSet<&'t [u8]>,
}

impl<'t> Tally<'t> {
    fn add(&mut self, tokens: &[&'t [u8]], optional: &[&str]) {
        for &token in tokens {
            match token {
                b"(" | b"[" | b"{" => self.depth += 1,
                b")" | b"]" | b"}" => self.depth -= 1,
                _ => {}
            }
            if !optional.iter().any(|it| it.as_bytes() == token) {
                self.essential.insert(token);
            }
        }
    }
}
