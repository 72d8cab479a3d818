//! A strategy with the options that it was given: what is done with each file, and at the end.

use std::collections::BTreeSet;
use std::path::Path;

use super::args::{ApplyArgs, Enter, Format};
use super::console::Console;
use super::file_report::{ChangeReport, FileReport, FileResult};
use super::progress;
use super::status::Status;
use super::totals::Totals;
use crate::diagnostic::Diagnostic;
use crate::driver::{self, Change, Compiled, FileOutcome, Options, SourceFile, Verdict};
use crate::engine::Assumptions;
use crate::format::Formatter;
use crate::lang::Project;
use crate::report::{self, DiffRoot, DiffStyle, FileStat};

pub struct Job<'j> {
    pub args: &'j ApplyArgs,
    pub console: &'j Console,
    pub strategy: &'j Compiled,
    pub project: &'j dyn Project,
    pub formatter: Option<&'j Formatter<'j>>,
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

    /// Formats a file's change if that was asked for.
    pub fn formatted(&self, file: &SourceFile, mut outcome: FileOutcome) -> FileOutcome {
        if let Some(formatter) = self.formatter {
            formatter.apply(file, &mut outcome);
        }
        outcome
    }

    /// Writes a file's change if that was asked for, and reports it.
    pub fn conclude(&self, file: &SourceFile, mut outcome: FileOutcome) -> FileReport<'j> {
        if self.args.writes()
            && let Verdict::Changed(change) = &outcome.verdict
            && let Err(error) = driver::replace(file, &change.old, &change.new)
        {
            outcome.diagnostics.push(error);
            outcome.verdict = Verdict::Failed;
        }
        self.report(&file.shown, outcome)
    }

    /// Keeps only what is to be printed of a file, so that its texts can be freed.
    pub fn report(&self, path: &Path, outcome: FileOutcome) -> FileReport<'j> {
        let change = match &outcome.verdict {
            Verdict::Changed(change) => Some(self.report_change(path, change)),
            _ => None,
        };
        FileReport {
            result: FileResult::from(&outcome.verdict),
            diagnostics: outcome.diagnostics,
            setback: outcome.setback,
            miss: outcome.miss,
            passed_over: outcome.passed_over,
            change,
        }
    }

    fn report_change(&self, path: &Path, change: &Change) -> ChangeReport<'j> {
        let program = &self.strategy.program;
        let name = path.display().to_string();
        let explanation = self
            .args
            .explain
            .then(|| report::explanation(program, &name, change));

        let mut stat = FileStat::new(program, name, change);
        if self.output_mode() == OutputMode::Stat {
            stat.count_lines(change);
        }

        let output = match self.output_mode() {
            OutputMode::Changes(Format::Diff) => report::diff_hunks(change, self.diff_style()),
            OutputMode::Changes(Format::Json) => report::json_line(program, path, change),
            OutputMode::Changes(Format::Sarif) => report::sarif_results(program, path, change),
            OutputMode::Stat | OutputMode::Source | OutputMode::Questions => Vec::new(),
        };
        ChangeReport {
            path: path.to_owned(),
            stat,
            output,
            explanation,
        }
    }

    /// Prints the changes, then the messages, then the summary. `problems` belong to no file.
    pub fn finish(&self, reports: &[FileReport], problems: &[Diagnostic]) -> Status {
        let console = self.console;
        let changes: Vec<_> = reports.iter().flat_map(|report| &report.change).collect();
        let about_files = reports.iter().flat_map(|report| &report.diagnostics);
        let diagnostics: Vec<_> = problems.iter().chain(about_files).collect();

        self.print_changes(&changes, &diagnostics);
        console.report_all(diagnostics.iter().copied());

        let totals = Totals {
            args: self.args,
            language: self.strategy.program.language.name(),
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
            console.say(&totals.summary_line());
        }
        totals.status()
    }

    fn print_changes(&self, changes: &[&ChangeReport], diagnostics: &[&Diagnostic]) {
        let outputs: Vec<_> = changes.iter().map(|change| &change.output[..]).collect();
        let stats: Vec<_> = changes.iter().map(|change| &change.stat).collect();
        match self.output_mode() {
            OutputMode::Changes(Format::Diff) => self.print_diff(changes),
            OutputMode::Changes(Format::Json) => self.console.print_all(outputs),
            OutputMode::Changes(Format::Sarif) => {
                let rules = stats.iter().flat_map(|stat| stat.rules.keys());
                let rules: BTreeSet<_> = rules.copied().collect();
                self.console
                    .print(report::sarif_log(&outputs, &rules, diagnostics));
            }
            OutputMode::Stat => self.console.print(report::stat_table(&stats)),
            OutputMode::Source | OutputMode::Questions => {}
        }
    }

    fn print_diff(&self, changes: &[&ChangeReport]) {
        let paths: Vec<_> = changes.iter().map(|change| change.path.as_path()).collect();
        let root = DiffRoot::of(&paths);
        self.console.print_all(changes.iter().map(|change| {
            let mut diff = report::diff_header(&root.path_to(&change.path), self.diff_style());
            diff.extend_from_slice(&change.output);
            diff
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
