//! Runs a strategy on one file until its result can be written.
//!
//! When some of the result does not read back, the steps that made it are banned at their places and
//! the strategy runs again. So the rest of it sees those matches fail, and decides what follows from that.

use super::compile::Runnable;
use crate::engine::{Bans, Engine, Host, Limits, NoOp, Settings, Step, Stopped};
use crate::prefilter::Occurrences;
use crate::program::{Program, StrategyId};
use crate::source::{self, Document, Printed};
use crate::term::{Label, Origin, ParseOnDemand, Span, Term};

/// How often a file is tried again with more bans.
const ROUND_LIMIT: usize = 24;
/// How many bans are tested for having been someone else's fault.
const APPEAL_LIMIT: usize = 16;

pub struct FileHost<'a, 'h> {
    pub document: &'h Document<'a>,
    pub occurrences: Option<&'h Occurrences<'h>>,
}

impl<'a> ParseOnDemand<'a> for FileHost<'a, '_> {
    fn parse_unparsed(&self, term: Term<'a>) -> Term<'a> {
        self.document.parse_unparsed(term)
    }
}

impl<'a> Host<'a> for FileHost<'a, '_> {
    fn predict(&self, strategy: StrategyId, term: Term<'a>) -> Option<NoOp> {
        let Origin::Source(span) = term.origin else {
            return None;
        };
        self.occurrences?.predict(strategy, span)
    }

    fn text(&self, term: Term<'a>) -> &'a [u8] {
        match term.origin {
            Origin::Source(span) => &self.document.text[span.range()],
            _ => self
                .document
                .arena
                .bytes(source::sketch(self.document, term).as_bytes()),
        }
    }
}

pub enum Ending<'a> {
    EntryFailed,
    Written(Printed, Vec<Step<'a>>),
    Unchanged,
    Stopped(Stopped),
    /// No banning made the result read back at this place.
    Unwritable(Span),
}

pub struct Attempt<'a, 't> {
    pub program: &'a Program,
    pub runnable: &'a Runnable,
    pub host: FileHost<'a, 't>,
    pub limits: Limits,
    pub enters_macros: bool,
    /// The steps that were given up.
    pub refused: Vec<Step<'a>>,
    pub clashes: Vec<(StrategyId, Span)>,
}

impl<'a> Attempt<'a, '_> {
    pub fn run(&mut self, file: Term<'a>) -> Ending<'a> {
        self.refused.clear();
        let mut rounds = 0;
        let mut ending = loop {
            rounds += 1;
            match self.round(file) {
                Ok(ending) => break ending,
                Err((wrong, steps)) => {
                    let blamed = culprits(&wrong, &steps);
                    if blamed.is_empty() || rounds >= ROUND_LIMIT {
                        return Ending::Unwritable(wrong[0]);
                    }
                    self.refused.extend(blamed);
                }
            }
        };
        // A step may have been blamed for a fault of one inside it.
        for index in (0..self.refused.len().min(APPEAL_LIMIT)).rev() {
            let step = self.refused.remove(index);
            let holds_another = self
                .refused
                .iter()
                .any(|other| step.span.contains(other.span) && step.span != other.span);
            match holds_another.then(|| self.round(file)) {
                Some(Ok(better @ Ending::Written(..))) => ending = better,
                _ => self.refused.insert(index, step),
            }
        }
        ending
    }

    /// The error is the places that do not read back, and the steps that were taken.
    fn round(&mut self, file: Term<'a>) -> Result<Ending<'a>, (Vec<Span>, Vec<Step<'a>>)> {
        let bans: Bans = self
            .refused
            .iter()
            .map(|step| (step.by, step.span))
            .collect();
        let settings = Settings {
            limits: self.limits,
            enters_macros: self.enters_macros,
            bans: &bans,
        };
        let document = self.host.document;
        let mut engine = Engine::new(
            self.program,
            &self.runnable.plan,
            &self.host,
            document.arena,
            settings,
        );
        let result = engine.first(self.runnable.root, file);
        self.clashes = engine.clashes;
        let steps = engine.steps;
        Ok(match result {
            Err(stopped) => Ending::Stopped(stopped),
            Ok(None) => Ending::EntryFailed,
            Ok(Some(_)) if steps.is_empty() => Ending::Unchanged,
            Ok(Some(result)) => {
                match source::write(document, file, result, dropped_code(self.program, &steps)) {
                    Ok(printed) if printed.edits.is_empty() => Ending::Unchanged,
                    Ok(printed) => Ending::Written(printed, steps),
                    Err(wrong) => return Err((wrong, steps)),
                }
            }
        })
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
        let captures = rule.captures.iter().zip(step.captures);
        for (_, &value) in
            captures.filter(|(capture, _)| capture.on_left > 0 && capture.on_right == 0)
        {
            let parts = if value.label == Label::List {
                value.children
            } else {
                std::slice::from_ref(&value)
            };
            dropped.extend(parts.iter().filter_map(|part| part.placement.anchor));
        }
    }
    dropped
}

/// For each wrong place, the last of the smallest steps round it, or else the largest step within it.
fn culprits<'a>(wrong: &[Span], steps: &[Step<'a>]) -> Vec<Step<'a>> {
    let last_at: rustc_hash::FxHashMap<_, _> = steps.iter().map(|step| (step.span, step)).collect();
    let culprit = |place: &Span| {
        let round = || {
            steps
                .iter()
                .rev()
                .filter(|step| step.span.contains(*place))
                .min_by_key(|step| step.span.len())
        };
        let within = || {
            steps
                .iter()
                .filter(|step| place.contains(step.span))
                .max_by_key(|step| step.span.len())
        };
        last_at
            .get(place)
            .copied()
            .or_else(round)
            .or_else(within)
            .copied()
    };
    let mut seen = Bans::default();
    wrong
        .iter()
        .filter_map(culprit)
        .filter(|step| seen.insert((step.by, step.span)))
        .collect()
}
