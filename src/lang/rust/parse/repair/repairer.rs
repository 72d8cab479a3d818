//! What every repair needs: making patches, and looking round.

use std::ops::Range;

use crate::lang::rust::parse::patch::{Action, Patch};
use crate::lang::rust::tokens::Tokens;

/// How many token trees a look passes, so that no input takes quadratic time.
pub const REACH: usize = 256;

pub struct Repairer<'t> {
    pub tokens: &'t Tokens<'t>,
    pub after: &'static str,
    pub patches: Vec<Patch>,
    /// The one that ends the parameters of the latest closure.
    pub closing_bar: Option<usize>,
}

impl Repairer<'_> {
    pub fn patch(&mut self, index: usize, action: Action) {
        self.patch_all(index..index + 1, action);
    }

    pub fn patch_all(&mut self, range: Range<usize>, action: Action) {
        let span = self.tokens.span(range);
        self.patches.push(Patch { span, action });
    }

    pub fn wrap(&mut self, range: Range<usize>, before: &'static str, after: &'static str) {
        self.patch_all(range.clone(), Action::FillBefore(before));
        self.patch_all(range, Action::FillAfter(after));
    }

    /// The first of `texts` from `start` that is in no group and no angle brackets.
    pub fn find(&self, start: usize, texts: &[&str]) -> Option<usize> {
        let mut depth = 0;
        self.tokens.trees(start).take(REACH).find(|&index| {
            let text = self.tokens.text(index);
            let is_outside = depth <= 0;
            depth += self.tokens.angles(index);
            is_outside && texts.iter().any(|wanted| wanted.as_bytes() == text)
        })
    }

    /// The index after the token that closes the `<` at `opening`.
    pub fn end_of_generics(&self, opening: usize) -> Option<usize> {
        let mut depth = 0;
        let closing = self.tokens.trees(opening).take(REACH).find(|&index| {
            depth += self.tokens.angles(index);
            depth <= 0
        })?;
        Some(closing + 1)
    }
}
