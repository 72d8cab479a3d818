//! Runs a strategy on one file until its result can be written.
//!
//! When some of the result does not read back, the steps that made it are banned at their spans
//! and the strategy runs again. So the rest of it sees those matches fail, and decides what
//! follows from that.

use rustc_hash::FxHashMap;

use super::compiled::Runnable;
use super::host::FileHost;
use super::macro_syntax::{MacroSyntax, Violation};
use crate::engine::{Bans, Engine, Limits, Miss, Setback, Settings, Step, Stopped};
use crate::program::{Program, StrategyId};
use crate::source::{self, Printed};
use crate::term::{Label, Span, Term};

/// How often a file is tried again with more bans.
const ROUND_LIMIT: usize = 24;
/// How many bans are tested for being needless.
const RETEST_LIMIT: usize = 16;

pub enum Ending<'a> {
    EntryFailed,
    Unchanged,
    /// The result was printed, and reads back.
    Printed(Printed, Derivation<'a>),
    Stopped(Stopped),
    /// No banning made the result read back at this span.
    Unwritable(Span),
}

/// A file's new value, and the steps that made it.
pub struct Derivation<'a> {
    pub result: Term<'a>,
    pub steps: Vec<Step<'a>>,
}

/// A result that does not read back, or that a macro would not take.
struct Misprint<'a> {
    /// Never empty.
    wrong: Vec<Span>,
    steps: Vec<Step<'a>>,
}

pub struct RetryLoop<'a, 'h> {
    pub program: &'a Program,
    pub runnable: &'a Runnable,
    pub host: FileHost<'a, 'h>,
    pub limits: Limits,
    pub enters_macros: bool,
    /// The steps that were given up.
    pub banned: Vec<Step<'a>>,
    pub macro_syntax: MacroSyntax<'a, 'h>,
    /// Those of them that a macro's definition does not allow.
    pub violations: Vec<Violation<'a>>,
    /// The imports that could not be added in the last round.
    pub clashes: Vec<(StrategyId, Span)>,
    /// The match that came nearest to a change in the last round.
    pub setback: Option<Setback>,
}

impl<'a> RetryLoop<'a, '_> {
    pub fn run(&mut self, file: Term<'a>) -> Ending<'a> {
        self.banned.clear();
        self.violations.clear();
        let mut rounds = 1;
        loop {
            let misprint = match self.round(file) {
                Ok(ending) => return self.lift_needless_bans(file, ending),
                Err(misprint) => misprint,
            };

            let culprits = misprint.culprits();
            if culprits.is_empty() || rounds >= ROUND_LIMIT {
                return Ending::Unwritable(misprint.wrong[0]);
            }
            self.banned.extend(culprits);
            rounds += 1;
        }
    }

    /// The steps that the strategy takes, whether or not they can be written.
    pub fn steps(&self, file: Term<'a>) -> Vec<Step<'a>> {
        let bans = Bans::default();
        let mut engine = self.engine(&bans);
        match engine.first(self.runnable.root, file) {
            Ok(Some(_)) => engine.steps,
            _ => Vec::new(),
        }
    }

    pub fn nearest_miss(&self, file: Term<'a>) -> Option<Miss<'a>> {
        self.engine(&Bans::default())
            .nearest_miss(self.runnable.root, file)
    }

    fn engine<'e>(&'e self, bans: &'e Bans) -> Engine<'a, 'e> {
        let settings = Settings {
            limits: self.limits,
            enters_macros: self.enters_macros,
            bans,
        };
        let arena = self.host.document.arena;
        Engine::new(
            self.program,
            &self.runnable.plan,
            &self.host,
            arena,
            settings,
        )
    }

    /// Runs the engine once with the bans so far, then legalizes, prints and verifies its result.
    fn round(&mut self, file: Term<'a>) -> Result<Ending<'a>, Misprint<'a>> {
        let document = self.host.document;
        let bans: Bans = self
            .banned
            .iter()
            .map(|step| (step.by, step.span))
            .collect();

        let mut engine = self.engine(&bans);
        let result = engine.first(self.runnable.root, file);
        let setback = engine.setback();
        let Engine { steps, clashes, .. } = engine;
        self.setback = setback;
        self.clashes = clashes;

        let rewritten = match result {
            Err(stopped) => return Ok(Ending::Stopped(stopped)),
            Ok(None) => return Ok(Ending::EntryFailed),
            Ok(Some(_)) if steps.is_empty() => return Ok(Ending::Unchanged),
            Ok(Some(rewritten)) => rewritten,
        };

        let violations = self.macro_syntax.violations(&steps);
        if !violations.is_empty() {
            self.violations.extend(&violations);
            return Err(Misprint::of_violations(&violations));
        }

        let dropped = dropped_code(self.program, &steps);
        match source::write(document, file, rewritten, dropped) {
            Ok(printed) if printed.edits.is_empty() => Ok(Ending::Unchanged),
            Ok(printed) => Ok(Ending::Printed(
                printed,
                Derivation {
                    result: rewritten,
                    steps,
                },
            )),
            Err(wrong) => Err(Misprint { wrong, steps }),
        }
    }

    /// A step may have been banned for the fault of one inside it, so it gets another try.
    fn lift_needless_bans(&mut self, file: Term<'a>, mut ending: Ending<'a>) -> Ending<'a> {
        for index in (0..self.banned.len().min(RETEST_LIMIT)).rev() {
            let span = self.banned[index].span;
            let is_inside = |other: &Step| span.contains(other.span) && span != other.span;
            if !self.banned.iter().any(is_inside) {
                continue;
            }

            let step = self.banned.remove(index);
            match self.round(file) {
                Ok(better @ Ending::Printed(..)) => ending = better,
                _ => self.banned.insert(index, step),
            }
        }
        ending
    }
}

impl<'a> Misprint<'a> {
    /// Of several steps at one span, the first is then the culprit.
    fn of_violations(violations: &[Violation<'a>]) -> Self {
        let steps = violations.iter().map(|violation| violation.step);
        Self {
            wrong: steps.clone().map(|step| step.span).collect(),
            steps: steps.rev().collect(),
        }
    }

    /// The step to ban for each wrong span, each once.
    fn culprits(&self) -> Vec<Step<'a>> {
        let last_at: FxHashMap<_, _> = self.steps.iter().map(|step| (step.span, step)).collect();

        let mut seen = Bans::default();
        let mut culprits = Vec::new();
        for &span in &self.wrong {
            let culprit = last_at
                .get(&span)
                .copied()
                .or_else(|| self.last_smallest_round(span))
                .or_else(|| self.largest_within(span));
            if let Some(step) = culprit
                && seen.insert((step.by, step.span))
            {
                culprits.push(*step);
            }
        }
        culprits
    }

    fn last_smallest_round(&self, span: Span) -> Option<&Step<'a>> {
        let round = self.steps.iter().filter(|step| step.span.contains(span));
        round.rev().min_by_key(|step| step.span.len())
    }

    fn largest_within(&self, span: Span) -> Option<&Step<'a>> {
        let within = self.steps.iter().filter(|step| span.contains(step.span));
        within.max_by_key(|step| step.span.len())
    }
}

/// The source that steps deleted, or captured and did not use.
fn dropped_code(program: &Program, steps: &[Step]) -> Vec<Span> {
    let mut dropped = Vec::new();
    for step in steps {
        let Some(rule) = program.rule_of(step.by) else {
            continue;
        };
        if rule.right.is_empty_run() {
            dropped.extend(step.before.placement.anchor);
        }

        for (capture, value) in rule.captures.iter().zip(step.captures) {
            if capture.on_left == 0 || capture.on_right > 0 {
                continue;
            }
            if value.label == Label::List {
                let elements = value.children.iter();
                dropped.extend(elements.filter_map(|element| element.placement.anchor));
            } else {
                dropped.extend(value.placement.anchor);
            }
        }
    }
    dropped
}
