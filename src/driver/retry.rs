//! Runs a strategy on one file until its result can be written.
//!
//! When some of the result does not read back, the steps that made it are banned at their spans
//! and the strategy runs again. So the rest of it sees those matches fail, and decides what
//! follows from that.

use super::blame::{BanReason, Fault};
use super::change::Grouping;
use super::compiled::Runnable;
use super::doubt::{AssumedAnswer, unsure_steps};
use super::finding::Sightings;
use super::host::FileHost;
use super::macro_syntax::{MacroSyntax, Violation};
use crate::engine::{
    Assumptions, Bans, Engine, Limits, Markers, Miss, Note, Remark, Setback, Settings, Step,
    Stopped, UnknownType,
};
use crate::names::{ImportEdits, Settled};
use crate::program::{Program, StrategyId};
use crate::source::{self, Printed};
use crate::term::{Label, Span, Term};

/// How often a file is tried again with more bans.
const ATTEMPT_LIMIT: usize = 24;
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
    pub grouping: Grouping,
}

/// A step that was given up.
pub struct Banned<'a> {
    pub step: Step<'a>,
    pub reason: BanReason,
}

pub struct RetryLoop<'a, 'h> {
    pub program: &'a Program,
    pub runnable: &'a Runnable,
    pub host: FileHost<'a, 'h>,
    pub limits: Limits,
    pub enters_macros: bool,
    pub assumptions: Assumptions,
    pub import_edits: ImportEdits,
    /// The changes to other files leave something to do here, even if no step is taken.
    pub is_concerned: bool,
    pub logs_matches: bool,
    pub markers: &'h Markers,
    pub banned: Vec<Banned<'a>>,
    pub macro_syntax: MacroSyntax<'a, 'h>,
    /// The banned steps that a macro's definition does not allow.
    pub violations: Vec<Violation<'a>>,
    /// The imports that could not be added in the last attempt.
    pub clashes: Vec<(StrategyId, Span)>,
    /// What the strategy said in the last attempt.
    pub notes: Vec<Note<'a>>,
    /// What it pointed at in the last attempt.
    pub sightings: Sightings,
    /// The types that the last attempt lacked.
    pub unknown_types: Vec<UnknownType<'a>>,
    /// The match that came nearest to a change in the last attempt.
    pub setback: Option<Setback>,
    /// The names and imports of the result.
    pub settled: Option<Settled<'a>>,
}

impl<'a> RetryLoop<'a, '_> {
    pub fn run(&mut self, file: Term<'a>) -> Ending<'a> {
        self.banned.clear();
        self.violations.clear();
        let mut attempts = 1;
        loop {
            let fault = match self.attempt(file) {
                Ok(ending) => return self.lift_needless_bans(file, ending),
                Err(fault) => fault,
            };

            let Fault {
                at,
                culprits,
                reason,
            } = fault;
            if culprits.is_empty() || attempts >= ATTEMPT_LIMIT {
                return Ending::Unwritable(at);
            }
            self.banned
                .extend(culprits.into_iter().map(|step| Banned { step, reason }));
            attempts += 1;
        }
    }

    /// The steps that the strategy takes, whether or not they can be written, and its remarks.
    pub fn steps(&self, file: Term<'a>) -> Vec<Step<'a>> {
        let bans = Bans::default();
        let mut engine = self.engine(&bans);
        let result = engine.first(self.runnable.root, file);
        engine.take_notes();
        match result {
            Ok(Some(_)) => with_remarks(&engine.steps, &engine.remarks.into_vec()),
            _ => Vec::new(),
        }
    }

    pub fn nearest_miss(&self, file: Term<'a>) -> Option<Miss<'a>> {
        self.engine(&Bans::default())
            .nearest_miss(self.runnable.root, file)
    }

    /// The steps that the user has turned down, and those given up so far.
    pub(super) fn bans(&self) -> Bans {
        let mut bans = self.host.whereabouts.declined.cloned().unwrap_or_default();
        bans.extend(self.banned.iter().map(|it| (it.step.by, it.step.span)));
        bans
    }

    fn engine<'e>(&'e self, bans: &'e Bans) -> Engine<'a, 'e> {
        self.engine_with(bans, self.markers)
    }

    pub(super) fn engine_with<'e>(
        &'e self,
        bans: &'e Bans,
        markers: &'e Markers,
    ) -> Engine<'a, 'e> {
        let settings = Settings {
            limits: self.limits,
            enters_macros: self.enters_macros,
            assumptions: self.assumptions,
            bans,
            markers,
            logs_matches: self.logs_matches,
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

    /// Runs the engine once with the bans so far, and writes its result.
    fn attempt(&mut self, file: Term<'a>) -> Result<Ending<'a>, Fault<'a>> {
        let bans = self.bans();
        self.settled = None;

        let mut engine = self.engine(&bans);
        let result = engine.first(self.runnable.root, file);
        let setback = engine.setback();
        let notes = engine.take_notes();
        let Engine {
            steps,
            remarks,
            clashes,
            unknown_types,
            ..
        } = engine;
        self.setback = setback;
        self.clashes = clashes;
        self.notes = notes;
        self.unknown_types = unknown_types;

        let result = match result {
            Ok(result) => result,
            Err(stopped) => return Ok(Ending::Stopped(stopped)),
        };
        let remarks = remarks.into_vec();
        self.check_open_questions(file, &bans, &steps, &remarks)?;
        self.sightings = self.sightings_of(&remarks, &steps, file);
        match result {
            Some(rewritten) if !steps.is_empty() => self.write(file, rewritten, steps),
            _ if self.is_concerned => self.write(file, file, Vec::new()),
            Some(_) => Ok(Ending::Unchanged),
            None => Ok(Ending::EntryFailed),
        }
    }

    /// Runs the engine again with the other answer to each, if there were any.
    fn check_open_questions(
        &self,
        file: Term<'a>,
        bans: &Bans,
        steps: &[Step<'a>],
        remarks: &[Remark<'a>],
    ) -> Result<(), Fault<'a>> {
        let questions = &self.host.questions;
        if !questions.were_asked() {
            return Ok(());
        }

        questions.assumption.set(AssumedAnswer::Yes);
        let mut engine = self.engine(bans);
        // If a limit stops it, the steps so far still show where the runs part.
        let _ = engine.first(self.runnable.root, file);
        engine.take_notes();
        questions.assumption.set(AssumedAnswer::No);

        let other_steps = with_remarks(&engine.steps, &engine.remarks.into_vec());
        let steps = unsure_steps(&with_remarks(steps, remarks), &other_steps);
        Fault::of_steps(steps, BanReason::Unsure).map_or(Ok(()), Err)
    }

    /// Spells the result's items, then legalizes it, prints it and reads it back, and edits its
    /// imports.
    fn write(
        &mut self,
        file: Term<'a>,
        result: Term<'a>,
        steps: Vec<Step<'a>>,
    ) -> Result<Ending<'a>, Fault<'a>> {
        let violations = self.macro_syntax.violations(&steps);
        if let Some(fault) = Fault::of_violations(&violations) {
            self.violations.extend(&violations);
            return Err(fault);
        }

        let program = self.program;
        let fault = |wrong: Vec<Span>, reason| Fault::of_result(program, &steps, &wrong, reason);
        let names = self.host.names;
        let settled = names.map(|names| names.settle(result, &steps)).transpose();
        let settled = settled.map_err(|wrong| fault(wrong, BanReason::Unspellable))?;
        let result = settled.as_ref().map_or(result, |settled| settled.term);

        let dropped = dropped_code(self.program, &steps);
        let printed = source::write(self.host.document, file, result, dropped);
        let mut printed = printed.map_err(|wrong| fault(wrong, BanReason::Misprint))?;

        let mut grouping = Grouping::ByStep;
        if let (Some(names), Some(settled)) = (names, &settled) {
            let finished = names.finish(printed, settled, self.import_edits);
            printed = finished.map_err(|wrong| fault(wrong, BanReason::Unspellable))?;
            if self.import_edits == ImportEdits::All && !settled.imports.is_empty() {
                grouping = match settled.imports.only_add() {
                    true => Grouping::AddsImports,
                    false => Grouping::WholeFile,
                };
            }
        }

        self.settled = settled;
        if printed.edits.is_empty() {
            return Ok(Ending::Unchanged);
        }
        Ok(Ending::Printed(
            printed,
            Derivation {
                result,
                steps,
                grouping,
            },
        ))
    }

    /// A step may have been banned for the fault of one inside or round it, so it gets another try.
    fn lift_needless_bans(&mut self, file: Term<'a>, mut ending: Ending<'a>) -> Ending<'a> {
        let mut is_last_attempt_kept = true;
        for index in (0..self.banned.len().min(RETEST_LIMIT)).rev() {
            let span = self.banned[index].step.span;
            let is_nested = |other: &Banned| {
                let other = other.step.span;
                span != other && (span.contains(other) || other.contains(span))
            };
            if !self.banned.iter().any(is_nested) {
                continue;
            }

            let banned = self.banned.remove(index);
            let known_violations = self.violations.len();
            if let Ok(better @ Ending::Printed(..)) = self.attempt(file) {
                ending = better;
                is_last_attempt_kept = true;
            } else {
                self.banned.insert(index, banned);
                self.violations.truncate(known_violations);
                is_last_attempt_kept = false;
            }
        }

        // The notes, clashes and names must be those of the result.
        if !is_last_attempt_kept && let Ok(again) = self.attempt(file) {
            return again;
        }
        ending
    }
}

fn with_remarks<'a>(steps: &[Step<'a>], remarks: &[Remark<'a>]) -> Vec<Step<'a>> {
    let remarks = remarks.iter().map(|remark| remark.step);
    steps.iter().copied().chain(remarks).collect()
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
