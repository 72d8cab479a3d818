//! The main command: check the strategies, apply them to files, and print or write the changes.

use std::io;
use std::path::Path;
use std::slice;

use super::args::ApplyArgs;
use super::console::{Console, read_input};
use super::file_report::FileReport;
use super::job::{Job, OutputMode};
use super::runs::Runs;
use super::several::Several;
use super::stage::Stage;
use super::status::Status;
use super::{interactive, signals, verified};
use crate::diagnostic::Diagnostic;
use crate::driver::{
    self, BatchOutcome, FileOutcome, Found, RunNumber, Selection, Sequence, SourceFile, Verdict,
};
use crate::lang::{self, Texts};

const STDIN: &str = "<stdin>";

pub fn apply(args: &ApplyArgs, console: &Console) -> Status {
    let selection = match args.files.selection(&args.paths) {
        Ok(selection) => Selection {
            takes_any_language: args.strategy_input().is_none(),
            ..selection
        },
        Err(error) => return console.fail(&error),
    };
    let runs = match Runs::new(args, &selection) {
        Ok(runs) => runs,
        Err(diagnostics) => {
            console.report_all(&diagnostics);
            return Status::NotDone;
        }
    };
    console.report_all(&runs.warnings);
    let has_rust = runs
        .strategies
        .iter()
        .any(|it| it.program.language.name() == lang::DEFAULT.name());
    if !has_rust && (args.types || !args.enter.is_empty()) {
        console.report_all(&[Diagnostic::warning(
            "`--enter` and `--types` only act on Rust",
        )]);
    }

    let job = Job {
        args,
        console,
        strategies: &runs.strategies,
        has_quit: false.into(),
    };
    let status = if args.stdin {
        apply_to_stdin(&job)
    } else {
        apply_to_files(&job, &runs, selection)
    };
    status.unwrap_or_else(|error| console.fail(&error))
}

fn apply_to_files(job: &Job, runs: &Runs, mut selection: Selection) -> Result<Status, Diagnostic> {
    let Found {
        mut files,
        problems,
    } = driver::find_in_languages(&selection, &job.languages())?;
    let found = files.len();
    files.retain(|file| runs.numbers().any(|run| runs.takes(run, &file.real)));
    if files.len() < found {
        selection = selection.in_part();
    }
    prepare(job)?;

    let (selection, files) = (&selection, &files[..]);
    let outcome = match job.strategies {
        [only] => Stage::with(job, only, Texts::default(), |stage| {
            apply_one(job, stage, selection, files)
        })?,
        _ => Several {
            job,
            runs,
            selection,
            files,
        }
        .apply()?,
    };
    Ok(job.finish(&outcome.files, &[problems, outcome.diagnostics].concat()))
}

/// With one run, each file is written and its texts are freed as soon as it is done.
fn apply_one<'j>(
    job: &Job<'j>,
    stage: &Stage,
    selection: &Selection,
    files: &[SourceFile],
) -> Result<BatchOutcome<FileReport<'j>>, Diagnostic> {
    stage.check_formatter(files.first())?;
    let batch = stage.batch(selection, files);
    let conclude = &|file: &SourceFile, decided| job.conclude(file, decided);
    match &job.args.verify {
        Some(command) => verified::run(stage, batch, command, conclude),
        None if job.args.interactive => Ok(interactive::review(stage, batch, conclude)),
        None => Ok(stage.run(batch, conclude)),
    }
}

/// Comes before any file is written, and any other program is started.
fn prepare(job: &Job) -> Result<(), Diagnostic> {
    let assumptions = job.options().assumptions;
    let asks_for_types = job
        .strategies
        .iter()
        .any(|it| it.asks_for_types(assumptions));
    let starts_programs = job.args.fmt.is_some() || job.args.verify.is_some() || asks_for_types;
    if job.args.writes() || starts_programs {
        signals::clear_up_first()?;
    }
    Ok(())
}

fn apply_to_stdin(job: &Job) -> Result<Status, Diagnostic> {
    let text = read_input(Path::new("-"))?;

    // It is formatted as a file in the working directory would be.
    let file = SourceFile {
        real: std::path::absolute(STDIN).unwrap_or_default(),
        shown: STDIN.into(),
    };
    let outcome = rewrite_input(job, &file, &text).unwrap_or_else(FileOutcome::failed);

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

/// It has no path for globs to go by, so it gets every run that is in the language of the first.
fn rewrite_input(job: &Job, file: &SourceFile, text: &[u8]) -> Result<FileOutcome, Diagnostic> {
    prepare(job)?;
    let mut sequence = Sequence::new(slice::from_ref(file));
    for (number, strategy) in job.strategies.iter().enumerate() {
        if strategy.program.language.name() != job.strategies[0].program.language.name() {
            continue;
        }
        let text = sequence
            .texts()
            .get(&file.real)
            .map_or(text, |it| it)
            .to_vec();
        let outcome = Stage::with(job, strategy, Texts::default(), |stage| {
            stage.check_formatter(Some(file))?;
            let outcome = driver::rewrite(strategy, STDIN, text, &job.options());
            Ok::<_, Diagnostic>(stage.formatted(file, outcome))
        })?;
        sequence.add(RunNumber(number), vec![(0, outcome)], Vec::new());
    }

    let outcome = sequence.into_outcomes().next().map(|(_, outcome)| outcome);
    Ok(outcome.unwrap_or(FileOutcome::quiet(Verdict::Unchanged)))
}
