//! Decides which steps to ban when a result cannot be written.
//!
//! The checker takes some rules never to be refused, and calls the arms after them dead. So such a
//! rule is blamed only if no other step can be the cause.

use rustc_hash::{FxHashMap, FxHashSet};

use super::macro_syntax::Violation;
use crate::engine::{Bans, Step};
use crate::program::Program;
use crate::term::{Label, Span};
use crate::types::{may_be_misplaced, may_be_refused, misplaced_captures};

#[derive(Clone, Copy)]
pub enum BanReason {
    /// Its result does not read back.
    Misprint,
    /// An item that it writes cannot be spelled there.
    Unspellable,
    /// Whether it is taken depends on a question that has no sure answer.
    Unsure,
}

/// A result that cannot be written as it is.
pub struct Fault<'a> {
    /// Where it first shows.
    pub at: Span,
    /// The steps to ban, each once.
    pub culprits: Vec<Step<'a>>,
    pub reason: BanReason,
}

impl<'a> Fault<'a> {
    /// The result of `steps` is `wrong` at these spans, of which there is at least one.
    pub fn of_result(
        program: &Program,
        steps: &[Step<'a>],
        wrong: &[Span],
        reason: BanReason,
    ) -> Self {
        let suspects = Suspects::new(program, steps, reason);
        let mut culprits: Vec<_> = wrong.iter().filter_map(|&at| suspects.blame(at)).collect();

        let mut seen = Bans::default();
        culprits.retain(|step| seen.insert((step.by, step.span)));
        Self {
            at: wrong[0],
            culprits,
            reason,
        }
    }

    /// Of several steps at one span, the first is the culprit. `None` if there are no violations.
    pub fn of_violations(violations: &[Violation<'a>]) -> Option<Self> {
        let mut culprits: Vec<_> = violations.iter().map(|it| it.step).collect();
        let mut seen = FxHashSet::default();
        culprits.retain(|step| seen.insert(step.span));
        Self::of_steps(culprits, BanReason::Misprint)
    }

    /// `None` if there are no culprits.
    pub fn of_steps(culprits: Vec<Step<'a>>, reason: BanReason) -> Option<Self> {
        Some(Self {
            at: culprits.first()?.span,
            culprits,
            reason,
        })
    }
}

/// Steps by their place in the order taken.
type StepsAt = FxHashMap<Span, Vec<usize>>;

struct Suspects<'s, 'a> {
    program: &'s Program,
    steps: &'s [Step<'a>],
    reason: BanReason,
    /// The steps that replaced the code at each span.
    replacing: StepsAt,
    /// The steps that moved the code at each span to a place of another sort.
    moving: StepsAt,
}

impl<'s, 'a> Suspects<'s, 'a> {
    fn new(program: &'s Program, steps: &'s [Step<'a>], reason: BanReason) -> Self {
        let mut replacing = StepsAt::default();
        let mut moving = StepsAt::default();
        for (index, step) in steps.iter().enumerate() {
            replacing.entry(step.span).or_default().push(index);
            if matches!(reason, BanReason::Misprint) {
                for span in moved_code(program, step) {
                    moving.entry(span).or_default().push(index);
                }
            }
        }

        Self {
            program,
            steps,
            reason,
            replacing,
            moving,
        }
    }

    /// The last step that may have put the wrong code at `wrong`.
    fn blame(&self, wrong: Span) -> Option<Step<'a>> {
        let nearest = self.nearest_span(wrong)?;
        let replacing = &self.replacing[&nearest];
        let moving = self.moving.get(&wrong).into_iter().flatten();

        let fallible = replacing.iter().filter(|&&index| self.is_fallible(index));
        let culprit = fallible
            .chain(moving)
            .max()
            .or_else(|| self.last_moving_round(wrong))
            .or(replacing.last())?;
        Some(self.steps[*culprit])
    }

    /// The smallest span of a step that holds `wrong`, or else the largest within it.
    fn nearest_span(&self, wrong: Span) -> Option<Span> {
        if self.replacing.contains_key(&wrong) {
            return Some(wrong);
        }

        let spans = || self.steps.iter().map(|step| step.span);
        let enclosing = spans().filter(|span| span.contains(wrong));
        let within = spans().filter(|&span| wrong.contains(span));
        let smallest = enclosing.rev().min_by_key(|span| span.len());
        smallest.or_else(|| within.max_by_key(|span| span.len()))
    }

    fn last_moving_round(&self, wrong: Span) -> Option<&usize> {
        let round = self.moving.iter().filter(|(span, _)| span.contains(wrong));
        round.flat_map(|(_, steps)| steps).max()
    }

    fn is_fallible(&self, index: usize) -> bool {
        let rule = self.program.rule_of(self.steps[index].by);
        rule.is_none_or(|rule| match self.reason {
            BanReason::Misprint => may_be_misplaced(rule),
            BanReason::Unspellable | BanReason::Unsure => may_be_refused(rule),
        })
    }
}

/// What `step` captured, and put in a place of another sort.
fn moved_code(program: &Program, step: &Step) -> Vec<Span> {
    let slots = program.rule_of(step.by).map(misplaced_captures);
    let mut moved = Vec::new();
    for slot in slots.unwrap_or_default() {
        let Some(value) = step.captures.get(slot.index()) else {
            continue;
        };
        if value.label == Label::List {
            moved.extend(value.children.iter().map(|element| element.placement.span));
        } else {
            moved.push(value.placement.span);
        }
    }

    // What a condition or an enclosing rule bound may come from anywhere.
    moved.retain(|&span| step.span.contains(span));
    moved
}
