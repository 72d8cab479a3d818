//! Runs parts of a program on small files, as a rewrite would.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::driver::{Runnable, Trial};
use crate::engine::Limit;
use crate::program::{Program, Strategy, StrategyId};

/// How many runs and witnesses one question may take.
const TURN_LIMIT: usize = 1000;

pub struct Lab<'p> {
    original: &'p Program,
    /// A copy that can be added to. Most programs raise no suspicion, and never need it.
    copy: Option<Program>,
    runnables: FxHashMap<StrategyId, Runnable>,
    /// What loops without applying a rule. That takes long to stop, so it is run only once.
    stuck: FxHashSet<StrategyId>,
    turns: usize,
}

/// Another form for one node of the graph.
pub struct Variation {
    pub of: StrategyId,
    pub form: Strategy,
}

impl<'p> Lab<'p> {
    pub fn new(original: &'p Program) -> Self {
        Self {
            original,
            copy: None,
            runnables: FxHashMap::default(),
            stuck: FxHashSet::default(),
            turns: 0,
        }
    }

    pub fn take_turn(&mut self) -> bool {
        self.turns += 1;
        self.turns <= TURN_LIMIT
    }

    pub fn renew_limit(&mut self) {
        self.turns = 0;
    }

    /// Runs `entry` as the start of a run: everywhere, unless it has a traversal.
    pub fn run(&mut self, entry: StrategyId, file: &str) -> Option<Trial> {
        if self.stuck.contains(&entry) || !self.take_turn() {
            return None;
        }
        let program = self.copy.get_or_insert_with(|| self.original.clone());
        let prepare = || runnable(program, entry);
        let runnable = self.runnables.entry(entry).or_insert_with(prepare);

        let trial = Trial::run(program, runnable, file)?;
        if matches!(trial.limit, Some(Limit::Work(_))) {
            self.stuck.insert(entry);
        }
        Some(trial)
    }

    /// What `entry` makes of `file`, if it ends.
    pub fn result(&mut self, entry: StrategyId, file: &str) -> Option<String> {
        self.run(entry, file)?.result
    }

    /// Whether `step` has a part in what `entry` makes of `file`. `None` if that is not known.
    pub fn applies(&mut self, entry: StrategyId, step: StrategyId, file: &str) -> Option<bool> {
        let trial = self.run(entry, file)?;
        trial.result.map(|_| trial.steps.contains(&step))
    }

    /// The result for each file, with one node of the graph in another form.
    pub fn varied_results(
        &mut self,
        entry: StrategyId,
        variation: Variation,
        files: &[&str],
    ) -> Vec<Option<String>> {
        let program = self.copy.get_or_insert_with(|| self.original.clone());
        let written = program.replace(variation.of, variation.form);
        let runnables = std::mem::take(&mut self.runnables);

        let results = files.iter().map(|file| self.result(entry, file)).collect();

        self.runnables = runnables;
        if let Some(program) = &mut self.copy {
            program.replace(variation.of, written);
        }
        results
    }
}

fn runnable(program: &mut Program, entry: StrategyId) -> Runnable {
    let root = if program.traverses(entry) {
        entry
    } else {
        program.add_everywhere(entry)
    };
    Runnable::new(program, root)
}
