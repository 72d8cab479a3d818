//! Go, judged by its own parser and formatter.

use std::process::Command;

use proptest::collection::vec;
use proptest::sample::select;

use crate::judge::{all_are_rewritten, lacks, nested};
use crate::support::{PROGRAM, Sandbox, project_path};

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "a", "1", "0x1F", "1.5", "2i", "'c'", "\"s\"", "`r\nr`", "a.b", "a[i]", "a[i:j]", "a.(T)", "f()",
    "f(a...)", "f[T](a)", "f[T, U]", "[]byte(a)", "(*T)(a)", "chan int(a)", "T{}", "p.T{a: 1}",
    "G[T]{}", "[]T{{}}", "map[K]V{}", "struct{}{}", "T{}.a", "&T{}", "a == T{}", "func() {}",
    "func() T { return T{} }()", "-a", "+a", "!a", "^a", "*a", "&a", "<-a", "a * b", "a / b",
    "a << b", "a & b", "a &^ b", "a + b", "a - b", "a | b", "a < b", "a == b", "a && b", "a || b",
    "(a + b)", "a -\nb", "a.\nb()", "new([]T)",
];

/// Each is an expression with one `@` in it.
#[rustfmt::skip]
const OPERANDS: &[&str] = &[
    "@", "@.x", "@[i]", "x[@]", "@[i:]", "x[@:]", "x[:@]", "@.(T)", "@()", "@(x)", "f(@)",
    "f(@...)", "f[T](@)", "[]byte(@)", "new(@)", "make([]T, @)", "T{@}", "T{k: @}", "[]T{@: v}",
    "[@]T{}", "func() T { return @ }", "(@)", "-@", "+@", "!@", "^@", "*@", "<-@", "@*x", "x*@",
    "x/@", "x&@", "@&^x", "x<<@", "@+x", "x+@", "@-x", "x-@", "x|@", "@<x", "x<@", "@ == x",
    "x == @", "@ && x", "x && @", "@ || x", "x || @", "x -\n@",
];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "_ = @", "x, y := 1, @", "x += @", "var x = @", "var x [@]T", "(@).f = 1", "c <- @", "@ <- v",
    "return @", "return @, 1", "defer f(@)", "if @ {}", "if x := @; x {}", "if f(); @ {}",
    "if x {} else if @ {}", "if x { _ = @ }", "for @ {}", "for x := @; x; {}", "for ; @; {}",
    "for ; ; x = @ {}", "for range @ {}", "for k := range @ {}", "switch @ {}",
    "switch x := @; x {}", "switch x := @.y.(type) {}", "switch { case @: }",
    "select { case c <- @: }", "L: _ = @",
];

/// What the judge's rules match, with the expression that they move.
const MATCHES: &[&str] = &[
    "unwrapped(@)",
    "len(@)",
    "errors.New(@)",
    "string(@)",
    "strings.HasPrefix(@, z)",
    "strings.HasPrefix(z, @)",
];

/// Ways to lay an argument out.
const LAYOUTS: &[&str] = &[
    "@",
    "\n@",
    "/* before */ @",
    "@ /* after */",
    " // opening\n@",
    "\n// above\n@",
];

fn skips(test: &str) -> bool {
    lacks(&["go", "version"], test)
}

/// Every match must be rewritten, and the judge must find no fault.
fn judge(statements: &[String]) {
    let sandbox = Sandbox::new();
    for (index, some) in statements.chunks(40).enumerate() {
        let functions = some.iter().map(|it| format!("func _() {{\n\t{it}\n}}\n"));
        sandbox.write(
            format!("{index}.go"),
            format!("package p\n{}", String::from_iter(functions)),
        );
    }

    let mut command = Command::new("go");
    command.current_dir(project_path("scripts/judge_go"));
    command.args(["run", ".", PROGRAM]).arg(sandbox.path(""));
    all_are_rewritten(&mut command, statements.len());
}

#[test]
fn every_expression_can_be_put_in_every_position() {
    if skips("every pairing of a Go expression with a position") {
        return;
    }
    let operands = OPERANDS.iter().map(|operand| nested(&["_ = @", operand]));
    let positions: Vec<_> = operands
        .chain(STATEMENTS.iter().map(|it| (*it).to_owned()))
        .collect();

    let mut statements = Vec::new();
    for position in &positions {
        statements.extend(
            EXPRESSIONS
                .iter()
                .map(|it| nested(&[position, MATCHES[0], it])),
        );
        statements.extend(MATCHES.iter().map(|it| nested(&[position, it, "a"])));
    }
    for matched in MATCHES {
        statements.extend(
            EXPRESSIONS
                .iter()
                .map(|it| nested(&["if @ {}", matched, it])),
        );
    }
    judge(&statements);
}

#[test]
fn nested_matches_keep_their_trees_and_comments() {
    if skips("nested matches in Go") {
        return;
    }
    // A literal in a head would need parentheses in the source already.
    let operand = || {
        select(Vec::from_iter(
            OPERANDS.iter().copied().filter(|it| !it.starts_with("T{")),
        ))
    };
    let layer = (operand(), select(MATCHES), select(LAYOUTS));
    // An operator would take the type switch for its operand.
    let statements = STATEMENTS
        .iter()
        .copied()
        .filter(|it| !it.contains(".(type)"));
    let statement = (
        select(Vec::from_iter(statements)),
        vec(layer, 1..4),
        select(EXPRESSIONS),
    );

    testkit::seeded::check(1, vec(statement, 600), |choices| {
        let statements = choices.iter().map(|(statement, layers, expression)| {
            let layers = layers
                .iter()
                .flat_map(|&(operand, matched, layout)| [operand, matched, layout]);
            nested(&[&[*statement], &Vec::from_iter(layers)[..], &[expression]].concat())
        });
        judge(&Vec::from_iter(statements));
        Ok(())
    });
}

#[test]
fn gofmt_formats_only_what_changed() {
    if skips("--fmt with gofmt") {
        return;
    }
    let file = |call| format!("package p\n\nvar  untidy=1\n\nfunc f() {{\n{call}}}\n");
    let sandbox = Sandbox::new().with("a.go", file("\tcheck(a + b)\n"));
    let rule = "rule `check($e)` -> `if $e != 0 { log($e, 1); return }`";
    sandbox
        .run(&["--lang", "go", "-e", rule, "--fmt", "--write", "a.go"])
        .exits(0);
    assert_eq!(
        sandbox.read("a.go"),
        file("\tif a+b != 0 {\n\t\tlog(a+b, 1)\n\t\treturn\n\t}\n")
    );
}

#[test]
fn verify_keeps_the_changes_that_build() {
    if skips("--verify with go build") {
        return;
    }
    let file = |first| {
        format!(
            "package p\n\nfunc f(n int, s string) (int, string) {{\n\treturn {first}, s + s\n}}\n"
        )
    };
    let sandbox = Sandbox::new()
        .with("go.mod", "module p\n")
        .with("a.go", file("n + n"));
    let rule = "rule `$a + $a` -> `2 * $a`";
    let options = [
        "--lang",
        "go",
        "-e",
        rule,
        "--verify",
        "go build ./...",
        "--write",
        ".",
    ];
    sandbox.run(&options).says("a.go:4");
    assert_eq!(sandbox.read("a.go"), file("2 * n"));
}

#[test]
fn deep_nesting_does_no_harm() {
    let nestings = [
        ("(", ")"),
        ("f(", ")"),
        ("[]T{", "}"),
        ("*", ""),
        ("func() { _ = ", "}"),
        ("", "[i]"),
        ("new(", ")"),
    ];
    for (open, close) in nestings {
        let (open, close) = (open.repeat(5_000), close.repeat(5_000));
        let sandbox =
            Sandbox::new().with("a.go", format!("package p\nvar v = {open}len(x){close}\n"));
        let rule = "rule `len($x)` -> `size($x)`";
        sandbox
            .run(&["--lang", "go", "-e", rule, "--write", "a.go"])
            .exits(0);
        assert_eq!(
            sandbox.read("a.go"),
            format!("package p\nvar v = {open}size(x){close}\n")
        );
    }
}
