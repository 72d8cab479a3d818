//! The traces of `<+`: like those of a choice, without the ones that an earlier arm takes every
//! input from.

use std::rc::Rc;

use super::infer::{Precision, Shadow, TraceInference};
use super::refusal::may_be_refused;
use super::trace::{Certainty, Trace};
use crate::program::StrategyId;

/// A trace of one arm of a `<+`.
struct ArmTrace {
    arm: StrategyId,
    trace: Rc<Trace>,
}

impl TraceInference<'_> {
    pub(super) fn left_choice(&mut self, id: StrategyId, arms: &[StrategyId]) -> Vec<Rc<Trace>> {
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
            if first_total_arm.is_none() && Some(&arm) != arms.last() && self.never_fails(arm) {
                first_total_arm = Some(arm);
            }
        }

        self.shadows.insert(id, shadows);
        let mut traces: Vec<_> = kept.into_iter().map(|kept| kept.trace).collect();
        if self.precision == Precision::Blocked {
            traces.extend(self.blocked_paths(arms));
        }
        traces
    }

    /// The paths of later arms, for the inputs of each earlier one. They pass its rules.
    fn blocked_paths(&mut self, arms: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut blockers: Vec<Rc<Trace>> = Vec::new();
        let mut blocked = Vec::new();
        for &arm in arms {
            let traces = self.of_whole(arm);
            let without_rules = |trace: &Rc<Trace>| Trace::clone(trace).passing(Rc::default());
            let paths: Vec<_> = traces.iter().map(without_rules).map(Rc::new).collect();
            let connected = self.connect(&blockers, &paths);
            let Some(connected) = connected.filter(|_| blocked.len() <= self.limit()) else {
                let all: Vec<_> = arms.iter().flat_map(|&arm| self.of_whole(arm)).collect();
                return vec![Rc::new(Trace::widened(&all))];
            };
            blocked.extend(connected);

            let as_blocker = |trace: &Rc<Trace>| trace.as_test().at_most(Certainty::Possible);
            blockers.extend(traces.iter().map(as_blocker).map(Rc::new));
        }
        blocked
    }

    /// A rule that matches anything still fails where its result is refused.
    fn never_fails(&self, arm: StrategyId) -> bool {
        let is_total = |id| self.facts.is_total(id);
        let is_refusable =
            |id| is_total(id) && self.program.rule_of(id).is_some_and(may_be_refused);
        is_total(arm)
            && !self
                .program
                .reachable(arm, is_total)
                .into_iter()
                .any(is_refusable)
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
        |rival: &ArmTrace| rival.trace.is_run() || rival.trace.input.may_meet(&trace.input);
    if trace.certainty == Certainty::Exact && rivals.iter().any(may_preempt) {
        return Rc::new(trace.at_most(Certainty::Succeeds));
    }
    trace.clone()
}
