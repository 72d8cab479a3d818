//! The runs of a `rewrite.toml` follow one another, and come to one change for each file.

use proptest::prelude::*;
use serde_json::Value;

use crate::support::Sandbox;

/// Each is listed in turn, as `0.elv` and so on.
fn project(strategies: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut config = String::new();
    for (number, strategy) in strategies.iter().enumerate() {
        sandbox.write(format!("{number}.elv"), strategy);
        config += &format!("[[run]]\nstrategy = \"{number}.elv\"\n");
    }
    sandbox.with("rewrite.toml", config)
}

const A_TO_B: &str = "let to_b = rule `a($x)` -> `b($x)`\nlet main = to_b";
const B_TO_C: &str = "let to_c = rule `b($x)` -> `c($x)`\nlet main = to_c";
const CALLS: &str = "fn f() {\n    a(1);\n    b(2);\n}\n";
const RESULT: &str = "fn f() {\n    c(1);\n    c(2);\n}\n";

fn chain() -> Sandbox {
    project(&[A_TO_B, B_TO_C]).with("a.rs", CALLS)
}

fn json_of(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.run(&["--format", "json"]).stdout).unwrap()
}

#[test]
fn a_later_run_sees_the_result_of_an_earlier() {
    let sandbox = chain();
    sandbox.run(&["--exit-code"]).exits(1);
    sandbox.feed(&["--stdin"], CALLS).exits(0).prints(RESULT);

    let output = sandbox
        .rewrite(&[], "a.rs")
        .says("3 changes in 1 of 1 file");
    assert_eq!(output.files(), ["a.rs"]);
    assert_eq!(sandbox.read("a.rs"), RESULT);
    sandbox.run(&["--exit-code"]).exits(0);
}

#[test]
fn each_report_names_the_rules_of_all_runs() {
    let sandbox = chain();
    let edits = &json_of(&sandbox)["edits"];
    assert_eq!(edits[0]["rules"], serde_json::json!(["to_b", "to_c"]));
    assert_eq!(edits[1]["rules"], serde_json::json!(["to_c"]));

    let stat = sandbox.run(&["--stat"]).stdout;
    assert!(
        stat.contains("to_c | 2 rewrites") && stat.contains("to_b | 1 rewrite"),
        "{stat}"
    );
    sandbox
        .run(&["--explain"])
        .says("1. to_b (0.elv:1:12)")
        .says("2. to_c (1.elv:1:12)");

    let sarif: Value = serde_json::from_str(&sandbox.run(&["--format", "sarif"]).stdout).unwrap();
    assert_eq!(sarif["runs"][0]["results"][1]["ruleId"], "to_c");
    let annotations = sandbox.run(&["--format", "github"]).stdout;
    assert!(
        annotations.contains("title=to_c::`to_c` rewrites"),
        "{annotations}"
    );
}

#[test]
fn what_a_later_run_says_points_into_the_file_on_disk() {
    let grow = "let main = rule `a($x);` -> ```one();\ntwo();\nb($x);```";
    let lint =
        "/// Use c.\nlet no_b = rule `b($x)` -> `c($x, $x)` ; deny \"no b\"\nlet main = no_b";
    let sandbox = project(&[grow, lint]).with("a.rs", CALLS.replace('2', "g()"));
    let output = sandbox.run(&[]).exits(1).says("a.rs:2:5").says("a.rs:3:5");
    output
        .says("copies code")
        .says("a.rs:3:7")
        .says("3 |     b(g());");

    let findings = &json_of(&sandbox)["findings"];
    assert_eq!(findings[1]["text"], "b(g())");
    assert_eq!(findings[1]["help"], "Use c.");
    assert_eq!(findings[1]["fix_groups"], serde_json::json!([1]));
}

#[test]
fn runs_that_undo_each_other_change_nothing() {
    let sandbox = project(&[A_TO_B, "let main = rule `b(1)` -> `a(1)`"]).with("a.rs", CALLS);
    sandbox
        .run(&["--exit-code"])
        .exits(0)
        .prints("")
        .says("came out the same");
}

#[test]
fn a_run_that_fails_on_a_file_leaves_it_to_the_others() {
    let sandbox = project(&[A_TO_B, "let main = repeat id", B_TO_C]).with("a.rs", CALLS);
    sandbox.write(
        "1.elv",
        "let main = innermost (rule `b($x)` -> `b($x + 1)`)",
    );
    sandbox
        .run(&["--write", "--max-steps", "50"])
        .exits(2)
        .says("step limit");
    assert_eq!(sandbox.read("a.rs"), RESULT);
}

const RENAME: &str = "using `use crate::util::parse;`\nlet main = rule name`parse` -> name`read`";

fn two_modules(sandbox: Sandbox) -> Sandbox {
    sandbox
        .with("lib.rs", "mod util;\nuse util::*;\nfn f() { parse(1); }\n")
        .with("util.rs", "pub fn parse(_: u8) {}\n")
}

#[test]
fn a_later_run_resolves_names_in_what_other_files_have_become() {
    let later = "using `use crate::util::read;`\nlet main = rule `read(1)` -> `read(2)`";
    let sandbox = two_modules(project(&[RENAME, later]));
    sandbox.run(&["--write"]).exits(0);
    assert_eq!(
        sandbox.read("lib.rs"),
        "mod util;\nuse util::*;\nfn f() { read(2); }\n"
    );
}

#[test]
fn a_file_that_the_globs_leave_out_still_stops_a_renaming() {
    for other_run in ["", "[[run]]\nstrategy = 'std:opt'"] {
        let config = format!("[[run]]\nstrategy = '0.elv'\nglob = ['util.rs']\n{other_run}");
        let sandbox = two_modules(project(&[RENAME])).with("rewrite.toml", config);
        sandbox
            .run(&[])
            .prints("")
            .says("is not renamed to `read` in any file");
    }
}

#[test]
fn each_run_asks_in_turn() {
    let sandbox = chain();
    let output = sandbox.feed(&["--interactive"], "y\ny\nn\n").exits(0);
    output
        .says("(1/1) Apply this hunk from to_b")
        .says("(2/2) Apply this hunk from to_c");
    assert_eq!(sandbox.read("a.rs"), "fn f() {\n    c(1);\n    b(2);\n}\n");

    let sandbox = chain();
    let output = sandbox
        .feed(&["--interactive"], "q\ny\ny\n")
        .says("none was accepted");
    assert!(!output.stderr.contains("to_c"), "{}", output.stderr);
    assert_eq!(sandbox.read("a.rs"), CALLS);
}

#[test]
#[cfg(unix)]
fn the_changes_of_all_runs_are_formatted() {
    let sandbox = chain();
    sandbox
        .run(&["--write", "--fmt=sed 's/c(\\([0-9]\\)/c( \\1/'"])
        .exits(0);
    assert_eq!(sandbox.read("a.rs"), RESULT.replace("c(", "c( "));
}

#[test]
#[cfg(unix)]
fn verifying_lets_one_run_mend_what_another_breaks() {
    let sandbox = chain();
    sandbox
        .run(&["--write", "--verify", "! grep 'b(1)' a.rs"])
        .exits(0);
    assert_eq!(sandbox.read("a.rs"), RESULT);
}

#[test]
#[cfg(unix)]
fn verifying_drops_only_the_changes_that_fail() {
    let verified = |command: &str| {
        let sandbox = chain().with("b.rs", "fn g() { a(3); }\n");
        sandbox
            .run(&["--write", "--verify", command])
            .exits(0)
            .says("a change is dropped");
        let calls = sandbox.read("a.rs") + &sandbox.read("b.rs");
        regex::Regex::new(r"\w\(\d\)")
            .unwrap()
            .find_iter(&calls)
            .map(|it| it.as_str())
            .collect::<String>()
    };
    assert_eq!(verified("! grep 'c(1)' a.rs"), "b(1)c(2)c(3)");
    assert_eq!(verified("! grep '[bc](1)' a.rs"), "a(1)c(2)c(3)");
    // The second run is tried with the first one's change to the other file.
    assert_eq!(
        verified("grep 'a(3)' b.rs || ! grep 'c(2)' a.rs"),
        "c(1)b(2)c(3)"
    );
}

#[test]
#[cfg(unix)]
fn nothing_is_written_if_a_run_cannot_be_done_at_all() {
    let typed = "let main = rule `b($x)` -> `c($x)` where $x : `u8`";
    let sandbox = project(&[A_TO_B, typed]).with("a.rs", CALLS);
    let mut command = sandbox.command(crate::support::PROGRAM);
    command
        .arg("--write")
        .env("REWRITE_ANALYZER", sandbox.path("missing"));
    crate::support::output_of(&mut command, b"").exits(2);
    assert_eq!(sandbox.read("a.rs"), CALLS);
}

#[test]
fn the_analyzer_sees_what_other_files_have_become() {
    if crate::type_conditions::skips("the_analyzer_sees_what_other_files_have_become") {
        return;
    }
    let typed = "let main = rule `show($x)` -> `wide($x)` where $x : `u16`";
    let sandbox = project(&["let main = rule type`u8` -> type`u16`", typed])
        .with("lib.rs", "mod util;\nfn f() { show(util::get()); }\n")
        .with("util.rs", "pub fn get() -> u8 { 1 }\n");
    sandbox.run(&["--write"]).exits(0);
    assert_eq!(
        sandbox.read("lib.rs"),
        "mod util;\nfn f() { wide(util::get()); }\n"
    );
}

const RULES: [&str; 10] = [
    "let main = rule `a($x)` -> `b($x)`",
    "let main = rule `b($x)` -> `a($x)`",
    "let main = rule `b($x)` -> `$x + 1`",
    "let main = rule `$x + 1` -> `c($x, 1)`",
    "let main = rule `a($_);` -> ``",
    "let main = rule `b($x);` -> `a($x); b(0);`",
    "let main = rule `c($x, $y)` -> `c($y, $x)`",
    "let main = rule `1` -> `a(2)`",
    "using `use std::mem::take;`\nlet main = rule `a($x)` -> `take($x)`",
    "using `use std::mem::take;`\nlet main = rule `take($x)` -> `b($x)`",
];
const STATEMENTS: [&str; 6] = [
    "a(1);",
    "b(a(é));",
    "c(b(1), 2 * b(3));",
    "a(b(1)); // why",
    "b(1);b(2);",
    "d();",
];

/// The judge is the program itself, run once for each strategy.
#[test]
fn they_come_to_what_they_would_one_at_a_time() {
    let rules = prop::collection::vec(prop::sample::select(&RULES[..]), 2..5);
    let statements = prop::collection::vec(prop::sample::select(&STATEMENTS[..]), 1..6);
    testkit::seeded::check(30, (rules, statements), |(rules, statements)| {
        let old = format!("fn f() {{\n    {}\n}}\n", statements.join("\n    "));
        let sandbox = project(&rules).with("a.rs", &old);
        for number in 0..rules.len() {
            sandbox
                .run(&["--write", "-s", &format!("{number}.elv")])
                .exits(0);
        }
        let expected = sandbox.read("a.rs");

        sandbox.write("a.rs", &old);
        let mut patched = old.clone();
        if expected != old {
            for edit in json_of(&sandbox)["edits"].as_array().unwrap().iter().rev() {
                let [start, end] =
                    ["start", "end"].map(|it| edit["byte_range"][it].as_u64().unwrap() as usize);
                patched.replace_range(start..end, edit["replacement"].as_str().unwrap());
            }
        }
        prop_assert_eq!(&patched, &expected);

        sandbox.rewrite(&[], "a.rs").exits(0);
        prop_assert_eq!(sandbox.read("a.rs"), expected);
        Ok(())
    });
}
