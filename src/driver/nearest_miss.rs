//! The note that `--explain` gives when nothing changes: where a rule came nearest to a change.

use super::notices::{Notices, glimpse};
use super::outcome::MissNote;
use crate::diagnostic::{Diagnostic, Mark};
use crate::engine::{Cause, Difference, FULL_SCORE, Failure, Miss, Reason, Setback};
use crate::program::{Rule, Strategy, StrategyId};
use crate::term::{Form, Label, Node, Pattern, Span, Term};

impl<'a> Notices<'a, '_> {
    /// For a rule that was tried, and matched.
    pub fn setback(&self, setback: Setback) -> MissNote {
        let label = match setback.cause {
            Cause::Condition => "the rule matches this, but a condition fails",
            Cause::SameCode => "the rule matches this, but the code comes out the same",
            Cause::LaterStep => "the rule rewrites this, but a later step fails",
            Cause::Unwritable => "the rule matches this, but its result cannot be written here",
        };
        let mut marks = vec![self.file.mark(setback.span, label)];

        if let Some(failure) = setback.failure {
            if failure.span != setback.span && !failure.span.is_empty() {
                marks.push(self.file.mark(failure.span, "it fails on this"));
            }
            let label = match setback.cause {
                Cause::Condition => "the condition",
                _ => "the later step",
            };
            marks.push(self.failure_mark(failure, label));
        }
        self.miss_note(setback.rule, FULL_SCORE + 1 + setback.cause as usize, marks)
    }

    /// For a rule that does not match, or was not tried where it does.
    pub fn miss(&self, miss: Miss<'a>) -> MissNote {
        let here = |label: &str| vec![self.file.mark(miss.span, label)];
        let marks = match miss.reason {
            Reason::Differs(difference) => self.difference_marks(miss, difference),
            Reason::OtherSort => here("this has the rule's shape, but is another sort of code"),
            Reason::RestDiffers => {
                here("this fits in part, but the rule wants more in it or next to it")
            }
            Reason::Protected => here("this has the rule's shape, but is marked to be skipped"),
            Reason::InMacro => here("this has the rule's shape, but `--no-macros` leaves it out"),
            Reason::NotReached => {
                here("the rule matches this, but the strategy never tries it at this position")
            }
            Reason::EarlierStep(failure) => {
                let mut marks = here("the rule matches this, but an earlier step fails");
                marks.push(self.failure_mark(failure, "the earlier step"));
                marks
            }
        };
        self.miss_note(miss.rule, miss.score, marks)
    }

    fn miss_note(&self, rule: StrategyId, score: usize, marks: Vec<Mark>) -> MissNote {
        let message = format!("the nearest miss is of {}", self.rule_name(rule));
        let note = Diagnostic::note_of(message);
        MissNote {
            score,
            note: marks.into_iter().fold(note, Diagnostic::at),
        }
    }

    /// A `test` is often the prelude's, and what it tests is the user's.
    fn failure_mark(&self, failure: Failure, label: &str) -> Mark {
        match self.program[failure.strategy] {
            Strategy::Test(tested) => self.rule_mark(tested, label),
            _ => self.rule_mark(failure.strategy, label),
        }
    }

    fn difference_marks(&self, miss: Miss, difference: Difference) -> Vec<Mark> {
        let Some(rule) = self.program.rule_of(miss.rule) else {
            return Vec::new();
        };
        match difference {
            Difference::Node { wanted, found } => {
                let mut marks = vec![self.wanted_mark(rule, wanted, found)];
                if found != miss.span {
                    marks.push(self.file.mark(miss.span, ""));
                }
                marks
            }
            Difference::Capture {
                slot,
                first,
                second,
            } => {
                let capture = rule.captures[slot.index()].spelling();
                let again = format!("the rule wants `{capture}` again here");
                let captured = format!("this is `{capture}`");
                vec![
                    self.file.mark(second, again),
                    self.file.mark(first, captured),
                ]
            }
        }
    }

    fn wanted_mark(&self, rule: &Rule, wanted: &Pattern, found: Span) -> Mark {
        let label = match glimpse(self.file.document, self.as_term(wanted, rule)) {
            Some(wanted) => format!("the rule wants `{wanted}` here"),
            None => "the rule wants something else here".to_owned(),
        };
        self.file.mark(found, label)
    }

    /// A pattern as a value, with its captures as names.
    fn as_term(&self, pattern: &Pattern, rule: &Rule) -> Term<'a> {
        let arena = self.file.document.arena;
        let Some(node) = pattern.node() else {
            let capture = pattern.slot().map(|slot| &rule.captures[slot.index()]);
            let written = match pattern.form {
                Form::Item { item, .. } => {
                    self.program.language.show_path(&self.program[item].path())
                }
                _ => capture.map_or("$_".to_owned(), |capture| capture.spelling()),
            };
            return arena.node(Node::leaf(Label::Name, arena.bytes(written.as_bytes())));
        };

        let children = node.children.iter();
        let children: Vec<_> = children.map(|child| self.as_term(child, rule)).collect();
        let text = arena.bytes(&node.text);
        arena.node(Node::new(
            node.label,
            text,
            arena.terms(&children),
            node.payload,
        ))
    }
}
