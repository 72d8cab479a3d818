//! `warn` and `deny`, and what they make of a strategy: a lint, perhaps with a fix.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Program;
use super::id::{RuleId, StrategyId};
use super::rule::RuleKind;
use super::strategy::{Primitive, Strategy};

/// How grave a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Level {
    Warn,
    Deny,
}

impl Level {
    /// As a strategy writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warn => "warn",
            Self::Deny => "deny",
        }
    }
}

/// A `warn` or `deny`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Report {
    pub level: Level,
    /// Its text. A capture stands between each piece and the next.
    pub pieces: Vec<String>,
    /// The rule whose right side lists those captures, if there are any.
    pub captures: Option<RuleId>,
}

/// What a strategy is good for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// It may report as well.
    Change,
    /// It has a `warn` or `deny`, and changes nothing.
    Report,
    /// It only matches.
    Match,
}

/// For each `warn` and `deny` of a run, the rules and primitives whose steps can be its fix.
pub type Fixers = FxHashMap<StrategyId, FxHashSet<StrategyId>>;

impl Program {
    pub fn report_of(&self, id: StrategyId) -> Option<&Report> {
        match &self[id] {
            Strategy::Primitive(Primitive::Report(report)) => Some(report),
            _ => None,
        }
    }

    /// `root` and all that it is made of, except what runs only in a test.
    pub fn untested_parts(&self, root: StrategyId) -> Vec<StrategyId> {
        self.reachable(root, |id| !self[id].is_test())
    }

    /// Whether running `root` may give a finding.
    pub fn reports(&self, root: StrategyId) -> bool {
        let mut parts = self.untested_parts(root).into_iter();
        parts.any(|id| self.report_of(id).is_some())
    }

    pub fn is_match(&self, id: StrategyId) -> bool {
        self.rule_of(id)
            .is_some_and(|rule| rule.kind == RuleKind::Match)
    }

    pub fn aim(&self, root: StrategyId) -> Aim {
        let parts = self.acting_parts(root);
        let is_note =
            |&id: &StrategyId| matches!(self[id], Strategy::Primitive(Primitive::Note(_)));
        if parts.iter().any(|&id| self.can_change(id)) {
            Aim::Change
        } else if self.reports(root) {
            Aim::Report
        } else if parts.iter().any(|&id| self.is_match(id)) && !parts.iter().any(is_note) {
            Aim::Match
        } else {
            Aim::Change
        }
    }

    pub fn fixers(&self, root: StrategyId) -> Fixers {
        let parts = self.untested_parts(root);
        let mut reports = parts.clone();
        reports.retain(|&id| self.report_of(id).is_some());
        if reports.is_empty() {
            return Fixers::default();
        }

        let in_run: FxHashSet<_> = parts.into_iter().collect();
        let mut users = self.users();
        for users in &mut users {
            users.retain(|user| in_run.contains(user));
        }
        let with_fixers = |report| (report, self.fixers_of(report, &users));
        reports.into_iter().map(with_fixers).collect()
    }

    /// The steps that stand or fall with `report`: its rule, and the rest of the sequences round
    /// it. That ends where a failure is passed over, as in `try` and the traversals.
    fn fixers_of(&self, report: StrategyId, users: &[Vec<StrategyId>]) -> FxHashSet<StrategyId> {
        let mut fixers = FxHashSet::default();
        let mut seen = FxHashSet::from_iter([report]);
        let mut pending = vec![report];
        while let Some(part) = pending.pop() {
            for &user in &users[part.index()] {
                let goes_on = match &self[user] {
                    Strategy::Sequence(steps) => {
                        let others = steps.iter().map(|&step| self.untested_parts(step));
                        fixers.extend(others.filter(|it| !it.contains(&report)).flatten());
                        true
                    }
                    Strategy::Rule(..) => {
                        fixers.insert(user);
                        true
                    }
                    Strategy::Choice(arms) | Strategy::LeftChoice(arms) => !arms
                        .iter()
                        .any(|&arm| matches!(self[arm], Strategy::Id | Strategy::Traverse(..))),
                    Strategy::Call(_) | Strategy::Changed(_) => true,
                    _ => false,
                };
                if goes_on && seen.insert(user) {
                    pending.push(user);
                }
            }
        }
        fixers.retain(|&id| self.can_change(id));
        fixers
    }
}
