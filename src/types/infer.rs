//! Computes the traces of each strategy.
//!
//! They are exact for the paper's language. For the rest, and past the limits, they allow at least
//! every execution that can succeed. So a strategy without a trace fails on every input.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::{Contradiction, binds_type};
use super::trace::{Certainty, Trace, TraceList, passes_of, union};
use crate::program::{Facts, Primitive, Program, Rule, Strategy, StrategyId, Traversal};
use crate::term::with_stack;

/// More traces than this are widened into one.
pub const TRACE_LIMIT: usize = 1024;

/// Once this many nodes have been built for one file, `HURRIED_TRACE_LIMIT` applies instead.
pub const WORK_LIMIT: usize = 6_000_000;
const HURRIED_TRACE_LIMIT: usize = 4;

/// Where a sequence loses its last trace.
pub struct DeadEnd {
    /// Of the part that nothing gets into. It is never the first.
    pub position: usize,
    /// The traces of the parts before it.
    pub so_far: Vec<Rc<Trace>>,
}

/// An arm of a `<+` that is never reached with an input it could take.
#[derive(Clone, Copy)]
pub struct Shadow {
    pub arm: StrategyId,
    pub by: StrategyId,
}

/// How much traces tell apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// The paper's shapes. Only these may reject a strategy.
    Shapes,
    /// Also kinds and sorts, and what conditions and primitives need.
    Refined,
    /// Also the paths that an arm of `<+` keeps its inputs from. They show whether a rule that is
    /// on no path can be removed.
    Blocked,
}

pub struct TraceInference<'p> {
    pub(super) program: &'p Program,
    pub facts: Arc<Facts>,
    pub(super) precision: Precision,
    known: Vec<Option<TraceList>>,
    /// What the traces of a recursive call pass, which many bindings ask.
    passed_by_call: FxHashMap<StrategyId, Rc<[StrategyId]>>,
    pub(super) dead_ends: FxHashMap<StrategyId, DeadEnd>,
    contradictions: FxHashMap<StrategyId, Contradiction>,
    pub(super) shadows: FxHashMap<StrategyId, Vec<Shadow>>,
    pub(super) work: usize,
}

impl<'p> TraceInference<'p> {
    pub fn new(program: &'p Program, facts: Arc<Facts>, precision: Precision) -> Self {
        Self {
            program,
            facts,
            precision,
            contradictions: FxHashMap::default(),
            known: vec![None; program.ids().len()],
            passed_by_call: FxHashMap::default(),
            dead_ends: FxHashMap::default(),
            shadows: FxHashMap::default(),
            work: 0,
        }
    }

    /// T-Var needs no step of its own: members count within a trace, so every use is fresh.
    pub fn of(&mut self, id: StrategyId) -> TraceList {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        // While a `def` is being checked, a call of it may do anything that its rules can.
        if matches!(self.program[id], Strategy::Call(_)) {
            let anything = Trace::unknown().passing([id].into());
            self.known[id.index()] = Some(only(anything).into());
        }

        let mut traces = with_stack(|| self.infer(id));
        self.work += traces.len();
        if traces.len() > self.limit() {
            traces = only(Trace::widened(&traces));
        }

        let traces = TraceList::from(traces);
        self.known[id.index()] = Some(traces.clone());
        traces
    }

    /// The rules, primitives and recursive calls that lie on one of these paths.
    pub fn steps_on(&mut self, traces: &[Rc<Trace>]) -> FxHashSet<StrategyId> {
        let mut steps = FxHashSet::default();
        let mut pending = passes_of(traces).to_vec();
        while let Some(id) = pending.pop() {
            if steps.insert(id) && matches!(self.program[id], Strategy::Call(_)) {
                let traces = self.of(id);
                let passed = self
                    .passed_by_call
                    .entry(id)
                    .or_insert_with(|| passes_of(&traces));
                pending.extend(passed.iter().filter(|it| !steps.contains(it)));
            }
        }
        steps
    }

    /// Of a sequence whose traces have been asked for.
    pub fn dead_end(&self, sequence: StrategyId) -> Option<&DeadEnd> {
        self.dead_ends.get(&sequence)
    }

    /// Of a rule whose traces have been asked for.
    pub fn contradiction(&self, rule: StrategyId) -> Option<Contradiction> {
        self.contradictions.get(&rule).copied()
    }

    /// In a `<+` whose traces have been asked for.
    pub fn shadows(&self, choice: StrategyId) -> &[Shadow] {
        self.shadows.get(&choice).map_or(&[], Vec::as_slice)
    }

    pub(super) fn limit(&self) -> usize {
        if self.work > WORK_LIMIT {
            HURRIED_TRACE_LIMIT
        } else {
            TRACE_LIMIT
        }
    }

    fn infer(&mut self, id: StrategyId) -> Vec<Rc<Trace>> {
        let program = self.program;
        match &program[id] {
            Strategy::Id => only(Trace::unchanged(Certainty::Exact)),
            Strategy::Fail => Vec::new(),
            Strategy::Unknown | Strategy::Unexpanded => only(Trace::unknown()),
            Strategy::Parameter(parameter) => only(Trace::of_parameter(*parameter)),
            Strategy::Rule(rule, conditions) => self.rule(id, &program[*rule], conditions),
            Strategy::Sequence(parts) if program.follows_each_run(id) => {
                self.run_sequence(id, parts)
            }
            Strategy::Sequence(parts) => self.sequence(id, parts),
            Strategy::Choice(arms) => self.choice(arms),
            Strategy::LeftChoice(arms) => self.left_choice(id, arms),
            Strategy::Call(body) => self.of(*body).to_vec(),
            Strategy::Traverse(traversal, part) => self.traversal(*traversal, *part),
            Strategy::Test(part) => each(&self.of(*part), |trace| trace.of_whole().as_test()),
            Strategy::Not(part) if self.facts.is_total(*part) => Vec::new(),
            Strategy::Not(part) => only(self.negation(*part)),
            Strategy::AnyFile(part) => {
                let passes = passes_of(&self.of(*part));
                only(Trace::unchanged(Certainty::Possible).passing(passes))
            }
            Strategy::Changed(part) => {
                each(&self.of(*part), |trace| trace.at_most(Certainty::Possible))
            }
            Strategy::Primitive(primitive) => only(self.primitive(primitive).passing([id].into())),
        }
    }

    fn negation(&mut self, part: StrategyId) -> Trace {
        let trace = match self.program[part] {
            Strategy::Primitive(Primitive::Is(kind)) if self.precision != Precision::Shapes => {
                Trace::of_other_kind(self.program.language, kind)
            }
            _ => Trace::unchanged(Certainty::Possible),
        };
        trace.passing(passes_of(&self.of(part)))
    }

    fn primitive(&self, primitive: &Primitive) -> Trace {
        match self.precision {
            Precision::Shapes => Trace::of_primitive(primitive),
            Precision::Refined | Precision::Blocked => {
                Trace::of_refined_primitive(self.program.language, primitive)
            }
        }
    }

    fn rule(&mut self, id: StrategyId, rule: &Rule, strategies: &[StrategyId]) -> Vec<Rc<Trace>> {
        let conditions: Vec<_> = strategies.iter().map(|&it| self.of(it)).collect();
        let mut passes = vec![[id].into()];
        for (condition, traces) in rule.conditions.iter().zip(&conditions) {
            // A condition on each element of an empty list holds, whatever it is.
            if traces.is_empty() && !condition.on_each {
                return Vec::new();
            }
            passes.push(passes_of(traces));
        }

        let program = self.program;
        let trace = match self.precision {
            Precision::Shapes => Ok(Trace::of_rule(rule)),
            Precision::Refined | Precision::Blocked => {
                Trace::of_refined_rule(program, rule).given(program.language, rule, &conditions)
            }
        };
        match trace {
            Ok(trace) => only(Trace {
                holds_type: binds_type(rule, &conditions),
                ..trace.passing(union(&passes))
            }),
            Err(contradiction) => {
                self.contradictions.insert(id, contradiction);
                Vec::new()
            }
        }
    }

    /// T-Choice and T-Alt.
    fn choice(&mut self, arms: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut traces = Vec::new();
        for &arm in arms {
            traces.extend_from_slice(&self.of(arm));
        }
        traces
    }

    fn traversal(&mut self, traversal: Traversal, part: StrategyId) -> Vec<Rc<Trace>> {
        let traces = self.of(part);
        // `all` succeeds on a leaf, whatever its strategy.
        if traces.is_empty() && traversal != Traversal::All {
            return Vec::new();
        }
        only(Trace::traversal().passing(passes_of(&traces)))
    }
}

pub fn only(trace: Trace) -> Vec<Rc<Trace>> {
    vec![Rc::new(trace)]
}

pub fn each(traces: &[Rc<Trace>], change: impl Fn(&Rc<Trace>) -> Trace) -> Vec<Rc<Trace>> {
    traces.iter().map(change).map(Rc::new).collect()
}
