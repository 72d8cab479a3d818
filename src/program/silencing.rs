//! Which steps of a run `// rewrite: skip NAME` keeps from the code that follows.

use rustc_hash::FxHashSet;

use super::binding::Binding;
use super::graph::Program;
use super::id::StrategyId;
use super::strategy::Strategy;

pub type Steps = FxHashSet<StrategyId>;

impl Program {
    /// `written` is a name, or `FILE::NAME`. A file goes by its name without folder and extension.
    pub fn bindings_named<'p>(&'p self, written: &'p str) -> impl Iterator<Item = &'p Binding> {
        let (file, name) = match written.rsplit_once("::") {
            Some((file, name)) => (Some(stem(file)), name),
            None => (None, written),
        };
        self.bindings.iter().filter(move |binding| {
            let own_file = || stem(self.sources.name(binding.body.file));
            binding.name == name && file.is_none_or(|file| file == own_file())
        })
    }

    /// The rules and primitives that must fail if `binding` is to do nothing in a run of `root`.
    /// One that the run also comes to in another way is spared, if the others will do.
    pub fn steps_to_silence(&self, root: StrategyId, binding: &Binding) -> Steps {
        let entries = self.entries_to(root, binding);
        let elsewhere = self.reachable(root, |id| !entries.contains(&id) && !self[id].is_test());
        let elsewhere: Steps = elsewhere
            .into_iter()
            .filter(|id| !entries.contains(id))
            .collect();

        let has_effect = |id| self.can_change(id) || self.report_of(id).is_some();
        let parts = self.reachable_from_all(entries.iter().copied(), |id| !self[id].is_test());
        let is_own =
            |&id: &StrategyId| !elsewhere.contains(&id) && (has_effect(id) || self.is_match(id));
        let mut silenced: Steps = parts.iter().copied().filter(is_own).collect();

        let failing = self.failing_with(&silenced, &parts);
        let goes_on = |id| !failing.contains(&id) && !self[id].is_test();
        let still_reached = self.reachable_from_all(entries.iter().copied(), goes_on);
        silenced.extend(still_reached.into_iter().filter(|&id| has_effect(id)));
        silenced
    }

    /// The parts of the run that are `binding`. A combinator is there once for each use.
    fn entries_to(&self, root: StrategyId, binding: &Binding) -> Steps {
        let parts = self.untested_parts(root);
        if parts.contains(&binding.strategy) {
            return Steps::from_iter([binding.strategy]);
        }
        let is_written_in_it = |&id: &StrategyId| binding.body.contains(self.location(id));
        parts.into_iter().filter(is_written_in_it).collect()
    }

    /// Those of `parts` that surely fail if `steps` do.
    fn failing_with(&self, steps: &Steps, parts: &[StrategyId]) -> Steps {
        let mut failing = steps.clone();
        loop {
            let known = failing.len();
            for &id in parts.iter().rev() {
                let fails = |part| failing.contains(part);
                let has_failed = match &self[id] {
                    Strategy::Sequence(steps) => steps.iter().any(fails),
                    Strategy::Choice(arms) | Strategy::LeftChoice(arms) => arms.iter().all(fails),
                    Strategy::Call(part) | Strategy::Changed(part) => fails(part),
                    _ => false,
                };
                if has_failed {
                    failing.insert(id);
                }
            }
            if failing.len() == known {
                return failing;
            }
        }
    }
}

fn stem(file: &str) -> &str {
    let name = file.rsplit(['/', '\\', ':']).next().unwrap_or(file);
    name.strip_suffix(".elv").unwrap_or(name)
}
