//! Turns the engine's remarks into findings and matches, which outlive the file's values.

use rustc_hash::FxHashMap;

use super::blame::BanReason;
use super::change::RunNumber;
use super::finding::{Captured, CapturedCode, Finding, Match, Sightings};
use super::retry::RetryLoop;
use super::steps_by_span::StepsBySpan;
use crate::engine::{Bans, Host, Remark, Step, code_of};
use crate::program::{Report, Rule, StrategyId};
use crate::term::{Label, Span, Term};

/// How many characters of a capture a message shows.
const LONGEST_CAPTURE: usize = 120;

impl<'a> RetryLoop<'a, '_> {
    /// Those of the run that `run` ended with, and the findings whose fix it had to give up.
    pub fn take_sightings(&mut self, file: Term<'a>) -> Sightings {
        let mut sightings = std::mem::take(&mut self.sightings);
        if self.runnable.fixers.is_empty() {
            return sightings;
        }

        let is_unsure = |reason| matches!(reason, BanReason::Unsure);
        let unsure = self.banned.iter().filter(|it| is_unsure(it.reason));
        let unsure: Bans = unsure.map(|it| (it.step.by, it.step.span)).collect();
        let relaxed = self.markers.allowing_changes();
        if unsure.len() < self.bans().len() || relaxed.is_some() {
            let mut engine = self.engine_with(&unsure, relaxed.as_ref().unwrap_or(self.markers));
            if engine.first(self.runnable.root, file).is_ok() {
                let remarks = engine.remarks.into_vec();
                sightings.keep_unfixed(&self.sightings_of(&remarks, &engine.steps, file));
            }
        }
        sightings
    }

    pub(super) fn sightings_of(
        &self,
        remarks: &[Remark<'a>],
        steps: &[Step<'a>],
        file: Term<'a>,
    ) -> Sightings {
        let mut sightings = Sightings::default();
        if remarks.is_empty() {
            return sightings;
        }

        let program = self.program;
        let by_span = StepsBySpan::new(steps);
        let mut bindings = FxHashMap::default();
        for remark in remarks {
            let by = remark.step.by;
            if let Some(rule) = program.rule_of(by) {
                sightings.matches.push(match_of(rule, remark));
            } else if let Some(report) = program.report_of(by) {
                let look_up = || (program.name_of(by), program.help_of(by));
                let (name, help) = *bindings.entry(by).or_insert_with(look_up);
                let is_file = remark.step.before.label == file.label;
                sightings.findings.push(Finding {
                    run: RunNumber::default(),
                    by,
                    level: report.level,
                    message: self.message(report, remark.step.captures),
                    rule: name.to_owned(),
                    help: help.map(str::to_owned),
                    span: if is_file { Span::at(0) } else { remark.code },
                    fix: self.fix(remark, steps, &by_span),
                });
            }
        }
        sightings.tidy();
        sightings
    }

    /// The edits of a step at the whole match include those of the steps inside it.
    fn fix(
        &self,
        remark: &Remark,
        steps: &[Step],
        by_span: &StepsBySpan,
    ) -> Vec<(StrategyId, Span)> {
        let fixers = self.runnable.fixers.get(&remark.step.by);
        let Some(fixers) = fixers.filter(|fixers| !fixers.is_empty()) else {
            return Vec::new();
        };
        let if_fixing = |index: usize| {
            let Step { by, span, .. } = steps[index];
            fixers.contains(&by).then_some((by, span))
        };

        let whole: Vec<_> = by_span.at(remark.scope).filter_map(if_fixing).collect();
        if !whole.is_empty() {
            return whole;
        }
        by_span.within(remark.scope).filter_map(if_fixing).collect()
    }

    fn message(&self, report: &Report, captures: &[Term<'a>]) -> String {
        let mut message = String::new();
        for (index, piece) in report.pieces.iter().enumerate() {
            message += piece;
            if let Some(capture) = captures.get(index) {
                message += &one_short_line(self.text_of(capture));
            }
        }
        message
    }

    fn text_of(&self, capture: Term<'a>) -> &'a [u8] {
        let is_source_list = capture.label == Label::List
            && capture.children.iter().all(|it| it.is_pristine())
            && capture.children.is_sorted_by_key(|it| it.placement.span);
        if is_source_list {
            return &self.host.document.text[code_of(capture).range()];
        }
        self.host.text(capture)
    }
}

fn one_short_line(code: &[u8]) -> String {
    const LONGEST_READ: usize = 32 * LONGEST_CAPTURE;
    let start = String::from_utf8_lossy(&code[..code.len().min(LONGEST_READ)]);
    let lines: Vec<_> = start.lines().map(str::trim).collect();
    let line = lines.join(" ");
    match line.char_indices().nth(LONGEST_CAPTURE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None if code.len() > LONGEST_READ => line + "…",
        None => line,
    }
}

fn match_of(rule: &Rule, remark: &Remark) -> Match {
    let mut captures = Vec::new();
    for (capture, value) in rule.captures.iter().zip(remark.step.captures) {
        let Some(name) = capture.name.clone() else {
            continue;
        };
        let code = if capture.is_list() {
            CapturedCode::List(value.children.iter().copied().map(code_of).collect())
        } else {
            CapturedCode::One(code_of(value))
        };
        captures.push(Captured { name, code });
    }
    Match {
        span: remark.code,
        captures,
    }
}
