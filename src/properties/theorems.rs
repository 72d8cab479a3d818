//! The paper's theorems, held against the engine and the checker.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use testkit::seeded::check;

use super::generate::{strategy, value};
use super::harness::{fits, results, sides, traces};
use super::reference::{Expr, Tree};

fn left_sides(expr: &Expr, found: &mut Vec<Tree>) {
    match expr {
        Expr::Rule(left, _) => found.push(left.clone()),
        Expr::St(_, body) => left_sides(body, found),
        Expr::Apply(a, b) | Expr::Let(_, a, b) => {
            [a, b].iter().for_each(|part| left_sides(part, found))
        }
        _ => {}
    }
}

fn filled(pattern: &Tree, values: &[Tree]) -> Tree {
    pattern.substituted(&mut |name| values[name as usize % values.len()].clone())
}

/// A strategy with inputs that get some way into it: its own patterns, filled with values and with one another.
fn strategy_and_inputs() -> impl Strategy<Value = (Expr, Vec<Tree>)> {
    (strategy(), vec(value(), 3)).prop_map(|(strategy, values)| {
        let mut patterns = Vec::new();
        left_sides(&strategy, &mut patterns);
        let shallow: Vec<_> = patterns
            .iter()
            .map(|pattern| filled(pattern, &values))
            .collect();
        let deep = patterns
            .iter()
            .take(4)
            .map(|pattern| filled(pattern, &shallow[shallow.len() / 2..]));
        (
            strategy,
            deep.chain(shallow.iter().take(4).cloned())
                .chain(values)
                .collect(),
        )
    })
}

fn run(strategy: &Expr, input: &Tree) -> Expr {
    strategy.clone().run(Expr::Succ(input.clone()))
}

#[test]
fn the_engine_gives_exactly_the_results_of_the_reference() {
    let ambiguous = Cell::new(0);
    check(300, strategy_and_inputs(), |(strategy, inputs)| {
        let either = Expr::Succ(inputs[0].clone())
            .alt(Expr::Fail)
            .alt(Expr::Succ(inputs[1].clone()));
        for execution in inputs
            .iter()
            .map(|input| run(&strategy, input))
            .chain([strategy.clone().run(either)])
        {
            let Some(engine) = results(&execution.to_string()) else {
                continue;
            };
            let expected = execution.successes();
            ambiguous.set(ambiguous.get() + usize::from(expected.len() > 1));
            prop_assert_eq!(BTreeSet::from_iter(engine), expected, "{}", execution);
        }
        Ok(())
    });
    assert!(
        ambiguous.get() > 100,
        "too few runs have several results: {ambiguous:?}"
    );
}

#[test]
fn an_empty_traced_strategy_fails_on_every_input() {
    check(150, strategy_and_inputs(), |(strategy, inputs)| {
        prop_assume!(traces(&strategy.to_string()).is_empty());
        for execution in inputs.iter().map(|input| run(&strategy, input)) {
            prop_assert_eq!(execution.successes(), BTreeSet::new(), "{}", execution);
            prop_assert_eq!(
                results(&execution.to_string()).unwrap_or_default(),
                Vec::new(),
                "{}",
                execution
            );
        }
        Ok(())
    });
}

#[test]
fn each_trace_is_a_run_that_succeeds() {
    check(400, (strategy(), vec(value(), 4)), |(strategy, values)| {
        let traces = traces(&strategy.to_string());
        prop_assume!(!traces.is_empty() && traces.iter().all(|trace| !trace.is_widened));
        for (left, right) in traces.iter().take(6).map(|trace| sides(trace)) {
            let (execution, promised) = (
                run(&strategy, &filled(&left, &values)),
                filled(&right, &values),
            );
            prop_assert!(
                execution.successes().contains(&promised),
                "{execution} does not give {promised}"
            );
            prop_assert!(
                results(&execution.to_string()).is_none_or(|results| results.contains(&promised)),
                "{execution}"
            );
        }
        Ok(())
    });
}

#[test]
fn each_run_that_succeeds_fits_a_trace() {
    let successes = Cell::new(0);
    check(400, strategy_and_inputs(), |(strategy, inputs)| {
        let traces = traces(&strategy.to_string());
        for input in &inputs {
            for output in run(&strategy, input).successes() {
                successes.set(successes.get() + 1);
                prop_assert!(
                    traces.iter().any(|trace| fits(trace, input, &output)),
                    "{strategy} takes {input} to {output}"
                );
            }
        }
        Ok(())
    });
    assert!(successes.get() > 500, "too few runs succeed: {successes:?}");
}

#[test]
fn the_type_of_a_result_lists_its_values_in_the_order_tried() {
    check(200, strategy_and_inputs(), |(strategy, inputs)| {
        for execution in inputs
            .iter()
            .take(3)
            .map(|input| run(&strategy, input).to_string())
        {
            let traces = traces(&execution);
            if let Some(results) =
                results(&execution).filter(|_| traces.iter().all(|trace| !trace.is_widened))
            {
                prop_assert_eq!(
                    traces
                        .iter()
                        .map(|trace| sides(trace).1)
                        .collect::<Vec<_>>(),
                    results,
                    "{}",
                    execution
                );
            }
        }
        Ok(())
    });
}

/// The checker types an application by putting the argument in. This is the paper's way, `compTrace` on the
/// combinator's own type, and the two must agree.
#[test]
fn a_combinator_s_type_predicts_its_applications() {
    check(
        200,
        (strategy(), strategy(), strategy_and_inputs()),
        |(before, beside, (argument, inputs))| {
            let body = Expr::Choice
                .apply(Expr::Seq.apply(before).apply(Expr::Name("hole".to_owned())))
                .apply(beside);
            let combinator = Expr::St("hole".to_owned(), Box::new(body));
            let (traces, applied) = (
                traces(&combinator.to_string()),
                combinator.apply(argument.clone()),
            );
            prop_assume!(traces.iter().all(|trace| !trace.is_widened));
            for input in &inputs {
                let mut predicted = BTreeSet::new();
                for trace in &traces {
                    let (left, right) = sides(trace);
                    let Some(demand) = trace.demands.first() else {
                        predicted.extend(input.rewritten(&left, &right));
                        continue;
                    };
                    let [given, taken] = [&demand.input, &demand.output]
                        .map(|shape| super::harness::pattern(shape, &mut 0));
                    let outputs = input
                        .rewritten(&left, &given)
                        .map(|between| run(&argument, &between).successes());
                    predicted.extend(
                        outputs
                            .into_iter()
                            .flatten()
                            .filter_map(|output| output.rewritten(&taken, &right)),
                    );
                }
                prop_assert_eq!(
                    predicted,
                    run(&applied, input).successes(),
                    "{} on {}",
                    applied,
                    input
                );
            }
            Ok(())
        },
    );
}
