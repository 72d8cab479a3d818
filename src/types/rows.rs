//! Computes the row type of each strategy.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::row_graph::{Conflict, TypeGraph};
use super::row_type::{Arrow, Scheme};
use super::trace::Trace;
use crate::program::{Program, RuleKind, Strategy, StrategyId};
use crate::term::with_stack;

/// A larger type is forgotten. Its traces are still checked.
const NODE_LIMIT: usize = 20_000;
/// How many nodes may be copied for one file, after which all types are forgotten.
pub const WORK_LIMIT: usize = 4_000_000;

/// The part of a choice or sequence whose type does not fit those before it.
#[derive(Clone, Copy, Debug)]
pub struct TypeClash {
    pub part: StrategyId,
    pub conflict: Conflict,
}

pub struct RowInference<'p> {
    program: &'p Program,
    known: Vec<Option<Rc<Scheme>>>,
    /// The answers of `is_paper` so far.
    in_paper: Vec<Option<bool>>,
    clashes: FxHashMap<StrategyId, TypeClash>,
    pub(super) work: usize,
}

impl<'p> RowInference<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            known: vec![None; program.ids().len()],
            in_paper: vec![None; program.ids().len()],
            clashes: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn of(&mut self, id: StrategyId) -> Rc<Scheme> {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        // This is what a recursive call finds, and what stays if there is no better type.
        let unconstrained = Rc::new(Scheme::unconstrained());
        self.known[id.index()] = Some(unconstrained.clone());

        let scheme = match with_stack(|| self.infer(id)) {
            Some(scheme) if scheme.types.len() <= NODE_LIMIT => Rc::new(scheme),
            _ => return unconstrained,
        };
        self.known[id.index()] = Some(scheme.clone());
        scheme
    }

    /// What is wrong with the row type of a choice or sequence itself, rather than of its parts.
    pub fn clash(&mut self, id: StrategyId) -> Option<TypeClash> {
        if self.program[id].parts().is_empty() || !self.is_paper(id) {
            return None;
        }
        self.of(id);
        self.clashes.get(&id).copied()
    }

    /// Whether the paper's rules alone build this. Only then is a clash an error: the rest of the
    /// language may do at run time what no one row type describes.
    fn is_paper(&mut self, id: StrategyId) -> bool {
        if let Some(known) = self.in_paper[id.index()] {
            return known;
        }

        let is_paper = match &self.program[id] {
            Strategy::Fail | Strategy::Parameter(_) => true,
            Strategy::Rule(rule, conditions) => {
                conditions.is_empty() && self.program[*rule].kind != RuleKind::Match
            }
            Strategy::Sequence(parts) | Strategy::Choice(parts) => {
                with_stack(|| parts.iter().all(|&part| self.is_paper(part)))
            }
            _ => false,
        };
        self.in_paper[id.index()] = Some(is_paper);
        is_paper
    }

    /// `None` if nothing is known.
    fn infer(&mut self, id: StrategyId) -> Option<Scheme> {
        let program = self.program;
        match &program[id] {
            Strategy::Parameter(parameter) => Some(Scheme::of_parameter(*parameter)),
            Strategy::Rule(rule, _) if !program[*rule].matches_run() => {
                let mut graph = TypeGraph::default();
                let arrow = graph.arrow_of(&Trace::of_rule(&program[*rule]));
                graph.generalize(arrow).ok()
            }
            Strategy::Call(body) | Strategy::Changed(body) => Some(Scheme::clone(&self.of(*body))),
            Strategy::Id | Strategy::Test(_) | Strategy::Not(_) | Strategy::AnyFile(_) => {
                Some(Scheme::unchanged())
            }
            Strategy::Sequence(parts) => self.combine(id, parts, join_in_sequence),
            Strategy::Choice(arms) | Strategy::LeftChoice(arms) => {
                self.combine(id, arms, join_in_choice)
            }
            _ => None,
        }
    }

    /// The erased halves of T-Seq, T-Choice, T-Exec and T-Alt.
    fn combine(
        &mut self,
        id: StrategyId,
        parts: &[StrategyId],
        join: fn(&mut TypeGraph, Arrow, Arrow) -> Result<Arrow, Conflict>,
    ) -> Option<Scheme> {
        let (&first, rest) = parts.split_first()?;
        let mut graph = TypeGraph::default();
        let mut whole = self.instantiate(first, &mut graph)?;

        for &part in rest {
            let next = self.instantiate(part, &mut graph)?;
            let joined = join(&mut graph, whole, next);
            whole = self.unless_clash(joined, id, part)?;
        }
        self.unless_clash(graph.generalize(whole), id, *parts.last()?)
    }

    /// `None` past the limit on work.
    fn instantiate(&mut self, id: StrategyId, graph: &mut TypeGraph) -> Option<Arrow> {
        let scheme = self.of(id);
        self.work += scheme.types.len();
        if self.work > WORK_LIMIT {
            return None;
        }
        Some(graph.instantiate(&scheme))
    }

    /// Records a conflict as the fault of `part` within `whole`.
    fn unless_clash<T>(
        &mut self,
        result: Result<T, Conflict>,
        whole: StrategyId,
        part: StrategyId,
    ) -> Option<T> {
        if let Err(conflict) = result {
            self.clashes.insert(whole, TypeClash { part, conflict });
        }
        result.ok()
    }
}

fn join_in_sequence(graph: &mut TypeGraph, first: Arrow, next: Arrow) -> Result<Arrow, Conflict> {
    graph.unify(first.output, next.input)?;
    Ok(Arrow {
        input: first.input,
        output: next.output,
    })
}

fn join_in_choice(graph: &mut TypeGraph, first: Arrow, next: Arrow) -> Result<Arrow, Conflict> {
    graph.unify(first.input, next.input)?;
    graph.unify(first.output, next.output)?;
    Ok(first)
}
