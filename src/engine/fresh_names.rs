//! The names that `fresh` has given out in one run.

use rustc_hash::{FxHashMap, FxHashSet};

use super::step::Step;
use crate::locals::TakenNames;
use crate::term::{Span, Term};

/// A fresh name, and the code in which no other may be the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Claim<'a> {
    pub name: &'a [u8],
    pub scope: Span,
}

/// A claim holds as long as its step is in the log.
pub(super) struct Given<'a> {
    pub claim: Claim<'a>,
    pub stem: &'a str,
    pub step_index: usize,
    pub step_result: Term<'a>,
}

#[derive(Default)]
pub(super) struct FreshNames<'a> {
    pub file: Option<Term<'a>>,
    /// By stem.
    pub in_source: FxHashMap<&'a str, TakenNames<'a>>,
    pub given: Vec<Given<'a>>,
    pub claims: FxHashSet<Claim<'a>>,
}

impl<'a> FreshNames<'a> {
    pub fn forget_undone(&mut self, steps: &[Step<'a>]) {
        let is_undone = |given: &mut Given<'a>| {
            let step = steps.get(given.step_index);
            !step.is_some_and(|step| std::ptr::eq(step.after, given.step_result))
        };
        while let Some(given) = self.given.pop_if(is_undone) {
            self.claims.remove(&given.claim);
        }
    }

    /// The number of the latest name from `stem`, if that is in `scope`. Counting goes on from it.
    pub fn latest_number(&self, stem: &str, scope: Span) -> Option<usize> {
        let latest = self.given.iter().rfind(|given| given.stem == stem)?.claim;
        if latest.scope != scope {
            return None;
        }
        str::from_utf8(&latest.name[stem.len()..])
            .ok()?
            .parse()
            .ok()
    }
}
