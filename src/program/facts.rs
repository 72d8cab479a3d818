//! What holds of each strategy on every input.

use super::{Program, Strategy, StrategyId, Traversal};

pub struct Facts {
    total: Vec<bool>,
    single: Vec<bool>,
}

impl Facts {
    pub fn of(program: &Program) -> Self {
        let total = program.greatest_fixpoint(|id, total| match &program[id] {
            Strategy::Id => true,
            Strategy::Rule(rule, parts) => {
                let rule = &program[*rule];
                rule.left.node().is_none()
                    && rule.guard.is_none()
                    && rule.borrowed.is_empty()
                    && parts.iter().all(|&part| total(part))
            }
            Strategy::Sequence(parts) => parts.iter().all(|&part| total(part)),
            Strategy::Choice(parts) | Strategy::LeftChoice(parts) => {
                parts.iter().any(|&part| total(part))
            }
            Strategy::Traverse(Traversal::All, part)
            | Strategy::Test(part)
            | Strategy::Call(part) => total(*part),
            Strategy::Not(part) => program[*part] == Strategy::Fail,
            _ => false,
        });
        let single = program.greatest_fixpoint(|id, single| match &program[id] {
            Strategy::Choice(_) => false,
            Strategy::Rule(rule, _) => !program[*rule].backtracks || program[*rule].matches_run(),
            Strategy::Sequence(parts) | Strategy::LeftChoice(parts) => {
                parts.iter().all(|&part| single(part))
            }
            Strategy::Changed(part) | Strategy::Call(part) => single(*part),
            _ => true,
        });
        Self { total, single }
    }

    /// It never fails. It may still run forever.
    pub fn is_total(&self, id: StrategyId) -> bool {
        self.total[id.index()]
    }

    /// It has at most one result, so there is nothing to backtrack into.
    pub fn is_single(&self, id: StrategyId) -> bool {
        self.single[id.index()]
    }
}

impl Program {
    /// For each strategy, those that it is a part of.
    pub fn users(&self) -> Vec<Vec<StrategyId>> {
        let mut users = vec![Vec::new(); self.strategies.len()];
        for id in self.ids() {
            self[id]
                .parts()
                .iter()
                .for_each(|part| users[part.index()].push(id));
        }
        users
    }

    /// Assumes that a property holds of everything, and withdraws it wherever `holds` disagrees.
    fn greatest_fixpoint(
        &self,
        holds: impl Fn(StrategyId, &dyn Fn(StrategyId) -> bool) -> bool,
    ) -> Vec<bool> {
        let users = self.users();
        let mut values = vec![true; self.strategies.len()];
        let mut queued = values.clone();
        let mut work: Vec<_> = self.ids().rev().collect();
        while let Some(id) = work.pop() {
            queued[id.index()] = false;
            if values[id.index()] && !holds(id, &|part| values[part.index()]) {
                values[id.index()] = false;
                work.extend(
                    users[id.index()]
                        .iter()
                        .filter(|user| !std::mem::replace(&mut queued[user.index()], true)),
                );
            }
        }
        values
    }
}
