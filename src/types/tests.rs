//! What no short strategy file shows: the limits on work, and shapes that a traversal has made.

use std::rc::Rc;

use super::infer::WORK_LIMIT;
use super::rows;
use super::shape::Shape;
use super::unify::{STEP_LIMIT, Shifted, Unifier};
use super::{Coverage, Types};
use crate::program::{Input, Program, StrategyId};

/// Asks about the last binding of `text`.
fn with_types<T>(text: &str, ask: impl FnOnce(&mut Types, StrategyId) -> T) -> T {
    let (program, errors) = Program::read(Input::Text { name: "test", text }, None);
    assert!(errors.is_empty(), "{}", errors[0]);
    let root = program.bindings.last().expect("it has a binding").strategy;
    ask(&mut Types::new(&program), root)
}

/// Rules with this operator between them, no two of which take the same input.
fn rules(count: usize, operator: &str) -> String {
    let rules: Vec<_> = (0..count)
        .map(|n| format!("rule A{n} x -> B{n} x"))
        .collect();
    format!("({})", rules.join(operator))
}

#[test]
fn past_the_limit_on_work_a_strategy_keeps_four_traces() {
    let traces_after = |work, count| {
        with_types(&rules(count, " || "), |types, root| {
            types.traces.work = work;
            types.traces.of(root).len()
        })
    };
    // Each arm is a unit of work, and so is each trace of the whole.
    assert_eq!(traces_after(WORK_LIMIT - 10, 5), 5);
    assert_eq!(traces_after(WORK_LIMIT - 9, 5), 1);
    assert_eq!(traces_after(WORK_LIMIT, 4), 4);
}

/// Work that is not counted lets a check run on, and too much makes it hurry for nothing.
#[test]
fn each_costly_step_counts_as_work() {
    let (choice, conditions) = (rules(400, " || "), rules(100, " || "));
    let tested = format!("rule x -> x where {conditions} $x");
    let large = format!("rule x -> A (A (A (A (A ({}x)))))", "x, ".repeat(3000));
    let shallow = format!("rule x -> A (A (A ({}x)))", "x, ".repeat(3000));

    for (text, expected) in [
        (format!("{choice} ; {choice}"), 400 * 400 / 4),
        (rules(400, " <+ "), 400 * 400 / 2 / 8),
        (format!("{large} ; id"), 4096),
        (format!("{shallow} ; id"), 2 * 4096),
        (format!("{tested} ; {tested}"), 600),
    ] {
        let work = with_types(&text, |types, root| {
            types.traces.of(root);
            types.traces.work
        });
        let about = expected * 3 / 4..expected * 5 / 4;
        assert!(about.contains(&work), "{work} for {text:.60}");
    }
}

#[test]
fn a_row_type_is_forgotten_if_it_is_too_large_or_costs_too_much() {
    let nodes_after = |work, doublings| {
        let text = format!(
            "let s = rule x -> A x\n{}",
            "let s = s ; s\n".repeat(doublings)
        );
        with_types(&text, |types, root| {
            types.rows.work = work;
            types.rows.of(root).types.len()
        })
    };
    let forgotten = 2;
    assert_eq!(nodes_after(0, 14), (1 << 14) + 1);
    assert_eq!(nodes_after(0, 15), forgotten);
    assert_eq!(nodes_after(rows::WORK_LIMIT - 4, 1), 3);
    assert_eq!(nodes_after(rows::WORK_LIMIT - 3, 1), forgotten);
}

#[test]
fn past_the_limit_on_steps_any_two_shapes_are_taken_to_unify() {
    let [unit, nil] = [Shape::Unit, Shape::Nil].map(|shape| Shifted::new(&Rc::new(shape), 0));
    let mut unifier = Unifier::new(0);

    for _ in 0..STEP_LIMIT {
        assert!(!unifier.unify(unit.clone(), nil.clone()));
    }
    assert!(unifier.unify(unit, nil));
    assert!(unifier.hit_limit);
}

#[test]
fn a_run_does_not_wait_for_the_row_types_of_a_bundled_file() {
    let work = |coverage| {
        with_types("import \"std:paper\"\nlet main = try e3", |types, _| {
            types.check(None, coverage);
            types.rows.work
        })
    };
    assert!(work(Coverage::AllFiles) > 0);
    assert_eq!(work(Coverage::UsersFiles), 0);
}

#[test]
fn two_traversals_of_one_value_may_differ() {
    let pair = |shape: Rc<Shape>| Shape::Pair(shape.clone(), shape);
    let traversed = Rc::new(Shape::Traversed(Shape::member(0)));
    let twins = pair(Shape::member(0));

    assert!(twins.covers(&pair(Shape::member(1))));
    assert!(!twins.covers(&pair(traversed.clone())));
    assert!(!twins.covers(&pair(Rc::new(pair(traversed.clone())))));
    assert!(!traversed.covers(&traversed));
}
