//! Each answer of `check --properties`, and each warning of a loop, against runs on generated code.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use testkit::seeded::check;

use super::harness::Tally;
use super::quoted::Generated;
use crate::driver::{Compiled, Options, Verdict, rewrite, tree};
use crate::interaction::{Analysis, Answer, Properties};
use crate::program::Input;
use crate::types::Types;

const RULES: &[&str] = &[
    "rule x * 1 -> x",
    "rule 1 * x -> x",
    "rule x + 1 -> 1 + x",
    "rule x + y -> y + x",
    "rule (x + y) + z -> x + (y + z)",
    "rule x * (y + z) -> x * y + x * z",
    "rule x * y -> y * x where is integer_literal x, not (is integer_literal) y",
    "rule `f(f($x))` -> `f($x)`",
    "rule `f($x)` -> `g($x)`",
    "rule `g($x)` -> `f($x)`",
    "rule `g($x)` -> `$x + $x`",
    "rule `g(1)` -> `2`",
    "rule `f(g($x))` -> `g(f($x))`",
    "rule `f($x)` -> `g(f($x))`",
    "rule `$x + $x` -> `2 * $x`",
    "rule `h($x, $y)` -> `$x`",
    "rule `h($x, $y)` -> `$y` where pure $x",
    "rule `h($a..., 1)` -> `h($a...)`",
    "rule `1` -> `2`",
    "rule `2` -> `f(1)`",
    "rule name`g` -> name`h`",
    "fold",
];

const PASSES: &[&str] = &[
    "everywhere (@)",
    "everywhere (@)",
    "everywhere (repeat (@))",
    "topdown (try (@))",
    "innermost (@)",
    "innermost (@)",
    "outermost (@)",
    "repeat (changed (everywhere (@)))",
    "oncebu (@)",
];

/// Passes, each with its rules.
#[derive(Clone, Debug)]
struct Plan(Vec<(&'static str, Vec<&'static str>)>);

impl Plan {
    fn read(&self) -> Generated {
        let passes = self
            .0
            .iter()
            .map(|(pass, rules)| pass.replace('@', &rules.join(" <+ ")));
        Generated::read(&format!(
            "let main = {}",
            passes.collect::<Vec<_>>().join(" ; ")
        ))
    }

    fn reversed(&self) -> Self {
        let passes = self.0.iter().rev();
        Self(
            passes
                .map(|(pass, rules)| (*pass, rules.iter().rev().copied().collect()))
                .collect(),
        )
    }
}

fn plan() -> impl Strategy<Value = Plan> {
    let pass = (select(PASSES), subsequence(RULES, 1..4).prop_shuffle());
    prop_oneof![3 => vec(pass.clone(), 1), 1 => vec(pass, 2)].prop_map(Plan)
}

/// Small enough that no strategy which ends comes near the limit on steps.
fn file() -> impl Strategy<Value = String> {
    let leaf = select(&["1", "1", "2", "a", "b"][..]).prop_map(String::from);
    let expression = leaf.prop_recursive(3, 5, 2, |inner| {
        let forms = select(&["(@ + #)", "(@ * #)", "f(@)", "g(@)", "h(@, #)"][..]);
        (forms, inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('@', &a).replace('#', &b))
    });
    vec(expression, 2).prop_map(|all| format!("fn k() {{\n    [{}];\n}}\n", all.join(", ")))
}

fn properties(generated: &Generated) -> Properties {
    let mut types = Types::new(&generated.program);
    Analysis::new(&generated.program, &mut types).properties(generated.main())
}

/// The printer keeps the parentheses of code that it does not touch, so they may differ.
fn trees(results: &[Option<String>]) -> Vec<Option<String>> {
    let value = |file: &String| {
        tree(crate::lang::DEFAULT, "a.rs", file.as_bytes())
            .expect("it parses")
            .0
    };
    results
        .iter()
        .map(|result| result.as_ref().map(value))
        .collect()
}

#[test]
fn each_yes_holds_on_generated_code() {
    let [ends, is_idempotent, ignores_order] = [(); 3].map(|()| Tally::default());
    check(60, (plan(), vec(file(), 5)), |(plan, files)| {
        let generated = plan.read();
        let properties = properties(&generated);
        if matches!(properties.ends, Answer::No(_)) {
            return Ok(());
        }
        let results = generated.results(&files);

        if let Answer::Yes(reason) = &properties.ends {
            ends.add_one();
            prop_assert!(results.iter().all(Option::is_some), "{reason}");
        }
        let ended: Vec<_> = results.iter().flatten().cloned().collect();
        if let Answer::Yes(reason) = &properties.is_idempotent {
            is_idempotent.add_one();
            let again: Vec<_> = generated.results(&ended).into_iter().flatten().collect();
            prop_assert_eq!(&again, &ended, "{}", reason);
        }
        if let Answer::Yes(reason) = &properties.ignores_order
            && ended.len() == files.len()
        {
            ignores_order.add_one();
            let reversed = plan.reversed().read().results(&files);
            prop_assert_eq!(trees(&reversed), trees(&results), "{}", reason);
        }
        Ok(())
    });

    ends.assert_over(25, "always end");
    is_idempotent.assert_over(12, "are idempotent");
    ignores_order.assert_over(12, "ignore the order");
}

/// The witness of a loop is run again, with far more steps than confirmed it.
#[test]
fn a_loop_that_is_warned_of_does_not_end() {
    let loops = Tally::default();
    check(60, subsequence(RULES, 2..6), |rules| {
        let text = &format!("let main = innermost ({})", rules.join(" <+ "));
        for warning in Generated::read(text).diagnostics() {
            let shown = warning.to_string();
            let Some((_, rest)) = shown.split_once("it does not end on `") else {
                continue;
            };
            let (witness, _) = rest.split_once('`').expect("the quote is closed");

            loops.add_one();
            let compiled =
                Compiled::new(Input::Text { name: "test", text }, "main").expect("it is accepted");
            let options = Options {
                max_steps: Some(1000),
                ..Options::default()
            };
            let outcome = rewrite(
                &compiled,
                "a.rs",
                format!("fn k() {{ {witness}; }}").into(),
                &options,
            );
            prop_assert!(matches!(outcome.verdict, Verdict::Failed), "{shown}");
        }
        Ok(())
    });
    loops.assert_over(7, "loops are found");
}
