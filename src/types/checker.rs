//! The two halves of a type, worked out when first asked for.

use super::infer::{Precision, TraceInference};
use super::rows::RowInference;
use super::trace::{Trace, TraceList};
use super::{display, formal};
use crate::diagnostic::Location;
use crate::program::{Binding, Program, StrategyId};

/// The types of one program. Its checks are in `lint`.
pub struct Types<'p> {
    pub(super) program: &'p Program,
    pub(super) traces: TraceInference<'p>,
    pub(super) refined: TraceInference<'p>,
    pub(super) rows: RowInference<'p>,
    /// The parts that `check` has found dead.
    pub(super) dead: Vec<Location>,
}

impl<'p> Types<'p> {
    pub fn new(program: &'p Program) -> Self {
        let facts = program.facts();
        Self {
            program,
            traces: TraceInference::new(program, facts.clone(), Precision::Shapes),
            refined: TraceInference::new(program, facts, Precision::Refined),
            rows: RowInference::new(program),
            dead: Vec::new(),
        }
    }

    /// A binding's type, one trace a line.
    pub fn describe(&mut self, binding: &Binding) -> String {
        let traces = self.traces.of(binding.strategy);
        display::binding(self.program.language, binding, &traces)
    }

    /// The same, with what its conditions, primitives and sorts tell.
    pub fn describe_refined(&mut self, binding: &Binding) -> String {
        let traces = self.refined.of(binding.strategy);
        display::binding(self.program.language, binding, &traces)
    }

    /// A binding's row type, with its traces as annotations.
    pub fn describe_formally(&mut self, binding: &Binding) -> String {
        let scheme = self.rows.of(binding.strategy);
        let traces = self.traces.of(binding.strategy);
        formal::binding(self.program.language, binding, &scheme, &traces)
    }

    pub fn refined_traces(&mut self, strategy: StrategyId) -> TraceList {
        self.refined.of(strategy)
    }

    /// A trace of `rule` whose members are its slots, with what its conditions need.
    pub fn narrowed(&mut self, rule: StrategyId, trace: Trace) -> Option<Trace> {
        let program = self.program;
        let conditions = program[rule].parts().iter().map(|&it| self.refined.of(it));
        let conditions: Vec<_> = conditions.collect();
        trace
            .given(program.language, program.rule_of(rule)?, &conditions)
            .ok()
    }

    pub fn is_total(&self, strategy: StrategyId) -> bool {
        self.refined.facts.is_total(strategy)
    }

    pub fn warned_of(&self) -> impl Iterator<Item = Location> {
        self.dead.iter().copied()
    }

    #[cfg(test)]
    pub fn traces(&mut self, strategy: StrategyId) -> TraceList {
        self.traces.of(strategy)
    }
}
