//! The two halves of a type, worked out when first asked for.

use std::rc::Rc;

use super::infer::{Precision, TraceInference};
use super::rows::RowInference;
use super::{display, formal};
use crate::program::{Binding, Facts, Program};

/// The types of one program. Its checks are in `lint`.
pub struct Types<'p> {
    pub(super) program: &'p Program,
    pub(super) traces: TraceInference<'p>,
    pub(super) refined: TraceInference<'p>,
    pub(super) rows: RowInference<'p>,
}

impl<'p> Types<'p> {
    pub fn new(program: &'p Program) -> Self {
        let facts = Rc::new(Facts::of(program));
        Self {
            program,
            traces: TraceInference::new(program, facts.clone(), Precision::Shapes),
            refined: TraceInference::new(program, facts, Precision::Refined),
            rows: RowInference::new(program),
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

    #[cfg(test)]
    pub fn traces(&mut self, strategy: crate::program::StrategyId) -> super::trace::TraceList {
        self.traces.of(strategy)
    }
}
