//! Applies a checked strategy to files: finding them, rewriting each, and writing the results.

mod attempt;
mod change;
mod compile;
mod examples;
mod file;
mod nearest_miss;
mod notices;
mod walk;
mod write;

use std::io::Read;

use rayon::iter::{ParallelBridge, ParallelIterator};

pub use change::Change;
pub use compile::{Checked, Compiled};
#[cfg(test)]
pub use examples::with_engine;
pub use examples::{ExampleFailure, evaluate, run_example};
pub use file::{Options, Outcome, SIZE_LIMIT, Verdict, rewrite, tree};
pub use walk::{Selection, SourceFile, find};
pub use write::{finish_writes, replace};

use crate::diagnostic::Diagnostic;

/// tree-sitter recurs on its input in places, which `term::with_stack` cannot make room for.
const WORKER_STACK: usize = 64 << 20;

impl SourceFile {
    /// Reads one byte past the size limit at most, which `rewrite` then refuses.
    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        let limit = SIZE_LIMIT as u64 + 1;
        let mut text = Vec::with_capacity(self.size.min(limit) as usize + 1);
        let read = std::fs::File::open(&self.real)
            .and_then(|file| file.take(limit).read_to_end(&mut text));
        read.map(|_| text)
            .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", self.name())))
    }

    pub fn rewrite(&self, strategy: &Compiled, options: &Options) -> Outcome {
        self.read().map_or_else(Outcome::failed, |text| {
            rewrite(strategy, &self.name(), text, options)
        })
    }
}

/// Runs `work` where there is stack for any file, with `threads` workers: one for each core if 0.
pub fn with_workers<R: Send>(
    threads: usize,
    work: impl FnOnce() -> R + Send,
) -> Result<R, Diagnostic> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(WORKER_STACK)
        .build();
    pool.map(|pool| pool.install(work))
        .map_err(|error| Diagnostic::error(format!("cannot start the worker threads: {error}")))
}

/// Runs `work` on each file, within `with_workers`, and gives the results in the files' order.
pub fn for_each<R: Send>(files: &[SourceFile], work: impl Fn(&SourceFile) -> R + Sync) -> Vec<R> {
    // Starting with the largest keeps one big file from running on alone at the end.
    let mut order: Vec<_> = files.iter().enumerate().collect();
    order.sort_by_key(|(_, file)| std::cmp::Reverse(file.size));
    let mut results: Vec<_> = order
        .into_iter()
        .par_bridge()
        .map(|(index, file)| (index, work(file)))
        .collect();
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
