//! Rewrites files whose names depend on one another: collect, freeze, then rewrite again.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use super::name_notices::refused_renaming;
use super::outcome::{FileOutcome, PartialRenaming};
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::names::{FileFacts, Ledger, Refusal, RunFiles, RunNames};
use crate::program::StrategyId;

pub struct Rounds<'r> {
    pub names: &'r RunNames<'r>,
    pub root: StrategyId,
    /// The real path of each file. That of a text in no file is empty.
    pub paths: Vec<&'r Path>,
    /// What messages call a text that is in no file.
    pub unnamed: &'r str,
    /// Rewrites the files at these positions.
    pub rewrite: &'r dyn Fn(&[usize], &Ledger) -> Vec<FileOutcome>,
}

impl Rounds<'_> {
    /// `outcomes` are those of a first round, with an empty ledger. What is said of the run as a
    /// whole is given back.
    pub fn settle(&self, outcomes: &mut [FileOutcome]) -> Vec<Diagnostic> {
        let mut ledger = Ledger::default();
        let mut diagnostics = self.settle_renames(&mut ledger, outcomes);

        self.settle_imports(&mut ledger, outcomes);

        let facts = self.facts(outcomes).filter_map(|(_, facts)| facts);
        let missing: BTreeSet<_> = facts.flat_map(|it| &it.missing_dependencies).collect();
        let to_do = missing
            .into_iter()
            .map(|what| format!("for the result to build, {what}"));
        diagnostics.extend(to_do.map(Diagnostic::note_of));

        diagnostics.extend(self.unread_manifests());
        diagnostics
    }

    fn unread_manifests(&self) -> Vec<Diagnostic> {
        let kind = WarningKind::UnreadManifest;
        if self.names.program.allows_in_run(kind, self.root, None) {
            return Vec::new();
        }

        let warning = |it| Diagnostic::warning(format!("a manifest is not read: {it}")).named(kind);
        let problems = self.names.workspace.project.problems();
        problems.into_iter().map(warning).collect()
    }

    /// An import that goes may free those in other files that it went through. Each pass adds to
    /// the ledger, so it ends.
    fn settle_imports(&self, ledger: &mut Ledger, outcomes: &mut [FileOutcome]) {
        let facts = self.changed_files(outcomes);
        ledger.add_uses(&facts);
        ledger.settle_offers(&facts);
        self.rewrite_again(ledger, outcomes, |path, _| ledger.concerns(path));

        loop {
            let owners = ledger.add_uses(&self.changed_files(outcomes));
            if owners.is_empty() {
                return;
            }
            self.rewrite_again(ledger, outcomes, |path, _| owners.contains(path));
        }
    }

    fn changed_files<'f>(&'f self, outcomes: &'f [FileOutcome]) -> Vec<(Arc<Path>, &'f FileFacts)> {
        let facts = self.facts(outcomes);
        facts
            .filter_map(|(path, facts)| Some((Arc::from(path), facts?)))
            .collect()
    }

    /// Each pass refuses at least one more item, so it ends.
    fn settle_renames(&self, ledger: &mut Ledger, outcomes: &mut [FileOutcome]) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        while self
            .facts(outcomes)
            .any(|(_, facts)| facts.is_some_and(FileFacts::has_renames))
        {
            let files: RunFiles = self.facts(outcomes).collect();
            let refusals = ledger.settle_renames(self.names, &files);
            if refusals.is_empty() {
                break;
            }

            let explain = |refusal| refused_renaming(self.names.program, refusal, self.unnamed);
            diagnostics.extend(refusals.iter().map(explain));
            for refusal in refusals.iter().filter(|it| it.only_lacks_files()) {
                note_partial_renamings(refusal, outcomes);
            }
            self.rewrite_again(ledger, outcomes, |_, it| it.renamed);
        }
        diagnostics
    }

    fn facts<'f>(
        &'f self,
        outcomes: &'f [FileOutcome],
    ) -> impl Iterator<Item = (&'f Path, Option<&'f FileFacts>)> {
        let facts = outcomes.iter().map(|outcome| outcome.facts.as_deref());
        self.paths.iter().copied().zip(facts)
    }

    fn rewrite_again(
        &self,
        ledger: &Ledger,
        outcomes: &mut [FileOutcome],
        is_due: impl Fn(&Path, &FileOutcome) -> bool,
    ) {
        let mut due: Vec<_> = (0..outcomes.len()).collect();
        due.retain(|&index| is_due(self.paths[index], &outcomes[index]));

        for (&index, outcome) in due.iter().zip((self.rewrite)(&due, ledger)) {
            outcomes[index] = outcome.after(&outcomes[index]);
        }
    }
}

fn note_partial_renamings(refusal: &Refusal, outcomes: &mut [FileOutcome]) {
    for outcome in outcomes {
        let spans = outcome.facts.iter().flat_map(|it| refusal.words_in(it));
        outcome
            .partial_renamings
            .extend(spans.map(|span| PartialRenaming {
                span,
                new_name: refusal.rename.new_name.clone(),
            }));
    }
}
