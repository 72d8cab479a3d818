//! Warns when a rewrite makes a variable of the source mean another binding.

use super::notices::Notices;
use crate::diagnostic::{Diagnostic, WarningKind};
use crate::engine::Step;
use crate::locals::{CapturedUse, Reader, captured_uses};
use crate::program::{Program, StrategyId};
use crate::term::{Label, Role, Span, Term};

impl<'a> Notices<'a, '_> {
    /// `steps` made `new` of the file's value `old`.
    pub fn captured_names(&mut self, old: Term<'a>, new: Term<'a>, steps: &[&Step<'a>]) {
        let mut suspects = steps.to_vec();
        suspects.retain(|step| may_bind(self.program, step));
        if suspects.is_empty() {
            return;
        }

        let reader = Reader {
            language: self.program.language,
            source: self.file.document,
        };
        let changed = outermost_spans(&suspects);
        let is_changed = |item: Span| {
            let next = changed.partition_point(|span| span.end() <= item.start());
            changed.get(next).is_some_and(|span| span.overlaps(item))
        };
        for captured in captured_uses(reader, old, new, &is_changed) {
            let by = culprit(&captured, &suspects);
            self.warn_of(by, captured.span, WarningKind::Capture, |notices| {
                notices.captured_use(&captured, by)
            });
        }
    }

    fn captured_use(&self, captured: &CapturedUse, by: Option<StrategyId>) -> Diagnostic {
        let binder = captured.binder.placement.span;
        let is_users = captured.binder.source_span().is_some();
        let rule = by.map_or("a rule".to_owned(), |by| self.rule_name(by));

        let name = String::from_utf8_lossy(captured.name);
        let the_use = self
            .file
            .mark(captured.span, "this now means another variable");
        if is_users {
            let message = format!("{rule} puts a use of `{name}` under another binding of it");
            let the_binder = self.file.mark(binder, "it is now bound here");
            return Diagnostic::warning(message).at(the_use).at(the_binder);
        }

        let message = format!("{rule} binds `{name}`, which captures a name in this code");
        let help = format!(
            "to get a name that is not in use, write `${name}` and add `where fresh ${name}`"
        );
        Diagnostic::warning(message).at(the_use).help(help)
    }
}

/// The rule that wrote the binder, or moved the use under it.
fn culprit(captured: &CapturedUse, suspects: &[&Step]) -> Option<StrategyId> {
    let binder = captured.binder.placement.span;
    let moved = match captured.binder.source_span() {
        Some(_) => binder.join(captured.span),
        None => binder,
    };
    let step = smallest_around(suspects, moved).or_else(|| smallest_around(suspects, binder));
    step.map(|step| step.by)
}

fn smallest_around<'s, 'a>(steps: &[&'s Step<'a>], span: Span) -> Option<&'s Step<'a>> {
    let around = steps.iter().filter(|step| step.span.contains(span));
    around.min_by_key(|step| step.span.len()).copied()
}

/// Whether a step may write or move a binder. Most rules have only expressions, and cannot.
fn may_bind(program: &Program, step: &Step) -> bool {
    let Some(rule) = program.rule_of(step.by) else {
        return step.after.label == Label::Name;
    };

    // A condition may make anything of a capture.
    let mut may_bind = rule
        .conditions
        .iter()
        .any(|condition| condition.result.is_some());
    rule.right.walk(&mut |part| {
        may_bind |= part.statement
            || matches!(part.role, Role::Pattern | Role::Any)
            || part
                .label()
                .is_some_and(|it| program.language.binds_in_expression(it));
    });
    may_bind
}

/// Sorted, and without those that lie in another.
fn outermost_spans(steps: &[&Step]) -> Vec<Span> {
    let mut spans: Vec<_> = steps.iter().map(|step| step.span).collect();
    spans.sort_unstable();

    let mut outermost: Vec<Span> = Vec::new();
    for span in spans {
        match outermost.last_mut() {
            Some(last) if span.start() <= last.end() => *last = last.join(span),
            _ => outermost.push(span),
        }
    }
    outermost
}
