//! The bundled strategies.

use std::io::Write;
use std::process::Command;

use regex::Regex;

use crate::support::{Sandbox, output_of, project_path};
use crate::type_conditions::skips;

const CLEAN_UPS: [&str; 6] = ["modernize", "cleanup", "opt", "idioms", "asserts", "review"];

fn bundled() -> Vec<String> {
    Sandbox::new()
        .run(&["list"])
        .exits(0)
        .stdout
        .lines()
        .map(|line| line.split(' ').next().unwrap().to_owned())
        .collect()
}

#[test]
fn every_strategy_file_is_bundled_and_passes_its_examples() {
    let files = walkdir::WalkDir::new(project_path("strategies"))
        .into_iter()
        .flatten();
    let files = files.filter(|it| it.file_type().is_file());
    assert_eq!(files.count(), bundled().len() + 1, "all but the prelude");
    for name in bundled() {
        let output = Sandbox::new().run(&["test", &name]).exits(0);
        assert!(
            name == "std:paper" || output.stderr.is_empty(),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn a_run_checks_the_users_own_use_of_a_bundled_rule() {
    let strategy = "import \"std:opt\" let main = (rule `f($x)` -> `g($x)`) ; over_one";
    let sandbox = Sandbox::new().with("a.rs", "const A: u8 = f(1);\n");
    let output = sandbox.run(&["-e", strategy]).exits(2);
    assert!(
        output.stderr.contains("can never succeed"),
        "{}",
        output.stderr
    );
}

#[test]
fn every_rule_has_a_reason_and_an_example_of_each_kind() {
    let example = Regex::new(r"(?m)^example (\w+):").unwrap();
    let mut rules = 0;
    for file in bundled().into_iter().filter(|name| name != "std:paper") {
        let text = Sandbox::new().run(&["list", &file]).exits(0).stdout;
        for paragraph in text.split("\n\n") {
            let name = match example.captures(paragraph) {
                Some(found) if &found[1] != "main" => format!("{file}: {}", &found[1]),
                _ => continue,
            };
            let (negative, positive): (Vec<_>, Vec<_>) = paragraph
                .lines()
                .filter(|line| example.is_match(line))
                .partition(|line| line.ends_with("=> unchanged"));

            assert!(paragraph.starts_with("// "), "{name} has no reason");
            assert!(!positive.is_empty(), "{name} has no example that changes");
            assert!(!negative.is_empty(), "{name} has no example that stays");
            rules += 1;
        }
    }
    assert!(rules >= 60, "{rules}");
}

#[test]
fn opt_improves_the_demo_once() {
    let read = |name: &str| std::fs::read(project_path(&format!("fixtures/demo/{name}"))).unwrap();
    let sandbox = Sandbox::new()
        .with("layout.rs", read("layout.rs"))
        .with("retry.rs", read("retry.rs"));
    assert_eq!(
        sandbox.run(&["-s", "std:opt", "--write"]).exits(0).files(),
        ["layout.rs", "retry.rs"]
    );
    assert!(
        sandbox
            .read("layout.rs")
            .contains("        row * self.columns + column // one byte a cell\n")
    );
    assert!(
        sandbox
            .read("retry.rs")
            .contains("    is_transient && attempts < 3 && !cancelled\n")
    );
    sandbox.run(&["-s", "std:opt", "--exit-code"]).exits(0);
}

/// Builds `main.rs` with this compiler, and gives what it prints.
fn printed_by(sandbox: &Sandbox, compiler: &str, lints: &str) -> String {
    let program = sandbox.path(format!("program{}", std::env::consts::EXE_SUFFIX));
    let mut build = sandbox.command(compiler);
    build.args(["--edition=2021", lints, "main.rs", "-o"]);
    output_of(build.arg(&program), b"").exits(0);
    output_of(&mut sandbox.command(program), b"")
        .exits(0)
        .stdout
}

/// Applies every clean-up to the untidy program, and checks each line that is marked and what it
/// prints.
fn tidied(options: &[&str]) -> Sandbox {
    let untidy = std::fs::read_to_string(project_path("fixtures/library/untidy.rs")).unwrap();
    let imports = CLEAN_UPS.map(|name| format!("import \"std:{name}\"\n"));
    let strategy = format!("{}let main = {}", imports.concat(), CLEAN_UPS.join(" ; "));
    let sandbox = Sandbox::new()
        .with("main.rs", &untidy)
        .with("s.elv", strategy);
    let before = printed_by(&sandbox, "rustc", "-Awarnings");

    sandbox
        .run(&[&["-s", "s.elv", "--write"], options].concat())
        .exits(0);
    let tidy = sandbox.read("main.rs");
    for line in untidy.lines().filter(|line| line.ends_with("// changes")) {
        assert!(!tidy.contains(line), "{line}");
    }
    assert_eq!(printed_by(&sandbox, "rustc", "-Awarnings"), before);
    sandbox
}

/// What clippy says of its lints and their groups. It writes past the test harness if there is
/// none.
fn clippy_lints() -> Option<String> {
    let output = Command::new("clippy-driver").arg("-Whelp").output();
    let Some(output) = output.ok().filter(|output| output.status.success()) else {
        let notice = b"skipped a test, for want of clippy\n";
        std::io::stderr().write_all(notice).unwrap();
        return None;
    };
    Some(String::from_utf8_lossy(&output.stdout).replace('-', "_"))
}

#[test]
fn the_results_behave_alike_and_satisfy_clippy() {
    let sandbox = tidied(&[]);
    if clippy_lints().is_some() {
        printed_by(&sandbox, "clippy-driver", "-Dwarnings");
    }
}

#[test]
fn every_assumption_holds_of_the_standard_types() {
    if !skips("every_assumption_holds_of_the_standard_types") {
        tidied(&["--types"]);
    }
}

#[test]
fn every_lint_that_a_rule_names_exists() {
    let Some(known) = clippy_lints() else { return };
    let allowed = Regex::new(r#"allowed "([^"]+)""#).unwrap();
    for name in CLEAN_UPS {
        let text = Sandbox::new().run(&["list", &format!("std:{name}")]).stdout;
        for found in allowed.captures_iter(&text) {
            for lint in found[1].split(' ') {
                assert!(known.contains(&format!(" {lint} ")), "{lint}");
            }
        }
    }
}

/// Whether a strategy changes this library, in a package with these settings.
fn changes(strategy: &str, settings: &str, source: &str) -> bool {
    let sandbox = Sandbox::new()
        .with("Cargo.toml", format!("[package]\nname = \"p\"\n{settings}"))
        .with("src/lib.rs", source);
    !sandbox.run(&["-s", strategy]).exits(0).stdout.is_empty()
}

#[test]
fn the_manifest_keeps_rules_out() {
    const RECENT: &str = "edition = \"2021\"\nrust-version = \"1.80\"";
    let stays = |strategy, settings, source| {
        assert!(changes(strategy, RECENT, source), "{source}");
        assert!(!changes(strategy, settings, source), "{source}");
    };

    stays("std:modernize", "", "extern crate rand;");
    stays(
        "std:modernize",
        "rust-version = \"1.42\"",
        "const N: u8 = std::u8::MAX;",
    );
    stays(
        "std:review",
        "rust-version = \"1.69\"",
        "fn f() { n.map_or(false, p); }",
    );
    stays(
        "std:asserts",
        "edition = \"2018\"",
        "fn f() { assert!(n == 1, \"{n}\"); }",
    );
    stays(
        "std:opt",
        "[lints.clippy]\ncomplexity = \"allow\"",
        "fn f() { g(n * 1); }",
    );
}

#[test]
fn guards_take_no_longer_for_each_match_in_a_long_function() {
    let body = "let a = x * 1 + 0; dbg!(a); if v.len() == 0 { assert!(a == b); }\n";
    let source = format!("fn f(x: u8, v: V) {{\n{}}}", body.repeat(1000));
    let sandbox = Sandbox::new().with("a.rs", source);
    for name in ["std:opt", "std:cleanup", "std:idioms", "std:asserts"] {
        assert_eq!(sandbox.run(&["-s", name]).exits(0).files(), ["a.rs"]);
    }
}
