//! The log of what a strategy points at without changing it: findings, and matches.

use rustc_hash::FxHashMap;

use super::state::{Applied, Engine};
use super::step::Step;
use crate::program::{Report, StrategyId};
use crate::term::{Span, Term};

/// One `warn` or `deny` on the way to the result, or one `match` of a strategy that only matches.
#[derive(Clone, Copy)]
pub struct Remark<'a> {
    /// It leaves its term as it is. A report's captures are those that its text has.
    pub step: Step<'a>,
    /// The source that it points at.
    pub code: Span,
    /// The match that it is about. A condition's finding is at a part of that.
    pub scope: Span,
}

#[derive(Default)]
pub struct Remarks<'a> {
    pub(super) logged: Vec<Remark<'a>>,
    /// Where `logged` last had each, so that a loop adds nothing when it passes a place again.
    positions: FxHashMap<(StrategyId, Span), usize>,
    /// Counts the repeated and the forgotten too.
    pub(super) made: usize,
}

impl<'a> Remarks<'a> {
    pub fn into_vec(self) -> Vec<Remark<'a>> {
        self.logged
    }

    fn push(&mut self, remark: Remark<'a>) {
        self.made += 1;
        let key = (remark.step.by, remark.code);
        let known = self.positions.get(&key).and_then(|&it| self.logged.get(it));
        if known.is_none_or(|known| (known.step.by, known.code) != key) {
            self.positions.insert(key, self.logged.len());
            self.logged.push(remark);
        }
    }
}

impl<'a> Engine<'a, '_> {
    pub(super) fn report(
        &mut self,
        by: StrategyId,
        report: &Report,
        term: Term<'a>,
    ) -> Applied<'a> {
        if self.is_testing {
            return Ok(Some(term));
        }
        if self.settings.markers.mute(self.program, by, extent(term)) {
            return Ok(None);
        }

        let arguments = report.captures.and_then(|rule| self.arguments(rule));
        let values: Vec<_> = arguments.iter().flatten().map(|it| it.value).collect();
        self.remark(by, term, &values)
    }

    /// It fails where a rule would be banned.
    pub(super) fn remark(
        &mut self,
        by: StrategyId,
        term: Term<'a>,
        captures: &[Term<'a>],
    ) -> Applied<'a> {
        let span = extent(term);
        let is_left_alone = self.left_alone.covers(span) && self.is_acting();
        if is_left_alone || self.settings.bans.contains(&(by, span)) {
            return Ok(None);
        }
        self.meter.check_size(by, term)?;

        let step = Step {
            by,
            span,
            before: term,
            after: term,
            captures: self.arena.terms(captures),
        };
        let outermost = self.enclosing_rules.first();
        self.remarks.push(Remark {
            step,
            code: self.code_at(term),
            scope: outermost.map_or(span, |rule| extent(rule.matched)),
        });
        Ok(Some(term))
    }

    /// Where the source has what stood in the place of `term` before the latest steps.
    fn code_at(&self, term: Term<'a>) -> Span {
        let latest = self.steps.iter().rev();
        let here = latest.take_while(|step| step.span == term.placement.span);
        code_of(here.last().map_or(term, |step| step.before).undecorated())
    }
}

/// Where the source has `term`, without grouping parentheses, or else what it replaces.
pub fn code_of(term: Term) -> Span {
    let extent = extent(term);
    let own = term.source_span().filter(|&own| extent.contains(own));
    own.unwrap_or(extent)
}

/// A list capture has no placement of its own.
fn extent(term: Term) -> Span {
    let own = term.placement.span;
    let parts = term.children.iter().map(|child| child.placement.span);
    if own != Span::default() {
        return own;
    }
    let parts = parts.filter(|part| !part.is_empty());
    parts.reduce(Span::join).unwrap_or(own)
}
