//! Gives text to the checker and the engine, and takes their answers as plain trees.

use std::cell::Cell;
use std::rc::Rc;

use super::reference::{Substitution, Tree};
use crate::driver::with_engine;
use crate::lang;
use crate::program::{Input, Program, StrategyId};
use crate::source::head_in_core_syntax;
use crate::term::{Label, Term};
use crate::types::{Shape, Trace, Types};

/// Counts the interesting cases, so that a property cannot pass for want of them.
#[derive(Default)]
pub struct Tally(Cell<usize>);

impl Tally {
    pub fn add_one(&self) {
        self.0.set(self.0.get() + 1);
    }

    #[track_caller]
    pub fn assert_over(&self, least: usize, what: &str) {
        let count = self.0.get();
        assert!(count > least, "only {count} {what}");
    }
}

fn program(text: &str) -> (Program, StrategyId) {
    let (program, errors) = Program::read(Input::Text { name: "test", text }, None);
    assert!(errors.is_empty(), "{}", errors[0]);
    let root = program
        .bindings
        .last()
        .expect("the text has an expression")
        .strategy;
    (program, root)
}

pub fn traces(text: &str) -> Vec<Rc<Trace>> {
    let (program, root) = program(text);
    Types::new(&program)
        .traces(root)
        .iter()
        .map(Trace::of_whole)
        .collect()
}

/// Every result in order, or `None` if a limit is hit. It also checks that the first is the one
/// that a rewrite takes.
pub fn results(text: &str) -> Option<Vec<Tree>> {
    const STEPS: u64 = 300;
    let (program, root) = program(text);

    let all: Vec<_> = with_engine(&program, root, Some(STEPS), |engine, _, unit| {
        let results = engine.all(root, unit).ok()?;
        results.into_iter().map(small_tree).collect::<Option<_>>()
    })?;
    let first = with_engine(&program, root, None, |engine, _, unit| {
        engine.first(root, unit).ok().map(|first| first.map(tree))
    })?;

    assert_eq!(first.as_ref(), all.first(), "{text}");
    Some(all)
}

fn small_tree(term: Term) -> Option<Tree> {
    (term.size() < 2000).then(|| tree(term))
}

fn list(elements: impl DoubleEndedIterator<Item = Tree>) -> Tree {
    elements.rfold(Tree::variant("Nil", Tree::Unit), |rest, first| {
        Tree::variant("Cons", Tree::pair(first, rest))
    })
}

/// Without attributes and visibility, as types see it.
fn tree(term: Term) -> Tree {
    let term = term.undecorated();
    let children = term.children.iter().map(|child| tree(child));
    let payload = if term.has_list() {
        list(children)
    } else {
        children
            .rev()
            .reduce(|rest, first| Tree::pair(first, rest))
            .unwrap_or(Tree::Unit)
    };

    match term.label {
        Label::Tuple | Label::List => payload,
        label => Tree::variant(
            &head_in_core_syntax(lang::DEFAULT, label, term.text),
            payload,
        ),
    }
}

/// A shape as a pattern. What it leaves open becomes a variable that occurs nowhere else.
pub fn pattern(shape: &Shape, unused: &mut u32) -> Tree {
    match shape {
        Shape::Member(member) => Tree::Variable(*member),
        Shape::Unit => Tree::Unit,
        Shape::Pair(first, second) => Tree::pair(pattern(first, unused), pattern(second, unused)),
        Shape::Variant(head, payload) => Tree::variant(
            &head_in_core_syntax(lang::DEFAULT, head.label, &head.text),
            pattern(payload, unused),
        ),
        Shape::Nil => list(std::iter::empty()),
        Shape::Cons(first, rest) => Tree::variant(
            "Cons",
            Tree::pair(pattern(first, unused), pattern(rest, unused)),
        ),
        Shape::Append(..) | Shape::Traversed(_) => {
            *unused += 1;
            Tree::Variable(*unused)
        }
    }
}

pub fn sides(trace: &Trace) -> (Tree, Tree) {
    let mut unused = trace.members;
    (
        pattern(&trace.input, &mut unused),
        pattern(&trace.output, &mut unused),
    )
}

pub fn fits(trace: &Trace, input: &Tree, output: &Tree) -> bool {
    let (left, right) = sides(trace);
    let mut found = Substitution::new();
    left.matches(input, &mut found) && right.matches(output, &mut found)
}
