//! Rewrites one text. There is no input or output here.

use super::attempt::{Attempt, Ending, FileHost};
use super::change::Change;
use super::compile::{Compiled, Runnable};
use super::notices::{Notices, Place};
use crate::diagnostic::Diagnostic;
use crate::engine::{Limits, NoOp, nearest_miss};
use crate::lang::{self, Language};
use crate::program::Program;
use crate::source::{Document, core_syntax};
use crate::syntax::Utf16;
use crate::term::Arena;

pub const SIZE_LIMIT: usize = 64 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub enters_macros: bool,
    pub skips: bool,
    pub max_steps: Option<u64>,
    /// Keep each step's before and after, and look for the nearest miss.
    pub explains: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            enters_macros: true,
            skips: true,
            max_steps: None,
            explains: false,
        }
    }
}

#[derive(Debug)]
pub enum Verdict {
    Changed(Change),
    /// The entry succeeded, and the text is the same.
    Unchanged,
    EntryFailed,
    /// Something matched, but no result could be written.
    Refused,
    /// An error says why.
    Failed,
}

#[derive(Debug)]
pub struct Outcome {
    pub verdict: Verdict,
    pub diagnostics: Vec<Diagnostic>,
    /// With `Options::explains`, where a rule came nearest to matching, and how near.
    pub miss: Option<(usize, Diagnostic)>,
}

impl Outcome {
    fn quiet(verdict: Verdict) -> Self {
        Self {
            verdict,
            diagnostics: Vec::new(),
            miss: None,
        }
    }

    pub fn failed(error: Diagnostic) -> Self {
        Self {
            diagnostics: vec![error],
            ..Self::quiet(Verdict::Failed)
        }
    }
}

fn check_text(language: &dyn Language, name: &str, text: &[u8]) -> Result<(), Diagnostic> {
    if text.len() > SIZE_LIMIT {
        Err(Diagnostic::error(format!(
            "{name} is over the file size limit of {} MiB",
            SIZE_LIMIT >> 20
        )))
    } else if Utf16::detect(text).is_some() {
        Err(Diagnostic::error(format!(
            "{name} is encoded as UTF-16, and {} source must be UTF-8",
            language.name()
        ))
        .help("save it as UTF-8"))
    } else {
        Ok(())
    }
}

pub fn rewrite(strategy: &Compiled, name: &str, text: Vec<u8>, options: &Options) -> Outcome {
    rewrite_with(&strategy.program, &strategy.runnable, name, text, options)
}

pub fn rewrite_with(
    program: &Program,
    runnable: &Runnable,
    name: &str,
    text: Vec<u8>,
    options: &Options,
) -> Outcome {
    if let Err(error) = check_text(program.language, name, &text) {
        return Outcome::failed(error);
    }
    let arena = Arena::default();
    let document = Document::new(program.language, &text, &arena);
    let occurrences = runnable.prefilter.search(&text);
    if options.skips && !options.explains && !occurrences.may_change(runnable.root, document.span())
    {
        let fails = occurrences.predict(runnable.root, document.span()) == Some(NoOp::Fails);
        return Outcome::quiet(if fails {
            Verdict::EntryFailed
        } else {
            Verdict::Unchanged
        });
    }
    let mut attempt = Attempt {
        program,
        runnable,
        host: FileHost {
            document: &document,
            occurrences: options.skips.then_some(&occurrences),
        },
        limits: Limits::scaled(text.len(), options.max_steps),
        enters_macros: options.enters_macros,
        refused: Vec::new(),
        clashes: Vec::new(),
    };
    let mut file = document.split_into_items();
    let mut ending = attempt.run(file);
    let mut broken = document.take_broken();
    if let Some(whole) = (!broken.is_empty())
        .then(|| document.parse_whole())
        .flatten()
    {
        (file, ending, broken) = (whole, attempt.run(whole), Vec::new());
    }

    let place = Place {
        name,
        document: &document,
    };
    let mut notices = Notices::new(program, place);
    if let Some(offset) = document.too_deep() {
        return Outcome::failed(place.too_deep(offset));
    }
    broken.sort_unstable();
    broken
        .iter()
        .filter(|item| occurrences.may_change(runnable.root, item.0))
        .for_each(|item| notices.syntax_error(item.1));
    attempt
        .refused
        .iter()
        .for_each(|step| notices.refusal(step));
    attempt
        .clashes
        .iter()
        .for_each(|&(by, place)| notices.import_clash(by, place));
    let verdict = match ending {
        Ending::Stopped(stopped) => return Outcome::failed(notices.stopped(stopped)),
        Ending::Unwritable(place) => return Outcome::failed(notices.unwritable(place)),
        Ending::Written(printed, steps) => {
            let mut change = Change::new(program, &document, printed, &steps, options.explains);
            notices.about_steps(file, change.steps_taken().map(|index| &steps[index]));
            let diagnostics = notices.finish();
            change.old = text;
            return Outcome {
                verdict: Verdict::Changed(change),
                diagnostics,
                miss: None,
            };
        }
        _ if !attempt.refused.is_empty() => Verdict::Refused,
        Ending::EntryFailed => Verdict::EntryFailed,
        Ending::Unchanged => Verdict::Unchanged,
    };
    let miss = options
        .explains
        .then(|| nearest_miss(program, runnable.root, file, &document))
        .flatten();
    Outcome {
        verdict,
        miss: miss.map(|miss| (miss.score, notices.miss(miss))),
        diagnostics: notices.finish(),
    }
}

/// A file's value in core syntax, with a warning for each item that does not parse.
pub fn tree(name: &str, text: &[u8]) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    check_text(lang::DEFAULT, name, text)?;
    let arena = Arena::default();
    let document = Document::new(lang::DEFAULT, text, &arena);
    let mut shown = core_syntax(&document, document.split_into_items());
    let mut broken = document.take_broken();
    if let Some(whole) = (!broken.is_empty())
        .then(|| document.parse_whole())
        .flatten()
    {
        (shown, broken) = (core_syntax(&document, whole), Vec::new());
    }
    let place = Place {
        name,
        document: &document,
    };
    match document.too_deep() {
        Some(offset) => Err(place.too_deep(offset)),
        None => Ok((
            shown,
            broken
                .into_iter()
                .map(|item| place.syntax_error(item.1))
                .collect(),
        )),
    }
}
