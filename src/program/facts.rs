//! What holds of each strategy on every input.

use super::graph::Program;
use super::id::StrategyId;
use super::strategy::{OnVariable, Primitive, Strategy, Traversal};

pub struct Facts {
    total: Vec<bool>,
    single: Vec<bool>,
    elementwise: Vec<bool>,
    closed: Vec<bool>,
}

impl Facts {
    pub(super) fn of(program: &Program) -> Self {
        let users = program.users();
        Self {
            total: greatest_fixpoint(program, &users, is_total),
            single: greatest_fixpoint(program, &users, is_single),
            elementwise: greatest_fixpoint(program, &users, is_elementwise),
            closed: greatest_fixpoint(program, &users, is_closed),
        }
    }

    /// It never fails. It may still run forever.
    pub fn is_total(&self, id: StrategyId) -> bool {
        self.total[id.index()]
    }

    /// It has at most one result, so there is nothing to backtrack into.
    pub fn is_single(&self, id: StrategyId) -> bool {
        self.single[id.index()]
    }

    /// As a condition on a list capture, it runs on each element. Otherwise it takes the whole
    /// list, since one statement may shadow a variable for the next.
    pub fn is_elementwise(&self, id: StrategyId) -> bool {
        self.elementwise[id.index()]
    }

    /// It surely uses no capture of a rule whose condition it is in.
    pub fn is_closed(&self, id: StrategyId) -> bool {
        self.closed[id.index()]
    }
}

/// Whether a property holds of one strategy, given what is assumed of each.
type Property = fn(&Program, StrategyId, assumed: &[bool]) -> bool;

fn is_total(program: &Program, id: StrategyId, assumed: &[bool]) -> bool {
    let total = |part: &StrategyId| assumed[part.index()];
    match &program[id] {
        Strategy::Id | Strategy::Primitive(Primitive::Note(_)) => true,
        Strategy::Rule(rule, conditions) => {
            let rule = &program[*rule];
            let matches_anything =
                rule.left.slot().is_some() && rule.guard.is_none() && rule.borrowed.is_empty();
            matches_anything && conditions.iter().all(total)
        }
        Strategy::Sequence(parts) => parts.iter().all(total),
        Strategy::Choice(arms) | Strategy::LeftChoice(arms) => arms.iter().any(total),
        Strategy::Traverse(Traversal::All, part) | Strategy::Test(part) | Strategy::Call(part) => {
            total(part)
        }
        Strategy::Not(part) => program[*part] == Strategy::Fail,
        _ => false,
    }
}

fn is_single(program: &Program, id: StrategyId, assumed: &[bool]) -> bool {
    let single = |part: &StrategyId| assumed[part.index()];
    match &program[id] {
        Strategy::Choice(_) => false,
        Strategy::Rule(rule, _) => !program[*rule].backtracks || program[*rule].matches_run(),
        Strategy::Sequence(parts) | Strategy::LeftChoice(parts) => parts.iter().all(single),
        Strategy::Changed(part) | Strategy::Call(part) => single(part),
        _ => true,
    }
}

fn is_elementwise(program: &Program, id: StrategyId, assumed: &[bool]) -> bool {
    match &program[id] {
        Strategy::Primitive(Primitive::OnVariable(operation, _)) => *operation == OnVariable::UseOf,
        Strategy::Rule(..) | Strategy::Traverse(..) => true,
        other => other.parts().iter().all(|part| assumed[part.index()]),
    }
}

fn is_closed(program: &Program, id: StrategyId, assumed: &[bool]) -> bool {
    use Primitive::{GoTo, Holds, Is, Pure, Text};

    let strategy = &program[id];
    let borrows_nothing = match strategy {
        Strategy::Rule(rule, _) => program[*rule].borrowed.is_empty(),
        Strategy::Primitive(it) => matches!(it, GoTo(_) | Holds(_) | Is(_) | Pure | Text(_)),
        _ => true,
    };
    borrows_nothing && strategy.parts().iter().all(|part| assumed[part.index()])
}

/// Assumes that a property holds of everything, and withdraws it wherever `holds` disagrees.
fn greatest_fixpoint(program: &Program, users: &[Vec<StrategyId>], holds: Property) -> Vec<bool> {
    let mut assumed = vec![true; users.len()];
    let mut is_queued = vec![true; users.len()];
    let mut work: Vec<_> = program.ids().rev().collect();

    while let Some(id) = work.pop() {
        is_queued[id.index()] = false;
        if !assumed[id.index()] || holds(program, id, &assumed) {
            continue;
        }

        assumed[id.index()] = false;
        for &user in &users[id.index()] {
            if !is_queued[user.index()] {
                is_queued[user.index()] = true;
                work.push(user);
            }
        }
    }
    assumed
}
