//! The paper's theorems, held against the engine and the checker.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use testkit::seeded::check;

use super::generate::{strategy, value};
use super::harness::{Tally, fits, pattern, results, sides, traces};
use super::reference::{PaperExpr, Tree};
use crate::types::Trace;

fn left_sides(expr: &PaperExpr, found: &mut Vec<Tree>) {
    match expr {
        PaperExpr::Rule(left, _) => found.push(left.clone()),
        PaperExpr::St(_, body) => left_sides(body, found),
        PaperExpr::Apply(a, b) | PaperExpr::Let(_, a, b) => {
            left_sides(a, found);
            left_sides(b, found);
        }
        _ => {}
    }
}

fn filled(pattern: &Tree, values: &[Tree]) -> Tree {
    pattern.substituted(&mut |name| values[name as usize % values.len()].clone())
}

/// A strategy with inputs that get some way into it: its own patterns, filled with values and with
/// one another.
fn strategy_and_inputs() -> impl Strategy<Value = (PaperExpr, Vec<Tree>)> {
    (strategy(), vec(value(), 3)).prop_map(|(strategy, values)| {
        let mut patterns = Vec::new();
        left_sides(&strategy, &mut patterns);

        let fill = |pattern| filled(pattern, &values);
        let shallow: Vec<_> = patterns.iter().map(fill).collect();

        let mut inputs = Vec::new();
        for pattern in patterns.iter().take(4) {
            inputs.push(filled(pattern, &shallow[shallow.len() / 2..]));
        }
        inputs.extend(shallow.into_iter().take(4));
        inputs.extend(values);
        (strategy, inputs)
    })
}

fn run(strategy: &PaperExpr, input: &Tree) -> PaperExpr {
    strategy.clone().run(PaperExpr::Succ(input.clone()))
}

#[test]
fn the_engine_gives_exactly_the_results_of_the_reference() {
    let ambiguous = Tally::default();
    check(300, strategy_and_inputs(), |(strategy, inputs)| {
        let either = PaperExpr::Succ(inputs[0].clone())
            .alt(PaperExpr::Fail)
            .alt(PaperExpr::Succ(inputs[1].clone()));
        let mut executions: Vec<_> = inputs.iter().map(|input| run(&strategy, input)).collect();
        executions.push(strategy.run(either));

        for execution in executions {
            let Some(actual) = results(&execution.to_string()) else {
                continue;
            };
            let expected = execution.successes();
            if expected.len() > 1 {
                ambiguous.add_one();
            }
            prop_assert_eq!(BTreeSet::from_iter(actual), expected, "{}", execution);
        }
        Ok(())
    });
    ambiguous.assert_over(100, "executions have several results");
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
            let execution = run(&strategy, &filled(&left, &values));
            let promised = filled(&right, &values);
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
    let successes = Tally::default();
    check(400, strategy_and_inputs(), |(strategy, inputs)| {
        let traces = traces(&strategy.to_string());
        for input in &inputs {
            for output in run(&strategy, input).successes() {
                successes.add_one();
                prop_assert!(
                    traces.iter().any(|trace| fits(trace, input, &output)),
                    "{strategy} takes {input} to {output}"
                );
            }
        }
        Ok(())
    });
    successes.assert_over(500, "executions succeed");
}

#[test]
fn the_type_of_a_result_lists_its_values_in_the_order_tried() {
    check(200, strategy_and_inputs(), |(strategy, inputs)| {
        for input in inputs.iter().take(3) {
            let execution = run(&strategy, input).to_string();
            let traces = traces(&execution);
            if traces.iter().any(|trace| trace.is_widened) {
                continue;
            }
            let Some(results) = results(&execution) else {
                continue;
            };

            let listed = traces.iter().map(|trace| sides(trace));
            let listed: Vec<_> = listed.map(|(_, output)| output).collect();
            prop_assert_eq!(listed, results, "{}", execution);
        }
        Ok(())
    });
}

/// What a combinator gives along one of its traces, when it is applied to `argument`.
fn outputs_along(trace: &Trace, argument: &PaperExpr, input: &Tree) -> Vec<Tree> {
    let (left, right) = sides(trace);
    let Some(demand) = trace.demands.first() else {
        return Vec::from_iter(input.rewritten(&left, &right));
    };

    let given = pattern(&demand.input, &mut 0);
    let taken = pattern(&demand.output, &mut 0);
    let Some(between) = input.rewritten(&left, &given) else {
        return Vec::new();
    };

    let outputs = run(argument, &between).successes();
    outputs
        .iter()
        .filter_map(|output| output.rewritten(&taken, &right))
        .collect()
}

/// The checker types an application by putting the argument in. This is the paper's way,
/// `compTrace` on the combinator's own type, and the two must agree.
#[test]
fn a_combinator_s_type_predicts_its_applications() {
    let cases = (strategy(), strategy(), strategy_and_inputs());
    check(200, cases, |(before, beside, (argument, inputs))| {
        let sequence = PaperExpr::Seq.apply(before).apply(PaperExpr::name("hole"));
        let body = PaperExpr::Choice.apply(sequence).apply(beside);
        let combinator = PaperExpr::combinator("hole", body);
        let traces = traces(&combinator.to_string());
        prop_assume!(traces.iter().all(|trace| !trace.is_widened));

        let applied = combinator.apply(argument.clone());
        for input in &inputs {
            let predicted: BTreeSet<_> = traces
                .iter()
                .flat_map(|trace| outputs_along(trace, &argument, input))
                .collect();
            let actual = run(&applied, input).successes();
            prop_assert_eq!(predicted, actual, "{} on {}", applied, input);
        }
        Ok(())
    });
}
