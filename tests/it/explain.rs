//! What the summary and `--explain` say, above all when nothing changes.

use crate::support::{Output, Sandbox};

const IS_EMPTY: &str = "rule `$v.len() == 0` -> `$v.is_empty()`";

/// Explains `strategy` on a function whose second line is `code`.
#[track_caller]
fn explain(strategy: &str, code: &str) -> Output {
    let sandbox = Sandbox::new().with("a.rs", format!("fn f() {{\n{code}\n}}\n"));
    let explained = sandbox.run(&["-e", strategy, "--explain"]).exits(0);

    let plain = sandbox.run(&["-e", strategy]).exits(0);
    assert_eq!(plain.stderr.lines().last(), explained.stderr.lines().last());
    assert_eq!(plain.stdout, explained.stdout);
    explained
}

#[test]
fn the_rules_behind_a_change_are_listed_in_order() {
    let strategy = "\
let unit = rule x * 1 -> x
let zero = rule x + 0 -> x
let main = innermost (unit <+ zero)";
    let steps = "\
a.rs:2:3
  1. unit (<inline>:1:12)
     before: a * 1
     after:  a
  2. zero (<inline>:2:12)
     before: a + 0
     after:  a
";
    explain(strategy, "g(a * 1 + 0);").says(steps);
}

#[test]
fn no_files() {
    Sandbox::new()
        .run(&["-e", IS_EMPTY])
        .says("no changes: no files");
}

#[test]
fn no_match() {
    explain(IS_EMPTY, "v.len() == 1;")
        .says("a.rs:2:12")
        .says("the rule wants `0` here")
        .says("no changes: no rule matched in 1 file\n");
    explain(&format!("oncetd ({IS_EMPTY})"), "v.len() == 1;")
        .says("no changes: the entry failed on 1 file\n");
}

#[test]
fn a_difference_that_is_not_in_the_shape() {
    explain("rule `$x * $x` -> `$x.pow(2)`", "a * b;")
        .says("a.rs:2:5")
        .says("the rule wants `$x` again here");
    explain("rule `g($xs..., 0)` -> `g($xs...)`", "g(a, b, 1);")
        .says("a.rs:2:9")
        .says("the rule wants `0` here");
    explain("rule `g(); h();` -> `k();`", "g(); i();").says("wants more in it or next to it");
    explain("rule type`Old` -> `New`", "g(Old);").says("another sort of code");
}

#[test]
fn the_condition_that_fails() {
    let strategy = "rule `g($a, $b)` -> `h($b, $a)`\nwhere pure $a,\npure $b";
    explain(strategy, "g(1, roll());")
        .says("the rule matches this, but a condition fails")
        .says("it fails on this")
        .says("<inline>:3:1")
        .says("no changes: a rule matched in 1 file, but a condition failed\n");
}

#[test]
fn the_later_step_that_fails() {
    let strategies = [
        "rule `g($x)` -> `$x` ;\npure",
        "rule `g($x)` -> `$x` ; try (rule 1 -> 2) ;\npure",
        "rule `g($x)` -> `$x` ;\n(match 1 || match 2) ; pure",
        "(rule `g($x)` -> `$x` || rule `g($x)` -> `-$x`) ;\npure",
    ];
    for strategy in strategies {
        explain(strategy, "g(roll()); g(roll());")
            .says("a.rs:2:1\n")
            .says("the rule rewrites this, but a later step fails")
            .says("<inline>:2:")
            .says("no changes: a rule matched in 1 file, but a later step failed\n");
    }
}

#[test]
fn a_later_step_that_fails_the_entry() {
    let strategy = "everywhere (rule `g($x)` -> `$x`) ;\noncetd (rule `absent()` -> `0`)";
    explain(strategy, "g(1);")
        .says("<inline>:2:1")
        .says("the entry failed on 1 file: a rule matched in 1 file, but a later step failed\n");
}

#[test]
fn a_result_that_is_the_same() {
    let swap = "rule a + b -> b + a";
    for (strategy, code) in [(swap, "x + x;"), (&format!("{swap} ; {swap}"), "x + y;")] {
        explain(strategy, code)
            .says("the rule matches this, but the code comes out the same")
            .says("no changes: a rule matched in 1 file, but the code came out the same\n");
    }
}

#[test]
fn a_rule_that_is_not_tried_where_it_matches() {
    let unit = "rule x * 1 -> x";
    explain(&format!("id ;\npure ; {unit}"), "roll() * 1;")
        .says("but an earlier step fails")
        .says("<inline>:2:1");
    explain(&format!("all (try ({unit}))"), "a * 1;")
        .says("a.rs:2:1")
        .says("never tries it at this position");
    explain(unit, "// rewrite: skip\na * 1;").says("is marked to be skipped");

    let args = ["-e", unit, "--stdin", "--explain", "--no-macros"];
    Sandbox::new()
        .feed(&args, "fn f() { m!(a * 1); }")
        .says("`--no-macros` leaves it out");
}
