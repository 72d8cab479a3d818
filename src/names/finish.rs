//! After printing: changes the imports in the new text, and checks the names that were written.

use rustc_hash::FxHashMap;

use super::file::FileNames;
use super::occurrence::Reference;
use super::resolver::Resolver;
use super::respell::WrittenPath;
use super::settle::Settled;
use crate::lang::{ImportEdit, LeafAt, Name, TextReplacement};
use crate::source::{Printed, TextEdit};
use crate::term::Span;

/// Which edits of imports are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportEdits {
    All,
    /// Those that the user is asked about. The others follow from the answers.
    Retargeted,
}

impl FileNames<'_, '_> {
    /// The error lists the spans of the steps whose names do not come out right.
    pub fn finish(
        &self,
        printed: Printed,
        settled: &Settled,
        wanted: ImportEdits,
    ) -> Result<Printed, Vec<Span>> {
        let mut edits = settled.imports.retargeted.clone();
        if wanted == ImportEdits::All {
            edits.extend(settled.imports.derived.iter().cloned());
        }
        let edits: Vec<_> = edits
            .into_iter()
            .filter_map(|edit| in_new_text(edit, &printed))
            .collect();

        let file = &self.top.file().path;
        let mut replacements = match edits.is_empty() {
            true => Vec::new(),
            false => self
                .run
                .workspace
                .project
                .edit_imports(file, &printed.text, &edits),
        };
        replacements.extend(self.renames_in_text(&printed));
        replacements.sort_by_key(|replacement| replacement.span);
        replacements.dedup_by(|later, earlier| earlier.span.overlaps(later.span));

        // The paths were resolved when they were spelled, which stands if the scopes do.
        if replacements.is_empty() && self.keeps_scopes(settled, &printed) {
            return Ok(printed);
        }

        let finished = printed.with_replacements(&replacements);
        let wrong = match wanted {
            ImportEdits::All => self.wrongly_written(&finished, &settled.written),
            ImportEdits::Retargeted => Vec::new(),
        };
        if wrong.is_empty() {
            Ok(finished)
        } else {
            Err(wrong)
        }
    }

    fn keeps_scopes(&self, settled: &Settled, printed: &Printed) -> bool {
        let may_declare = |edit: &TextEdit| {
            let language = self.language();
            language.may_declare(&self.document.text[edit.old.range()])
                || language.may_declare(&printed.text[edit.new.range()])
        };
        settled.is_among_expressions
            && settled.imports.is_empty()
            && !printed.edits.iter().any(may_declare)
    }

    fn renames_in_text(&self, printed: &Printed) -> Vec<TextReplacement> {
        let renames = self.ledger.renames_in_text.get(&self.top.file().path);
        let replacement = |(span, name): &(Span, Name)| {
            Some(TextReplacement {
                span: printed.unchanged_at(*span)?,
                text: name.as_bytes().to_vec(),
            })
        };
        renames
            .into_iter()
            .flatten()
            .filter_map(replacement)
            .collect()
    }

    /// Resolves each written path again, in the text that will be saved.
    fn wrongly_written(&self, printed: &Printed, written: &[WrittenPath]) -> Vec<Span> {
        if written.is_empty() {
            return Vec::new();
        }
        let top = self.top.with_text(printed.text.clone());
        let resolver = Resolver::new(&self.run.workspace, &self.run.libraries, &top);
        let mut references: FxHashMap<Span, Vec<Reference>> = FxHashMap::default();
        let mut verdicts = FxHashMap::default();

        let mut wrong = Vec::new();
        for WrittenPath {
            span,
            within,
            path,
            item,
        } in written
        {
            let near = references.entry(*within).or_insert_with(|| {
                let whole = top.references_in(printed.new_span_round(*within));
                whole.iter().flat_map(Reference::prefixes).collect()
            });
            let means_it = |reference: &Reference| {
                let wanted = self.wanted(*item, reference.namespace());
                reference.length == path.segments.len()
                    && reference.path() == *path
                    && self
                        .compare(path, &resolver.reference(reference), &wanted, *span)
                        .is_yes()
            };

            let verdict = verdicts.entry((*within, path, *item));
            if !*verdict.or_insert_with(|| near.iter().any(means_it)) {
                wrong.push(*span);
            }
        }
        wrong
    }
}

/// `None` if the code's own edits have changed the import that it is about.
fn in_new_text(edit: ImportEdit, printed: &Printed) -> Option<ImportEdit> {
    let leaf = |old: LeafAt| {
        Some(LeafAt {
            statement: printed.new_span(old.statement)?,
            leaf: printed.new_span(old.leaf)?,
        })
    };
    Some(match edit {
        ImportEdit::Remove(old) => ImportEdit::Remove(leaf(old)?),
        ImportEdit::Replace { old, new } => ImportEdit::Replace {
            old: leaf(old)?,
            new,
        },
        ImportEdit::Add { scope, new } => ImportEdit::Add {
            scope: printed.new_span_round(scope),
            new,
        },
        ImportEdit::AddLike { statement, new } => ImportEdit::AddLike {
            statement: printed.new_span(statement)?,
            new,
        },
    })
}
