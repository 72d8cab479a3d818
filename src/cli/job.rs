//! Some strategies with the options that they were given: what is done with each file, and
//! at the end.

use std::borrow::Cow;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use super::args::{ApplyArgs, Enter, Format};
use super::console::Console;
use super::file_report::{ChangeReport, Counts, Decided, FileReport, FileResult};
use super::progress;
use super::status::Status;
use super::totals::Totals;
use crate::diagnostic::{Diagnostic, printable};
use crate::driver::{self, Change, Compiled, FileOutcome, Options, SourceFile, Verdict};
use crate::engine::Assumptions;
use crate::lang::Language;
use crate::program::Aim;
use crate::report::{self, DiffRoot, DiffStyle, FileStat, ReportedFile, SarifRules};

pub struct Job<'j> {
    pub args: &'j ApplyArgs,
    pub console: &'j Console,
    /// In the order in which they run.
    pub strategies: &'j [Compiled],
    /// The user has left `--interactive`.
    pub has_quit: AtomicBool,
}

/// What standard output gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OutputMode {
    Changes(Format),
    Stat,
    /// `--stdin` prints the rewritten source.
    Source,
    /// `--interactive` prints each hunk when it asks about it.
    Questions,
}

impl<'j> Job<'j> {
    pub fn options(&self) -> Options {
        Options {
            enters_macros: !self.args.no_macros,
            enters_macro_bodies: self.args.enter.contains(&Enter::MacroRules),
            enters_doctests: self.args.enter.contains(&Enter::Doctests),
            counts_passed_over: !self.console.quiet,
            keeps_matches: !self.console.quiet,
            skips: !self.args.no_prefilter,
            max_steps: self.args.max_steps,
            explains: self.args.explain,
            writes: self.args.writes(),
            assumptions: if self.args.types {
                Assumptions::Checked
            } else {
                Assumptions::Trusted
            },
            status: if self.console.quiet {
                |_| ()
            } else {
                progress::say_status
            },
            ..Options::default()
        }
    }

    pub fn output_mode(&self) -> OutputMode {
        if let Some(format) = self.args.format {
            OutputMode::Changes(format)
        } else if self.args.stat {
            OutputMode::Stat
        } else if self.args.stdin {
            OutputMode::Source
        } else if self.args.interactive {
            OutputMode::Questions
        } else {
            OutputMode::Changes(Format::Diff)
        }
    }

    pub fn diff_style(&self) -> DiffStyle {
        DiffStyle {
            context: self.args.context,
            colored: self.console.colors_output,
        }
    }

    /// Each once.
    pub fn languages(&self) -> Vec<&'static dyn Language> {
        let mut languages: Vec<_> = self
            .strategies
            .iter()
            .map(|it| it.program.language)
            .collect();
        languages.sort_by_key(|language| language.name());
        languages.dedup_by_key(|language| language.name());
        languages
    }

    /// The one that goes furthest.
    fn aim(&self) -> Aim {
        let is_aimed_at = |aim: &Aim| self.strategies.iter().any(|it| it.aim() == *aim);
        [Aim::Change, Aim::Report]
            .into_iter()
            .find(is_aimed_at)
            .unwrap_or(Aim::Match)
    }

    /// Writes a file's change if that was asked for, and reports it.
    pub fn conclude(&self, file: &SourceFile, decided: Decided) -> FileReport<'j> {
        let Decided { mut outcome, loss } = decided;
        if self.args.writes()
            && let Verdict::Changed(change) = &outcome.verdict
            && let Err(error) = driver::replace(file, &change.old, &change.new)
        {
            outcome.diagnostics.push(error);
            outcome.verdict = Verdict::Failed;
        }

        let mut report = self.report(&file.shown, outcome);
        if !matches!(report.result, FileResult::Changed | FileResult::Failed) {
            report.result = loss.unwrap_or(report.result);
        }
        report
    }

    /// Keeps only what is to be printed of a file, so that its texts can be freed.
    pub fn report(&self, path: &Path, outcome: FileOutcome) -> FileReport<'j> {
        let change = match &outcome.verdict {
            Verdict::Changed(change) => Some(self.report_change(path, change)),
            _ => None,
        };
        let mut sarif_rules = SarifRules::new();
        FileReport {
            output: self.output(path, &outcome, &mut sarif_rules),
            sarif_rules,
            counts: Counts::from(&outcome.sightings),
            findings: self.findings_to_show(path, &outcome),
            result: FileResult::from(&outcome.verdict),
            diagnostics: outcome.diagnostics,
            setback: outcome.setback,
            miss: outcome.miss,
            passed_over: outcome.passed_over,
            change,
        }
    }

    fn output(&self, path: &Path, outcome: &FileOutcome, rules: &mut SarifRules) -> Vec<u8> {
        let OutputMode::Changes(format) = self.output_mode() else {
            return Vec::new();
        };
        let file = || ReportedFile::new(self.strategies, path, outcome);
        let diff = |change| report::diff_hunks(change, self.diff_style());
        let output = match format {
            Format::Diff => outcome.verdict.change().map(diff),
            Format::Json => file().map(|file| report::json_line(&file)),
            Format::Sarif => file().map(|file| report::sarif_results(&file, rules)),
            Format::Github => file().map(|file| report::github_annotations(&file)),
        };
        output.unwrap_or_default()
    }

    fn findings_to_show(&self, path: &Path, outcome: &FileOutcome) -> Vec<Diagnostic> {
        let mut findings: Vec<_> = outcome.sightings.findings.iter().collect();
        match (self.output_mode(), outcome.verdict.change()) {
            (OutputMode::Changes(Format::Json | Format::Sarif | Format::Github), _) => {
                return Vec::new();
            }
            // Those whose fix was accepted have been shown with it.
            (OutputMode::Questions, Some(change)) => {
                let fixes = driver::Fixes::new(change);
                findings.retain(|finding| fixes.rewrites_of(finding).is_empty());
            }
            _ => {}
        }

        let (name, lines) = (path.display().to_string(), outcome.sightings.lines());
        let findings = findings.into_iter();
        findings.map(|it| it.diagnostic(&name, &lines)).collect()
    }

    fn report_change(&self, path: &Path, change: &Change) -> ChangeReport<'j> {
        let name = printable(&path.to_string_lossy()).into_owned();
        let explanation = self
            .args
            .explain
            .then(|| report::explanation(self.strategies, &name, change));

        let mut stat = FileStat::new(self.strategies, name, change);
        if self.output_mode() == OutputMode::Stat {
            stat.count_lines(change);
        }

        ChangeReport {
            path: path.to_owned(),
            stat,
            explanation,
        }
    }

    /// Prints the changes, then the messages, then the summary. `problems` belong to no file.
    pub fn finish(&self, reports: &[FileReport], problems: &[Diagnostic]) -> Status {
        let console = self.console;
        let changes: Vec<_> = reports.iter().flat_map(|report| &report.change).collect();
        let about_files = reports.iter().flat_map(|report| &report.diagnostics);
        let diagnostics: Vec<_> = problems.iter().chain(about_files).collect();

        self.print_results(reports, &diagnostics);
        for finding in reports.iter().flat_map(|report| &report.findings) {
            console.show(finding);
        }
        console.report_all(diagnostics.iter().copied());

        let languages: Vec<_> = self.languages().iter().map(|it| it.name()).collect();
        let totals = Totals {
            args: self.args,
            language: &languages.join(" or "),
            aim: self.aim(),
            reports,
            diagnostics: &diagnostics,
        };
        if console.is_closed() {
            return totals.status();
        }

        for explanation in changes.iter().flat_map(|change| &change.explanation) {
            console.say(explanation);
        }
        console.report_all(totals.nearest_miss());
        if !console.quiet {
            console.report_all(&totals.passed_over_note());
            console.report_all(&totals.only_matches_note());
            console.say(&totals.summary_line());
        }
        totals.status()
    }

    fn print_results(&self, reports: &[FileReport], diagnostics: &[&Diagnostic]) {
        let console = self.console;
        let outputs = reports.iter().map(|report| &report.output[..]);
        let outputs: Vec<_> = outputs.filter(|output| !output.is_empty()).collect();
        match self.output_mode() {
            OutputMode::Changes(Format::Diff) => self.print_diff(reports),
            OutputMode::Changes(Format::Json) => console.print_all(outputs),
            OutputMode::Changes(Format::Sarif) => {
                // The first file to have a rule describes it.
                let rules = reports.iter().rev().flat_map(|it| it.sarif_rules.clone());
                console.print(report::sarif_log(&outputs, &rules.collect(), diagnostics));
            }
            OutputMode::Changes(Format::Github) => {
                console.print_all(outputs);
                let wanted = diagnostics
                    .iter()
                    .filter(|it| it.is_error() || !console.quiet);
                console.print_all(wanted.map(|it| report::github_annotation(it)));
            }
            OutputMode::Stat => {
                let changes = reports.iter().flat_map(|report| &report.change);
                let stats: Vec<_> = changes.map(|change| &change.stat).collect();
                console.print(report::stat_table(&stats));
            }
            OutputMode::Source | OutputMode::Questions => {}
        }
    }

    fn print_diff(&self, reports: &[FileReport]) {
        let changed = reports
            .iter()
            .filter_map(|report| Some((report.change.as_ref()?.path.as_path(), &report.output)));
        let paths: Vec<_> = changed.clone().map(|(path, _)| path).collect();
        let root = DiffRoot::of(&paths);
        self.console.print_all(changed.flat_map(|(path, hunks)| {
            let header = report::diff_header(&root.path_to(path), self.diff_style());
            [Cow::Owned(header), Cow::Borrowed(hunks.as_slice())]
        }));

        if let DiffRoot::Above(root) = root {
            let message = format!(
                "the diff applies from {}, since it has files outside the working directory",
                root.display()
            );
            self.console.report(&Diagnostic::note_of(message));
        }
    }
}
