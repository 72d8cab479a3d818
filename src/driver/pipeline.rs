//! Takes one file from its bytes to a change. `Pipeline::rewrite_code` lists the stages.

use std::cell::OnceCell;

use super::change::Change;
use super::circumstances::Circumstances;
use super::compiled::Runnable;
use super::doubt::OpenQuestions;
use super::files::SIZE_LIMIT;
use super::finding::Sightings;
use super::host::{FileHost, Whereabouts};
use super::macro_syntax::MacroSyntax;
use super::named_document::NamedDocument;
use super::notes::{placed_notes, run_notes};
use super::notices::Notices;
use super::options::Options;
use super::outcome::{FileFailure, FileOutcome, MissNote, Verdict};
use super::retry::{Derivation, Ending, RetryLoop};
use super::search::Search;
use crate::diagnostic::Diagnostic;
use crate::engine::{Limits, Markers, NoOp};
use crate::file::{recycle, to_keep};
use crate::lang::{self, FileTypes, Language};
use crate::program::{Aim, Program};
use crate::source::{BrokenItem, Document, Printed, core_syntax};
use crate::syntax::Utf16;
use crate::term::{Arena, Term};

pub fn rewrite_with(
    program: &Program,
    runnable: &Runnable,
    whereabouts: Whereabouts,
    name: &str,
    text: Vec<u8>,
    options: &Options,
) -> FileOutcome {
    let types = whereabouts
        .types
        .map(|it| it.known(whereabouts.path, &text));
    let arena = Arena::default();
    let language = if options.enters_macro_bodies {
        lang::with_macro_bodies(program.language)
    } else {
        program.language
    };
    let language = lang::in_dialect(language, whereabouts.path, &text);
    let document = Document::new(language, &text, &arena);
    let file = NamedDocument {
        name,
        document: &document,
        outer: None,
    };
    let pipeline = Pipeline {
        program,
        runnable,
        options,
        whereabouts,
        file,
        types: types.as_deref(),
        markers: OnceCell::new(),
    };
    let mut outcome = pipeline.run().unwrap_or_else(FileOutcome::failed);

    if !outcome.sightings.is_empty() {
        outcome.sightings.text = Some(text.as_slice().into());
    }

    // The document borrowed the text until now.
    match &mut outcome.verdict {
        Verdict::Changed(change) => change.old = to_keep(text),
        _ => recycle(text),
    }
    outcome
}

pub(super) struct Pipeline<'a, 'p> {
    pub program: &'a Program,
    pub runnable: &'a Runnable,
    pub options: &'p Options,
    pub whereabouts: Whereabouts<'p>,
    pub file: NamedDocument<'a, 'p>,
    /// A doc test has none.
    pub types: Option<&'a FileTypes>,
    /// It starts empty.
    pub markers: OnceCell<Markers>,
}

impl<'a, 'p> Pipeline<'a, 'p> {
    pub fn run(&self) -> Result<FileOutcome, FileFailure> {
        let NamedDocument { name, document, .. } = self.file;
        check_text(document.language, name, document.text)?;

        let search = self.search();
        let mut outcome = self.rewrite_code(&search)?;
        outcome
            .diagnostics
            .extend(self.warn_of_indirect_uses(&search));
        self.reach(&search, &mut outcome)?;
        Ok(outcome)
    }

    pub fn search(&self) -> Search<'a, 'p> {
        Search::new(&self.runnable.prefilter, self.file, self.whereabouts)
    }

    fn rewrite_code(&self, search: &Search<'a, 'p>) -> Result<FileOutcome, FileFailure> {
        // Prefilter: most files end here, unparsed.
        if let Some(verdict) = self.verdict_without_parsing(search) {
            return Ok(FileOutcome::quiet(verdict));
        }

        // Split into items. Then engine, legalize, print and read back, until that agrees.
        let mut retry = self.retry_loop(search);
        let Visited {
            root,
            result,
            broken,
        } = visit_items(self.file, |root| retry.run(root))?;
        if let Some(types) = self.whereabouts.types {
            types.ask_later(
                self.whereabouts.path,
                self.file.document.text,
                &retry.unknown_types,
            );
        }

        // Report what was left alone, and tie the edits to the steps that made them.
        let mut notices = Notices::new(self.program, self.runnable.root, self.file);
        notices.left_alone(broken, search, &retry);
        let verdict = match result {
            Ending::Stopped(stopped) => {
                let error = notices.stopped(stopped);
                let limit = Some(stopped.limit);
                return Err(FileFailure { error, limit });
            }
            Ending::Unwritable(span) => return Err(self.file.unwritable(span).into()),
            Ending::Printed(printed, derivation) => {
                Verdict::Changed(self.change(root, printed, &derivation, &mut notices))
            }
            _ if !retry.banned.is_empty() || !retry.unknown_types.is_empty() => Verdict::Refused,
            Ending::EntryFailed => Verdict::EntryFailed,
            Ending::Unchanged => Verdict::Unchanged,
        };

        let sightings = retry.take_sightings(root);
        let miss = self.explain_miss(&verdict, root, &retry, &notices);
        let facts = retry.settled.map(|settled| Box::new(settled.facts));
        Ok(FileOutcome {
            renamed: facts.as_ref().is_some_and(|facts| facts.has_renames()),
            partial_renamings: Vec::new(),
            insertions: None,
            facts,
            verdict,
            sightings,
            diagnostics: [notices.finish(), placed_notes(&retry.notes, self.file)].concat(),
            run_notes: run_notes(&retry.notes),
            setback: retry.setback.map(|setback| setback.cause),
            miss,
            ..FileOutcome::quiet(Verdict::Unchanged)
        })
    }

    fn verdict_without_parsing(&self, search: &Search) -> Option<Verdict> {
        let occurrences = &search.occurrences;
        let entry = self.runnable.root;
        let whole = self.file.document.span();
        let must_look = !self.options.skips || self.options.explains || search.is_concerned;
        if must_look || occurrences.may_change(entry, whole) {
            return None;
        }

        match occurrences.predict(entry, whole) {
            Some(NoOp::Fails) => Some(Verdict::EntryFailed),
            None if self.options.needs_success => None,
            Some(NoOp::Succeeds) | None => Some(Verdict::Unchanged),
        }
    }

    pub fn retry_loop<'h>(&'h self, search: &'h Search<'a, 'p>) -> RetryLoop<'a, 'h> {
        let document = self.file.document;
        RetryLoop {
            program: self.program,
            runnable: self.runnable,
            host: FileHost {
                whereabouts: self.whereabouts,
                document,
                occurrences: self.options.skips.then_some(&search.occurrences),
                names: search.names(),
                questions: OpenQuestions::default(),
                types: self.types,
                circumstances: Circumstances::default(),
            },
            limits: Limits::scaled(document.text.len(), self.options.max_steps),
            enters_macros: self.options.enters_macros,
            assumptions: self.options.assumptions,
            import_edits: self.options.import_edits,
            is_concerned: search.is_concerned,
            logs_matches: self.options.keeps_matches && self.runnable.plan.aim == Aim::Match,
            markers: self.markers(),
            banned: Vec::new(),
            macro_syntax: MacroSyntax::new(document, self.whereabouts),
            violations: Vec::new(),
            clashes: Vec::new(),
            notes: Vec::new(),
            sightings: Sightings::default(),
            unknown_types: Vec::new(),
            setback: None,
            settled: None,
        }
    }

    /// Also warns of the steps that deserve a look.
    fn change(
        &self,
        root: Term<'a>,
        printed: Printed,
        derivation: &Derivation<'a>,
        notices: &mut Notices<'a, '_>,
    ) -> Change {
        let Derivation {
            result,
            steps,
            grouping,
        } = derivation;
        let mut change = Change::new(self.program, printed, steps, *grouping);
        if self.options.explains {
            change.show_steps(self.file.document, steps);
        }

        let kept = change.firings_of(&change.edits);
        let kept: Vec<_> = kept.into_iter().map(|index| &steps[index]).collect();
        for step in &kept {
            notices.effects(step);
        }
        notices.format_strings(root, &kept);
        notices.captured_names(root, result, &kept);
        change
    }

    fn explain_miss(
        &self,
        verdict: &Verdict,
        root: Term<'a>,
        retry: &RetryLoop<'a, '_>,
        notices: &Notices<'a, '_>,
    ) -> Option<MissNote> {
        if !self.options.explains || matches!(verdict, Verdict::Changed(_)) {
            return None;
        }
        match retry.setback {
            Some(setback) => Some(notices.setback(setback)),
            None => Some(notices.miss(retry.nearest_miss(root)?)),
        }
    }
}

/// A file's value in core syntax, with a warning for each item that does not parse.
pub fn tree(
    language: &'static dyn Language,
    name: &str,
    text: &[u8],
) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    check_text(language, name, text)?;
    let arena = Arena::default();
    let language = lang::in_dialect(language, Some(name.as_ref()), text);
    let document = Document::new(language, text, &arena);
    let file = NamedDocument {
        name,
        document: &document,
        outer: None,
    };

    let visited = visit_items(file, |root| core_syntax(&document, root))?;
    let broken = visited.broken.iter();
    let warnings = broken.map(|item| file.syntax_error(item.error_offset));
    Ok((visited.result, warnings.collect()))
}

fn check_text(language: &dyn Language, name: &str, text: &[u8]) -> Result<(), Diagnostic> {
    if text.len() > SIZE_LIMIT {
        let limit = SIZE_LIMIT >> 20;
        let message = format!("{name} is over the file size limit of {limit} MiB");
        return Err(Diagnostic::error(message));
    }
    if Utf16::detect(text).is_some() {
        let language = language.name();
        let message = format!("{name} is encoded as UTF-16, and {language} source must be UTF-8");
        return Err(Diagnostic::error(message).help("save it as UTF-8"));
    }
    if language.has_lone_returns() && !text.contains(&b'\n') && text.contains(&b'\r') {
        let message = format!("{name} ends its lines with carriage returns alone");
        return Err(Diagnostic::error(message).help("save it with LF or CRLF line ends"));
    }
    Ok(())
}

pub(super) struct Visited<'a, R> {
    /// The file's value.
    root: Term<'a>,
    pub result: R,
    /// The items that were looked at and do not parse.
    pub broken: Vec<BrokenItem>,
}

/// Calls `visit` on the file as a list of items, which are parsed when it looks inside them.
///
/// An item that does not parse may only have been cut wrongly. Then `visit` is called again, on
/// the file parsed in one piece.
pub(super) fn visit_items<'a, R>(
    file: NamedDocument<'a, '_>,
    mut visit: impl FnMut(Term<'a>) -> R,
) -> Result<Visited<'a, R>, Diagnostic> {
    let document = file.document;
    let mut root = document.split_into_items();
    let mut result = visit(root);

    let mut broken = document.take_broken();
    if !broken.is_empty()
        && let Some(whole) = document.parse_whole()
    {
        root = whole;
        result = visit(whole);
        broken.clear();
    }

    match document.too_deep() {
        Some(offset) => Err(file.too_deep(offset)),
        None => Ok(Visited {
            root,
            result,
            broken,
        }),
    }
}
