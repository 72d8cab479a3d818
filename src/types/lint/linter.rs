//! What is known while the bindings are being checked.

use rustc_hash::FxHashSet;

use super::loops::endless_loops;
use crate::diagnostic::{Diagnostic, Location, Mark};
use crate::program::{Binding, Program, StrategyId};
use crate::types::checker::Types;

/// A strategy that a binding adds to the graph.
#[derive(Clone, Copy)]
pub struct BindingPart {
    pub id: StrategyId,
    /// Where it is written, or else the nearest strategy round it that is written in the binding.
    pub nearest: Location,
}

pub struct Linter<'l, 'p> {
    pub types: &'l mut Types<'p>,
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
    pub fn new(types: &'l mut Types<'p>) -> Self {
        Self {
            program: types.program,
            loops: endless_loops(types.program, &types.traces.facts),
            types,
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
        self.types.traces.of(id).is_empty()
    }

    pub fn has_dead_end(&self, id: StrategyId) -> bool {
        self.types.traces.dead_end(id).is_some()
    }

    /// Where `id` is written, if that is within `binding`.
    pub fn location_in(&self, binding: &Binding, id: StrategyId) -> Option<Location> {
        let location = self.program.location(id);
        binding.body.contains(location).then_some(location)
    }
}
