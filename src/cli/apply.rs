//! The main command: check a strategy, apply it to files, and print or write the changes.

use std::io;
use std::path::{Path, PathBuf};

use super::args::ApplyArgs;
use super::console::{Console, read_input};
use super::job::{Job, OutputMode};
use super::status::Status;
use super::{file_list, interactive, progress, signals};
use crate::diagnostic::Diagnostic;
use crate::driver::{self, Batch, Compiled, Found, Selection, Verdict};

const STDIN: &str = "<stdin>";

pub fn apply(args: &ApplyArgs, console: &Console) -> Status {
    let strategy = match Compiled::new(args.strategy_input(), &args.entry) {
        Ok(strategy) => strategy,
        Err(diagnostics) => {
            console.report_all(&diagnostics);
            return Status::NotDone;
        }
    };
    console.report_all(&strategy.warnings);

    let project = strategy.program.language.project();
    let job = Job {
        args,
        console,
        strategy: &strategy,
        project: &*project,
    };
    let status = if args.stdin {
        apply_to_stdin(&job)
    } else {
        apply_to_files(&job)
    };
    status.unwrap_or_else(|error| console.fail(&error))
}

fn apply_to_files(job: &Job) -> Result<Status, Diagnostic> {
    let extension = job.strategy.program.language.extension();
    let selection = selection(job.args)?;
    let Found { files, problems } = driver::find(&selection, extension)?;
    if job.args.writes() {
        signals::finish_writes_first()?;
    }

    let batch = Batch {
        strategy: job.strategy,
        project: job.project,
        selection: &selection,
        files: &files,
        options: job.options(),
        declined: &[],
    };
    let outcome = if job.args.interactive {
        interactive::review(job, batch)
    } else {
        progress::with_bar(job.console, files.len(), |tick| {
            batch.run(tick, |file, outcome| job.conclude(file, outcome))
        })
    };
    Ok(job.finish(&outcome.files, &[problems, outcome.diagnostics].concat()))
}

fn selection(args: &ApplyArgs) -> Result<Selection, Diagnostic> {
    let mut selection = Selection {
        named: args.paths.clone(),
        listed: Vec::new(),
        globs: args.globs.clone(),
        hidden: args.hidden,
        no_ignore: args.no_ignore,
    };
    if let Some(list) = &args.files_from {
        selection.listed = file_list::read(list)?;
    } else if args.paths.is_empty() {
        selection.named.push(PathBuf::from("."));
    }
    Ok(selection)
}

fn apply_to_stdin(job: &Job) -> Result<Status, Diagnostic> {
    let text = read_input(Path::new("-"))?;
    let outcome = driver::rewrite(job.strategy, STDIN, text.clone(), &job.options());

    // The source is printed whatever happens to it, since an editor puts the output in its place.
    if job.output_mode() == OutputMode::Source {
        match &outcome.verdict {
            Verdict::Changed(change) => job.console.print(&change.new),
            _ => job.console.print(&text),
        }
        if text.len() > driver::SIZE_LIMIT {
            let _ = io::copy(&mut io::stdin(), &mut io::stdout());
        }
    }

    let report = job.report(Path::new(STDIN), outcome);
    Ok(job.finish(&[report], &[]))
}
