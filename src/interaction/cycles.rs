//! The recursions in the graph of strategies: its strongly connected components.

use crate::program::{Program, Strategy, StrategyId};
use crate::term::with_stack;

/// Names a set of strategies, each of which can come to run all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Component(StrategyId);

pub struct Cycles {
    /// By strategy.
    components: Vec<Option<Component>>,
}

impl Cycles {
    /// Kosaraju's algorithm.
    pub fn of(program: &Program) -> Self {
        let mut is_visited = vec![false; program.ids().len()];
        let mut finished = Vec::new();
        for id in program.ids() {
            visit(program, id, &mut is_visited, &mut finished);
        }

        let users = program.users();
        let mut components = vec![None; users.len()];
        for &first in finished.iter().rev() {
            let mut pending = vec![first];
            while let Some(id) = pending.pop() {
                if components[id.index()].is_none() {
                    components[id.index()] = Some(Component(first));
                    pending.extend(&users[id.index()]);
                }
            }
        }
        Self { components }
    }

    pub fn component(&self, id: StrategyId) -> Component {
        self.components[id.index()].unwrap_or(Component(id))
    }

    /// Whether `part` of `whole` can come to run `whole` again.
    pub fn leads_back(&self, whole: StrategyId, part: StrategyId) -> bool {
        self.component(whole) == self.component(part)
    }

    /// The parts of a sequence whose results it can come to take as its own input.
    pub fn repeated_parts<'p>(&self, program: &'p Program, id: StrategyId) -> &'p [StrategyId] {
        let Strategy::Sequence(parts) = &program[id] else {
            return &[];
        };
        let last_recursion = parts.iter().rposition(|&part| self.leads_back(id, part));
        &parts[..last_recursion.unwrap_or(0)]
    }
}

fn visit(
    program: &Program,
    id: StrategyId,
    is_visited: &mut [bool],
    finished: &mut Vec<StrategyId>,
) {
    if std::mem::replace(&mut is_visited[id.index()], true) {
        return;
    }
    for &part in program[id].parts() {
        with_stack(|| visit(program, part, is_visited, finished));
    }
    finished.push(id);
}
