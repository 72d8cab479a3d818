//! A rule about functions, ``fn`…` ``, which becomes one ordinary rule for each form of function.

use super::lowerer::Lowerer;
use super::quote::Sorted;
use crate::diagnostic::Diagnostic;
use crate::lang::{Sides, Sort};
use crate::program::rule::Capture;
use crate::syntax::ast::Arity;
use crate::term::{Pattern, Slot, Span};

impl Lowerer<'_> {
    /// The pairs of ordinary patterns that a rule's sides stand for. `right_span` is for errors.
    pub(super) fn forms(&mut self, left: Sorted, right: Sorted, right_span: Span) -> Vec<Sides> {
        let is_function = |side: &Sorted| side.sort == Some(Sort::Function);
        if !is_function(&left) {
            if is_function(&right) && !self.lacks_quote {
                self.errors.push(self.stray_function(right_span));
            }
            let is_quoted = left.sort.is_some();
            let (left, right) = (left.pattern, right.pattern);
            let mut forms = vec![Sides { left, right }];
            if is_quoted {
                forms.extend(
                    self.language
                        .other_forms(&forms[0], Slot(self.captures.len() as u32)),
                );
            }
            return forms;
        }

        // Any other right side replaces the whole function.
        let (right, replacement) = if is_function(&right) {
            (right.pattern, None)
        } else {
            (left.pattern.clone(), Some(right.pattern))
        };
        let left = left.pattern;
        let first_free = Slot(self.captures.len() as u32);
        let Some(mut forms) = self
            .language
            .function_forms(&Sides { left, right }, first_free)
        else {
            let error = self.error("this function has no body", right_span, "");
            let help = "the left side has one; write it on both sides, or on neither";
            self.errors.push(error.help(help));
            return Vec::new();
        };

        if let Some(replacement) = replacement {
            for form in &mut forms {
                form.right = replacement.clone();
            }
        }
        forms
    }

    pub(super) fn stray_function(&self, span: Span) -> Diagnostic {
        let message = "fn`…` keeps the rest of a function that the same kind of quote has matched";
        let help = "make it the whole left side of a rule, or quote the function in full";
        self.error(message, span, "").help(help)
    }
}

/// Adds the captures that `form` has beyond those that were written.
pub(super) fn add_implied_captures(captures: &mut Vec<Capture>, form: &Sides) {
    let written = captures.len();
    let implied = |part: &Pattern| part.slot().filter(|slot| slot.index() >= written);

    form.left.walk(&mut |part| {
        let Some(slot) = implied(part) else {
            return;
        };
        captures.resize(captures.len().max(slot.index() + 1), Capture::default());
        captures[slot.index()].on_left += 1;
        if part.is_splice() {
            captures[slot.index()].arity = Arity::List;
        }
    });
    form.right.walk(&mut |part| {
        if let Some(slot) = implied(part) {
            captures[slot.index()].on_right += 1;
        }
    });
}
