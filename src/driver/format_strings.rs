//! Warns when a variable is rewritten but a format string still names it.

use super::notices::Notices;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::Step;
use crate::program::Program;
use crate::term::{Label, Role, Span, Term};

impl<'a> Notices<'a, '_> {
    pub fn format_strings(&mut self, root: Term<'a>, steps: &[&Step<'a>]) {
        let rewritten = RewrittenNames::new(steps, self.program);
        if rewritten.sorted.is_empty() {
            return;
        }

        let document = self.file.document;
        for item in root.children {
            let item = item.placement.span;
            for (name, span) in document
                .language
                .names_in_format_strings(document.text, item)
            {
                // A local name counts within its item, and a constant's throughout the file.
                let is_constant = name.first().is_some_and(u8::is_ascii_uppercase);
                let scope = if is_constant { document.span() } else { item };
                if rewritten.contains(name, scope) {
                    self.stale_name(name, span);
                }
            }
        }
    }

    fn stale_name(&mut self, name: &[u8], span: Span) {
        self.warn(span, WarningKind::FormatString, |notices| {
            let name = String::from_utf8_lossy(name);
            let message = format!("`{name}` is rewritten, but a format string still uses it");
            Diagnostic::warning(message).at(notices.file.mark(span, "not changed"))
        });
    }
}

/// The names that steps replaced and that may be variables, each with where it was.
struct RewrittenNames<'a> {
    sorted: Vec<(&'a [u8], Span)>,
}

impl<'a> RewrittenNames<'a> {
    fn new(steps: &[&Step<'a>], program: &Program) -> Self {
        let mut sorted = Vec::new();
        for step in steps {
            let role = step.before.placement.role;
            let may_be_variable = matches!(role, Role::Expression | Role::Pattern | Role::Other);
            // What becomes of an item's name in a string is decided with its other uses.
            let is_item = program.rule_of(step.by).is_some_and(|it| it.left.is_item());
            if step.before.label == Label::Name && may_be_variable && !is_item {
                sorted.push((step.before.text, step.span));
            }
        }
        sorted.sort_unstable();
        Self { sorted }
    }

    fn contains(&self, name: &[u8], scope: Span) -> bool {
        let first = self
            .sorted
            .partition_point(|&(other, span)| (other, span.start()) < (name, scope.start()));
        self.sorted
            .get(first)
            .is_some_and(|&(other, span)| other == name && scope.contains(span))
    }
}
