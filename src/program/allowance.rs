//! `// rewrite: allow NAME`, which silences a warning for the binding that follows.

use strum::IntoEnumIterator;

use super::binding::Allowance;
use super::doc_comment::comments_above;
use super::graph::Program;
use super::id::StrategyId;
use crate::diagnostic::{Diagnostic, Location, WarningKind};
use crate::term::Span;

impl Program {
    /// Whether `at` is in a binding that allows this warning.
    pub fn allows(&self, kind: WarningKind, at: Location) -> bool {
        self.allowances_of(kind)
            .any(|allowance| allowance.body.contains(at))
    }

    /// Whether a run of `root` is to keep quiet about the step `by`: it is written in a binding
    /// that allows the warning, or the run comes to it through one. A warning that is about no
    /// step may be allowed by any binding of the run.
    pub fn allows_in_run(
        &self,
        kind: WarningKind,
        root: StrategyId,
        by: Option<StrategyId>,
    ) -> bool {
        if self.allowances_of(kind).next().is_none() {
            return false;
        }

        let parts = self.reachable(root, |_| true);
        let is_within = |allowance: &Allowance, id: StrategyId| {
            id == allowance.strategy || allowance.body.contains(self.location(id))
        };
        self.allowances_of(kind).any(|allowance| {
            let mut own = parts.iter().filter(|&&id| is_within(allowance, id));
            match by {
                Some(by) => own.any(|&id| self.reachable(id, |_| true).contains(&by)),
                None => own.next().is_some(),
            }
        })
    }

    fn allowances_of(&self, kind: WarningKind) -> impl Iterator<Item = &Allowance> {
        let allowances = self.allowances.iter();
        allowances.filter(move |allowance| allowance.kind == kind)
    }

    /// Reads the comments above the latest binding, whose name is at `name`. It gives a warning
    /// for each name that no warning has.
    pub(super) fn read_allowances(&mut self, name: Location) -> Vec<Diagnostic> {
        let Some(binding) = self.bindings.last() else {
            return Vec::new();
        };
        let text = self.sources.text(name.file);

        let mut unknown = Vec::new();
        for span in allowed_names(text, name.span.start()) {
            match text[span.range()].parse() {
                Ok(kind) => self.allowances.push(Allowance {
                    kind,
                    body: binding.body,
                    strategy: binding.strategy,
                }),
                Err(_) => unknown.push(name.file.at(span)),
            }
        }
        unknown.iter().map(|&at| self.unknown_warning(at)).collect()
    }

    fn unknown_warning(&self, at: Location) -> Diagnostic {
        let name = &self.sources.text(at.file)[at.span.range()];
        Diagnostic::warning(format!("no warning is named `{name}`"))
            .at(self.sources.mark(at, ""))
            .suggest(name, WarningKind::iter().map(WarningKind::name))
    }
}

/// The names that are allowed in the comment lines above the line with `offset`.
fn allowed_names(text: &str, offset: usize) -> Vec<Span> {
    let mut names = Vec::new();
    for comment in comments_above(text, offset).into_iter().flatten() {
        if let Some(list) = after_marker(&text[comment.range()]) {
            names.extend(names_in(list, comment.end() - list.len()));
        }
    }
    names
}

fn after_marker(comment: &str) -> Option<&str> {
    let command = comment.trim_start().strip_prefix("rewrite:")?;
    let list = command.trim_start().strip_prefix("allow")?;
    list.starts_with(char::is_whitespace).then_some(list)
}

/// Names with commas between them. What follows the last is free text. `list` starts at `offset`.
fn names_in(list: &str, mut offset: usize) -> Vec<Span> {
    let mut names = Vec::new();
    for entry in list.split(',') {
        let written = entry.trim_start();
        let rest = written.trim_start_matches(|c: char| c.is_alphanumeric() || "-_".contains(c));
        let end = offset + entry.len();
        if rest.len() < written.len() {
            names.push(Span::new(end - written.len(), end - rest.len()));
        }

        if !rest.trim().is_empty() {
            break;
        }
        offset = end + ",".len();
    }
    names
}
