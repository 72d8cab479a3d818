//! The code that is only rewritten on request: the bodies of macros, and doc tests.
//!
//! A macro's body is part of its file's value, if the file is read for that. A doc test is a file
//! of its own, whose change is put into that of the real file. What is not entered is only counted.

use std::cell::OnceCell;

use super::change::{Change, NestedChange};
use super::doctest_edits::edits_in_file;
use super::named_document::{NamedDocument, OuterFile};
use super::outcome::{FileFailure, FileOutcome, PassedOver, Verdict};
use super::pipeline::{Pipeline, visit_items};
use super::search::Search;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::{Bans, Silence};
use crate::lang::{self, Doctest};
use crate::source::Document;
use crate::term::{Arena, Span};

impl<'a> Pipeline<'a, '_> {
    /// Rewrites or counts in all that `outcome` is not about yet.
    pub fn reach(
        &self,
        search: &Search<'a, '_>,
        outcome: &mut FileOutcome,
    ) -> Result<(), FileFailure> {
        let options = self.options;
        if options.counts_passed_over && !options.enters_macro_bodies {
            outcome.passed_over.in_macro_bodies = self.matches_in_macro_bodies(search);
        }

        if self.file.outer.is_some() {
            return Ok(());
        }
        if options.enters_doctests {
            return self.rewrite_doctests(outcome);
        }
        if options.counts_passed_over {
            outcome.passed_over.in_doctests = self.matches_in_doctests(search);
        }
        Ok(())
    }

    fn may_match(&self, search: &Search<'a, '_>, span: Span) -> bool {
        search.occurrences.may_change(self.runnable.root, span)
    }

    fn matches_in_macro_bodies(&self, search: &Search<'a, '_>) -> usize {
        let Document { language, text, .. } = *self.file.document;
        if !self.may_match(search, self.file.document.span()) {
            return 0;
        }
        let definitions = language.macro_definitions(text).into_iter();
        let mut rules: Vec<_> = definitions.map(|definition| definition.rules).collect();
        rules.retain(|&rules| self.may_match(search, rules));
        if rules.is_empty() {
            return 0;
        }

        let arena = Arena::default();
        let document = Document::new(lang::with_macro_bodies(language), text, &arena);
        self.on(&document, self.file.outer).count_matches(&rules)
    }

    fn matches_in_doctests(&self, search: &Search<'a, '_>) -> usize {
        let Document { language, text, .. } = *self.file.document;
        let doctests = match self.doctest_leads(search) {
            Some(offsets) => language.doctests_at(text, &offsets),
            None => language.doctests(text),
        };

        let mut count = 0;
        for doctest in doctests {
            let occurrences = self.runnable.prefilter.search(&doctest.code);
            let code = Span::new(0, doctest.code.len());
            if occurrences.wants_references() || occurrences.may_change(self.runnable.root, code) {
                let matches = self.in_doctest(&doctest, |nested| nested.count_matches(&[code]));
                count += matches.unwrap_or_default();
            }
        }
        count
    }

    /// In order, the offsets without one of which no rule matches, in comments too. `None` if a
    /// rule may match anywhere.
    fn doctest_leads(&self, search: &Search<'a, '_>) -> Option<Vec<usize>> {
        let mut offsets = search.occurrences.lead_offsets(self.runnable.root)?;
        if self.whereabouts.names.is_some() && !self.runnable.prefilter.items().is_empty() {
            offsets.extend(search.leads_of_doctests()?);
            offsets.sort_unstable();
        }
        Some(offsets)
    }

    /// At how many places within `regions` the strategy takes a step. Nothing is printed.
    fn count_matches(&self, regions: &[Span]) -> usize {
        let mut search = self.search();
        search.occurrences.keep_within(regions);
        if !self.may_match(&search, self.file.document.span()) {
            return 0;
        }

        let mut retry = self.retry_loop(&search);
        // The count is the same with `--no-prefilter`.
        retry.host.occurrences = Some(&search.occurrences);
        let visited = visit_items(self.file, |root| retry.steps(root));
        let steps = visited.map(|visited| visited.result).unwrap_or_default();

        // A new import has an empty span.
        let mut spans: Vec<_> = steps.iter().map(|step| step.span).collect();
        spans.retain(|&span| {
            let started = regions.partition_point(|region| region.start() <= span.start());
            let nearest = regions[..started].last();
            !span.is_empty() && nearest.is_some_and(|region| region.contains(span))
        });
        spans.sort_unstable();
        spans.dedup();
        spans.len()
    }

    fn rewrite_doctests(&self, outcome: &mut FileOutcome) -> Result<(), FileFailure> {
        let Document { language, text, .. } = *self.file.document;
        let mut nested_changes = Vec::new();
        for doctest in language.doctests(text) {
            let Some(nested) = self
                .in_doctest(&doctest, |nested| nested.run())
                .transpose()?
            else {
                continue;
            };
            outcome.diagnostics.extend(nested.diagnostics);
            outcome.run_notes.extend(nested.run_notes);
            outcome.sightings.add_of_doctest(&doctest, nested.sightings);
            if let Some(facts) = nested.facts.filter(|facts| facts.has_renames()) {
                outcome.facts.get_or_insert_default().add_renames_of(*facts);
                outcome.renamed = true;
            }
            outcome.passed_over = PassedOver::sum([outcome.passed_over, nested.passed_over]);

            let change = match nested.verdict {
                Verdict::Changed(change) => change,
                Verdict::Refused => {
                    outcome.verdict.refuse();
                    continue;
                }
                _ => continue,
            };
            match self.in_comment(&doctest, change, &outcome.verdict) {
                Ok(change) => nested_changes.push(change),
                Err(warning) => {
                    let kind = WarningKind::Refusal;
                    if !self.program.allows_in_run(kind, self.runnable.root, None) {
                        outcome.diagnostics.push(warning.named(kind));
                    }
                    outcome.verdict.refuse();
                }
            }
        }

        outcome.sightings.tidy();
        if !nested_changes.is_empty() {
            let own = outcome.verdict.change();
            let merged = Change::merged(text, own, nested_changes);
            outcome.verdict = Verdict::Changed(merged);
        }
        Ok(())
    }

    /// The error is a warning. `verdict` is that of the code round the comment.
    fn in_comment(
        &self,
        doctest: &Doctest,
        mut change: Change,
        verdict: &Verdict,
    ) -> Result<NestedChange, Diagnostic> {
        let left_alone = |reason: &str| {
            let first = change.edits.first().map_or(Span::at(0), |edit| edit.old);
            Diagnostic::warning(format!("a doc test is left alone: {reason}"))
                .at(self.file.mark(doctest.span_in_file(first), ""))
        };
        if verdict
            .change()
            .is_some_and(|own| own.touches(doctest.extent()))
        {
            let warning = left_alone("its comment is moved or deleted by another change");
            return Err(warning.help("run again, once that change is written"));
        }

        for firing in &mut change.firings {
            firing.span = doctest.span_in_file(firing.span);
        }
        let Document { language, text, .. } = *self.file.document;
        match edits_in_file(language, text, doctest, &change) {
            Some(replacements) => Ok(NestedChange {
                replacements,
                firings: change.firings,
                grouping: change.grouping,
            }),
            None => Err(left_alone("its new code cannot be written in the comment")),
        }
    }

    /// Calls `work` with a pipeline for the doc test, unless that is to be left alone.
    fn in_doctest<R>(&self, doctest: &Doctest, work: impl FnOnce(&Pipeline) -> R) -> Option<R> {
        let arena = Arena::default();
        let document = Document::new(self.file.document.language, &doctest.code, &arena);
        let is_no_code = doctest.may_be_broken && document.parse_whole().is_none();
        let silences = &self.silences_of(doctest);
        if is_no_code || silences.iter().any(|it| matches!(it, Silence::Everything)) {
            return None;
        }

        let outer = OuterFile {
            doctest,
            lines: &self.file.document.lines,
            silences,
        };
        let declined = self.whereabouts.declined.map(|it| steps_in(doctest, it));
        let mut nested = self.on(&document, Some(outer));
        nested.whereabouts.declined = declined.as_ref();
        Some(work(&nested))
    }

    fn on<'n, 'd>(
        &'n self,
        document: &'n Document<'d>,
        outer: Option<OuterFile<'n>>,
    ) -> Pipeline<'d, 'n>
    where
        'a: 'd,
    {
        Pipeline {
            program: self.program,
            runnable: self.runnable,
            options: self.options,
            whereabouts: self.whereabouts,
            types: if outer.is_none() { self.types } else { None },
            markers: OnceCell::new(),
            file: NamedDocument {
                name: self.file.name,
                document,
                outer,
            },
        }
    }
}

/// Those of a file's steps that are in a doc test, in terms of its code.
fn steps_in(doctest: &Doctest, steps: &Bans) -> Bans {
    let mut within = Bans::default();
    for &(rule, span) in steps {
        for start in doctest.offsets_in_code(span.start()) {
            let ends = doctest.offsets_in_code(span.end());
            within.extend(ends.map(|end| (rule, Span::new(start, end))));
        }
    }
    within
}
