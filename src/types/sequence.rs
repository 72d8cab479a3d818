//! The traces of `;`: each trace of one part, and then each of the next that connects.

use std::rc::Rc;

use super::infer::{DeadEnd, Precision, TraceInference, each, only};
use super::trace::Trace;
use crate::program::StrategyId;

impl TraceInference<'_> {
    /// T-Seq under T-S-App, and T-Exec.
    pub(super) fn sequence(&mut self, id: StrategyId, parts: &[StrategyId]) -> Vec<Rc<Trace>> {
        let traces_of_parts = parts.iter().map(|&part| self.of_whole(part)).collect();
        self.compose(id, traces_of_parts)
    }

    /// A rule about a run, and the steps on each replacement. What they give is still the block.
    pub(super) fn run_sequence(&mut self, id: StrategyId, parts: &[StrategyId]) -> Vec<Rc<Trace>> {
        let mut traces_of_parts: Vec<_> = parts.iter().map(|&part| self.of_whole(part)).collect();
        let Some(rule) = self.of(parts[0]).first().cloned() else {
            return Vec::new();
        };
        if self.precision != Precision::Shapes || parts.len() == 1 {
            traces_of_parts[0] = vec![rule.clone()];
        }

        let in_holder = |trace: &Rc<Trace>| Trace {
            holder: rule.holder.clone(),
            ..Trace::clone(trace)
        };
        each(&self.compose(id, traces_of_parts), in_holder)
    }

    pub(super) fn of_whole(&mut self, id: StrategyId) -> Vec<Rc<Trace>> {
        self.of(id).iter().map(Trace::of_whole).collect()
    }

    fn compose(&mut self, id: StrategyId, traces_of_parts: Vec<Vec<Rc<Trace>>>) -> Vec<Rc<Trace>> {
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
    pub(super) fn connect(
        &mut self,
        firsts: &[Rc<Trace>],
        seconds: &[Rc<Trace>],
    ) -> Option<Vec<Rc<Trace>>> {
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
}
