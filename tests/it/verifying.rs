//! `--verify`: which changes are kept, and in how many runs.

use crate::support::{NEW, OLD, Sandbox, UNIT};

const IS_EMPTY: &str = "rule `$v.len() == 0` -> `$v.is_empty()`";
const RUSTC: &str = "rustc --edition 2021 --crate-type lib --emit metadata -o out.rmeta lib.rs";
/// A type with no `is_empty`.
const PAIR: &str = "pub struct Pair;\nimpl Pair { pub fn len(&self) -> usize { 2 } }\n";

/// Counts the runs of a command, outside the project.
struct Counter(Sandbox);

impl Counter {
    fn new() -> Self {
        Self(Sandbox::new().with("runs", ""))
    }

    fn counting(&self, command: &str) -> String {
        format!("echo >> {}; {command}", self.0.absolute("runs"))
    }

    fn runs(&self) -> usize {
        self.0.read("runs").len()
    }
}

/// Lines of which `UNIT` has changed all but `left`.
fn constants(count: usize, left: impl Fn(usize) -> bool) -> String {
    let line = |number| {
        let factor = if left(number) { " * 1" } else { "" };
        format!("const A{number}: u8 = {number}{factor};\n")
    };
    (0..count).map(line).collect()
}

/// Fails if these constants are changed, with what `grep` says of them.
fn forbidding(numbers: &str, options: &str) -> String {
    format!("! grep {options} -E '= ({numbers});' a.rs")
}

#[test]
fn three_bad_changes_among_a_hundred_take_four_runs_after_the_first() {
    let file = |good: &str| {
        let function = |number| match number {
            7 | 50 | 93 => format!("pub fn f{number}() -> bool {{ Pair.len() == 0 }}\n"),
            _ => format!("pub fn f{number}(unused: u8) -> bool {{ \"é\".{good} }}\n"),
        };
        PAIR.to_owned() + &(0..100).map(function).collect::<String>()
    };

    for format in ["human", "short"] {
        let sandbox = Sandbox::new().with("lib.rs", file("len() == 0"));
        let counter = Counter::new();
        let command = counter.counting(&format!("{RUSTC} --color always --error-format {format}"));
        let output = sandbox.run(&["-e", IS_EMPTY, "--write", "--verify", &command]);

        let output = output.exits(0).says("97 changes").says("--> lib.rs:53:24");
        assert_eq!(output.stderr.matches("error[E0599]").count(), 3);
        assert_eq!(sandbox.read("lib.rs"), file("is_empty()"));
        assert_eq!(counter.runs(), 5, "{format}");
    }
}

#[test]
fn a_line_number_is_enough_and_none_is_needed() {
    for (options, most_runs) in [("-Hn", 5), ("", 40)] {
        let sandbox = Sandbox::new().with("a.rs", constants(100, |_| true));
        let counter = Counter::new();
        let command = counter.counting(&forbidding("7|50|93", options));
        let output = sandbox.run(&["-e", UNIT, "--write", "--verify", &command]);

        output.exits(0).says("const A50: u8 = 50;");
        assert_eq!(
            sandbox.read("a.rs"),
            constants(100, |it| [7, 50, 93].contains(&it))
        );
        assert!(counter.runs() <= most_runs, "{}", counter.runs());
    }
}

#[test]
fn a_panic_away_from_its_cause_is_traced() {
    let file = |first, last| {
        format!(
            "fn main() {{\n let a = {first};\n let b = 2 + 2;\n let c = {last};\n assert!(a + b + c == 9, \"wrong sum\");\n}}\n"
        )
    };
    let sandbox = Sandbox::new().with("a.rs", file("1 + 1", "3 + 0"));
    let rule = "rule `2 + 2` -> `5` <+ rule `1 + 1` -> `2` <+ rule `3 + 0` -> `3`";
    let rule = format!("everywhere ({rule})");
    let output = sandbox.run(&["-e", &rule, "--write", "--verify", "rustc a.rs && ./a"]);

    output.exits(0).says("a.rs:3:10").says("wrong sum");
    assert_eq!(sandbox.read("a.rs"), file("2", "3"));
}

#[test]
fn changes_that_only_build_together_stay_together() {
    let file = |kind| {
        format!("pub const A: (u8, u8) = (1u8, 2);\npub fn f() -> bool {{ 3{kind} == 4{kind} }}\n")
    };
    let rules = "everywhere (rule `1u8` -> `1i8` <+ rule `3u8` -> `3i8` <+ rule `4u8` -> `4i8`)";

    for command in [RUSTC.to_owned(), format!("{RUSTC} 2> /dev/null")] {
        let sandbox = Sandbox::new().with("lib.rs", file("u8"));
        sandbox
            .run(&["-e", rules, "--write", "--verify", &command])
            .exits(0);
        assert_eq!(sandbox.read("lib.rs"), file("i8"));
    }
}

#[test]
fn a_change_that_loops_for_ever_is_dropped() {
    let sandbox = Sandbox::new().with("a.rs", constants(2, |_| true));
    let command = format!("{} || sleep 100", forbidding("1", "-q"));
    let output = sandbox.run(&[
        "-e",
        UNIT,
        "--write",
        "--verify",
        &command,
        "--command-timeout=2",
    ]);

    output.exits(0).says("does not finish within 2 seconds");
    assert_eq!(sandbox.read("a.rs"), constants(2, |it| it == 1));
}

#[test]
fn a_command_that_fails_before_any_change_stops_the_run() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let output = sandbox.run(&["-e", UNIT, "--write", "--verify", "echo broken; exit 3"]);

    output
        .exits(2)
        .prints("")
        .says("fails before any change: it exits with 3")
        .says("note: broken");
    assert_eq!(sandbox.read("a.rs"), OLD);
    sandbox
        .run(&["-e", UNIT, "--stdin", "--verify", "true"])
        .exits(2);
}

#[test]
fn the_summary_says_when_nothing_passes() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let output = sandbox.run(&["-e", UNIT, "--exit-code", "--verify", &forbidding("2", "")]);
    output
        .exits(0)
        .prints("")
        .says("no changes: none passed the command; 1 warning");

    sandbox
        .rewrite(&["-e", UNIT, "--verify", "true"], "a.rs")
        .exits(0);
    assert_eq!(sandbox.read("a.rs"), NEW);
}

#[test]
fn the_command_sees_the_formatted_text() {
    let old = format!("{PAIR}pub fn f() -> [bool; 2] {{ [\"\".len() == 0, Pair.len() == 0] }}\n");
    let sandbox = Sandbox::new().with("lib.rs", old);
    let passed = Sandbox::new();
    let command = format!("{RUSTC} && cp lib.rs {}", passed.absolute("last"));
    sandbox
        .run(&["-e", IS_EMPTY, "--write", "--fmt", "--verify", &command])
        .exits(0);

    let new =
        format!("{PAIR}pub fn f() -> [bool; 2] {{\n    [\"\".is_empty(), Pair.len() == 0]\n}}\n");
    assert_eq!(sandbox.read("lib.rs"), new);
    assert_eq!(passed.read("last"), new);
}

#[test]
fn imports_follow_the_changes_that_are_kept() {
    let strategies = [
        "using `use std::mem::take;`\nlet main = rule `grab($x)` -> `take($x)`",
        "changed (everywhere (rule `grab($x)` -> `take($x)`)) ; ensure_use `std::mem::take`",
    ];
    let good = "pub fn good(a: &mut u8) { grab(a); }\n";
    let bad = "pub fn bad() { grab(1); }\npub fn grab<T>(_: T) {}\n";

    for strategy in strategies {
        let sandbox = Sandbox::new()
            .with("lib.rs", format!("pub mod other;\n{good}{bad}"))
            .with("other.rs", bad);
        let command = format!("{RUSTC} -D unused-imports");
        sandbox
            .run(&["-e", strategy, "--write", "--verify", &command])
            .exits(0);

        let root = sandbox.read("lib.rs");
        assert!(
            root.contains("use std::mem::take;") && root.contains("{ take(a); }"),
            "{root}"
        );
        assert!(root.ends_with(bad), "{root}");
        assert_eq!(sandbox.read("other.rs"), bad);
    }
}

#[test]
fn doc_tests_that_read_alike_are_told_apart() {
    let strategy = "using `use std::mem::take;`\nlet main = rule `grab($x)` -> `take($x)`";
    let documented = |name| format!("/// ```\n/// grab({name});\n/// ```\nfn {name}() {{}}\n");
    let sandbox = Sandbox::new().with("a.rs", documented("a") + &documented("b"));

    let command = "--verify=! grep -Hn 'take(b)' a.rs";
    let output = sandbox.run(&["-e", strategy, "--enter=doctests", "--write", command]);
    output.exits(0).says("--> a.rs:6:5").says("; 1 warning");
    let new = sandbox.read("a.rs");
    assert!(
        new.contains("/// take(a);") && new.ends_with(&documented("b")),
        "{new}"
    );
}

#[test]
fn a_renaming_is_kept_or_dropped_whole() {
    let strategy = "using `use crate::inner::{first, second};`
        let main = everywhere (rule name`first` -> name`one` <+ rule name`second` -> name`two`)";
    let root =
        |first| format!("pub mod inner;\npub fn f() {{ inner::{first}(); inner::second(); }}\n");
    let inner = |first| format!("pub fn {first}() {{}}\npub fn second() {{}}\n");
    let sandbox = Sandbox::new()
        .with("lib.rs", root("first"))
        .with("inner.rs", inner("first"));

    let command = format!("{RUSTC} && grep -q second inner.rs");
    let output = sandbox.run(&["-e", strategy, "--write", "--verify", &command]);
    output.exits(0).says("1 other change cannot be made");
    assert_eq!(
        [sandbox.read("lib.rs"), sandbox.read("inner.rs")],
        [root("one"), inner("one")]
    );
}

#[test]
fn a_review_offers_what_has_passed_and_checks_what_is_accepted() {
    let needs_both = "[ $(grep -cE '= (2|3);' a.rs) != 1 ]";
    let command = format!("{} && {needs_both}", forbidding("1", "-Hn"));
    let cases = [
        ("y\ny\ny\n", vec![1]),
        ("y\ny\nn\n", vec![1, 2, 3]),
        ("q\n", vec![0, 1, 2, 3]),
    ];

    for (keys, left) in cases {
        let sandbox = Sandbox::new().with("a.rs", constants(4, |_| true));
        let output = sandbox.feed(&["-e", UNIT, "--interactive", "--verify", &command], keys);

        let output = output.exits(0).says("(1/3) Apply");
        assert!(!output.stdout.contains("+const A1"), "{}", output.stdout);
        assert_eq!(sandbox.read("a.rs"), constants(4, |it| left.contains(&it)));
    }
}

#[test]
fn a_review_that_accepts_all_takes_no_further_run() {
    let sandbox = Sandbox::new().with("a.rs", constants(3, |_| true));
    let counter = Counter::new();
    let args = [
        "-e",
        UNIT,
        "--interactive",
        "--verify",
        &counter.counting("true"),
    ];
    sandbox.feed(&args, "a\n").exits(0).says("3 changes");
    assert_eq!(counter.runs(), 2);
}
