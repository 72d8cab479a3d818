//! The lexicographic path ordering, for rules that copy code. The precedence of the symbols is
//! made up as the rules need it.

use std::rc::Rc;

use super::ordering::{Ordering, Reason};
use crate::interaction::rule_view::RuleView;
use crate::lang::Language;
use crate::source::head_in_core_syntax;
use crate::term::{Label, Operator, with_stack};
use crate::types::{Shape, Tag};

const PAIRS_SHOWN: usize = 4;
/// How many comparisons may be made for one set of rules.
const STEP_LIMIT: usize = 200_000;

/// The root of a shape. Those that only hold a node's children together are below all tags.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Symbol {
    Empty,
    Pair,
    Cons,
    /// An `Op` counts as its operator.
    Node(Tag),
}

/// A shape that is not a member.
struct Application<'s> {
    symbol: Symbol,
    arguments: Vec<&'s Shape>,
}

/// One in which every rule goes down.
pub fn path_ordering(language: &dyn Language, rules: &[Rc<RuleView>]) -> Option<Ordering> {
    let mut search = Precedence::default();
    for rule in rules {
        let [left, right] = [&rule.written.input, &rule.written.output];
        let is_first_order = rule.has_exact_shapes()
            && !rule.computes()
            && rule.rule.left.items().is_empty()
            && is_tree(left)
            && is_tree(right);
        if !is_first_order || !search.orients(left, right) {
            return None;
        }
    }

    let pairs = search.pairs.iter().take(PAIRS_SHOWN);
    let shown = pairs.map(|pair| {
        format!(
            "`{}` above `{}`",
            name(language, &pair.higher),
            name(language, &pair.lower)
        )
    });
    Some(Ordering {
        decreasing: rules.iter().map(|rule| rule.id).collect(),
        reason: Some(Reason::PathOrdering(shown.collect())),
    })
}

fn name(language: &dyn Language, tag: &Tag) -> String {
    match (tag.label, Operator::named(&tag.text)) {
        (Label::Op, Some(operator)) => language.operator_symbol(operator).to_owned(),
        (Label::Name | Label::Token, _) => String::from_utf8_lossy(&tag.text).into_owned(),
        _ => head_in_core_syntax(language, tag.label, &tag.text),
    }
}

/// Whether each of its parts is a member or an application.
fn is_tree(shape: &Shape) -> bool {
    match application(shape) {
        Some(root) => with_stack(|| root.arguments.into_iter().all(is_tree)),
        None => matches!(shape, Shape::Member(_)),
    }
}

/// `None` also for what changes the list round it, and for an operator that is not known.
fn application(shape: &Shape) -> Option<Application<'_>> {
    let symbol = match shape {
        Shape::Member(_) | Shape::Append(..) | Shape::Traversed(_) => return None,
        Shape::Variant(tag, _) if tag.label == Label::Run => return None,
        Shape::Variant(tag, payload) if tag.label == Label::Op => return operation(payload),
        Shape::Variant(tag, _) => Symbol::Node(tag.clone()),
        Shape::Unit | Shape::Nil => Symbol::Empty,
        Shape::Pair(..) => Symbol::Pair,
        Shape::Cons(..) => Symbol::Cons,
    };
    let arguments = shape.parts().map(|part| &**part).collect();
    Some(Application { symbol, arguments })
}

fn operation(payload: &Shape) -> Option<Application<'_>> {
    let Shape::Pair(operator, operands) = payload else {
        return None;
    };
    let Shape::Variant(Tag { text, .. }, _) = &**operator else {
        return None;
    };
    let tag = Tag {
        label: Label::Op,
        text: text.clone(),
    };
    Some(Application {
        symbol: Symbol::Node(tag),
        arguments: vec![operands],
    })
}

struct Above {
    higher: Tag,
    lower: Tag,
}

#[derive(Default)]
struct Precedence {
    pairs: Vec<Above>,
    may_grow: bool,
    steps: usize,
}

impl Precedence {
    /// It first tries to do without new pairs, which leaves later rules the most freedom.
    fn orients(&mut self, left: &Shape, right: &Shape) -> bool {
        [false, true].into_iter().any(|may_grow| {
            self.may_grow = may_grow;
            self.is_greater(left, right)
        })
    }

    /// The pairs that it added stay only if the answer is yes.
    fn is_greater(&mut self, left: &Shape, right: &Shape) -> bool {
        self.steps += 1 + self.pairs.len() / 16;
        let Some(ours) = application(left).filter(|_| self.steps <= STEP_LIMIT) else {
            return false;
        };

        let known = self.pairs.len();
        if ours.arguments.contains(&right) || with_stack(|| self.dominates(left, &ours, right)) {
            return true;
        }
        self.pairs.truncate(known);
        let mut arguments = ours.arguments.iter();
        with_stack(|| arguments.any(|argument| self.is_greater(argument, right)))
    }

    /// Whether `left` is the greater by its root, and greater than each argument of `right`.
    fn dominates(&mut self, left: &Shape, ours: &Application, right: &Shape) -> bool {
        let Some(theirs) = application(right) else {
            return false;
        };

        let has_greater_root = if ours.symbol == theirs.symbol {
            let mut pairs = ours.arguments.iter().zip(&theirs.arguments);
            let first_difference = pairs.find(|(ours, theirs)| ours != theirs);
            first_difference.is_some_and(|(ours, theirs)| self.is_greater(ours, theirs))
        } else {
            self.precedes(&ours.symbol, &theirs.symbol)
        };
        has_greater_root && theirs.arguments.iter().all(|it| self.is_greater(left, it))
    }

    fn precedes(&mut self, higher: &Symbol, lower: &Symbol) -> bool {
        let (Symbol::Node(higher), Symbol::Node(lower)) = (higher, lower) else {
            return higher > lower;
        };
        if self.is_above(higher, lower) {
            return true;
        }
        if !self.may_grow || self.is_above(lower, higher) {
            return false;
        }

        self.pairs.push(Above {
            higher: higher.clone(),
            lower: lower.clone(),
        });
        true
    }

    fn is_above(&self, higher: &Tag, lower: &Tag) -> bool {
        let mut below = vec![higher];
        let mut next = 0;
        while let Some(&tag) = below.get(next) {
            next += 1;
            for pair in &self.pairs {
                if pair.higher == *tag && !below.contains(&&pair.lower) {
                    below.push(&pair.lower);
                }
            }
        }
        below.contains(&lower)
    }
}
