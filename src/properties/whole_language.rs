//! Beyond the paper: the checker's one promise, and the engine against a plain interpreter.

use std::cell::Cell;
use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use testkit::seeded::check;

use super::generate::{rule, value};
use super::harness::{fits, results, traces};
use super::reference::Tree;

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
        // The long choices are those that get an index.
        prop_oneof![2 => chain(&[";", ";", "||", "<+"], 2..3), 1 => chain(&["||", "<+"], 4..7), 3 => call]
    })
}

impl fmt::Display for Plain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(left, right) => write!(out, "(rule {left} -> {right})"),
            Self::Id => write!(out, "id"),
            Self::Fail => write!(out, "fail"),
            Self::Chain(operator, parts) => write!(
                out,
                "({})",
                parts
                    .iter()
                    .map(Self::to_string)
                    .collect::<Vec<_>>()
                    .join(&format!(" {operator} "))
            ),
            Self::Call(name, argument) => write!(out, "({name} {argument})"),
        }
    }
}

/// Applies `change` to the variants in a payload, left to right.
fn map_children(payload: &Tree, change: &mut dyn FnMut(&Tree) -> Tree) -> Tree {
    match payload {
        Tree::Pair(first, second) => {
            Tree::pair(map_children(first, change), map_children(second, change))
        }
        Tree::Variant(..) => change(payload),
        _ => payload.clone(),
    }
}

impl Plain {
    /// Every result in order, or `None` once the fuel is spent.
    fn results(&self, input: &Tree, fuel: &mut u32) -> Option<Vec<Tree>> {
        *fuel = fuel.checked_sub(1 + input.to_string().len() as u32 / 50)?;
        let same_if = |holds: bool| Vec::from_iter(holds.then(|| input.clone()));
        Some(match self {
            Self::Rule(left, right) => Vec::from_iter(input.rewritten(left, right)),
            Self::Id => same_if(true),
            Self::Fail => same_if(false),
            Self::Chain(";", parts) => parts.iter().try_fold(same_if(true), |inputs, part| {
                Some(
                    inputs
                        .iter()
                        .map(|between| part.results(between, fuel))
                        .collect::<Option<Vec<_>>>()?
                        .concat(),
                )
            })?,
            Self::Chain(operator, arms) => arms.iter().try_fold(Vec::new(), |found, arm| {
                Some(if *operator == "<+" && !found.is_empty() {
                    found
                } else {
                    [found, arm.results(input, fuel)?].concat()
                })
            })?,
            Self::Call("test", inner) => same_if(!inner.results(input, fuel)?.is_empty()),
            Self::Call("not", inner) => same_if(inner.results(input, fuel)?.is_empty()),
            Self::Call("changed", inner) => inner
                .results(input, fuel)?
                .into_iter()
                .filter(|result| result != input)
                .collect(),
            Self::Call(name @ ("all" | "one" | "some"), inner) => {
                inner.on_children(name, input, fuel)?
            }
            Self::Call(name, inner) => {
                crate::term::with_stack(|| self.unfolded(name, inner).results(input, fuel))?
            }
        })
    }

    fn on_children(&self, traversal: &str, input: &Tree, fuel: &mut u32) -> Option<Vec<Tree>> {
        let (mut succeeded, mut failed, mut is_spent) = (false, false, false);
        let mut change = |child: &Tree| {
            let is_over = (traversal == "one" && succeeded) || (traversal == "all" && failed);
            let results = if is_over {
                Some(Vec::new())
            } else {
                self.results(child, fuel)
            };
            is_spent |= results.is_none();
            let first = results.into_iter().flatten().next();
            (succeeded, failed) = (succeeded || first.is_some(), failed || first.is_none());
            first.unwrap_or_else(|| child.clone())
        };
        let result = match input {
            Tree::Variant(label, payload) => {
                Tree::variant(label, map_children(payload, &mut change))
            }
            _ => map_children(input, &mut change),
        };
        (!is_spent).then(|| {
            Vec::from_iter(
                (if traversal == "all" {
                    !failed
                } else {
                    succeeded
                })
                .then_some(result),
            )
        })
    }

    /// Stratego's definitions.
    fn unfolded(&self, name: &str, s: &Self) -> Self {
        let call = |name, argument: Self| Self::Call(name, Box::new(argument));
        let chain = |operator, a: Self, b: Self| Self::Chain(operator, vec![a, b]);
        let (s, again) = (s.clone(), self.clone());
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
    let changes = Cell::new(0);
    check(600, (plain(), vec(value(), 4)), |(strategy, inputs)| {
        let traces = traces(&strategy.to_string());
        for input in &inputs {
            let Some(expected) = strategy.results(input, &mut 300) else {
                continue;
            };
            let execution = format!("{strategy} (succ {input})");
            changes.set(changes.get() + usize::from(expected.iter().any(|output| output != input)));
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
    assert!(
        changes.get() > 300,
        "too few runs change anything: {changes:?}"
    );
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

#[test]
fn what_the_checker_leaves_without_a_trace_fails_on_quoted_code() {
    let strategy = select(RULES).prop_map(|rule| format!("({rule})")).prop_recursive(3, 8, 2, |inner| {
        let combinators = &["all", "one", "some", "test", "not", "changed", "try", "everywhere", "oncetd", "twice"][..];
        prop_oneof![
            3 => (inner.clone(), select(&[";", ";", "||", "<+"][..]), inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            1 => (select(combinators), inner).prop_map(|(name, argument)| format!("({name} {argument})")),
        ]
    });
    let (rejected, succeeded) = (Cell::new(0), Cell::new(0));
    check(250, strategy, |strategy| {
        let with_definition =
            |expression: String| format!("def twice s = s ; s\nlet it = {expression}");
        let traces = traces(&with_definition(strategy.clone()));
        rejected.set(rejected.get() + usize::from(traces.is_empty()));
        for input in INPUTS {
            for output in
                results(&with_definition(format!("{strategy} {input}"))).unwrap_or_default()
            {
                succeeded.set(succeeded.get() + 1);
                let value = &results(input).expect("a term is its own result")[0];
                prop_assert!(
                    traces.iter().any(|trace| fits(trace, value, &output)),
                    "{strategy} succeeds on {input}"
                );
            }
        }
        Ok(())
    });
    assert!(
        rejected.get() > 20 && succeeded.get() > 200,
        "too few of a kind: {rejected:?}, {succeeded:?}"
    );
}
