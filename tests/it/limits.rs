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
        let nested = |inside: &str| {
            constant(&format!(
                "{}g({inside}){}",
                open.repeat(10_000),
                close.repeat(10_000)
            ))
        };
        assert!(
            run(&unit(), &nested("x * 1"), &[]).exits(0).stdout == nested("x"),
            "{open}{close}"
        );
    }
    assert_eq!(
        run(
            &unit(),
            &constant(&format!("x{}", " * 1".repeat(10_000))),
            &[]
        )
        .exits(0)
        .stdout,
        constant("x")
    );
}

#[test]
fn deeper_than_the_limit_is_refused() {
    let source = constant(&format!(
        "{}x * 1{}",
        "(".repeat(100_000),
        ")".repeat(100_000)
    ));
    assert!(
        run(&unit(), &source, &[])
            .exits(2)
            .says("nesting limit")
            .stdout
            == source
    );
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
fn a_strategy_nested_past_the_limit_is_refused() {
    let deep = |open: &str, inside: &str, close: &str| {
        format!("{}{inside}{}", open.repeat(5000), close.repeat(5000))
    };
    let rule = |left: String| format!("rule {left} -> x");
    let quoted = format!("`{}`", deep("f(", "$x", ")"));
    for body in [
        deep("(", "id", ")"),
        deep("id <+ id || ", "id", ""),
        rule(deep("A ", "x", "")),
        rule(deep("", "x", " + 1")),
        rule(quoted),
    ] {
        Sandbox::new()
            .with("s.elv", format!("let main = {body}"))
            .run(&["check", "s.elv"])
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
        let output = Sandbox::new()
            .with("s.elv", format!("let s = {steps} id"))
            .run(&["check", "s.elv"])
            .exits(0);
        assert!(output.stdout.contains("// widened"), "{steps}");
    }
    let doubled_then_dead = format!(
        "let s = {} rule 1 * v -> v",
        "rule x -> x + x ; ".repeat(60)
    );
    Sandbox::new()
        .with("s.elv", doubled_then_dead)
        .run(&["check", "s.elv"])
        .exits(1)
        .says("can never succeed");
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
    assert_eq!(
        Sandbox::new()
            .with("s.elv", &strategy)
            .run(&["check", "s.elv"])
            .exits(0)
            .stdout
            .lines()
            .count(),
        501
    );
    assert_eq!(
        run(&strategy, &constant("a.m7() + b.m7() + b.m499()"), &[]).stdout,
        constant("first() + b.n7() + b.n499()")
    );
}

#[test]
fn outermost_finishes_a_long_function_within_the_usual_limits() {
    let function = |statement: &str| format!("fn f() {{\n{}}}\n", statement.repeat(20_000));
    assert!(
        run(
            &format!("let main = outermost ({UNIT})"),
            &function("g(a * 1);\n"),
            &[]
        )
        .exits(0)
        .stdout
            == function("g(a);\n")
    );
}
