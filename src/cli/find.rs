//! `rewrite find`: runs a strategy that only matches, and prints where it did.

use super::args::Enter;
use super::console::Console;
use super::find_args::{FindArgs, FindFormat};
use super::progress;
use super::status::Status;
use super::totals::passed_over_note;
use crate::diagnostic::{Diagnostic, counted};
use crate::driver::{
    self, Batch, FileOutcome, Found, Options, PassedOver, RunTypes, SearchPattern, SourceFile,
};
use crate::program::Aim;
use crate::report::{self, MatchStyle};

/// What is kept of a file until all files are done.
struct SearchedFile {
    matches: usize,
    output: Vec<u8>,
    diagnostics: Vec<Diagnostic>,
    passed_over: PassedOver,
}

pub fn find(args: &FindArgs, console: &Console) -> Status {
    search(args, console).unwrap_or_else(|errors| {
        console.report_all(&errors);
        Status::NotDone
    })
}

fn search(args: &FindArgs, console: &Console) -> Result<Status, Vec<Diagnostic>> {
    let pattern = SearchPattern::new(&args.pattern);
    let strategy = &pattern.compile(args.lang)?;
    console.report_all(&strategy.warnings);

    let language = strategy.program.language;
    let selection = &args.files.selection(&args.paths).map_err(|it| vec![it])?;
    let Found { files, problems } =
        driver::find_in_languages(selection, &[language]).map_err(|it| vec![it])?;
    let batch = Batch {
        strategy,
        project: &*language.project(),
        selection,
        files: &files,
        options: options(args),
        declined: &[],
        types: &RunTypes::default(),
    };
    let outcome = progress::with_bar(console, files.len(), |tick| {
        batch.run(tick, |file, outcome| searched(file, outcome, args, console))
    });

    let searched = &outcome.files;
    let of_files = searched.iter().flat_map(|file| &file.diagnostics);
    let mut diagnostics = problems.iter().chain(&outcome.diagnostics).chain(of_files);
    console.print_all(searched.iter().map(|file| &file.output));
    console.report_all(diagnostics.clone());

    let has_matched = searched.iter().any(|file| file.matches > 0);
    if !console.quiet && !console.is_closed() {
        if !has_matched {
            console.report_all(&nearest_miss(&pattern, batch));
        }
        let passed_over = PassedOver::sum(searched.iter().map(|file| file.passed_over));
        console.report_all(&passed_over_note(passed_over, Aim::Match));
        console.say(&summary_line(searched, language.name()));
    }

    Ok(if diagnostics.any(Diagnostic::is_error) {
        Status::NotDone
    } else if has_matched {
        Status::Done
    } else {
        Status::Finding
    })
}

fn options(args: &FindArgs) -> Options {
    Options {
        enters_macros: !args.no_macros,
        enters_macro_bodies: args.enter.contains(&Enter::MacroRules),
        enters_doctests: args.enter.contains(&Enter::Doctests),
        counts_passed_over: !args.quiet,
        keeps_matches: true,
        heeds_markers: false,
        skips: !args.no_prefilter,
        ..Options::default()
    }
}

fn searched(
    file: &SourceFile,
    outcome: FileOutcome,
    args: &FindArgs,
    console: &Console,
) -> SearchedFile {
    let (path, sightings) = (&file.shown, &outcome.sightings);
    let style = match console.colors_output {
        true => MatchStyle::COLORED,
        false => MatchStyle::default(),
    };
    let output = match args.format {
        _ if sightings.matches.is_empty() => Vec::new(),
        _ if args.count => report::match_count(path, sightings, style),
        FindFormat::Text => report::match_lines(path, sightings, style),
        FindFormat::Json => report::match_objects(path, sightings),
    };
    SearchedFile {
        matches: sightings.matches.len(),
        output,
        diagnostics: outcome.diagnostics,
        passed_over: outcome.passed_over,
    }
}

/// The first file wins a tie.
fn nearest_miss(pattern: &SearchPattern, batch: Batch) -> Option<Diagnostic> {
    let explaining = Batch {
        files: &pattern.likeliest_files(batch.files),
        options: Options {
            explains: true,
            counts_passed_over: false,
            ..batch.options
        },
        ..batch
    };
    let misses = explaining.run(&|| (), |_, outcome| outcome.miss).files;
    let nearest = misses.into_iter().flatten().rev().max_by_key(|it| it.score);
    Some(nearest?.note.with_message("the nearest miss"))
}

fn summary_line(searched: &[SearchedFile], language: &str) -> String {
    let files = counted(searched.len(), "file");
    let matches = searched.iter().map(|file| file.matches).sum();
    match searched.iter().filter(|file| file.matches > 0).count() {
        _ if searched.is_empty() => format!(
            "no matches: no files found with {language} source; `--lang` names another language\n"
        ),
        0 => format!("no matches in {files}\n"),
        having => format!("{} in {having} of {files}\n", counted(matches, "match")),
    }
}
