//! Measures how much of a pattern fits a term that it may not match.

use rustc_hash::FxHashMap;

use crate::term::{
    Form, ItemId, Label, ParseOnDemand, Pattern, Slot, Span, Term, equal, with_stack,
};

pub struct Likeness<'a> {
    /// How much of the pattern fits, in hundredths.
    pub percent: usize,
    pub first_difference: Option<Difference<'a>>,
}

#[derive(Clone, Copy)]
pub enum Difference<'a> {
    Node {
        wanted: &'a Pattern,
        found: Span,
    },
    /// A capture that the pattern has twice stands for different code.
    Capture {
        slot: Slot,
        first: Span,
        second: Span,
    },
}

pub fn likeness<'a>(
    pattern: &'a Pattern,
    term: Term<'a>,
    source: &dyn ParseOnDemand<'a>,
) -> Likeness<'a> {
    let mut comparison = Comparison {
        source,
        fitting: 0,
        captured: FxHashMap::default(),
        difference: None,
    };
    comparison.compare(pattern, term);

    let mut total = usize::from(comparison.difference.is_some());
    pattern.walk(&mut |part| total += weight_of(part));
    Likeness {
        percent: 100 * comparison.fitting / total.max(1),
        first_difference: comparison.difference,
    }
}

fn weight_of(pattern: &Pattern) -> usize {
    match &pattern.form {
        Form::Node(node) => weight(node.label),
        Form::Item { .. } => weight(Label::Name),
        Form::Capture(_) | Form::Splice(_) => 0,
    }
}

/// Names and numbers say more about what a rule is after than the nodes that hold them.
fn weight(label: Label) -> usize {
    match label {
        Label::Name | Label::Number => 4,
        _ => 1,
    }
}

struct Comparison<'a, 's> {
    source: &'s dyn ParseOnDemand<'a>,
    /// The weight of the nodes that fit.
    fitting: usize,
    captured: FxHashMap<usize, Term<'a>>,
    difference: Option<Difference<'a>>,
}

impl<'a> Comparison<'a, '_> {
    fn compare(&mut self, pattern: &'a Pattern, term: Term<'a>) {
        let node = match &pattern.form {
            Form::Node(node) => node,
            Form::Capture(slot) => return self.capture(*slot, term),
            Form::Splice(_) => return,
            Form::Item { item, .. } => return self.item(pattern, *item, term),
        };

        let term = self.source.parsed(term);
        let has_same_head = node.label == term.label && *node.text == *term.text;
        if !has_same_head || !has_room(&node.children, term.children.len()) {
            self.difference.get_or_insert(Difference::Node {
                wanted: pattern,
                found: term.placement.span,
            });
        }
        if has_same_head {
            self.fitting += weight(node.label);
            with_stack(|| self.compare_children(&node.children, term.children));
        }
    }

    /// What stands between two list captures could be anywhere, and is not compared.
    fn compare_children(&mut self, patterns: &'a [Pattern], terms: &[Term<'a>]) {
        let mut stretches = patterns.split(Pattern::is_splice);
        let start = stretches.next().unwrap_or_default();
        let end = stretches.next_back().unwrap_or_default();
        let end_index = terms.len().saturating_sub(end.len()).max(start.len());

        let at_start = start.iter().zip(terms);
        let at_end = end.iter().zip(terms.iter().skip(end_index));
        for (pattern, term) in at_start.chain(at_end) {
            self.compare(pattern, term);
        }
    }

    fn item(&mut self, wanted: &'a Pattern, item: ItemId, term: Term<'a>) {
        if self.source.refers_to(term, item) {
            self.fitting += weight_of(wanted);
        } else {
            let found = term.placement.span;
            self.difference
                .get_or_insert(Difference::Node { wanted, found });
        }
    }

    fn capture(&mut self, slot: Slot, term: Term<'a>) {
        let first = *self.captured.entry(slot.index()).or_insert(term);
        if !equal(self.source, first, term) {
            self.difference.get_or_insert(Difference::Capture {
                slot,
                first: first.placement.span,
                second: term.placement.span,
            });
        }
    }
}

/// Whether `patterns` can match this many terms.
fn has_room(patterns: &[Pattern], count: usize) -> bool {
    let fixed = patterns.iter().filter(|part| !part.is_splice()).count();
    let has_splice = fixed < patterns.len();
    count == fixed || (has_splice && count > fixed)
}
