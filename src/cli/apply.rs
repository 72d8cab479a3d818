//! The main command: check a strategy, apply it to files, and print or write the changes.

use std::io;
use std::path::Path;

use super::args::ApplyArgs;
use super::console::{Console, read_input};
use super::job::{Job, OutputMode};
use super::status::Status;
use super::{interactive, progress, signals, verified};
use crate::diagnostic::Diagnostic;
use crate::driver::{self, Batch, Compiled, FileOutcome, Found, SourceFile, Verdict};
use crate::format::Formatter;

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
    let formatter = |choice| Formatter::new(choice, &strategy, &*project, args.time_limit());
    let formatter = args.formatter().map(formatter);
    let job = Job {
        formatter: formatter.as_ref(),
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
    let language = job.strategy.program.language;
    let selection = job.args.files.selection(&job.args.paths)?;
    let Found { files, problems } = driver::find(&selection, language)?;
    prepare(job, files.first())?;

    let batch = Batch {
        strategy: job.strategy,
        project: job.project,
        selection: &selection,
        files: &files,
        options: job.options(),
        declined: &[],
        types: &driver::RunTypes::default(),
    };
    let outcome = if let Some(command) = &job.args.verify {
        verified::run(job, batch, command)?
    } else if job.args.interactive {
        interactive::review(job, batch)
    } else {
        progress::with_bar(job.console, files.len(), |tick| {
            batch.run(tick, |file, outcome| {
                job.conclude(file, job.formatted(file, outcome))
            })
        })
    };
    Ok(job.finish(&outcome.files, &[problems, outcome.diagnostics].concat()))
}

/// Comes before any file is written, and any other program is started.
fn prepare(job: &Job, first_file: Option<&SourceFile>) -> Result<(), Diagnostic> {
    let asks_for_types = job.strategy.asks_for_types(job.options().assumptions);
    let starts_programs = job.formatter.is_some() || job.args.verify.is_some() || asks_for_types;
    if job.args.writes() || starts_programs {
        signals::clear_up_first()?;
    }
    match (job.formatter, first_file) {
        (Some(formatter), Some(file)) => formatter.check_present(&file.real),
        _ => Ok(()),
    }
}

fn apply_to_stdin(job: &Job) -> Result<Status, Diagnostic> {
    let text = read_input(Path::new("-"))?;

    // It is formatted as a file in the working directory would be.
    let file = SourceFile {
        real: std::path::absolute(STDIN).unwrap_or_default(),
        shown: STDIN.into(),
        size: text.len() as u64,
    };
    let outcome = match prepare(job, Some(&file)) {
        Ok(()) => {
            let outcome = driver::rewrite(job.strategy, STDIN, text.clone(), &job.options());
            job.formatted(&file, outcome)
        }
        Err(error) => FileOutcome::failed(error),
    };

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

    let report = job.report(&file.shown, outcome);
    Ok(job.finish(&[report], &[]))
}
