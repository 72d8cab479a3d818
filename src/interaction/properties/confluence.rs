//! Whether a strategy comes to the same normal form, whichever rule it applies first.

use super::ordering::Ordering;
use super::overlap::Overlap;
use crate::interaction::analysis::Analysis;
use crate::interaction::passes::Pass;
use crate::interaction::rule_view::{RuleView, nodes};
use crate::program::StrategyId;
use crate::term::{Label, Pattern};

impl Analysis<'_, '_> {
    /// Newman's lemma: rules that end, and whose critical pairs join, have one normal form.
    pub(super) fn is_confluent(&mut self, entry: StrategyId) -> bool {
        let Some(pass) = Pass::of(self.program, entry).filter(|pass| pass.order.normalizes())
        else {
            return false;
        };
        let rules = pass
            .arms
            .iter()
            .map(|&id| self.rule(id).filter(|rule| is_plain(rule)));
        let Some(rules) = rules.collect::<Option<Vec<_>>>() else {
            return false;
        };

        let all_go_down = |ordering: &Ordering| ordering.decreasing.len() == rules.len();
        self.reads_back_alike(entry)
            && self.ordering_of(&pass.arms, all_go_down).is_some()
            && rules
                .iter()
                .all(|outer| self.overlaps_join(entry, outer, &pass))
    }

    fn overlaps_join(&mut self, entry: StrategyId, outer: &RuleView, pass: &Pass) -> bool {
        nodes(&outer.written.input).into_iter().all(|part| {
            let mut inners = self.by_left_side.candidates(part);
            inners.retain(|id| pass.arms.contains(id));
            inners.into_iter().all(|id| {
                let overlap = self.rule(id).and_then(|inner| {
                    Overlap::new(&outer.written, part, &inner.written, &inner.written.input)
                });
                overlap.is_none_or(|it| it.is_trivial() || self.joins(entry, &it))
            })
        })
    }

    /// No rule mentions the names that stand for the members, so what holds of them holds of all
    /// code.
    fn joins(&mut self, entry: StrategyId, overlap: &Overlap) -> bool {
        let normal_forms = [&overlap.trace.output, &overlap.after_inner].map(|shape| {
            let snippet = self.witnesses.generic(&overlap.trace, shape)?;
            self.lab.result(entry, &snippet.file())
        });
        matches!(&normal_forms, [Some(first), Some(second)] if is_same_code(first, second))
    }
}

/// Whether it is a rule as the theory of term rewriting has them.
fn is_plain(view: &RuleView) -> bool {
    let rule = view.rule;
    view.is_reliable()
        && rule.conditions.is_empty()
        && rule.fresh_names.is_empty()
        && rule.left.node().is_some()
        && rule.left.items().is_empty()
        && !rule.captures.iter().any(|capture| capture.is_list())
        && !has_open_operator(&rule.left)
}

/// A witness has one operator in such a place, which does not stand for all.
fn has_open_operator(pattern: &Pattern) -> bool {
    let mut found = false;
    pattern.walk(&mut |part| {
        found |= part
            .node()
            .is_some_and(|node| node.label == Label::Op && node.operator().is_none());
    });
    found
}

pub fn is_same_code(first: &str, second: &str) -> bool {
    first.split_whitespace().eq(second.split_whitespace())
}
