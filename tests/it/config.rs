//! `rewrite.toml`: which one counts, which files its runs take, and what is wrong with it.

use crate::support::{NEW, OLD, Sandbox, project_path};

const UNIT: &str = "let main = rule x * 1 -> x";
const RUN: &str = "[[run]]\nstrategy = \"lints/unit.elv\"\n";

fn project(config: &str) -> Sandbox {
    Sandbox::new()
        .with("rewrite.toml", config)
        .with("lints/unit.elv", UNIT)
        .with_each(
            ["build.rs", "src/a.rs", "src/gen/b.rs", "src/src/c.rs"],
            OLD,
        )
}

#[test]
fn globs_start_at_the_file_from_any_folder() {
    let sandbox = project(&format!("{RUN}glob = [\"src/**\", \"!src/gen/**\"]"));
    let all = sandbox.run(&[]).exits(0).says("2 changes in 2 of 2 files");
    assert_eq!(all.files(), ["src/a.rs", "src/src/c.rs"]);

    assert_eq!(sandbox.run_in("src", &[]).files(), ["a.rs", "src/c.rs"]);
    assert_eq!(sandbox.run_in("src/src", &[]).files(), ["c.rs"]);
    sandbox.run_in("src/gen", &[]).exits(0).prints("");

    let named = sandbox.run(&["build.rs", "src/gen/b.rs", "src/a.rs"]);
    assert_eq!(named.exits(0).files(), ["src/a.rs"]);
    assert_eq!(sandbox.run(&["--glob", "c.rs"]).files(), ["src/src/c.rs"]);
    let listed = sandbox.feed(&["--files-from", "-"], "build.rs\nsrc/a.rs\nrewrite.toml\n");
    assert_eq!(listed.exits(0).files(), ["src/a.rs"]);
    sandbox.feed(&["--files-from", "-"], "").exits(0).prints("");
}

#[test]
fn a_leading_dot_anchors_a_glob() {
    let sandbox = project(&format!("{RUN}glob = [\"./build.rs\"]")).with("src/build.rs", OLD);
    assert_eq!(sandbox.run(&[]).files(), ["build.rs"]);
}

#[test]
fn each_path_goes_by_the_nearest() {
    let sandbox = project(RUN)
        .with(
            "src/gen/rewrite.toml",
            "[[run]]\nstrategy = \"own.elv\"\nentry = \"two\"",
        )
        .with("src/gen/own.elv", "let two = rule 2 -> 7");
    sandbox
        .run(&["--write", "build.rs", "src/gen/b.rs"])
        .exits(0);
    assert_eq!(sandbox.read("build.rs"), NEW);
    assert_eq!(sandbox.read("src/gen/b.rs"), "const A: u8 = 7 * 1;\n");
}

#[test]
fn a_path_with_none_above_it_is_passed_over() {
    let sandbox = Sandbox::new()
        .with("app/rewrite.toml", "[[run]]\nstrategy = \"std:opt\"")
        .with_each(["app/a.rs", "b.rs"], OLD);
    let output = sandbox.run(&["app/a.rs", "b.rs"]).exits(0);
    let output = output.says("b.rs is passed over: there is no rewrite.toml above it");
    assert_eq!(output.files(), ["app/a.rs"]);
}

#[test]
fn a_strategy_that_is_given_leaves_it_unread() {
    let output = project("nonsense").run(&["-e", "rule 2 -> 3", "build.rs"]);
    assert_eq!(output.exits(0).files(), ["build.rs"]);
}

#[test]
fn without_it_a_strategy_is_asked_for() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    sandbox.run(&[]).exits(2).prints("").says("Usage: rewrite");
    let missing = "no strategy is given, and there is no rewrite.toml";
    sandbox.run(&["a.rs"]).exits(2).says(missing);
    sandbox.feed(&["--stdin"], OLD).exits(2).says(missing);
    project(RUN)
        .run(&["--entry", "x"])
        .exits(2)
        .says("--strategy");
}

/// Each case is a file, the place of its error, and two things that the error says.
fn assert_errors<const COUNT: usize>(cases: [(String, &str, &str, &str); COUNT]) {
    for (config, place, cause, more) in cases {
        let output = project(&config).run(&["--write"]).exits(2).prints("");
        output
            .says(&format!("--> rewrite.toml:{place}\n"))
            .says(cause)
            .says(more);
    }
}

fn run(rest: &str) -> String {
    format!("{RUN}{rest}")
}

#[test]
fn an_error_points_at_a_wrong_key() {
    assert_errors([
        (
            run("globs = []"),
            "3:1",
            "unknown key `globs`",
            "did you mean `glob`?",
        ),
        (
            "[[run]]\nstratgey = 'a'".into(),
            "2:1",
            "unknown key",
            "did you mean `strategy`?",
        ),
        (
            "[[runs]]".into(),
            "1:3",
            "unknown key `runs`",
            "did you mean `run`?",
        ),
        (
            "strategy = 'a'".into(),
            "1:1",
            "unknown key",
            "belongs below a `[[run]]`",
        ),
        (
            "[run]\nstrategy = 'a'".into(),
            "1:1",
            "must be a list of tables",
            "`[[run]]`",
        ),
        (
            "run = [1]".into(),
            "1:8",
            "a run must be a table",
            "this is an integer",
        ),
        (
            run("[[run]]\nglob = []"),
            "3:1",
            "this run has no `strategy`",
            "add `strategy",
        ),
    ]);
}

#[test]
fn an_error_points_at_a_wrong_value() {
    assert_errors([
        (
            run("glob = 'src'"),
            "3:8",
            "`glob` must be a list",
            "this is a string",
        ),
        (
            run("glob = ['a', 2]"),
            "3:14",
            "a glob must be a string",
            "an integer",
        ),
        (
            run("glob = ['a{b']"),
            "3:9",
            "error parsing glob",
            "unclosed",
        ),
        (
            run("glob = ['../a']"),
            "3:9",
            "can match no file",
            "under this file's folder",
        ),
        (run("glob = ['!']"), "3:9", "can match no file", "blank"),
        (
            run("entry = 'mian'"),
            "3:9",
            "no binding named `mian`",
            "did you mean `main`?",
        ),
        (
            run("strategy = 'b'"),
            "3:1",
            "this is not TOML",
            "duplicate key",
        ),
    ]);
}

#[test]
fn an_error_points_at_a_wrong_strategy() {
    let named = |strategy: &str| format!("[[run]]\nstrategy = {strategy}");
    assert_errors([
        (
            named("true"),
            "2:12",
            "`strategy` must be a string",
            "a boolean",
        ),
        (named("''"), "2:12", "`strategy` is empty", "std:NAME"),
        (
            named("'std:idiom'"),
            "2:12",
            "no bundled strategy",
            "did you mean `idioms`?",
        ),
        (
            named("'gone.elv'\nentry = 'a'"),
            "2:12",
            "cannot read",
            "gone.elv",
        ),
        (
            named("'build.rs'"),
            "2:12",
            "this strategy is rejected",
            "--> build.rs:1:1",
        ),
    ]);
}

#[test]
fn an_error_names_the_file() {
    project("# nothing yet")
        .run(&[])
        .exits(2)
        .says("rewrite.toml lists no run");
    let from_below = project(&run("globs = []")).run_in("src", &[]);
    from_below.says("--> ../rewrite.toml:3:1");
}

#[test]
fn a_run_that_only_matches_is_pointed_out() {
    let sandbox = project(&format!("{RUN}[[run]]\nstrategy = 'ban.elv'"));
    let output = sandbox.with("ban.elv", "let main = match 2").run(&[]);
    output
        .says("this run only matches")
        .says("rewrite.toml:4:12");
}

/// The command lines that pre-commit makes of each hook, when it is given no arguments.
fn hook_commands() -> Vec<Vec<String>> {
    let hooks = std::fs::read_to_string(project_path(".pre-commit-hooks.yaml")).unwrap();
    let command = regex::Regex::new(r"entry: rewrite (.*)\n *args: \[(.*)\]").unwrap();
    let words = |found: regex::Captures| {
        let line = format!("{} {} a.rs", &found[1], found[2].replace([',', '"'], ""));
        line.split(' ').map(String::from).collect()
    };
    command.captures_iter(&hooks).map(words).collect()
}

#[test]
fn the_hooks_use_it_or_else_the_idioms() {
    let old = "fn f(v: Vec<u8>) -> bool { v.len() == 0 || 2 * 1 > 1 }\n";
    let commands = hook_commands();
    assert_eq!(commands.len(), 2);
    for command in commands {
        let command: Vec<_> = command.iter().map(String::as_str).collect();
        let with = project(RUN).with("a.rs", old).run(&command).stdout;
        assert!(with.contains("v.len() == 0 || 2 > 1"), "{with}");
        let without = Sandbox::new().with("a.rs", old).run(&command).stdout;
        assert!(without.contains("v.is_empty() || 2 * 1 > 1"), "{without}");
    }
}
