//! Quick fixes and fix-all. Each is worked out in full, so only what can be made is offered.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionTriggerKind,
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier, TextEdit,
    WorkspaceEdit,
};

use super::diagnostics::Spot;
use super::review::{Review, RunResult};
use crate::driver::{BatchOutcome, Change, Verdict};
use crate::server::capabilities::Client;
use crate::server::documents::Document;
use crate::server::message::STAND_IN;
use crate::server::positions::Positions;
use crate::term::Span;
use crate::verify::{Candidates, Proposal};

/// For one request. Each may take runs of its own, and no menu is read past this many.
const QUICK_FIX_LIMIT: usize = 12;
/// In characters, of the new code in a title.
const LONGEST_SHOWN: usize = 60;

struct Actions<'a> {
    review: &'a Review,
    document: &'a Document,
    client: Client,
    positions: Positions<'a>,
    offered: Vec<CodeAction>,
}

impl Review {
    pub fn actions(
        &self,
        document: &Document,
        params: &CodeActionParams,
        client: Client,
    ) -> Vec<CodeAction> {
        let mut actions = Actions {
            review: self,
            document,
            client,
            positions: Positions::new(&self.text, client.encoding),
            offered: Vec::new(),
        };
        if is_wanted(&CodeActionKind::QuickFix, params) {
            for result in self.results.iter().filter(|it| !it.needs_other_files) {
                actions.add_quick_fixes(result, params);
            }
        }

        // An editor that asks by itself, at each move of the cursor, shows no such action.
        let is_automatic = params.context.trigger_kind == Some(CodeActionTriggerKind::Automatic);
        let kind = CodeActionKind::SourceFixAll;
        if is_wanted(&kind, params)
            && (params.context.only.is_some() || !is_automatic)
            && let Some(change) = self.all_changes()
        {
            actions.add(
                "Apply all rewrites to this file".to_owned(),
                kind,
                &change,
                &[],
            );
        }
        actions.offered
    }
}

/// A kind is also wanted for any that it is a part of, as `source.fixAll` is of `source`.
fn is_wanted(kind: &CodeActionKind, params: &CodeActionParams) -> bool {
    let kind = format!("{kind}.");
    let covers = |wanted: &CodeActionKind| {
        *wanted == CodeActionKind::Empty || kind.starts_with(&format!("{wanted}."))
    };
    let only = params.context.only.as_ref();
    only.is_none_or(|only| only.iter().any(covers))
}

impl Actions<'_> {
    fn add_quick_fixes(&mut self, result: &RunResult, params: &CodeActionParams) {
        let review = self.review;
        let asked = self.positions.span(params.range);
        let is_asked_for = |spot: &&Spot| {
            let mut named = params.context.diagnostics.iter();
            (spot.span.start() <= asked.end() && asked.start() <= spot.span.end())
                || named.any(|it| {
                    (it.range, &it.code) == (spot.diagnostic.range, &spot.diagnostic.code)
                })
        };
        let mut spots = review.spots(result, &self.positions);
        spots.retain(|spot| !spot.edits.is_empty());

        review.with_batch(result, |batch| {
            let outcome = result.outcome();
            let offered = BatchOutcome {
                files: vec![outcome.with_verdict(outcome.verdict.clone())],
                diagnostics: Vec::new(),
            };
            let proposal = Proposal::of(batch, None, offered);
            let room = QUICK_FIX_LIMIT.saturating_sub(self.offered.len());
            for spot in spots.iter().filter(is_asked_for).take(room) {
                self.add_quick_fix(spot, &spots, &proposal);
            }
        });
    }

    /// What cannot be made alone, as a renaming, may be with the others of its rule.
    fn add_quick_fix(&mut self, spot: &Spot, all: &[Spot], proposal: &Proposal) {
        let rule = spot.rule;
        if let Some(change) = change_with(proposal, &[spot]) {
            let title = match new_code(&change, spot.span) {
                Some(code) => format!("Rewrite as `{code}` ({rule})"),
                None => format!("Apply `{rule}`"),
            };
            return self.add(title, CodeActionKind::QuickFix, &change, &[spot]);
        }

        let title = format!("Apply `{rule}` throughout this file");
        let alike: Vec<_> = all.iter().filter(|other| other.rule == rule).collect();
        if !self.offered.iter().any(|action| action.title == title)
            && let Some(change) = change_with(proposal, &alike)
        {
            self.add(title, CodeActionKind::QuickFix, &change, &alike);
        }
    }

    fn add(&mut self, title: String, kind: CodeActionKind, change: &Change, fixed: &[&Spot]) {
        let Some(edits) = self.text_edits(change) else {
            return;
        };
        let diagnostics: Vec<_> = fixed.iter().map(|spot| spot.diagnostic.clone()).collect();
        self.offered.push(CodeAction {
            title,
            kind: Some(kind),
            diagnostics: (!diagnostics.is_empty()).then_some(diagnostics),
            edit: Some(self.workspace_edit(edits)),
            ..Default::default()
        });
    }

    /// `None` if one would write something that the protocol cannot carry.
    fn text_edits(&self, change: &Change) -> Option<Vec<TextEdit>> {
        let mut edits = Vec::new();
        for edit in &change.edits {
            let text = str::from_utf8(&change.new[edit.new.range()]).ok();
            let text = text.filter(|text| !text.contains(STAND_IN))?;
            edits.push(TextEdit::new(
                self.positions.range(edit.old),
                text.to_owned(),
            ));
        }
        Some(edits)
    }

    fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        let uri = self.document.uri.clone();
        let mut whole = WorkspaceEdit::default();
        if self.client.checks_versions {
            let versioned = OptionalVersionedTextDocumentIdentifier {
                version: Some(self.document.version),
                text_document_identifier: TextDocumentIdentifier::new(uri),
            };
            let edits = edits.into_iter().map(Into::into).collect();
            whole.document_changes = Some(vec![TextDocumentEdit::new(versioned, edits).into()]);
        } else {
            whole.changes = Some([(uri, edits)].into());
        }
        whole
    }
}

/// The change that fixes these and no others, with the imports that follow. `None` unless it fixes
/// them all.
fn change_with(proposal: &Proposal, spots: &[&Spot]) -> Option<Change> {
    let offered = proposal.change(0)?;
    let mut edits: Vec<_> = spots.iter().flat_map(|spot| &spot.edits).collect();
    edits.sort_unstable();
    let is_wanted = |&number: &usize| {
        let mut group = offered.group(proposal.candidate(number).group).iter();
        group.any(|edit| edits.binary_search(&&edit.old).is_ok())
    };
    let wanted: Candidates = proposal.all().into_iter().filter(is_wanted).collect();

    let mut outcomes = proposal.outcome_with(&wanted).files;
    let is_whole = proposal.in_effect(&wanted, &outcomes) == wanted;
    match outcomes.pop()?.verdict {
        Verdict::Changed(change) if is_whole => Some(change),
        _ => None,
    }
}

/// What becomes of `span`, if that is new, and short enough for a title.
fn new_code(change: &Change, span: Span) -> Option<&str> {
    let code = str::from_utf8(&change.new[change.new_span(span).range()]).ok()?;
    let is_short = (1..=LONGEST_SHOWN).contains(&code.chars().count()) && !code.contains('\n');
    (is_short && code.as_bytes() != &change.old[span.range()]).then_some(code)
}
