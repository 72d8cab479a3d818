//! Beyond the paper: the checker's one promise, and the engine against a plain interpreter.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use testkit::seeded::check;

use super::generate::{rule, value};
use super::harness::{Tally, fits, results, traces};
use super::reference::Tree;
use crate::term::with_stack;

#[derive(Clone, Debug)]
enum Plain {
    Rule(Tree, Tree),
    Id,
    Fail,
    Chain(&'static str, Vec<Plain>),
    /// A built-in combinator, or one from the prelude.
    Call(&'static str, Box<Plain>),
}

const COMBINATORS: &[&str] = &[
    "all",
    "one",
    "some",
    "test",
    "not",
    "changed",
    "try",
    "repeat",
    "topdown",
    "bottomup",
    "oncetd",
    "oncebu",
    "alltd",
    "everywhere",
    "innermost",
    "outermost",
];

fn plain() -> impl Strategy<Value = Plain> {
    let rule = rule().prop_map(|(left, right)| Plain::Rule(left, right));
    let leaf = prop_oneof![20 => rule, 1 => Just(Plain::Id), 1 => Just(Plain::Fail)];
    leaf.prop_recursive(4, 12, 3, |inner| {
        let chain = |operators: &'static [&'static str], lengths| {
            (select(operators), vec(inner.clone(), lengths))
                .prop_map(|(operator, parts)| Plain::Chain(operator, parts))
        };
        let call = (select(COMBINATORS), inner.clone())
            .prop_map(|(name, argument)| Plain::Call(name, Box::new(argument)));
        // The long choices are those that get a decision tree.
        prop_oneof![
            2 => chain(&[";", ";", "||", "<+"], 2..3),
            1 => chain(&["||", "<+"], 4..7),
            3 => call,
        ]
    })
}

impl fmt::Display for Plain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(left, right) => write!(out, "(rule {left} -> {right})"),
            Self::Id => write!(out, "id"),
            Self::Fail => write!(out, "fail"),
            Self::Chain(operator, parts) => {
                let parts: Vec<_> = parts.iter().map(Self::to_string).collect();
                write!(out, "({})", parts.join(&format!(" {operator} ")))
            }
            Self::Call(name, argument) => write!(out, "({name} {argument})"),
        }
    }
}

/// The variants in a payload, left to right.
fn children_in(payload: &mut Tree) -> Vec<&mut Tree> {
    match payload {
        Tree::Pair(first, second) => {
            let mut children = children_in(first);
            children.extend(children_in(second));
            children
        }
        Tree::Variant(..) => vec![payload],
        _ => Vec::new(),
    }
}

impl Plain {
    /// Every result in order, or `None` once the fuel is spent.
    fn results(&self, input: &Tree, fuel: &mut u32) -> Option<Vec<Tree>> {
        *fuel = fuel.checked_sub(1 + input.to_string().len() as u32 / 50)?;
        match self {
            Self::Rule(left, right) => Some(Vec::from_iter(input.rewritten(left, right))),
            Self::Id => Some(vec![input.clone()]),
            Self::Fail => Some(Vec::new()),
            Self::Chain(";", parts) => Self::of_sequence(parts, input, fuel),
            Self::Chain(operator, arms) => {
                let mut results = Vec::new();
                for arm in arms {
                    if *operator == "||" || results.is_empty() {
                        results.extend(arm.results(input, fuel)?);
                    }
                }
                Some(results)
            }
            Self::Call(name @ ("test" | "not"), inner) => {
                let succeeds = !inner.results(input, fuel)?.is_empty();
                if succeeds == (*name == "test") {
                    return Some(vec![input.clone()]);
                }
                Some(Vec::new())
            }
            Self::Call("changed", inner) => {
                let mut results = inner.results(input, fuel)?;
                results.retain(|result| result != input);
                Some(results)
            }
            Self::Call(name @ ("all" | "one" | "some"), inner) => {
                inner.on_children(name, input, fuel)
            }
            Self::Call(name, inner) => {
                with_stack(|| self.unfolded(name, inner).results(input, fuel))
            }
        }
    }

    fn of_sequence(parts: &[Self], input: &Tree, fuel: &mut u32) -> Option<Vec<Tree>> {
        let mut results = vec![input.clone()];
        for part in parts {
            for between in std::mem::take(&mut results) {
                results.extend(part.results(&between, fuel)?);
            }
        }
        Some(results)
    }

    fn on_children(&self, traversal: &str, input: &Tree, fuel: &mut u32) -> Option<Vec<Tree>> {
        let mut result = input.clone();
        let children = match &mut result {
            Tree::Variant(_, payload) => children_in(payload),
            other => children_in(other),
        };

        let mut has_succeeded = false;
        for child in children {
            match self.results(child, fuel)?.into_iter().next() {
                Some(first) => {
                    *child = first;
                    has_succeeded = true;
                }
                None if traversal == "all" => return Some(Vec::new()),
                None => {}
            }
            if has_succeeded && traversal == "one" {
                break;
            }
        }

        if has_succeeded || traversal == "all" {
            return Some(vec![result]);
        }
        Some(Vec::new())
    }

    /// Stratego's definitions.
    fn unfolded(&self, name: &str, s: &Self) -> Self {
        let call = |name, argument: Self| Self::Call(name, Box::new(argument));
        let chain = |operator, a: Self, b: Self| Self::Chain(operator, vec![a, b]);
        let s = s.clone();
        let again = self.clone();

        match name {
            "try" => chain("<+", s, Self::Id),
            "repeat" => call("try", chain(";", s, again)),
            "topdown" => chain(";", s, call("all", again)),
            "bottomup" => chain(";", call("all", again), s),
            "oncetd" => chain("<+", s, call("one", again)),
            "oncebu" => chain("<+", call("one", again), s),
            "alltd" => chain("<+", s, call("all", again)),
            "everywhere" => call("bottomup", call("try", s)),
            "innermost" => call("bottomup", call("try", chain(";", s, again))),
            _ => call("repeat", call("oncetd", s)),
        }
    }
}

#[test]
fn the_engine_s_shortcuts_change_no_result_and_every_result_fits_a_trace() {
    let changes = Tally::default();
    check(600, (plain(), vec(value(), 4)), |(strategy, inputs)| {
        let traces = traces(&strategy.to_string());
        for input in &inputs {
            let Some(expected) = strategy.results(input, &mut 300) else {
                continue;
            };
            let execution = format!("{strategy} (succ {input})");
            if expected.iter().any(|output| output != input) {
                changes.add_one();
            }

            prop_assert_eq!(results(&execution), Some(expected.clone()), "{}", execution);
            for output in &expected {
                prop_assert!(
                    traces.iter().any(|trace| fits(trace, input, output)),
                    "{execution} gives {output}"
                );
            }
        }
        Ok(())
    });
    changes.assert_over(300, "executions change anything");
}

/// Rules with each feature that the paper lacks. None of them can loop.
const RULES: &[&str] = &[
    "rule `f($x)` -> `g($x, $x)`",
    "rule `g($x, $x)` -> `$x`",
    "rule `g($x, $y)` -> `f($y)`",
    "rule `f($x)` -> `g($x, f($x))`",
    "rule `g($a..., 1)` -> `f($a...)`",
    "rule `$f($a..., $x, $b...)` -> `$f($b..., $a...)`",
    "rule `f($a...)` -> `g(1, $a...)`",
    "rule `f()` -> `1`",
    "rule `1` -> `2`",
    "rule `1` -> ``",
    "rule `2` -> `1, 1`",
    "rule name`f` -> name`g`",
    "rule `$x` -> `f($x)`",
    "rule x + y -> y * x",
    "rule m op n -> n op m",
    "rule `f($x)` -> `$x + 1` where pure $x",
    "rule type`$t` -> `1`",
    "rule `f($x)` -> `g($y)` where $y = fold $x",
    "rule `g($a...)` -> `g($b...)` where $b... = (try (rule 1 -> 2)) $a...",
    "rule `g($x, $y)` -> `$x` where not (has (match `$x`)) $y",
    "rule `f($a...)` -> `2` where fail $a...",
    "rule `f($x); g($y...);` -> `g($x);`",
    "rule `f($x);` -> `f($x); g();`",
    "rule `{ $x; }` -> `$x`",
    "rule `{ $s }` -> `$s`",
    "rule `#[a] f($x);` -> `f($x);`",
    "rule `f($x);` -> `{ #[a] f($x); }`",
    "rule `{ f($x); }` -> `2`",
    "match `f($_)`",
    "fold",
    "pure",
    "is call_expression",
    "text \"1\"",
    "attr `a`",
    "upper_case",
    "id",
];

const INPUTS: &[&str] = &[
    "`f(1)`",
    "`f(1 + 2)`",
    "`g(1, 1)`",
    "`g(2, 1)`",
    "`f()`",
    "`g(f(2), f(2))`",
    "`1 + f(1)`",
    "`2`",
    "`f(1);`",
    "`{ f(1); g(2); }`",
    "`{ #[a] f(1); }`",
    "`{ f(2); }`",
];

/// The text of a strategy made of `RULES`.
fn strategy_on_quotes() -> impl Strategy<Value = String> {
    const OPERATORS: &[&str] = &[";", ";", "||", "<+"];
    const CALLED: &[&str] = &[
        "all",
        "one",
        "some",
        "test",
        "not",
        "changed",
        "try",
        "everywhere",
        "oncetd",
        "twice",
    ];

    let leaf = select(RULES).prop_map(|rule| format!("({rule})"));
    leaf.prop_recursive(3, 8, 2, |inner| {
        let chain = (inner.clone(), select(OPERATORS), inner.clone())
            .prop_map(|(a, operator, b)| format!("({a} {operator} {b})"));
        let call =
            (select(CALLED), inner).prop_map(|(name, argument)| format!("({name} {argument})"));
        prop_oneof![3 => chain, 1 => call]
    })
}

#[test]
fn what_the_checker_leaves_without_a_trace_fails_on_quoted_code() {
    let rejected = Tally::default();
    let succeeded = Tally::default();
    check(250, strategy_on_quotes(), |strategy| {
        let file = format!("def twice s = s ; s\nlet it = {strategy}");
        let traces = traces(&file);
        if traces.is_empty() {
            rejected.add_one();
        }

        for input in INPUTS {
            for output in results(&format!("{file} {input}")).unwrap_or_default() {
                succeeded.add_one();
                let value = &results(input).expect("a term is its own result")[0];
                prop_assert!(
                    traces.iter().any(|trace| fits(trace, value, &output)),
                    "{strategy} succeeds on {input}"
                );
            }
        }
        Ok(())
    });
    rejected.assert_over(20, "strategies have no trace");
    succeeded.assert_over(200, "executions succeed");
}
