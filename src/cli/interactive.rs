//! `--interactive`: asks about each change, with the keys of `git add -p`.

use std::ops::ControlFlow;
use std::slice;
use std::sync::atomic::Ordering;

use super::file_report::Decided;
use super::progress;
use super::stage::{Conclude, Stage};
use crate::driver::{
    Answers, Batch, BatchOutcome, Change, FileOutcome, Fixes, Sightings, SourceFile, Verdict,
};
use crate::names::ImportEdits;
use crate::report;

const HELP: &str = "\
y - apply this hunk
n - do not apply this hunk
q - quit; what was accepted is kept, and nothing else is applied
a - apply this hunk and all later hunks in the file
d - do not apply this hunk or any later hunk in the file
j - leave this hunk undecided, see the next hunk
k - leave this hunk undecided, see the previous hunk
p - print this hunk again
? - print this help
";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Decision {
    Apply,
    Skip,
}

#[derive(Clone, Copy)]
enum Answer {
    ThisHunk(Decision),
    RestOfFile(Decision),
    Next,
    Previous,
    PrintAgain,
    Quit,
}

impl Answer {
    fn from_key(key: char) -> Option<Self> {
        match key.to_ascii_lowercase() {
            'y' => Some(Self::ThisHunk(Decision::Apply)),
            'n' => Some(Self::ThisHunk(Decision::Skip)),
            'a' => Some(Self::RestOfFile(Decision::Apply)),
            'd' => Some(Self::RestOfFile(Decision::Skip)),
            'j' => Some(Self::Next),
            'k' => Some(Self::Previous),
            'p' => Some(Self::PrintAgain),
            'q' => Some(Self::Quit),
            _ => None,
        }
    }
}

pub fn review<R>(stage: &Stage, mut batch: Batch, conclude: Conclude<R>) -> BatchOutcome<R> {
    batch.options.import_edits = ImportEdits::Retargeted;
    let offered = progress::with_bar(stage.job.console, batch.files.len(), |tick| {
        batch.run(tick, |_, outcome| outcome)
    });
    if stage.strategy.joins_files() {
        return review_together(stage, batch, offered.files, conclude);
    }
    BatchOutcome {
        files: review_one_by_one(stage, batch.files, offered.files, conclude),
        diagnostics: offered.diagnostics,
    }
}

/// Imports and renamings depend on all the answers, so the files are written after the last.
fn review_together<R>(
    stage: &Stage,
    batch: Batch,
    offered: Vec<FileOutcome>,
    conclude: Conclude<R>,
) -> BatchOutcome<R> {
    let mut answers = Vec::new();
    let mut has_quit = false;
    for (file, outcome) in batch.files.iter().zip(&offered) {
        let Verdict::Changed(change) = &outcome.verdict else {
            answers.push(Answers::default());
            continue;
        };
        let mut review = Review::new(stage, file, change, &outcome.sightings);
        if !has_quit {
            stage.job.console.report_all(&outcome.diagnostics);
            has_quit = review.ask_all().is_break();
        }
        answers.push(Answers::new(change, |hunk| review.is_accepted(hunk)));
    }

    let kept = batch.keeping(answers);
    let mut files = Vec::new();
    for ((file, mut outcome), offered) in batch.files.iter().zip(kept.files).zip(offered) {
        let was_offered = matches!(offered.verdict, Verdict::Changed(_));
        outcome
            .diagnostics
            .retain(|it| !(was_offered && offered.diagnostics.contains(it)));
        files.push(match outcome.verdict {
            Verdict::Changed(_) | Verdict::Failed => {
                conclude(file, stage.formatted(file, outcome).into())
            }
            _ if was_offered => conclude(file, Decided::declined(&outcome)),
            _ => conclude(file, outcome.into()),
        });
    }
    BatchOutcome {
        files,
        diagnostics: kept.diagnostics,
    }
}

/// Each file is written as soon as its last hunk is decided.
fn review_one_by_one<R>(
    stage: &Stage,
    files: &[SourceFile],
    outcomes: Vec<FileOutcome>,
    conclude: Conclude<R>,
) -> Vec<R> {
    let mut reports = Vec::new();
    let mut has_quit = false;
    for (file, mut outcome) in files.iter().zip(outcomes) {
        let Verdict::Changed(change) = &outcome.verdict else {
            reports.push(conclude(file, outcome.into()));
            continue;
        };
        if has_quit {
            reports.push(conclude(file, Decided::declined(&outcome)));
            continue;
        }

        // The warnings bear on the decisions, so they come first.
        stage.job.console.report_all(&outcome.diagnostics);
        outcome.diagnostics.clear();
        let mut review = Review::new(stage, file, change, &outcome.sightings);
        has_quit = review.ask_all().is_break();

        let accepted = review.accepted();
        if accepted.edits.is_empty() {
            reports.push(conclude(file, Decided::declined(&outcome)));
        } else {
            outcome.verdict = Verdict::Changed(accepted);
            reports.push(conclude(file, stage.formatted(file, outcome).into()));
        }
    }
    reports
}

/// The questions about one file. Each group of edits is one hunk.
pub struct Review<'r> {
    stage: &'r Stage<'r>,
    file: &'r SourceFile,
    change: &'r Change,
    sightings: &'r Sightings,
    decisions: Vec<Option<Decision>>,
}

impl<'r> Review<'r> {
    pub fn new(
        stage: &'r Stage<'r>,
        file: &'r SourceFile,
        change: &'r Change,
        sightings: &'r Sightings,
    ) -> Self {
        Self {
            stage,
            file,
            change,
            sightings,
            decisions: vec![None; change.group_count()],
        }
    }

    pub fn is_accepted(&self, hunk: usize) -> bool {
        self.decisions[hunk] == Some(Decision::Apply)
    }

    fn accepted(&self) -> Change {
        self.change.only(|hunk| self.is_accepted(hunk))
    }

    /// Breaks if the user quits.
    pub fn ask_all(&mut self) -> ControlFlow<()> {
        let mut current = self.next_undecided(0);
        while let Some(hunk) = current {
            self.show(hunk);
            current = match self.ask(hunk) {
                Answer::ThisHunk(decision) => {
                    self.decisions[hunk] = Some(decision);
                    self.next_undecided(hunk)
                }
                Answer::RestOfFile(decision) => {
                    self.decisions[hunk] = Some(decision);
                    for later in &mut self.decisions[hunk..] {
                        later.get_or_insert(decision);
                    }
                    self.next_undecided(hunk)
                }
                Answer::Next => Some((hunk + 1) % self.decisions.len()),
                Answer::Previous => Some(hunk.saturating_sub(1)),
                Answer::PrintAgain => Some(hunk),
                Answer::Quit => {
                    self.stage.job.has_quit.store(true, Ordering::Relaxed);
                    return ControlFlow::Break(());
                }
            };
        }
        ControlFlow::Continue(())
    }

    /// Starts again from the first hunk after the last.
    fn next_undecided(&self, from: usize) -> Option<usize> {
        let mut hunks = (from..self.decisions.len()).chain(0..from);
        hunks.find(|&hunk| self.decisions[hunk].is_none())
    }

    fn show(&self, hunk: usize) {
        let alone = self.change.only(|other| other == hunk);
        let fixes = Fixes::new(&alone);
        let (name, lines) = (self.file.name(), self.sightings.lines());
        for finding in &self.sightings.findings {
            if !fixes.rewrites_of(finding).is_empty() {
                self.stage
                    .job
                    .console
                    .show(&finding.diagnostic(&name, &lines));
            }
        }

        let outcome = FileOutcome::quiet(Verdict::Changed(alone.clone()));
        let formatted = self.stage.formatted(self.file, outcome);
        let shown = formatted.verdict.change().unwrap_or(&alone);
        let diff = report::diff(&self.file.shown, shown, self.stage.job.diff_style());
        self.stage.job.console.print(diff);
    }

    /// Waits for a key that means something. The end of the input quits.
    fn ask(&self, hunk: usize) -> Answer {
        let console = self.stage.job.console;
        let strategy = slice::from_ref(self.stage.strategy);
        let rules = self.change.rule_names(strategy, self.change.group(hunk));
        let question = format!(
            "({}/{}) Apply this hunk from {} [y,n,q,a,d,j,k,p,?]? ",
            hunk + 1,
            self.decisions.len(),
            rules.join(", ")
        );

        loop {
            console.say(&question);
            let mut line = String::new();
            if console.is_closed() || !matches!(std::io::stdin().read_line(&mut line), Ok(1..)) {
                console.say("\n");
                return Answer::Quit;
            }

            let Some(key) = line.trim().chars().next() else {
                continue;
            };
            match Answer::from_key(key) {
                Some(answer) => return answer,
                None => console.say(HELP),
            }
        }
    }
}
