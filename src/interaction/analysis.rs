//! What the searches for findings share.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::Cycles;
use super::index::ShapeIndex;
use super::lab::Lab;
use super::rule_view::RuleView;
use super::witness::{Snippet, Witnesses};
use crate::diagnostic::{Diagnostic, Location, Mark, WarningKind};
use crate::interruption::is_interrupted;
use crate::program::{Binding, Entry, Meaning, Program, StrategyId};
use crate::types::{Trace, Types};

/// More warnings than this are not read by anyone.
const WARNING_LIMIT: usize = 100;
/// How many pairs of rules may be compared for one file's warnings.
const COMPARISON_LIMIT: usize = 200_000;

pub struct Analysis<'a, 'p> {
    pub(super) program: &'p Program,
    pub(super) types: &'a mut Types<'p>,
    pub(super) cycles: Cycles,
    pub(super) lab: Lab<'p>,
    pub(super) witnesses: Witnesses,
    /// The rules that can succeed.
    rules: FxHashMap<StrategyId, Rc<RuleView<'p>>>,
    /// The same, by their left sides as they are quoted.
    pub(super) by_left_side: ShapeIndex<StrategyId>,
    comparisons: usize,
    warned: FxHashSet<Location>,
    warnings: Vec<Diagnostic>,
}

/// A binding of the file that was asked for.
pub(super) struct Subject<'p> {
    pub binding: &'p Binding,
    /// Its strategy, under `everywhere` if it is the entry and a run would put it there.
    pub root: StrategyId,
    /// Those of its acting parts that no earlier binding has.
    pub new_parts: Vec<StrategyId>,
}

impl<'a, 'p> Analysis<'a, 'p> {
    /// The program must have passed the checker.
    pub fn new(program: &'p Program, types: &'a mut Types<'p>) -> Self {
        let mut rules = FxHashMap::default();
        let mut by_left_side = ShapeIndex::default();
        for id in program.ids().take_while(|_| !is_interrupted()) {
            if let Some(view) = RuleView::new(program, types, id) {
                by_left_side.insert(&view.written.input, id);
                rules.insert(id, Rc::new(view));
            }
        }

        Self {
            program,
            cycles: Cycles::of(program),
            lab: Lab::new(program),
            witnesses: Witnesses::new(program),
            rules,
            by_left_side,
            comparisons: 0,
            warned: types.warned_of().collect(),
            warnings: Vec::new(),
            types,
        }
    }

    /// Those of the file's own bindings, with `entry` as the start of a run.
    pub fn warnings(&mut self, entry: Option<Entry>) -> Vec<Diagnostic> {
        let subjects = self.subjects(entry);
        let backtracked = self.backtracked_choices(&subjects);
        for subject in subjects.iter().take_while(|_| !is_interrupted()) {
            self.find_endless_loops(subject);
            self.find_shadowed_arms(subject, &backtracked);
            self.find_preempted_rules(subject);
            self.find_idle_steps(subject);
        }
        if !is_interrupted() {
            self.find_wrong_sorts(&subjects);
        }
        std::mem::take(&mut self.warnings)
    }

    fn subjects(&self, entry: Option<Entry>) -> Vec<Subject<'p>> {
        let program = self.program;
        let mut seen = FxHashSet::default();
        let mut subjects = Vec::new();
        for binding in program.own_bindings() {
            if binding.meaning != Meaning::Strategy {
                continue;
            }
            let root = match entry {
                Some(entry) if entry.at == binding.body => program.applied(entry),
                _ => binding.strategy,
            };

            let mut new_parts =
                program.reachable(root, |id| !seen.contains(&id) && program.acts(id));
            new_parts.retain(|&id| seen.insert(id));
            subjects.push(Subject {
                binding,
                root,
                new_parts,
            });
        }
        subjects
    }

    /// `None` for what is no rule, or can never succeed.
    pub(super) fn rule(&self, id: StrategyId) -> Option<Rc<RuleView<'p>>> {
        self.rules.get(&id).cloned()
    }

    /// Counts some comparisons, and says whether they are within the limit.
    pub(super) fn spend(&mut self, comparisons: usize) -> bool {
        self.comparisons += comparisons;
        self.comparisons <= COMPARISON_LIMIT && !is_interrupted()
    }

    /// Starts the limits afresh.
    pub(super) fn renew_limits(&mut self) {
        self.comparisons = 0;
        self.lab.renew_limit();
    }

    /// The first witness for the input of `trace` that `confirms` a suspicion.
    pub(super) fn confirmed(
        &mut self,
        trace: &Trace,
        mut confirms: impl FnMut(&mut Lab, &Snippet) -> bool,
    ) -> Option<Snippet> {
        if !self.lab.take_turn() {
            return None;
        }
        let mut snippets = self.witnesses.of(trace).into_iter();
        snippets.find(|snippet| confirms(&mut self.lab, snippet))
    }

    /// Whether a warning about `id` would be new, and is not silenced.
    pub(super) fn wants(&self, kind: WarningKind, subject: &Subject, id: StrategyId) -> bool {
        let at = self.program.location(id);
        self.warnings.len() < WARNING_LIMIT
            && !self.warned.iter().any(|earlier| earlier.contains(at))
            && !self.program.allows(kind, at)
            && !self.program.allows(kind, subject.binding.body)
    }

    pub(super) fn warn(&mut self, kind: WarningKind, about: &[StrategyId], warning: Diagnostic) {
        let locations = about.iter().map(|&id| self.program.location(id));
        self.warned.extend(locations);
        self.warnings.push(warning.named(kind));
    }

    pub(super) fn mark(&self, id: StrategyId, label: &str) -> Mark {
        self.program.sources.mark(self.program.location(id), label)
    }
}
