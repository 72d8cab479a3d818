//! The checker: traced types, after "Traced Types for Safe Strategic Rewriting" (Fu, Dardha, Steuwer).
//!
//! A type is a row type (`rows`) with traces over it (`trace`, `infer`). `docs/types.md` maps the
//! paper's rules to this code.

mod display;
mod formal;
mod infer;
mod lint;
mod rows;
mod shape;
mod trace;
mod unify;

#[cfg(test)]
pub use {shape::Shape, trace::Trace};

use crate::diagnostic::Diagnostic;
use crate::program::{Binding, Entry, Program};

pub struct Types<'p> {
    program: &'p Program,
    traces: infer::Inference<'p>,
    rows: rows::Inference<'p>,
}

impl<'p> Types<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            traces: infer::Inference::new(program),
            rows: rows::Inference::new(program),
        }
    }

    /// Checks every binding.
    pub fn check(&mut self) -> Vec<Diagnostic> {
        lint::bindings(self)
    }

    /// The error for an entry that no file can get through, if it is one.
    pub fn check_entry(&mut self, entry: Entry) -> Option<Diagnostic> {
        lint::entry(self, entry)
    }

    /// A binding's type, one trace a line.
    pub fn describe(&mut self, binding: &Binding) -> String {
        display::binding(
            self.program.language,
            binding,
            &self.traces.of(binding.strategy),
        )
    }

    /// A binding's row type, with its traces as annotations.
    pub fn describe_formally(&mut self, binding: &Binding) -> String {
        formal::binding(
            self.program.language,
            binding,
            &self.rows.of(binding.strategy),
            &self.traces.of(binding.strategy),
        )
    }

    #[cfg(test)]
    pub fn traces(&mut self, strategy: crate::program::StrategyId) -> Vec<std::rc::Rc<Trace>> {
        self.traces.of(strategy).traces.clone()
    }
}
