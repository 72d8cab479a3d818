//! Finds where a rule came nearest to matching, to explain a run that changed nothing.

use crate::program::{Program, RuleKind, StrategyId};
use crate::term::{Form, Label, ParseOnDemand, Pattern, Span, Term, with_stack};

#[derive(Clone, Copy)]
pub struct Miss<'p> {
    pub rule: StrategyId,
    pub span: Span,
    /// How much of the pattern fits, in hundredths.
    pub score: usize,
    /// The first part of the pattern that does not fit, and what stands there. `None` if the shape fits.
    pub difference: Option<(&'p Pattern, Span)>,
}

#[derive(Default)]
struct Comparison<'p> {
    fitting: usize,
    difference: Option<(&'p Pattern, Span)>,
}

/// Names and numbers say more about what a rule is after than the nodes that hold them.
fn weight(label: Label) -> usize {
    if matches!(label, Label::Name | Label::Number) {
        4
    } else {
        1
    }
}

fn compare<'a, 'p>(
    pattern: &'p Pattern,
    term: Term<'a>,
    source: &dyn ParseOnDemand<'a>,
    found: &mut Comparison<'p>,
) {
    let Form::Node(node) = &pattern.form else {
        return;
    };
    let term = source.parsed(term);
    let same_head = node.label == term.label && *node.text == *term.text;
    let has_splice = node.children.iter().any(Pattern::is_splice);
    if !same_head || (node.children.len() != term.children.len() && !has_splice) {
        found
            .difference
            .get_or_insert((pattern, term.placement.span));
    }
    if same_head {
        found.fitting += weight(node.label);
        let fixed = node.children.iter().take_while(|child| !child.is_splice());
        with_stack(|| {
            fixed
                .zip(term.children)
                .for_each(|(pattern, term)| compare(pattern, term, source, found))
        });
    }
}

pub fn nearest_miss<'a, 'p>(
    program: &'p Program,
    root: StrategyId,
    file: Term<'a>,
    source: &dyn ParseOnDemand<'a>,
) -> Option<Miss<'p>> {
    let rules = program.acting_parts(root).into_iter().filter_map(|id| {
        let rule = program
            .rule_of(id)
            .filter(|rule| rule.kind == RuleKind::Rewrite)?;
        let left = if rule.matches_run() {
            rule.left
                .children()
                .iter()
                .find(|child| child.node().is_some())?
        } else {
            &rule.left
        };
        let left = left.split_decoration().1;
        let mut total = 0;
        left.walk(&mut |part| total += part.label().map_or(0, weight));
        Some((id, left, total))
    });
    let rules: Vec<_> = rules.collect();
    let (mut best, mut work) = (None::<Miss>, vec![file]);
    while let Some(term) = work.pop() {
        let term = source.parsed(term);
        work.extend(term.children.iter().rev());
        for &(rule, left, total) in rules
            .iter()
            .filter(|rule| rule.1.label() == Some(term.label))
        {
            let mut found = Comparison::default();
            compare(left, term, source, &mut found);
            let score = 100 * found.fitting / (total + usize::from(found.difference.is_some()));
            if score > best.map_or(0, |best| best.score) {
                best = Some(Miss {
                    rule,
                    span: term.placement.span,
                    score,
                    difference: found.difference,
                });
            }
        }
    }
    best
}
