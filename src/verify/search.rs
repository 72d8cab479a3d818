//! Finds the changes that pass together, in few runs of the command.
//!
//! 1. Those that the output names are set aside. Where it names none, the rest are bisected.
//! 2. One error may follow from another, so those named are tried again, apart from each other.
//! 3. Bisection parts changes that need each other, so those dropped are tried in combinations.
//!
//! A change is only ever kept by a run that passes with it and all that were kept before.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::failure::Failure;
use crate::diagnostic::Diagnostic;

/// How many combinations are tried, beyond two for each change that is in doubt.
const SPARE_COMBINATIONS: usize = 24;

/// Runs the command with these candidates. It gives nothing if they pass.
pub type Candidate<'t> = &'t mut dyn FnMut(&BTreeSet<usize>) -> Result<Option<Failure>, Diagnostic>;

pub struct Dropped {
    first: Rc<Failure>,
    pub latest: Rc<Failure>,
}

pub struct Search<'t> {
    trial: Candidate<'t>,
    /// That of the first run, where no change lacked another.
    failure_of_all: Option<Rc<Failure>>,
    pub kept: BTreeSet<usize>,
    pub dropped: BTreeMap<usize, Dropped>,
}

/// Candidates that fail together, with none of them named.
struct Unexplained {
    pool: Vec<usize>,
    failure: Rc<Failure>,
}

impl<'t> Search<'t> {
    /// The command must pass with no candidate.
    pub fn run(candidates: &BTreeSet<usize>, trial: Candidate<'t>) -> Result<Self, Diagnostic> {
        let mut search = Self {
            trial,
            failure_of_all: None,
            kept: BTreeSet::new(),
            dropped: BTreeMap::new(),
        };
        search.admit(candidates.iter().copied().collect())?;
        search.retry_named()?;
        search.combine_dropped()?;
        Ok(search)
    }

    /// Keeps or drops each of `pool`.
    fn admit(&mut self, pool: Vec<usize>) -> Result<(), Diagnostic> {
        let Some(Unexplained { mut pool, failure }) = self.admit_unless_named(pool)? else {
            return Ok(());
        };
        if let [culprit] = pool[..] {
            self.set_aside(culprit, &failure);
            return Ok(());
        }

        let (near, far): (Vec<_>, Vec<_>) = pool.iter().partition(|it| failure.near.contains(it));
        if near.is_empty() || far.is_empty() {
            let second_half = pool.split_off(pool.len() / 2);
            self.admit(pool)?;
            self.admit(second_half)
        } else {
            self.admit(far)?;
            self.admit(near)
        }
    }

    fn admit_unless_named(
        &mut self,
        mut pool: Vec<usize>,
    ) -> Result<Option<Unexplained>, Diagnostic> {
        while !pool.is_empty() {
            let tried = self.kept.iter().chain(&pool).copied().collect();
            let Some(failure) = (self.trial)(&tried)?.map(Rc::new) else {
                self.dropped
                    .retain(|candidate, _| !tried.contains(candidate));
                self.kept = tried;
                break;
            };
            self.failure_of_all.get_or_insert_with(|| failure.clone());

            let named: Vec<_> = pool
                .extract_if(.., |it| failure.named.contains_key(it))
                .collect();
            if named.is_empty() {
                return Ok(Some(Unexplained { pool, failure }));
            }
            for candidate in named {
                self.set_aside(candidate, &failure);
            }
        }
        Ok(None)
    }

    fn set_aside(&mut self, candidate: usize, failure: &Rc<Failure>) {
        let dropped = self.dropped.entry(candidate).or_insert_with(|| Dropped {
            first: failure.clone(),
            latest: failure.clone(),
        });
        dropped.latest = failure.clone();
    }

    /// Neighbours go into different runs. If that clears any, the output is not to be trusted
    /// about the others either.
    fn retry_named(&mut self) -> Result<(), Diagnostic> {
        loop {
            let kept_before = self.kept.len();
            let named = self.dropped_where(|it, dropped| dropped.latest.named.contains_key(&it));
            for start in [0, 1] {
                self.admit(named.iter().copied().skip(start).step_by(2).collect())?;
            }
            if self.kept.len() == kept_before {
                return Ok(());
            }
        }
    }

    fn combine_dropped(&mut self) -> Result<(), Diagnostic> {
        loop {
            let is_explained = |(&candidate, dropped): (_, &Dropped)| {
                dropped.first.agrees_with(&dropped.latest, candidate)
            };
            let Some(of_all) = &self.failure_of_all else {
                return Ok(());
            };
            if self.dropped.iter().all(is_explained) {
                return Ok(());
            }

            let pool = self.dropped_where(|it, dropped| !of_all.agrees_with(&dropped.latest, it));
            let kept_before = self.kept.len();
            for combination in combinations(&pool).take(2 * pool.len() + SPARE_COMBINATIONS) {
                self.admit_unless_named(combination)?;
                if self.kept.len() > kept_before {
                    break;
                }
            }
            if self.kept.len() == kept_before {
                return Ok(());
            }
        }
    }

    fn dropped_where(&self, accept: impl Fn(usize, &Dropped) -> bool) -> Vec<usize> {
        let accepted = self
            .dropped
            .iter()
            .filter(|&(&it, dropped)| accept(it, dropped));
        accepted.map(|(&candidate, _)| candidate).collect()
    }
}

/// All, all but one, each alone, and then pairs and all but a pair, the nearest pairs first.
fn combinations(pool: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let without = |left_out: &[usize]| -> Vec<_> {
        let others = pool.iter().filter(|it| !left_out.contains(it));
        others.copied().collect()
    };
    let ends = |window: &[usize]| vec![window[0], window[window.len() - 1]];
    let pairs = (2..=pool.len()).flat_map(move |length| pool.windows(length).map(ends));

    std::iter::once(pool.to_vec())
        .chain(pool.chunks(1).map(without))
        .chain(pool.chunks(1).map(<[_]>::to_vec))
        .chain(pairs.flat_map(move |pair| [without(&pair), pair]))
}

#[cfg(test)]
mod tests;
