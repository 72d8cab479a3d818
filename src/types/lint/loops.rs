//! Finds the strategies that, once started, are sure to start themselves again.

use rustc_hash::FxHashSet;

use crate::program::{Facts, Program, Strategy, StrategyId};
use crate::term::with_stack;
use crate::types::row_graph::SearchState;

pub fn endless_loops(program: &Program, facts: &Facts) -> FxHashSet<StrategyId> {
    let mut search = LoopSearch {
        program,
        facts,
        states: vec![SearchState::Unvisited; program.ids().len()],
        loops: FxHashSet::default(),
    };
    for id in program.ids() {
        search.visit(id);
    }
    search.loops
}

struct LoopSearch<'s> {
    program: &'s Program,
    facts: &'s Facts,
    states: Vec<SearchState>,
    loops: FxHashSet<StrategyId>,
}

impl<'s> LoopSearch<'s> {
    fn visit(&mut self, id: StrategyId) {
        match self.states[id.index()] {
            SearchState::Done => {}
            SearchState::Open => {
                self.loops.insert(id);
            }
            SearchState::Unvisited => {
                self.states[id.index()] = SearchState::Open;
                for &part in self.sure_to_start(id) {
                    with_stack(|| self.visit(part));
                }
                self.states[id.index()] = SearchState::Done;
            }
        }
    }

    /// The parts that `id` starts whatever its input.
    fn sure_to_start(&self, id: StrategyId) -> impl Iterator<Item = &'s StrategyId> + use<'s> {
        let strategy = &self.program[id];
        let count = match strategy {
            Strategy::Sequence(parts) => {
                let total = parts.iter().take_while(|&&part| self.facts.is_total(part));
                total.count() + 1
            }
            Strategy::Rule(..) | Strategy::Traverse(..) => 0,
            _ => 1,
        };
        strategy.parts().iter().take(count)
    }
}
