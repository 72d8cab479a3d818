//! Several runs on the same files, each on the result of those before it, as one outcome a file.
//!
//! Nothing is written in between. All that a later run says is put in terms of the files on disk.

use rustc_hash::FxHashMap;

use super::change::{Change, RunNumber};
use super::files::SourceFile;
use super::outcome::{FileOutcome, PassedOver, Verdict};
use crate::diagnostic::{Diagnostic, LineIndex, Mark};
use crate::engine::Cause;
use crate::lang::Texts;

pub struct Sequence<'s> {
    files: &'s [SourceFile],
    /// By file. It is `None` until a run has taken the file.
    outcomes: Vec<Option<FileOutcome>>,
    /// What belongs to no one file.
    pub diagnostics: Vec<Diagnostic>,
}

impl<'s> Sequence<'s> {
    pub fn new(files: &'s [SourceFile]) -> Self {
        Self {
            files,
            outcomes: files.iter().map(|_| None).collect(),
            diagnostics: Vec::new(),
        }
    }

    /// What the next run must see in place of the files on disk.
    pub fn texts(&self) -> Texts {
        let changes = self.changes();
        changes
            .map(|(file, change)| (file.real.clone(), change.new[..].into()))
            .collect()
    }

    fn changes(&self) -> impl Iterator<Item = (&SourceFile, &Change)> {
        let files = self.files.iter().zip(&self.outcomes);
        files.filter_map(|(file, outcome)| Some((file, outcome.as_ref()?.verdict.change()?)))
    }

    /// `outcomes` come with the positions of their files. `diagnostics` belong to no one file.
    pub fn add(
        &mut self,
        run: RunNumber,
        mut outcomes: Vec<(usize, FileOutcome)>,
        mut diagnostics: Vec<Diagnostic>,
    ) {
        let earlier = self
            .changes()
            .map(|(file, change)| (file.name(), (change, LineIndex::new(&change.old))));
        let earlier = EarlierChanges(earlier.collect());
        diagnostics.iter_mut().for_each(|it| earlier.move_back(it));
        for (_, outcome) in &mut outcomes {
            let miss = outcome.miss.as_mut().map(|miss| &mut miss.note);
            outcome
                .diagnostics
                .iter_mut()
                .chain(miss)
                .for_each(|it| earlier.move_back(it));
        }

        add_new(&mut self.diagnostics, diagnostics);
        for (position, mut outcome) in outcomes {
            credit_to(run, &mut outcome);
            let known = &mut self.outcomes[position];
            match known {
                Some(earlier) => follow(earlier, outcome),
                None => *known = Some(outcome),
            }
        }
    }

    /// For each file that some run has taken, its position and its outcome.
    pub fn into_outcomes(self) -> impl Iterator<Item = (usize, FileOutcome)> {
        let outcomes = self.outcomes.into_iter().enumerate();
        outcomes.filter_map(|(position, outcome)| Some((position, outcome?)))
    }
}

/// By the name of their file, with the lines of its old text.
struct EarlierChanges<'c>(FxHashMap<String, (&'c Change, LineIndex<'c>)>);

impl EarlierChanges<'_> {
    fn move_back(&self, diagnostic: &mut Diagnostic) {
        let mut is_rewritten = false;
        for mark in diagnostic.marks_mut() {
            let name = &mark.position().file;
            if let Some((change, lines)) = self.0.get(name) {
                let span = change.old_span(mark.span());
                is_rewritten |= change.touches(span);
                *mark = Mark::new(name, lines, span, mark.label().unwrap_or_default());
            }
        }
        if is_rewritten {
            *diagnostic = diagnostic
                .clone()
                .note("an earlier run has rewritten this code");
        }
    }
}

fn credit_to(run: RunNumber, outcome: &mut FileOutcome) {
    if let Verdict::Changed(change) = &mut outcome.verdict {
        change.firings.iter_mut().for_each(|it| it.run = run);
    }
    outcome
        .sightings
        .findings
        .iter_mut()
        .for_each(|it| it.run = run);
}

/// What two runs both say, as of a syntax error, is said once.
fn add_new(known: &mut Vec<Diagnostic>, mut later: Vec<Diagnostic>) {
    later.retain(|it| !known.contains(it));
    known.extend(later);
}

fn follow(whole: &mut FileOutcome, mut later: FileOutcome) {
    let (sightings, mut found) = (&mut whole.sightings, later.sightings);
    if let Some(change) = whole.verdict.change().filter(|_| !found.is_empty()) {
        found.move_spans(|span| change.old_span(span));
        found.text = Some(change.old[..].into());
    }
    sightings.findings.extend(found.findings);
    sightings.matches.extend(found.matches);
    sightings.text = sightings.text.take().or(found.text);
    sightings.tidy();

    add_new(&mut whole.diagnostics, later.diagnostics);
    whole.setback = whole.setback.max(later.setback);
    whole.limit = whole.limit.or(later.limit);
    whole.passed_over = PassedOver::sum([whole.passed_over, later.passed_over]);
    if later.miss.as_ref().map(|it| it.score) > whole.miss.as_ref().map(|it| it.score) {
        whole.miss = later.miss.take();
    }

    match (&whole.verdict, later.verdict) {
        (Verdict::Changed(earlier), Verdict::Changed(later)) => {
            let both = earlier.then(&later);
            if both.old == both.new {
                whole.setback = Some(Cause::SameCode);
                whole.verdict = Verdict::Unchanged;
            } else {
                whole.verdict = Verdict::Changed(both);
            }
        }
        (earlier, later) if weight(&later) > weight(earlier) => whole.verdict = later,
        _ => {}
    }
}

/// One run's change stands although another fails, since other files may depend on it.
fn weight(verdict: &Verdict) -> u8 {
    match verdict {
        Verdict::EntryFailed => 0,
        Verdict::Unchanged => 1,
        Verdict::Refused => 2,
        Verdict::Failed => 3,
        Verdict::Changed(_) => 4,
    }
}
