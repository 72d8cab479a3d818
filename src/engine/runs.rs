//! Applies a rule about consecutive elements, such as two statements, to a list.

use super::build::in_place_of;
use super::limits::Stopped;
use super::matcher::{Extent, Matcher, Splits, sees_through};
use super::rule::{Activation, Matched};
use super::state::{Applied, Engine};
use crate::program::{Rule, Strategy, StrategyId};
use crate::term::{Label, Node, Placement, Span, Term};

struct RewrittenRun<'a> {
    run: Term<'a>,
    result: Term<'a>,
}

/// Matches a run at the start of `elements`. An empty run is no match.
pub(super) fn match_run<'a>(
    matcher: &mut Matcher<'a, '_>,
    rule: &'a Rule,
    elements: &'a [Term<'a>],
) -> Option<Matched<'a>> {
    let (first, others) = elements.split_first()?;
    let mut decorations = None;
    let length = match rule.left.children() {
        [head, rest @ ..] if sees_through(head) => {
            decorations = Some(matcher.match_through(head, matcher.source.parsed(first))?);
            1 + matcher.match_elements(rest, others, Extent::Start)?
        }
        patterns => matcher.match_elements(patterns, elements, Extent::Start)?,
    };

    let run = &elements[..length];
    if let Some(decorations) = &mut decorations {
        let spans = run[1..]
            .iter()
            .filter_map(|element| element.placement.anchor);
        decorations.followers = spans.reduce(Span::join);
    }

    let term = matcher.arena.node(Node {
        placement: joined(first.placement, run.last()?.placement),
        ..Node::list(Label::Run, run)
    });
    Some(Matched { term, decorations })
}

fn joined<'a>(first: Placement<'a>, last: Placement<'a>) -> Placement<'a> {
    let anchor = match (first.anchor, last.anchor) {
        (Some(start), Some(end)) => Some(start.join(end)),
        (start, _) => start,
    };
    Placement {
        span: first.span.join(last.span),
        anchor,
        ..first
    }
}

impl<'a> Engine<'a, '_> {
    /// Applies a rule to each run in `list` that it matches, and `then` to each result.
    pub(super) fn rewrite_runs(
        &mut self,
        strategy: StrategyId,
        then: &[StrategyId],
        list: Term<'a>,
    ) -> Applied<'a> {
        let Strategy::Rule(id, _) = self.program[strategy] else {
            return Ok(None);
        };
        let active = self.activate(strategy, id);
        if !self.is_list_for(active.rule, list) {
            return Ok(None);
        }

        let mut has_applied = false;
        let mut has_changed = false;
        let mut children = Vec::new();
        let mut rest = list.children;
        while let [element, others @ ..] = rest {
            let Some(RewrittenRun { run, result }) = self.rewrite_run(active, then, rest)? else {
                children.push(*element);
                rest = others;
                continue;
            };

            has_applied = true;
            if std::ptr::eq(run, result) {
                children.extend(run.children);
            } else {
                has_changed = true;
                self.arena.splice(&mut children, result);
            }
            rest = &rest[run.children.len()..];
        }
        self.slots.truncate(active.first_slot);

        if !has_applied {
            return Ok(None);
        }
        if !has_changed {
            return Ok(Some(list));
        }
        Ok(Some(self.arena.edited(list, &children)))
    }

    /// Statements are found in lists without separators, and other elements in lists with them.
    pub(super) fn is_list_for(&self, rule: &Rule, list: Term<'a>) -> bool {
        if !list.has_list() {
            return false;
        }
        let Some(style) = self.program.language.list_style(list.label, list.children) else {
            return list.label == Label::Run;
        };

        let wants_statements = rule.left.children().iter().any(|child| child.statement);
        style.separator().is_none() == wants_statements
    }

    /// Rewrites the run that starts `elements`, which is not empty.
    fn rewrite_run(
        &mut self,
        active: Activation<'a>,
        then: &[StrategyId],
        elements: &'a [Term<'a>],
    ) -> Result<Option<RewrittenRun<'a>>, Stopped> {
        let logged = self.checkpoint();
        let mut splits = Splits::default();
        loop {
            self.meter.count_split(active.strategy, elements[0])?;
            let mut matcher = self.matcher(active, &mut splits);
            if let Some(matched) = match_run(&mut matcher, active.rule, elements)
                && let Some(mut replacement) = self.conclude(active, &matched)?
            {
                let run = matched.term;
                if !std::ptr::eq(replacement, run) {
                    replacement = in_place_of(self.arena, replacement, run.placement);
                }
                if let Some(result) = self.first_of_sequence(then, replacement)? {
                    return Ok(Some(RewrittenRun { run, result }));
                }
            }

            self.undo_to(logged);
            if !splits.advance() {
                return Ok(None);
            }
        }
    }
}
