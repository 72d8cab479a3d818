//! What is known while the bindings are being checked.

use rustc_hash::FxHashSet;

use super::loops::endless_loops;
use crate::diagnostic::{Diagnostic, Location, Mark};
use crate::program::{Binding, Program, StrategyId};
use crate::types::checker::Types;
use crate::types::infer::{Precision, TraceInference};
use crate::types::rows::RowInference;
use crate::types::trace::Trace;

/// A strategy that a binding adds to the graph.
#[derive(Clone, Copy)]
pub struct BindingPart {
    pub id: StrategyId,
    /// Where it is written, or else the nearest strategy round it that is written in the binding.
    pub nearest: Location,
}

pub struct Linter<'l, 'p> {
    pub traces: &'l mut TraceInference<'p>,
    /// Made when first needed, which is only on the way to a warning.
    blocked: Option<TraceInference<'p>>,
    pub rows: &'l mut RowInference<'p>,
    pub program: &'p Program,
    pub diagnostics: Vec<Diagnostic>,
    pub loops: FxHashSet<StrategyId>,
    /// What an earlier binding was checked for. A later one that uses it does not report it again.
    pub checked: FxHashSet<StrategyId>,
    /// The causes of the dead bindings so far.
    pub failed: FxHashSet<StrategyId>,
    pub warned: FxHashSet<Location>,
}

impl<'l, 'p> Linter<'l, 'p> {
    pub fn new(types: &'l mut Types<'p>, precision: Precision) -> Self {
        let traces = match precision {
            Precision::Shapes => &mut types.traces,
            Precision::Refined | Precision::Blocked => &mut types.refined,
        };
        Self {
            program: types.program,
            loops: endless_loops(types.program, &traces.facts),
            traces,
            blocked: None,
            rows: &mut types.rows,
            diagnostics: Vec::new(),
            checked: FxHashSet::default(),
            failed: FxHashSet::default(),
            warned: FxHashSet::default(),
        }
    }

    pub fn mark(&self, at: Location, label: impl Into<String>) -> Mark {
        self.program.sources.mark(at, label)
    }

    /// Whether it has no trace.
    pub fn is_dead(&mut self, id: StrategyId) -> bool {
        self.traces.of(id).is_empty()
    }

    pub fn has_dead_end(&self, id: StrategyId) -> bool {
        self.traces.dead_end(id).is_some()
    }

    /// Where the steps are that matter to a run of `root` on `input`: those on its paths, and
    /// those that keep an input from one.
    pub fn steps_that_matter(&mut self, root: StrategyId, input: &Trace) -> FxHashSet<Location> {
        let facts = self.traces.facts.clone();
        let new = || TraceInference::new(self.program, facts, Precision::Blocked);
        let blocked = self.blocked.get_or_insert_with(new);

        let mut traces = blocked.of(root).to_vec();
        traces.retain(|trace| input.then(&trace.of_whole(), &mut 0).is_some());
        let steps = blocked.steps_on(&traces).into_iter();
        steps.map(|id| self.program.location(id)).collect()
    }

    /// Where `id` is written, if that is within `binding`.
    pub fn location_in(&self, binding: &Binding, id: StrategyId) -> Option<Location> {
        let location = self.program.location(id);
        binding.body.contains(location).then_some(location)
    }
}
