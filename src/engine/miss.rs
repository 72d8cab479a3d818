//! Finds where a rule came nearest to matching, in a file where none matched.

use super::likeness::{Difference, likeness};
use super::limits::Stopped;
use super::setback::{Failure, NearestSetback};
use super::state::Engine;
use crate::program::{Rule, Strategy, StrategyId};
use crate::term::{Pattern, Span, Term};

/// The score of code that a rule matches.
pub const FULL_SCORE: usize = 100;

#[derive(Clone, Copy)]
pub struct Miss<'a> {
    pub rule: StrategyId,
    pub span: Span,
    /// Higher is nearer.
    pub score: usize,
    pub reason: Reason<'a>,
}

#[derive(Clone, Copy)]
pub enum Reason<'a> {
    Differs(Difference<'a>),
    /// The rule is about another sort of code, such as an expression and not a type.
    OtherSort,
    /// The node fits, but not its attributes, its neighbours or the middle of a list in it.
    RestDiffers,
    Protected,
    InMacro,
    EarlierStep(Failure),
    /// The rule matches, but no traversal brings it there.
    NotReached,
}

/// A node of the file, with its decorations.
#[derive(Clone, Copy)]
struct Site<'a> {
    term: Term<'a>,
    parent: Term<'a>,
    /// Why traversals stay out of it, if they do.
    barrier: Option<Reason<'a>>,
}

impl<'a> Engine<'a, '_> {
    /// This tries rules out, so it needs an engine of its own.
    pub fn nearest_miss(mut self, root: StrategyId, file: Term<'a>) -> Option<Miss<'a>> {
        let mut rules = self.program.acting_parts(root);
        rules.retain(|&id| {
            let rule = self.program.rule_of(id);
            rule.is_some_and(|rule| self.plan.is_sought(rule))
        });

        let mut best: Option<Miss> = None;
        let mut work = vec![Site {
            term: file,
            parent: file,
            barrier: None,
        }];
        while let Some(site) = work.pop() {
            let site = self.entered(site);
            for &rule in &rules {
                let to_beat = best.map_or(0, |best| best.score);
                match self.miss_at(root, rule, site, to_beat) {
                    Ok(Some(miss)) if miss.score == FULL_SCORE => return Some(miss),
                    Ok(miss) => best = miss.or(best),
                    Err(_) => return best,
                }
            }

            let (decorations, parent) = site.term.split_decoration();
            let parent = self.host.parsed(parent);
            for &term in decorations.iter().chain(parent.children).rev() {
                work.push(Site {
                    term,
                    parent,
                    ..site
                });
            }
        }
        best
    }

    fn entered(&self, mut site: Site<'a>) -> Site<'a> {
        site.term = self.host.parsed(site.term);
        let language = self.program.language;
        if site.term.protected {
            site.barrier = Some(Reason::Protected);
        } else if !self.settings.enters_macros && language.is_macro_arguments(site.term) {
            site.barrier = Some(Reason::InMacro);
        }
        site
    }

    /// `None` unless its score is above `to_beat`.
    fn miss_at(
        &mut self,
        root: StrategyId,
        id: StrategyId,
        site: Site<'a>,
        to_beat: usize,
    ) -> Result<Option<Miss<'a>>, Stopped> {
        let node = self.host.parsed(site.term.undecorated());
        let Some(rule) = self.program.rule_of(id) else {
            return Ok(None);
        };
        let Some(pattern) = leading_node(rule).filter(|left| left.label() == Some(node.label))
        else {
            return Ok(None);
        };

        let likeness = likeness(pattern, node, self.host);
        let mut score = likeness.percent.min(FULL_SCORE - 1);
        let subject = if rule.matches_run() {
            site.parent
        } else {
            site.term
        };
        let reason = if let Some(difference) = likeness.first_difference {
            Reason::Differs(difference)
        } else if rule.guard.is_some_and(|guard| !guard.admits(node)) {
            Reason::OtherSort
        } else if let Some(barrier) = site.barrier {
            barrier
        } else if self.left_side_matches(id, subject)? {
            score = FULL_SCORE;
            let earlier = self.failing_earlier_step(root, id, subject)?;
            earlier.map_or(Reason::NotReached, Reason::EarlierStep)
        } else {
            Reason::RestDiffers
        };

        Ok((score > to_beat).then_some(Miss {
            rule: id,
            span: node.placement.span,
            score,
            reason,
        }))
    }

    fn left_side_matches(&mut self, rule: StrategyId, term: Term<'a>) -> Result<bool, Stopped> {
        self.nearest = NearestSetback::default();
        Ok(self.first(rule, term)?.is_some() || self.setback().is_some())
    }

    /// A part of a sequence that fails on `term`, where a later part would try `rule` on it.
    fn failing_earlier_step(
        &mut self,
        root: StrategyId,
        rule: StrategyId,
        term: Term<'a>,
    ) -> Result<Option<Failure>, Stopped> {
        let program = self.program;
        for id in program.acting_parts(root) {
            let Strategy::Sequence(parts) = &program[id] else {
                continue;
            };
            let Some(position) = parts
                .iter()
                .position(|&part| self.tries_at_once(part, rule))
            else {
                continue;
            };

            let mut between = term;
            for &part in &parts[..position] {
                match self.first(part, between)? {
                    Some(result) => between = result,
                    None => return Ok(Some(Failure::new(part, term))),
                }
            }
        }
        Ok(None)
    }

    /// Whether `strategy` may try `rule` on the very node that it is given.
    fn tries_at_once(&self, strategy: StrategyId, rule: StrategyId) -> bool {
        let stays_on_node = |id| {
            let part: &Strategy = &self.program[id];
            !matches!(part, Strategy::Traverse(..) | Strategy::Rule(..)) && !part.is_test()
        };
        let parts = self.program.reachable(strategy, stays_on_node);
        parts.contains(&rule)
    }
}

/// The first node that a rule looks for, without its decorations.
fn leading_node(rule: &Rule) -> Option<&Pattern> {
    let first = if rule.matches_run() {
        let mut elements = rule.left.children().iter();
        elements.find(|element| element.node().is_some())?
    } else {
        &rule.left
    };
    let (_, node) = first.split_decoration();
    Some(node)
}
