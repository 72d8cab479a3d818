//! `check`, `eval`, `tree`, `test`, `completions`, `man` and `--help`.

use crate::support::{Sandbox, project_path};

#[test]
fn check_takes_several_files_and_inline_text() {
    let sandbox = Sandbox::new()
        .with("good.elv", "let s = id")
        .with("bad.elv", "let s = fail");
    assert_eq!(
        sandbox
            .run(&["check", "good.elv", "bad.elv"])
            .exits(1)
            .stdout,
        "// good.elv\ns : a0 -> a0\n// bad.elv\ns : fail\n"
    );
    assert_eq!(
        sandbox
            .run(&["check", "-e", "rule x * 1 -> x"])
            .exits(0)
            .stdout,
        "main : a0 * 1 -> a0\n"
    );
    sandbox
        .run(&[
            "check",
            "-e",
            "let pass = topdown (rule 1 -> 2)",
            "--entry",
            "pass",
        ])
        .exits(1)
        .says("everywhere");
    sandbox
        .run(&["check", "gone.elv"])
        .exits(2)
        .says("gone.elv");
}

#[test]
fn eval_prints_the_first_result_or_all() {
    let (sandbox, both) = (
        Sandbox::new(),
        "(rule x -> A x || rule x -> B (x, `f($x)`)) (1 + 2)",
    );
    assert_eq!(
        sandbox.run(&["eval", both]).exits(0).stdout,
        "succ A (1 + 2)\n"
    );
    assert_eq!(
        sandbox.run(&["eval", both, "--all"]).stdout,
        "succ A (1 + 2)\nsucc B (1 + 2, f(1 + 2))\n"
    );
    assert_eq!(
        sandbox
            .run(&["eval", "--all", "(rule 1 -> 2) 3"])
            .exits(0)
            .stdout,
        "fail\n"
    );
    sandbox
        .run(&["eval", "rule 1 -> 2"])
        .exits(2)
        .says("apply it to a term");
    sandbox
        .run(&["eval", "repeat (rule x + y -> y + x) (1 + 2)"])
        .exits(2)
        .says("step limit");
}

#[test]
fn tree_prints_core_syntax() {
    let output = Sandbox::new()
        .feed(&["tree", "-"], "const A: u8 = (b.c()) * 1; // d")
        .exits(0);
    let expected = "SourceFile[ConstItem['const',\"A\",':',\"u8\",'=',Op(Mul(),(MethodCall[\"b\",'.',\"c\",Arguments[]],1)),';']]";
    assert_eq!(
        output.stdout.split_whitespace().collect::<String>(),
        expected
    );
    Sandbox::new()
        .feed(&["tree", "-"], "fn f() { + }")
        .exits(0)
        .says("syntax error");
}

#[test]
fn what_tree_prints_can_be_pasted_on_either_side_of_a_rule() {
    let source = std::fs::read(project_path("fixtures/grammar.rs")).unwrap();
    let tree = Sandbox::new().feed(&["tree", "-"], &source).exits(0).stdout;
    let sandbox = Sandbox::new().with(
        "s.elv",
        format!(
            "let empty = rule {tree} -> SourceFile []\nlet fill = rule SourceFile [] -> {tree}"
        ),
    );
    let emptied = sandbox
        .feed(&["-s", "s.elv", "--entry", "empty", "--stdin"], &source)
        .exits(0)
        .stdout;
    assert_eq!(
        sandbox.feed(&["tree", "-"], emptied).stdout,
        "SourceFile []\n"
    );
    let filled = sandbox
        .feed(&["-s", "s.elv", "--entry", "fill", "--stdin"], "")
        .exits(0)
        .stdout;
    assert_eq!(sandbox.feed(&["tree", "-"], filled).stdout, tree);
}

#[test]
fn a_failing_example_shows_a_diff() {
    let examples = "example s: `a * 1` => `a`\nexample s: `g(b * 1)` => unchanged\nexample s: type`[u8; 2 * 1]` => `[u8; 2]`";
    let output = Sandbox::new()
        .with("s.elv", format!("let s = rule x * 1 -> x\n{examples}"))
        .run(&["test", "s.elv"])
        .exits(1)
        .says("s.elv:3:1");
    assert_eq!(
        output.stdout,
        "--- expected\n+++ actual\n@@ -1 +1 @@\n-g(b * 1)\n+g(b)\n3 examples: 2 passed, 1 failed\n"
    );
}

#[test]
fn help_starts_with_three_examples_and_agrees_with_the_completions_and_the_man_page() {
    let sandbox = Sandbox::new();
    let help = sandbox.run(&["--help"]).exits(0).stdout;
    assert!(
        help.starts_with("Examples:\n")
            && help
                .lines()
                .skip(1)
                .take(3)
                .all(|line| line.starts_with("  rewrite "))
    );
    let man = sandbox.run(&["man"]).exits(0).stdout.replace("\\-", "-");
    let manual = std::fs::read_to_string(project_path("docs/command-line.md")).unwrap();
    let options: Vec<_> = help
        .split_whitespace()
        .filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic))
        .collect();
    for shell in ["bash", "zsh", "fish"] {
        let script = sandbox.run(&["completions", shell]).exits(0).stdout;
        assert!(
            options.len() > 20 && options.iter().all(|option| script.contains(&option[2..])),
            "{shell}"
        );
    }
    for option in options {
        assert!(man.contains(option) && manual.contains(option), "{option}");
    }
}
