//! The threads that files are rewritten on.

use std::cmp::Reverse;

use rayon::iter::{IntoParallelRefIterator, ParallelBridge, ParallelIterator};

use super::files::SourceFile;
use crate::diagnostic::Diagnostic;

/// tree-sitter recurs on its input in places, which `term::with_stack` cannot make room for.
const WORKER_STACK: usize = 64 << 20;
const MOST_SORTED_PER_WORKER: usize = 400;

/// Runs `work` where there is stack for any file, with `threads` workers: one for each core if 0.
pub fn with_workers<R: Send>(
    threads: usize,
    work: impl FnOnce() -> R + Send,
) -> Result<R, Diagnostic> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(WORKER_STACK)
        .build()
        .map_err(|error| Diagnostic::error(format!("cannot start the worker threads: {error}")))?;
    Ok(pool.install(work))
}

/// Runs `work` on the files at `positions`, within `with_workers`, and gives the results in order.
pub fn map_files<R: Send>(
    files: &[SourceFile],
    positions: &[usize],
    work: impl Fn(usize) -> R + Sync,
) -> Vec<R> {
    // Starting with the largest keeps one big file from running on alone at the end. With very
    // many files, that costs less than asking for their sizes.
    let mut order = positions.to_vec();
    if order.len() <= MOST_SORTED_PER_WORKER * rayon::current_num_threads() {
        let by_size = |&index: &usize| (Reverse(files[index].size()), index);
        let mut sized: Vec<_> = positions.par_iter().map(by_size).collect();
        sized.sort_unstable();
        order = sized.into_iter().map(|(_, index)| index).collect();
    } else {
        // Neighbours would wait for one another while their package is being read.
        let share = order.len().div_ceil(rayon::current_num_threads());
        let turns = (0..share).flat_map(|first| positions[first..].iter().step_by(share));
        order = turns.copied().collect();
    }

    let mut results: Vec<_> = order
        .into_iter()
        .par_bridge()
        .map(|index| (index, work(index)))
        .collect();
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
