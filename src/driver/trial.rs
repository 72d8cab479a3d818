//! A run on a few lines of source, to see what a strategy does.

use super::compiled::Runnable;
use super::lone_text::rewrite_lone_text;
use super::options::Options;
use super::outcome::Verdict;
use crate::engine::{Cause, Limit};
use crate::program::{Program, StrategyId};

/// No strategy that ends takes this many steps on so little code.
const STEP_LIMIT: u64 = 250;

pub struct Trial {
    /// The text afterwards, changed or not. `None` if the run did not come to an end.
    pub result: Option<String>,
    /// The entry succeeded, at least before its results were printed.
    #[cfg(test)]
    pub has_succeeded: bool,
    /// The rules and primitives that made the change.
    pub steps: Vec<StrategyId>,
    /// If nothing changed although a rule matched, why.
    pub setback: Option<Cause>,
    pub limit: Option<Limit>,
}

impl Trial {
    /// `None` if it would need types, since a trial starts no analyzer.
    pub fn run(program: &Program, runnable: &Runnable, file: &str) -> Option<Self> {
        let options = Options {
            skips: false,
            max_steps: Some(STEP_LIMIT),
            ..Options::default()
        };
        if runnable.asks_for_types(options.assumptions) {
            return None;
        }
        let outcome = rewrite_lone_text(program, runnable, "<witness>", file.into(), &options);

        let change = outcome.verdict.change();
        let text = change.map_or(file.as_bytes(), |change| &change.new);
        let has_ended = !matches!(outcome.verdict, Verdict::Failed);
        let firings = change.iter().flat_map(|change| &change.firings);
        Some(Self {
            result: has_ended.then(|| String::from_utf8_lossy(text).into_owned()),
            #[cfg(test)]
            has_succeeded: has_ended && !matches!(outcome.verdict, Verdict::EntryFailed),
            steps: firings.map(|firing| firing.by).collect(),
            setback: if change.is_none() {
                outcome.setback
            } else {
                None
            },
            limit: outcome.limit,
        })
    }

    /// Whether rules were still being applied when it was stopped.
    pub fn is_endless(&self) -> bool {
        matches!(self.limit, Some(Limit::Steps(_) | Limit::Growth(_)))
    }
}
