//! Finds the steps that an edit comes from.

use super::attribution::FiringIndexes;
use crate::engine::Step;
use crate::term::Span;

/// Finds the steps that were taken near a span.
pub struct StepsBySpan {
    sorted: Vec<StepSpan>,
}

struct StepSpan {
    span: Span,
    index: usize,
    /// The furthest end of this span and those before it, which bounds a search backwards.
    furthest_end: usize,
}

impl StepsBySpan {
    pub fn new(steps: &[Step]) -> Self {
        let mut sorted = Vec::with_capacity(steps.len());
        for (index, step) in steps.iter().enumerate() {
            sorted.push(StepSpan {
                span: step.span,
                index,
                furthest_end: 0,
            });
        }
        sorted.sort_unstable_by_key(|step| step.span);

        let mut furthest_end = 0;
        for step in &mut sorted {
            furthest_end = furthest_end.max(step.span.end());
            step.furthest_end = furthest_end;
        }
        Self { sorted }
    }

    /// The steps that an edit of `changed` comes from. An import's step has an empty span.
    pub fn behind(&self, changed: Span) -> FiringIndexes {
        let touching = self.near(changed, |span| {
            span.overlaps(changed) || (span.is_empty() && span == changed)
        });
        if !touching.is_empty() {
            return touching;
        }
        self.near(changed, |span| {
            span.contains(changed) || changed.contains(span)
        })
    }

    pub fn at(&self, span: Span) -> impl Iterator<Item = usize> {
        let first = self.sorted.partition_point(|step| step.span < span);
        let equal = self.sorted[first..]
            .iter()
            .take_while(move |step| step.span == span);
        equal.map(|step| step.index)
    }

    /// The steps that were taken at `span`, or inside it.
    pub fn within(&self, span: Span) -> impl Iterator<Item = usize> {
        let sorted = &self.sorted;
        let first = sorted.partition_point(|step| step.span.start() < span.start());
        let from_first = sorted[first..].iter();
        let started = from_first.take_while(move |step| step.span.start() <= span.end());
        started
            .filter(move |step| span.contains(step.span))
            .map(|step| step.index)
    }

    /// The steps that reach `changed` and whose spans `accept` takes, in the order taken.
    fn near(&self, changed: Span, accept: impl Fn(Span) -> bool) -> FiringIndexes {
        let end = self
            .sorted
            .partition_point(|step| step.span.start() <= changed.end());
        let mut found: FiringIndexes = self.sorted[..end]
            .iter()
            .rev()
            .take_while(|step| step.furthest_end >= changed.start())
            .filter(|step| accept(step.span))
            .map(|step| step.index)
            .collect();
        found.sort_unstable();
        found
    }
}
