//! Computes the traces of each strategy.
//!
//! They are exact for the paper's language. For the rest, and past the limits, they allow at least
//! every execution that can succeed. So a strategy without a trace fails on every input.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::trace::{Certainty, Trace, TraceList, passes_of, union};
use crate::program::{Facts, Primitive, Program, Rule, Strategy, StrategyId, Traversal};
use crate::term::{Label, with_stack};

/// More traces than this are widened into one.
pub const TRACE_LIMIT: usize = 1024;

/// Once this many nodes have been built for one file, `HURRIED_TRACE_LIMIT` applies instead.
const WORK_LIMIT: usize = 6_000_000;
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

/// A trace of one arm of a `<+`.
struct ArmTrace {
    arm: StrategyId,
    trace: Rc<Trace>,
}

pub struct TraceInference<'p> {
    program: &'p Program,
    pub facts: Facts,
    known: Vec<Option<TraceList>>,
    dead_ends: FxHashMap<StrategyId, DeadEnd>,
    shadows: FxHashMap<StrategyId, Vec<Shadow>>,
    work: usize,
}

impl<'p> TraceInference<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            facts: Facts::of(program),
            known: vec![None; program.ids().len()],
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

    /// Of a sequence whose traces have been asked for.
    pub fn dead_end(&self, sequence: StrategyId) -> Option<&DeadEnd> {
        self.dead_ends.get(&sequence)
    }

    /// In a `<+` whose traces have been asked for.
    pub fn shadows(&self, choice: StrategyId) -> &[Shadow] {
        self.shadows.get(&choice).map_or(&[], Vec::as_slice)
    }

    fn limit(&self) -> usize {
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
            Strategy::Sequence(parts) => self.sequence(id, parts),
            Strategy::Choice(arms) => self.choice(arms),
            Strategy::LeftChoice(arms) => self.left_choice(id, arms),
            Strategy::Call(body) => self.of(*body).to_vec(),
            Strategy::Traverse(traversal, part) => self.traversal(*traversal, *part),
            Strategy::Test(part) => each(&self.of(*part), |trace| trace.of_whole().as_test()),
            Strategy::Not(part) if self.facts.is_total(*part) => Vec::new(),
            Strategy::Not(part) | Strategy::AnyFile(part) => {
                let passes = passes_of(&self.of(*part));
                only(Trace::unchanged(Certainty::Possible).passing(passes))
            }
            Strategy::Changed(part) => {
                each(&self.of(*part), |trace| trace.at_most(Certainty::Possible))
            }
            Strategy::Primitive(primitive) => only(of_primitive(primitive).passing([id].into())),
        }
    }

    fn rule(&mut self, id: StrategyId, rule: &Rule, strategies: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut passes = vec![[id].into()];
        let mut is_hopeless = false;
        for (condition, &strategy) in rule.conditions.iter().zip(strategies) {
            let traces = self.of(strategy);
            // A condition on each element of an empty list holds, whatever it is.
            is_hopeless |= traces.is_empty() && !condition.on_each;
            passes.push(passes_of(&traces));
        }

        if is_hopeless {
            return Vec::new();
        }
        only(Trace::of_rule(rule).passing(union(&passes)))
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

    /// T-Seq under T-S-App, and T-Exec.
    fn sequence(&mut self, id: StrategyId, parts: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut traces_of_parts: Vec<Vec<_>> = Vec::new();
        for &part in parts {
            traces_of_parts.push(self.of(part).iter().map(Trace::of_whole).collect());
        }
        if traces_of_parts.iter().any(Vec::is_empty) {
            return Vec::new();
        }

        let mut rest = traces_of_parts.into_iter();
        let mut so_far = rest.next().unwrap_or_default();
        for (position, next) in (1..).zip(rest) {
            let connected = self.connect_or_widen(&so_far, &next);
            if connected.is_empty() {
                self.dead_ends.insert(id, DeadEnd { position, so_far });
                return Vec::new();
            }
            so_far = connected;
        }
        so_far
    }

    /// Widens one side, and then both, if there would be too many traces.
    fn connect_or_widen(&mut self, firsts: &[Rc<Trace>], seconds: &[Rc<Trace>]) -> Vec<Rc<Trace>> {
        if let Some(connected) = self.connect(firsts, seconds) {
            return connected;
        }
        let firsts = only(Trace::widened(firsts));
        if let Some(connected) = self.connect(&firsts, seconds) {
            return connected;
        }
        let seconds = only(Trace::widened(seconds));
        self.connect(&firsts, &seconds).unwrap_or_default()
    }

    /// `compTrace`: each of `firsts` and then each of `seconds`. `None` if there would be too many.
    fn connect(&mut self, firsts: &[Rc<Trace>], seconds: &[Rc<Trace>]) -> Option<Vec<Rc<Trace>>> {
        let mut connected = Vec::new();
        for first in firsts {
            // Most pairs are told apart at a glance, which costs less than building a node.
            self.work += seconds.len() / 4;
            for second in seconds {
                if let Some(trace) = first.then(second, &mut self.work) {
                    connected.push(Rc::new(trace));
                }
            }
            if connected.len() > self.limit() {
                return None;
            }
        }
        Some(connected)
    }

    /// Like a choice, without the traces that an earlier arm takes every input from.
    fn left_choice(&mut self, id: StrategyId, arms: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut kept: Vec<ArmTrace> = Vec::new();
        let mut shadows = Vec::new();
        let mut first_total_arm = None;

        for &arm in arms {
            let earlier = kept.len();
            let mut shadowed_by = None;
            for trace in self.of(arm).iter() {
                // Past the limit everything is widened anyway.
                let rivals = if earlier > self.limit() {
                    &[]
                } else {
                    &kept[..earlier]
                };
                self.work += rivals.len() / 8;

                match first_total_arm.or_else(|| shadowing_arm(rivals, trace)) {
                    Some(by) => shadowed_by = shadowed_by.or(Some(by)),
                    None => {
                        let trace = after_rivals(rivals, trace);
                        kept.push(ArmTrace { arm, trace });
                    }
                }
            }

            if let Some(by) = shadowed_by
                && kept.len() == earlier
            {
                shadows.push(Shadow { arm, by });
            }
            if first_total_arm.is_none() && self.facts.is_total(arm) {
                first_total_arm = Some(arm);
            }
        }

        self.shadows.insert(id, shadows);
        kept.into_iter().map(|kept| kept.trace).collect()
    }
}

fn only(trace: Trace) -> Vec<Rc<Trace>> {
    vec![Rc::new(trace)]
}

fn each(traces: &[Rc<Trace>], change: fn(&Rc<Trace>) -> Trace) -> Vec<Rc<Trace>> {
    traces.iter().map(change).map(Rc::new).collect()
}

fn of_primitive(primitive: &Primitive) -> Trace {
    if primitive.only_tests() {
        return Trace::unchanged(Certainty::Possible);
    }
    match primitive {
        Primitive::Note(_) => Trace::unchanged(Certainty::Exact),
        Primitive::Fold => Trace::from_label(Label::Op),
        Primitive::EnsureUse(_) => Trace::traversal(),
        _ => Trace::unknown(),
    }
}

/// The first earlier arm that takes every input from `trace`.
fn shadowing_arm(rivals: &[ArmTrace], trace: &Trace) -> Option<StrategyId> {
    let rival = rivals.iter().find(|rival| rival.trace.shadows(trace))?;
    Some(rival.arm)
}

/// An input is no longer sure to take a path if an earlier arm may take it first.
fn after_rivals(rivals: &[ArmTrace], trace: &Rc<Trace>) -> Rc<Trace> {
    let may_preempt =
        |rival: &ArmTrace| rival.trace.is_run || rival.trace.input.may_meet(&trace.input);
    if trace.certainty == Certainty::Exact && rivals.iter().any(may_preempt) {
        return Rc::new(trace.at_most(Certainty::Succeeds));
    }
    trace.clone()
}
