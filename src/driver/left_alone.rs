//! Reports what a strategy might have changed in a file, and did not.

use super::blame::BanReason;
use super::notices::Notices;
use super::retry::{Banned, RetryLoop};
use super::search::Search;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::{Unknown, UnknownType};
use crate::source::{BrokenItem, sketch};

impl<'a> Notices<'a, '_> {
    pub fn left_alone(
        &mut self,
        broken: Vec<BrokenItem>,
        search: &Search,
        retry: &RetryLoop<'a, '_>,
    ) {
        self.code_not_read(broken, search, retry);
        self.steps_given_up(retry);
        self.names_not_reached(search, retry);
        for &unknown in &retry.unknown_types {
            self.unknown_type(unknown);
        }
    }

    fn unknown_type(&mut self, UnknownType { by, span, cause }: UnknownType<'a>) {
        self.warn_of(Some(by), span, WarningKind::UnknownType, |notices| {
            let needs = "needs a type that is not known";
            let (trouble, label) = match cause {
                Unknown::NotInferred(reason) => (needs, reason.to_owned()),
                Unknown::Rewritten => (
                    needs,
                    "a rule has changed this; run again once that is written".into(),
                ),
                Unknown::NoFile => (needs, "code in a doc test has no types".into()),
                Unknown::NotAsked(_) => (needs, "this came up after the last question".into()),
                Unknown::Unwritable(name) => {
                    let name = sketch(notices.file.document, name);
                    (
                        "would write a type that cannot be named there",
                        format!("nothing is known to mean `{name}` here"),
                    )
                }
            };
            let message = format!("a match is left alone: {} {trouble}", notices.rule_name(by));
            Diagnostic::warning(message).at(notices.file.mark(span, &label))
        });
    }

    fn code_not_read(&mut self, mut broken: Vec<BrokenItem>, search: &Search, retry: &RetryLoop) {
        let entry = retry.runnable.root;
        broken.sort_unstable();
        for item in broken {
            if search.occurrences.may_change(entry, item.span) {
                self.syntax_error(item.error_offset);
            }
        }
        for span in self.file.document.unread_parts() {
            if search.occurrences.has_trigger(entry, span) {
                self.unread(span);
            }
        }
    }

    fn steps_given_up(&mut self, retry: &RetryLoop<'a, '_>) {
        for &violation in &retry.violations {
            self.violation(violation);
        }

        let mut unsure = Vec::new();
        for Banned { step, reason } in &retry.banned {
            match reason {
                BanReason::Misprint => self.refusal(step),
                BanReason::Unspellable => self.unspellable(step),
                BanReason::Unsure => unsure.push(*step),
            }
        }
        for question in retry.host.questions.behind(&unsure) {
            self.open_question(&question);
        }

        for &(by, span) in &retry.clashes {
            self.import_clash(by, span);
        }
    }

    fn names_not_reached(&mut self, search: &Search, retry: &RetryLoop) {
        let Some(names) = retry.host.names else {
            return;
        };
        let whole = [self.file.document.span()];
        let kept = retry.settled.as_ref().map_or(&whole[..], |it| &it.kept);

        let items = retry.runnable.prefilter.items();
        for (item, offsets) in items.into_iter().zip(&search.references) {
            for unreached in names.unreached(item, offsets, kept) {
                self.unreached(&unreached);
            }
        }
        for import in retry.settled.iter().flat_map(|it| &it.imports.kept) {
            self.kept_import(import);
        }
    }
}
