//! `check`, `eval`, `tree`, `test`, `completions`, `man` and `--help`.

use crate::support::{Sandbox, project_path};

#[test]
fn check_takes_several_files_and_inline_text() {
    let sandbox = Sandbox::new()
        .with("good.elv", "let s = id")
        .with("bad.elv", "let s = fail");
    sandbox
        .run(&["check", "good.elv", "bad.elv"])
        .exits(1)
        .prints("// good.elv\ns : a0 -> a0\n// bad.elv\ns : fail\n");
    sandbox
        .run(&["check", "-e", "rule x * 1 -> x"])
        .exits(0)
        .prints("main : a0 * 1 -> a0\n");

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
    let eval = |args: &[&str]| Sandbox::new().run(&[&["eval"], args].concat());
    let both = "(rule x -> A x || rule x -> B (x, `f($x)`)) (1 + 2)";
    eval(&[both]).exits(0).prints("succ A (1 + 2)\n");
    eval(&[both, "--all"]).prints("succ A (1 + 2)\nsucc B (1 + 2, f(1 + 2))\n");
    eval(&["--all", "(rule 1 -> 2) 3"])
        .exits(0)
        .prints("fail\n");

    eval(&["rule 1 -> 2"]).exits(2).says("apply it to a term");
    eval(&["repeat (rule x + y -> y + x) (1 + 2)"])
        .exits(2)
        .says("step limit");
}

#[test]
fn tree_prints_core_syntax() {
    let output = Sandbox::new()
        .feed(&["tree", "-"], "const A: u8 = (b.c()) * 1; // d")
        .exits(0);
    let expected = "SourceFile[ConstItem['const',\"A\",':',\"u8\",'=',\
                    Op(Mul(),(MethodCall[\"b\",'.',\"c\",Arguments[]],1)),';']]";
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
    let tree_of = |source: &str| Sandbox::new().feed(&["tree", "-"], source).exits(0);
    let source = std::fs::read_to_string(project_path("fixtures/grammar.rs")).unwrap();
    let tree = tree_of(&source).stdout;

    let applied = |rule: String, source: &str| {
        let sandbox = Sandbox::new().with("s.elv", format!("let main = {rule}"));
        sandbox
            .feed(&["-s", "s.elv", "--stdin"], source)
            .exits(0)
            .stdout
    };
    let emptied = applied(format!("rule {tree} -> SourceFile []"), &source);
    tree_of(&emptied).prints("SourceFile []\n");
    let filled = applied(format!("rule SourceFile [] -> {tree}"), "");
    tree_of(&filled).prints(&tree);
}

#[test]
fn a_failing_example_shows_a_diff() {
    let strategy = "\
let s = rule x * 1 -> x
example s: `a * 1` => `a`
example s: `g(b * 1)` => unchanged
example s: type`[u8; 2 * 1]` => `[u8; 2]`";
    let report = "\
--- expected
+++ actual
@@ -1 +1 @@
-g(b * 1)
+g(b)
3 examples: 2 passed, 1 failed
";
    Sandbox::new()
        .with("s.elv", strategy)
        .run(&["test", "s.elv"])
        .exits(1)
        .says("s.elv:3:1")
        .prints(report);
}

fn printed(args: &[&str]) -> String {
    Sandbox::new().run(args).exits(0).stdout
}

#[test]
fn help_starts_with_three_examples() {
    let help = printed(&["--help"]);
    let mut lines = help.lines();
    assert_eq!(lines.next(), Some("Examples:"));
    assert_eq!(
        lines
            .take_while(|line| line.starts_with("  rewrite "))
            .count(),
        3
    );
}

#[test]
fn the_completions_the_man_page_and_the_manual_have_every_option() {
    let help = printed(&["--help"]);
    let options: Vec<_> = help
        .split_whitespace()
        .filter(|word| word.starts_with("--") && word.ends_with(char::is_alphabetic))
        .collect();
    assert!(options.len() > 20);

    let scripts = ["bash", "zsh", "fish"].map(|shell| printed(&["completions", shell]));
    let man = printed(&["man"]).replace("\\-", "-");
    let manual = std::fs::read_to_string(project_path("docs/command-line.md")).unwrap();
    for option in options {
        let name = option.trim_start_matches('-');
        assert!(
            scripts.iter().all(|script| script.contains(name)),
            "{option}"
        );
        assert!(man.contains(option), "{option}");
        assert!(manual.contains(option), "{option}");
    }
}

#[test]
fn check_denies_the_warnings_that_are_not_allowed() {
    let shadowed = "rule `f($x)` -> `a` <+ rule `f(1)` -> `b`";
    let allowed = format!("// rewrite: allow shadowed-arm\n{shadowed}");
    let sandbox = Sandbox::new();

    sandbox.run(&["check", "-e", shadowed]).exits(0);
    let denying = |text| sandbox.run(&["check", "--deny-warnings", "-e", text]);
    denying(shadowed).exits(1).says("allow shadowed-arm");
    denying(&allowed).exits(0);
}

#[test]
fn check_shows_refined_traces_when_asked() {
    let text = "let a = rule `f($x, $y)` -> `$n` where match `g($_)` $x, $n = fold $y\n\
                let b = not (is block) ; pure\n\
                let c = is type_identifier ; snake_case";
    let check = |more: &[&str]| Sandbox::new().run(&[&["check", "-e", text], more].concat());

    check(&[]).prints("a : f(a0, a1) -> a2\nb : a0 -> a0\nc : a0 -> a1\n");
    check(&["--refined"]).prints(
        "a : f(g(a0), (a1 a2 a3)) -> a4 where a1 is a number, a3 is a number, a4 is a number\n\
         b : a0 -> a0\n\
         c : a0 -> a1 where a0 is the name of a type, a1 is a name\n",
    );
}

#[test]
fn both_uses_of_a_strategy_variable_have_a_row_type() {
    Sandbox::new()
        .run(&[
            "check",
            "--formal",
            "-e",
            "let t = st s => let t = s in t ; t",
        ])
        .prints("t : (t0[a0] -[a]-> t1[a1], t1[a1] -[a]-> t2[a2]) => t0[a0] -[a]-> t2[a2]\n");
}
