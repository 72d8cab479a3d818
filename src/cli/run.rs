//! The main job: check a strategy, apply it to files, and print or write the changes.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::args::{Format, RunArgs};
use super::commands::INLINE;
use super::console::{Console, read_input};
use super::summary::{FileReport, Summary};
use super::{Status, interactive};
use crate::diagnostic::Diagnostic;
use crate::driver::{self, Compiled, Options, Outcome, Selection, SourceFile, Verdict};
use crate::program::Input;
use crate::report::{self, DiffStyle, FileStat};

const STDIN: &str = "<stdin>";
const PROGRESS_DELAY: Duration = Duration::from_secs(1);

pub struct Job<'j> {
    pub args: &'j RunArgs,
    pub console: &'j Console,
    pub strategy: &'j Compiled,
    pub options: Options,
}

pub fn run(args: &RunArgs, console: &Console) -> Status {
    let input = match &args.strategy {
        Some(file) => Input::File(file),
        None => Input::Text {
            name: INLINE,
            text: args.inline.as_deref().unwrap_or_default(),
        },
    };
    let strategy = match Compiled::new(input, &args.entry) {
        Ok(strategy) => strategy,
        Err(diagnostics) => {
            console.report_all(&diagnostics);
            return Status::NotDone;
        }
    };
    console.report_all(&strategy.warnings);
    let options = Options {
        enters_macros: !args.no_macros,
        skips: !args.no_prefilter,
        max_steps: args.max_steps,
        explains: args.explain,
    };
    let job = Job {
        args,
        console,
        strategy: &strategy,
        options,
    };
    let status = if args.stdin {
        job.standard_input()
    } else {
        job.files()
    };
    status.unwrap_or_else(|error| console.fail(&error))
}

impl<'j> Job<'j> {
    pub fn diff_style(&self) -> DiffStyle {
        DiffStyle {
            context: self.args.context,
            colored: self.console.colors_output,
        }
    }

    /// Prints the source whatever happens to it, since an editor puts the output in its place.
    fn standard_input(&self) -> Result<Status, Diagnostic> {
        let text = read_input(Path::new("-"))?;
        let outcome = driver::rewrite(self.strategy, STDIN, text.clone(), &self.options);
        let prints_source = self.args.format.is_none() && !self.args.stat;
        if prints_source {
            self.console
                .print(if let Verdict::Changed(change) = &outcome.verdict {
                    &change.new
                } else {
                    &text
                });
            if text.len() > driver::SIZE_LIMIT {
                let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::stdout());
            }
        }
        let mut report = self.report(Path::new(STDIN), outcome);
        report
            .output
            .truncate(if prints_source { 0 } else { usize::MAX });
        Ok(self.finish(&[report], &[]))
    }

    fn files(&self) -> Result<Status, Diagnostic> {
        let args = self.args;
        let listed = args.files_from.as_deref().map(listed_paths).transpose()?;
        let here = [PathBuf::from(".")];
        let named = if args.paths.is_empty() && listed.is_none() {
            &here[..]
        } else {
            &args.paths
        };
        let selection = Selection {
            globs: args.globs.clone(),
            hidden: args.hidden,
            no_ignore: args.no_ignore,
        };
        let (files, problems) = driver::find(
            named,
            &listed.unwrap_or_default(),
            self.strategy.program.language.extension(),
            &selection,
        )?;
        if args.write || args.interactive {
            end_cleanly_on_signals()?;
        }
        let reports = if args.interactive {
            let outcomes =
                self.with_progress(&files, |file| file.rewrite(self.strategy, &self.options));
            interactive::review(self, files.iter().zip(outcomes))
        } else {
            self.with_progress(&files, |file| {
                self.conclude(file, file.rewrite(self.strategy, &self.options), args.write)
            })
        };
        Ok(self.finish(&reports, &problems))
    }

    /// Shows a progress bar on a terminal, once the run has taken a while.
    fn with_progress<R: Send>(
        &self,
        files: &[SourceFile],
        work: impl Fn(&SourceFile) -> R + Sync,
    ) -> Vec<R> {
        if self.console.quiet || !std::io::stderr().is_terminal() {
            return driver::for_each(files, work);
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar =
            ProgressBar::with_draw_target(Some(files.len() as u64), ProgressDrawTarget::hidden())
                .with_style(style);
        let (done, waiting) = std::sync::mpsc::channel::<()>();
        let results = std::thread::scope(|scope| {
            let bar = &bar;
            scope.spawn(move || {
                if waiting.recv_timeout(PROGRESS_DELAY).is_err() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.tick();
                }
            });
            let results = driver::for_each(files, |file| (work(file), bar.inc(1)).0);
            let _ = done.send(());
            results
        });
        bar.finish_and_clear();
        results
    }

    /// Writes a file's change if asked to, and keeps only what is to be printed of it.
    pub fn conclude(
        &self,
        file: &SourceFile,
        mut outcome: Outcome,
        writes: bool,
    ) -> FileReport<'j> {
        if let (Verdict::Changed(change), true) = (&outcome.verdict, writes)
            && let Err(error) = driver::replace(file, &change.old, &change.new)
        {
            outcome.diagnostics.push(error);
            outcome.verdict = Verdict::Failed;
        }
        self.report(&file.shown, outcome)
    }

    fn report(
        &self,
        path: &Path,
        Outcome {
            verdict,
            diagnostics,
            miss,
        }: Outcome,
    ) -> FileReport<'j> {
        let (args, program, name) = (
            self.args,
            &self.strategy.program,
            path.display().to_string(),
        );
        let mut report = FileReport {
            name,
            result: (&verdict).into(),
            diagnostics,
            miss,
            stat: None,
            output: Vec::new(),
            explanation: String::new(),
        };
        if let Verdict::Changed(change) = verdict {
            report.stat = Some(FileStat::new(program, &change, args.stat));
            report.explanation = if args.explain {
                report::explanation(program, &report.name, &change)
            } else {
                String::new()
            };
            report.output = match args.format {
                _ if args.stat || args.interactive => Vec::new(),
                None | Some(Format::Diff) => report::diff(path, &change, self.diff_style()),
                Some(Format::Json) => report::json_line(program, path, &change),
                Some(Format::Sarif) => report::sarif_results(program, path, &change),
            };
        }
        report
    }

    fn finish(&self, reports: &[FileReport], problems: &[Diagnostic]) -> Status {
        let (args, console) = (self.args, self.console);
        let outputs: Vec<_> = reports
            .iter()
            .map(|report| &report.output[..])
            .filter(|output| !output.is_empty())
            .collect();
        let stats = || {
            reports
                .iter()
                .filter_map(|report| Some((report.name.clone(), report.stat.as_ref()?)))
        };
        let diagnostics: Vec<_> = problems
            .iter()
            .chain(reports.iter().flat_map(|report| &report.diagnostics))
            .collect();
        if args.stat {
            console.print(report::stat_table(&stats().collect::<Vec<_>>()));
        } else if args.format == Some(Format::Sarif) {
            let rules: std::collections::BTreeSet<_> = stats()
                .flat_map(|(_, stat)| stat.rules.keys().copied())
                .collect();
            console.print(report::sarif_log(&outputs, rules.into_iter(), &diagnostics));
        } else {
            console.print_all(outputs);
        }
        console.report_all(diagnostics.iter().copied());
        let summary = Summary::new(reports, &diagnostics);
        if !console.is_closed() {
            reports
                .iter()
                .filter(|report| !report.explanation.is_empty())
                .for_each(|report| console.say(&report.explanation));
            console.report_all(summary.nearest_miss());
            if !console.quiet {
                console.say(&summary.line(
                    args.write || args.interactive,
                    self.strategy.program.language.name(),
                ));
            }
        }
        summary.status(args.exit_code)
    }
}

fn listed_paths(list: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let bytes = read_input(list)?;
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let separator = if bytes.contains(&0) { 0 } else { b'\n' };
    let lines = bytes
        .split(|&byte| byte == separator)
        .map(|line| line.strip_suffix(b"\r").unwrap_or(line));
    Ok(lines
        .filter(|line| !line.is_empty())
        .map(path_from_bytes)
        .collect())
}

#[cfg(unix)]
fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// Lets the writes under way finish before a signal ends the process, so that no temporary file is left.
#[cfg(unix)]
fn end_cleanly_on_signals() -> Result<(), Diagnostic> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    let signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ]);
    let mut signals =
        signals.map_err(|error| Diagnostic::error(format!("cannot watch for signals: {error}")))?;
    std::thread::spawn(move || {
        // With SIGXFSZ caught, a write past the size quota fails like one to a full disk.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _no_more_writes = driver::finish_writes();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}

#[cfg(not(unix))]
fn end_cleanly_on_signals() -> Result<(), Diagnostic> {
    Ok(())
}
