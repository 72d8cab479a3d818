//! Computes the traces of each strategy.
//!
//! They are exact for the paper's language. For the rest, and past the limits, they allow at least
//! every run that can succeed. So a strategy without a trace fails on every input.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::trace::{Certainty, Trace, union};
use crate::program::{Facts, Primitive, Program, Strategy, StrategyId, Traversal};
use crate::term::{Label, with_stack};

/// More traces than this are widened into one.
pub const TRACE_LIMIT: usize = 1024;

/// Once this many nodes have been built for one file, `HURRIED_TRACE_LIMIT` applies instead.
const WORK_LIMIT: usize = 6_000_000;
const HURRIED_TRACE_LIMIT: usize = 4;

/// In the order in which they are tried.
#[derive(Default)]
pub struct Traces {
    pub traces: Vec<Rc<Trace>>,
}

impl Traces {
    pub fn is_empty(&self) -> bool {
        self.traces.is_empty()
    }

    pub fn passes(&self) -> Rc<[StrategyId]> {
        union(self.traces.iter().map(|trace| &trace.passes))
    }
}

/// Where a sequence loses its last trace: before the part at `position`, having come so far.
pub struct Break {
    pub position: usize,
    pub so_far: Vec<Rc<Trace>>,
}

/// An arm of a `<+` that is never reached with an input it could take.
pub struct Shadow {
    pub arm: StrategyId,
    pub by: StrategyId,
}

pub struct Inference<'p> {
    program: &'p Program,
    pub facts: Facts,
    known: Vec<Option<Rc<Traces>>>,
    pub breaks: FxHashMap<StrategyId, Break>,
    pub shadows: FxHashMap<StrategyId, Vec<Shadow>>,
    work: usize,
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (breaks, shadows, work) = Default::default();
        Self {
            program,
            facts: Facts::of(program),
            known: vec![None; program.ids().len()],
            breaks,
            shadows,
            work,
        }
    }

    /// T-Var needs no step of its own: members count within a trace, so every use is fresh.
    pub fn of(&mut self, id: StrategyId) -> Rc<Traces> {
        if let Some(known) = &self.known[id.index()] {
            return known.clone();
        }
        // While a `def` is being checked, a call of it may do anything that its rules can.
        if matches!(self.program[id], Strategy::Call(_)) {
            self.known[id.index()] = Some(Rc::new(Traces {
                traces: vec![Rc::new(Trace::unknown().passing([id].into()))],
            }));
        }
        let traces = with_stack(|| self.infer(id));
        self.work += traces.len();
        let traces = Rc::new(Traces {
            traces: self.limited(traces),
        });
        self.known[id.index()] = Some(traces.clone());
        traces
    }

    fn limit(&self) -> usize {
        if self.work > WORK_LIMIT {
            HURRIED_TRACE_LIMIT
        } else {
            TRACE_LIMIT
        }
    }

    fn limited(&self, traces: Vec<Rc<Trace>>) -> Vec<Rc<Trace>> {
        if traces.len() > self.limit() {
            vec![Rc::new(Trace::widened(&traces))]
        } else {
            traces
        }
    }

    fn infer(&mut self, id: StrategyId) -> Vec<Rc<Trace>> {
        let one = |trace: Trace| vec![Rc::new(trace)];
        let program = self.program;
        match &program[id] {
            Strategy::Id => one(Trace::unchanged(Certainty::Exact)),
            Strategy::Fail => Vec::new(),
            Strategy::Unknown | Strategy::Unexpanded => one(Trace::unknown()),
            Strategy::Parameter(parameter) => one(Trace::of_parameter(*parameter)),
            Strategy::Rule(rule, conditions) => {
                let conditions: Vec<_> = conditions
                    .iter()
                    .map(|&condition| self.of(condition))
                    .collect();
                // A condition on each element of an empty list holds, whatever it is.
                let is_hopeless = conditions
                    .iter()
                    .zip(&program[*rule].conditions)
                    .any(|(traces, condition)| traces.is_empty() && !condition.on_each);
                let passes: Vec<_> = conditions
                    .iter()
                    .map(|condition| condition.passes())
                    .chain([[id].into()])
                    .collect();
                if is_hopeless {
                    Vec::new()
                } else {
                    one(Trace::of_rule(&program[*rule]).passing(union(&passes)))
                }
            }
            Strategy::Sequence(parts) => self.sequence(id, parts),
            // T-Choice and T-Alt.
            Strategy::Choice(arms) => arms
                .iter()
                .flat_map(|&arm| self.of(arm).traces.clone())
                .collect(),
            Strategy::LeftChoice(arms) => self.left_choice(id, arms),
            Strategy::Call(body) => self.of(*body).traces.clone(),
            Strategy::Traverse(traversal, part) => match self.of(*part) {
                inner if inner.is_empty() && *traversal != Traversal::All => Vec::new(),
                inner => one(Trace::traversal().passing(inner.passes())),
            },
            Strategy::Test(part) => {
                let unchanged = |trace: Rc<Trace>| {
                    Rc::new(Trace {
                        output: trace.input.clone(),
                        ..(*trace).clone()
                    })
                };
                self.of(*part)
                    .traces
                    .iter()
                    .map(Trace::of_whole)
                    .map(unchanged)
                    .collect()
            }
            Strategy::Not(part) if self.facts.is_total(*part) => Vec::new(),
            Strategy::Not(part) => {
                one(Trace::unchanged(Certainty::Possible).passing(self.of(*part).passes()))
            }
            Strategy::Changed(part) => self
                .of(*part)
                .traces
                .iter()
                .map(|trace| Rc::new(trace.at_most(Certainty::Possible)))
                .collect(),
            Strategy::Primitive(primitive) => one(match primitive {
                _ if primitive.only_tests() => Trace::unchanged(Certainty::Possible),
                Primitive::Fold => Trace::from_label(Label::Op),
                Primitive::EnsureUse(_) => Trace::traversal(),
                _ => Trace::unknown(),
            }
            .passing([id].into())),
        }
    }

    /// T-Seq under T-S-App, and T-Exec: `compTrace` connects each trace so far with each of the next part.
    fn sequence(&mut self, id: StrategyId, parts: &[StrategyId]) -> Vec<Rc<Trace>> {
        let whole = |traces: Rc<Traces>| {
            traces
                .traces
                .iter()
                .map(Trace::of_whole)
                .collect::<Vec<_>>()
        };
        let parts: Vec<_> = parts.iter().map(|&part| whole(self.of(part))).collect();
        if parts.iter().any(Vec::is_empty) {
            return Vec::new();
        }
        let mut so_far = parts[0].clone();
        for (position, next) in parts.iter().enumerate().skip(1) {
            let connected = self.connect(&so_far, next).unwrap_or_else(|| {
                let widened = |traces| [Rc::new(Trace::widened(traces))];
                self.connect(&widened(&so_far), next)
                    .or_else(|| self.connect(&widened(&so_far), &widened(next)))
                    .unwrap_or_default()
            });
            if connected.is_empty() {
                self.breaks.insert(id, Break { position, so_far });
                return connected;
            }
            so_far = connected;
        }
        so_far
    }

    /// `None` if there would be too many.
    fn connect(&mut self, firsts: &[Rc<Trace>], seconds: &[Rc<Trace>]) -> Option<Vec<Rc<Trace>>> {
        let mut connected = Vec::new();
        for first in firsts {
            self.work += seconds.len() / 4;
            connected.extend(
                seconds
                    .iter()
                    .filter_map(|second| first.then(second, &mut self.work))
                    .map(Rc::new),
            );
            if connected.len() > self.limit() {
                return None;
            }
        }
        Some(connected)
    }

    /// Like a choice, without the traces that an earlier arm takes every input from.
    fn left_choice(&mut self, id: StrategyId, arms: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut kept: Vec<(StrategyId, Rc<Trace>)> = Vec::new();
        let (mut shadows, mut total) = (Vec::new(), None);
        for &arm in arms {
            let (earlier, mut by) = (kept.len(), None);
            for trace in &self.of(arm).traces {
                // Past the limit everything is widened anyway.
                let rivals = if earlier > self.limit() {
                    &[][..]
                } else {
                    &kept[..earlier]
                };
                self.work += rivals.len() / 8;
                let shadowing = total.or_else(|| {
                    rivals
                        .iter()
                        .find(|rival| rival.1.shadows(trace))
                        .map(|rival| rival.0)
                });
                by = by.or(shadowing);
                if shadowing.is_none() {
                    let may_be_preempted = trace.certainty == Certainty::Exact
                        && rivals
                            .iter()
                            .any(|rival| rival.1.is_run || rival.1.input.may_meet(&trace.input));
                    kept.push((
                        arm,
                        if may_be_preempted {
                            Rc::new(trace.at_most(Certainty::Succeeds))
                        } else {
                            trace.clone()
                        },
                    ));
                }
            }
            shadows.extend(
                by.filter(|_| kept.len() == earlier)
                    .map(|by| Shadow { arm, by }),
            );
            total = total.or(self.facts.is_total(arm).then_some(arm));
        }
        self.shadows.insert(id, shadows);
        kept.into_iter().map(|(_, trace)| trace).collect()
    }
}
