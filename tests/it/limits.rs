//! Inputs that are deep, long or endless get a result or a message that names the limit.

use crate::support::{Output, Sandbox, UNIT};

fn run(strategy: &str, source: &str, more: &[&str]) -> Output {
    Sandbox::new()
        .with("s.elv", strategy)
        .feed(&[&["-s", "s.elv", "--stdin"], more].concat(), source)
}

fn constant(value: &str) -> String {
    format!("const A: u8 = {value};\n")
}

fn check(strategy: &str) -> Output {
    Sandbox::new()
        .with("s.elv", strategy)
        .run(&["check", "s.elv"])
}

fn nested(depth: usize, open: &str, inside: &str, close: &str) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn unit() -> String {
    format!("let main = {UNIT}")
}

#[test]
fn ten_thousand_levels_work() {
    for (open, close) in [
        ("(", ")"),
        ("f(", ")"),
        ("-", ""),
        ("", " + 2"),
        ("", ".g()"),
        ("{ ", " }"),
        ("[", "]"),
        ("|| ", ""),
        ("a = ", ""),
    ] {
        let function = |inside| constant(&nested(10_000, open, inside, close));
        let output = run(&unit(), &function("g(x * 1)"), &[]).exits(0);
        assert!(output.stdout == function("g(x)"), "{open}{close}");
    }

    let chain = constant(&nested(10_000, "", "x", " * 1"));
    run(&unit(), &chain, &[]).exits(0).prints(&constant("x"));
}

#[test]
fn deeper_than_the_limit_is_refused() {
    let source = constant(&nested(100_000, "(", "x * 1", ")"));
    let output = run(&unit(), &source, &[]).exits(2).says("nesting limit");
    assert!(output.stdout == source);
}

#[test]
#[cfg(all(feature = "go", feature = "python", feature = "typescript"))]
fn a_chain_of_else_if_past_the_limit_is_refused_in_each_language() {
    for (language, first, next, end) in [
        ("rust", "fn f() { if a { x * 1 }", " else if a {}", " }"),
        ("go", "func f() { if a { g(x * 1) }", " else if a {}", " }"),
        ("python", "if a: x * 1", "\nelif a: b", "\n"),
        ("typescript", "if (a) { x * 1 }", " else if (a) {}", ""),
    ] {
        let source = format!("{first}{}{end}", next.repeat(51_000));
        let arguments = ["--lang", language, "-e", UNIT, "--stdin"];
        let output = Sandbox::new().feed(&arguments, &source).exits(2);
        assert!(output.says("nesting limit").stdout == source);
    }
}

#[test]
fn the_step_limit_names_the_rule_and_the_place() {
    let source = constant("a * 1 + b * 1 + c * 1");
    run(&unit(), &source, &["--max-steps", "3"]).exits(0);
    let output = run(&unit(), &source, &["--max-steps", "2"])
        .exits(2)
        .says("step limit of 2")
        .says("<stdin>:1:31")
        .says("s.elv:1:12");
    assert_eq!(output.stdout, source);
}

#[test]
fn endless_strategies_are_stopped() {
    let doubling = format!(
        "let double = rule x + y -> (x + y) + (x + y)\nlet main = {}id",
        "double ; ".repeat(60)
    );
    run(&doubling, &constant("1 + 2"), &[])
        .exits(2)
        .says("growth limit");
    run(
        "let main = topdown (try (rule x + y -> (x + y) * 1))",
        &constant("1 + 2"),
        &[],
    )
    .exits(2)
    .says("limit");
    run("let main = repeat pure", &constant("1"), &[])
        .exits(2)
        .says("step limit");
    run(
        "def f s = test pure ; f (s ; s) ; s\nlet main = f (rule x + y -> y)",
        &constant("1 + 2"),
        &[],
    )
    .exits(2)
    .says("nesting limit");
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("huge.rs"))
        .unwrap()
        .set_len(65 << 20)
        .unwrap();
    sandbox
        .run(&["-e", UNIT])
        .exits(2)
        .says("huge.rs is over the file size limit");
}

#[test]
fn groups_that_do_not_read_are_entered_only_so_deep() {
    let nested = |depth: usize| {
        let (open, close) = ("a: {".repeat(depth), "}".repeat(depth));
        format!("fn f() {{ m!({open} b: x * 1 {close}); }}\n")
    };
    let shallow = nested(10);
    let output = run(&unit(), &shallow, &[]).exits(0);
    assert_eq!(output.stdout, shallow.replace(" * 1", ""));

    let deep = nested(20_000);
    let output = run(&unit(), &deep, &[])
        .exits(0)
        .says("left alone in a macro");
    assert!(output.stdout == deep);
}

#[test]
fn a_strategy_nested_past_the_limit_is_refused() {
    let deep = |open, inside, close| nested(5000, open, inside, close);
    let rule = |left: String| format!("rule {left} -> x");
    let quoted = format!("`{}`", deep("f(", "$x", ")"));
    for body in [
        deep("(", "id", ")"),
        deep("id <+ id || ", "id", ""),
        rule(deep("A ", "x", "")),
        rule(deep("", "x", " + 1")),
        rule(quoted),
    ] {
        check(&format!("let main = {body}"))
            .exits(1)
            .says("nesting limit of 500");
    }
}

#[test]
fn types_that_multiply_are_widened_and_say_so() {
    let tries: String = (0..40)
        .map(|n| format!("try (rule (A{n} (), x) -> x) ; "))
        .collect();
    for steps in [
        tries,
        "(rule x -> A x || rule x -> B x) ; ".repeat(30),
        "rule x -> x + x ; ".repeat(60),
    ] {
        let output = check(&format!("let s = {steps} id")).exits(0);
        assert!(output.stdout.contains("// widened"), "{steps}");
    }
    let doubled_then_dead = format!(
        "let s = {} rule 1 * v -> v",
        "rule x -> x + x ; ".repeat(60)
    );
    check(&doubled_then_dead).exits(1).says("can never succeed");
}

#[test]
fn five_hundred_rules_keep_their_traces_and_their_order() {
    let rules: Vec<_> = (0..500)
        .map(|n| format!("rule `$x.m{n}()` -> `$x.n{n}()`"))
        .collect();
    let strategy = format!(
        "let main = rule `a.$m()` -> `first()` <+ {}",
        rules.join(" <+ ")
    );
    assert_eq!(check(&strategy).exits(0).stdout.lines().count(), 501);
    assert_eq!(
        run(&strategy, &constant("a.m7() + b.m7() + b.m499()"), &[]).stdout,
        constant("first() + b.n7() + b.n499()")
    );
}

#[test]
fn outermost_finishes_a_long_function_within_the_usual_limits() {
    let function = |statement: &str| format!("fn f() {{\n{}}}\n", statement.repeat(20_000));
    let strategy = format!("let main = outermost ({UNIT})");
    let output = run(&strategy, &function("g(a * 1);\n"), &[]).exits(0);
    assert!(output.stdout == function("g(a);\n"));
}

#[test]
fn the_trace_of_a_huge_rule_is_cut_off() {
    let arguments = "g(1), ".repeat(1500);
    let output = check(&format!("let s = rule `f({arguments})` -> `1`")).exits(0);
    assert!(output.stdout.contains("// widened"));
    assert!(output.stdout.matches("g(1)").count() < 1000);
}
