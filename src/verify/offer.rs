//! The changes that a run could make, and its files with only some of them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::slice;

use rayon::iter::{IndexedParallelIterator, IntoParallelRefMutIterator, ParallelIterator};

use crate::diagnostic::{Diagnostic, LineIndex, Mark};
use crate::driver::{
    Answers, Batch, BatchOutcome, Change, FileOutcome, SourceFile, TracedEdit, Verdict,
};
use crate::engine::Bans;
use crate::format::Formatter;
use crate::names::ImportEdits;
use crate::term::Span;

/// Candidates are numbered by file, and then by position.
pub type Candidates = BTreeSet<usize>;

/// A group of edits that can be kept or dropped.
pub struct Candidate {
    pub file: usize,
    pub group: usize,
    /// All of the code that its steps matched, in the old text.
    pub span: Span,
}

pub struct Proposal<'o> {
    batch: Batch<'o>,
    formatter: Option<&'o Formatter<'o>>,
    offered: BatchOutcome<FileOutcome>,
    candidates: Vec<Candidate>,
    /// Imports or other files follow from the steps that are kept, so it will not do to drop text.
    declines_steps: bool,
}

impl<'o> Proposal<'o> {
    pub fn new(
        batch: Batch<'o>,
        formatter: Option<&'o Formatter<'o>>,
        tick: &(dyn Fn() + Sync),
    ) -> Self {
        let mut offering = batch;
        offering.options.import_edits = ImportEdits::Retargeted;
        Self::of(batch, formatter, offering.run(tick, |_, outcome| outcome))
    }

    /// `offered` is what `batch` gives with `ImportEdits::Retargeted`.
    pub fn of(
        batch: Batch<'o>,
        formatter: Option<&'o Formatter<'o>>,
        mut offered: BatchOutcome<FileOutcome>,
    ) -> Self {
        let mut declines_steps = batch.strategy.joins_files();
        for outcome in &mut offered.files {
            if let Verdict::Changed(change) = &mut outcome.verdict {
                declines_steps |= change.firings.iter().any(|it| it.adds_import);
                change.group_by_step();
            }
        }

        let mut offer = Self {
            batch,
            formatter,
            offered,
            candidates: Vec::new(),
            declines_steps,
        };
        offer.candidates = (0..batch.files.len())
            .flat_map(|file| offer.candidates_in(file))
            .collect();
        offer
    }

    /// An import serves the file's other changes. It is only a candidate where there are none.
    fn candidates_in(&self, file: usize) -> Vec<Candidate> {
        let Some(change) = self.change(file) else {
            return Vec::new();
        };
        let code_of = |edits: &[TracedEdit]| {
            let firings = change
                .firings_of(edits)
                .into_iter()
                .map(|it| &change.firings[it]);
            let of_code = firings.filter(|firing| !firing.adds_import);
            of_code.map(|firing| firing.span).reduce(Span::join)
        };
        let changes_code = code_of(&change.edits).is_some();

        let mut candidates = Vec::new();
        for (group, edits) in change.groups().enumerate() {
            let code = code_of(edits);
            let is_served = self.declines_steps && code.is_none() && changes_code;
            let spans = edits.iter().map(|edit| edit.old).chain(code);
            if !is_served && let Some(span) = spans.reduce(Span::join) {
                candidates.push(Candidate { file, group, span });
            }
        }
        candidates
    }

    pub fn files(&self) -> &'o [SourceFile] {
        self.batch.files
    }

    /// Those that have a candidate.
    pub fn changed_files(&self) -> Vec<&'o SourceFile> {
        let files = self.files().iter().enumerate();
        let changed = files.filter(|&(index, _)| !self.numbers_in(index).is_empty());
        changed.map(|(_, file)| file).collect()
    }

    pub fn all(&self) -> Candidates {
        (0..self.candidates.len()).collect()
    }

    pub fn candidate(&self, number: usize) -> &Candidate {
        &self.candidates[number]
    }

    /// The numbers of a file's candidates.
    pub fn numbers_in(&self, file: usize) -> Range<usize> {
        let first_from = |file| self.candidates.partition_point(|it| it.file < file);
        first_from(file)..first_from(file + 1)
    }

    pub fn change(&self, file: usize) -> Option<&Change> {
        self.offered.files[file].verdict.change()
    }

    /// One group for each of the file's candidates that is `kept`, without the imports it needs.
    pub fn change_with(&self, file: usize, kept: &Candidates) -> Option<Change> {
        let groups = self.groups(kept.range(self.numbers_in(file)).copied());
        if groups.is_empty() {
            return None;
        }
        let change = self.change(file)?;
        Some(change.only(|group| groups.contains(&group)))
    }

    fn groups(&self, numbers: impl Iterator<Item = usize>) -> BTreeSet<usize> {
        numbers.map(|it| self.candidates[it].group).collect()
    }

    /// What the run comes to with only these candidates, formatted if that was asked for.
    pub fn outcome_with(&self, kept: &Candidates) -> BatchOutcome<FileOutcome> {
        let files = 0..self.files().len();
        let mut outcome = if self.declines_steps {
            self.batch
                .keeping(files.map(|file| self.answers(file, kept)).collect())
        } else {
            BatchOutcome {
                files: files.map(|file| self.text_with(file, kept)).collect(),
                diagnostics: self.offered.diagnostics.clone(),
            }
        };

        if let Some(formatter) = self.formatter {
            let outcomes = outcome.files.par_iter_mut().zip(self.files());
            outcomes.for_each(|(outcome, file)| formatter.apply(file, outcome));
        }
        outcome
    }

    fn text_with(&self, file: usize, kept: &Candidates) -> FileOutcome {
        let offered = &self.offered.files[file];
        offered.with_verdict(match offered.verdict {
            Verdict::Changed(_) => self
                .change_with(file, kept)
                .map_or(Verdict::Refused, Verdict::Changed),
            ref other => other.clone(),
        })
    }

    fn answers(&self, file: usize, kept: &Candidates) -> Answers {
        let Some(change) = self.change(file) else {
            return Answers::default();
        };
        let numbers = self.numbers_in(file);
        let keeps_any = kept.range(numbers.clone()).next().is_some();
        let declined = self.groups(numbers.filter(|it| !kept.contains(it)));
        Answers::new(change, |group| keeps_any && !declined.contains(&group))
    }

    /// Those of `kept` whose steps are still taken. The others went with one that was declined.
    pub fn in_effect(&self, kept: &Candidates, outcomes: &[FileOutcome]) -> Candidates {
        if !self.declines_steps {
            return kept.clone();
        }
        let steps = |change: &Change, edits: &[TracedEdit]| -> Bans {
            let firings = change
                .firings_of(edits)
                .into_iter()
                .map(|it| &change.firings[it]);
            firings.map(|firing| (firing.by, firing.span)).collect()
        };

        let mut in_effect = Candidates::new();
        for (file, outcome) in outcomes.iter().enumerate() {
            let (Some(offered), Some(made)) = (self.change(file), outcome.verdict.change()) else {
                continue;
            };
            let taken: Bans = made.firings.iter().map(|it| (it.by, it.span)).collect();
            in_effect.extend(kept.range(self.numbers_in(file)).filter(|&&number| {
                let own = steps(offered, offered.group(self.candidates[number].group));
                own.is_empty() || !own.is_disjoint(&taken)
            }));
        }
        in_effect
    }

    /// Points a warning at a candidate, with the names of its rules.
    pub fn point_at(&self, number: usize, warning: Diagnostic) -> Diagnostic {
        let Candidate { file, group, span } = self.candidates[number];
        let Some(change) = self.change(file) else {
            return warning;
        };
        let rules = change.rule_names(slice::from_ref(self.batch.strategy), change.group(group));
        let label = match rules.is_empty() {
            true => String::new(),
            false => format!("rewritten by `{}`", rules.join("`, `")),
        };
        let lines = LineIndex::new(&change.old);
        warning.at(Mark::new(&self.files()[file].name(), &lines, span, label))
    }
}
