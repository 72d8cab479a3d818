//! Python, judged by CPython's own parser and by ruff.

use std::process::Command;

use proptest::collection::vec;
use proptest::sample::select;

use crate::judge::{all_are_rewritten, lacks, nested};
use crate::support::{PROGRAM, Sandbox, project_path};

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "a", "1", "0x1F", "1.5", "2j", "'s'", "'s' 't'", "f'{a}'", "b'''r\nr'''", "None", "...", "a.b",
    "a[i]", "a[i:j]", "f()", "f(*a, k=1)", "(a, b)", "(a,)", "()", "[a]", "{a}", "{a: b}", "{}",
    "[a for a in b]", "(a for a in b)", "{a: b for a in c}", "-a", "~a", "not a", "await a",
    "a ** b", "a * b", "a // b", "a + b", "a - b", "a << b", "a & b", "a ^ b", "a | b", "a < b",
    "a < b < c", "a not in b", "a is not b", "a and b", "a or b", "a if b else c", "lambda: a",
    "lambda a, b=1: a", "(n := a)", "(yield)", "(yield a, b)", "(a - b)", "a -\nb", "a\n.b()",
];

/// Each is an expression with one `@` in it.
#[rustfmt::skip]
const OPERANDS: &[&str] = &[
    "@", "@.x", "@[i]", "x[@]", "x[@, i]", "x[@:]", "x[:@]", "x[::@]", "@()", "f(@)", "f(x, @)",
    "f(*@)", "f(**@)", "f(k=@)", "(@, x)", "[@]", "[*@]", "{@}", "{@: x}", "{x: @}", "{**@}", "(@)",
    "-@", "not @", "await @", "@ ** x", "x ** @", "@ * x", "x * @", "@ + x", "x + @", "@ - x",
    "x - @", "@ << x", "x & @", "@ ^ x", "x | @", "@ < x", "x < @", "x < @ < y", "@ in x", "x is @",
    "@ and x", "x and @", "@ or x", "x or @", "@ if x else y", "x if @ else y", "x if y else @",
    "lambda x=@: y", "(m := @)", "(yield @)", "[x for x in @]", "(x -\n@)",
];

/// A `yield`, an `await` or a `:=` cannot stand in all of these.
#[rustfmt::skip]
const SCOPED_OPERANDS: &[&str] = &[
    "lambda: @", "[@ for x in y]", "(@ for x in y)", "{@: v for x in y}", "[x for x in y if @]",
    "[x for x in y for z in @]",
];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "@", "x = @", "x = y = 1, @", "x += @", "x: T = @", "(@).f = 1", "del (@).f", "assert @",
    "assert x, @", "raise @", "raise x from @", "x; @; y", "if @: pass", "if x: @",
    "if x: pass\n    elif @: pass", "while @: pass", "for x in @: pass", "with @: pass",
    "with @ as x, y: pass", "try: pass\n    except @: pass", "def g(x=@): pass", "class C(@): pass",
    "x = \\\n        @",
];

/// What the judge's rules match, with the expression that they move.
const MATCHES: &[&str] = &[
    "unwrapped(@)",
    "len(@)",
    "tuple(@)",
    "isinstance(@, z)",
    "isinstance(z, @)",
    "getattr(@, y, z)",
    "getattr(y, @, z)",
    "getattr(y, z, @)",
];

/// Ways to lay an argument out.
const LAYOUTS: &[&str] = &["@", "\n@", "  # opening\n@", "\n# above\n@", "@  # after\n"];

fn skips(test: &str) -> bool {
    lacks(&["python3", "--version"], test)
}

/// Whether an expression may be put anywhere.
fn is_unscoped(expression: &str) -> bool {
    !["yield", "await", ":="]
        .iter()
        .any(|it| expression.contains(it))
}

fn judge(statements: &[String]) {
    let sandbox = Sandbox::new();
    for (index, some) in statements.chunks(40).enumerate() {
        let functions = some.iter().map(|it| format!("async def _():\n    {it}\n"));
        sandbox.write(format!("{index}.py"), String::from_iter(functions));
    }

    let mut command = Command::new("python3");
    command
        .arg(project_path("scripts/judge_python.py"))
        .arg(PROGRAM)
        .arg(sandbox.path(""));
    all_are_rewritten(&mut command, statements.len());
}

#[test]
fn every_expression_can_be_put_in_every_position() {
    if skips("every pairing of a Python expression with a position") {
        return;
    }
    let operands = OPERANDS
        .iter()
        .chain(SCOPED_OPERANDS)
        .map(|it| nested(&["_ = @", it]));
    let positions = operands.chain(STATEMENTS.iter().map(|it| (*it).to_owned()));

    let mut statements = Vec::new();
    for position in positions {
        let is_scoped = position.contains(" for ") || position.contains("lambda:");
        let expressions = EXPRESSIONS
            .iter()
            .filter(|it| !is_scoped || is_unscoped(it));
        // Its parentheses would be those of the items.
        let expressions = expressions.filter(|it| {
            !(position.starts_with("with @:")
                && it.ends_with([')'])
                && (it.contains(',') || **it == "()"))
        });
        statements.extend(expressions.map(|it| nested(&[&position, MATCHES[0], it])));
        statements.extend(MATCHES.iter().map(|it| nested(&[&position, it, "a"])));
    }
    for matched in MATCHES {
        statements.extend(EXPRESSIONS.iter().map(|it| nested(&["_ = @", matched, it])));
    }
    judge(&statements);
}

#[test]
fn nested_matches_keep_their_trees_and_comments() {
    if skips("nested matches in Python") {
        return;
    }
    let unscoped = |all: &[&'static str]| {
        select(Vec::from_iter(
            all.iter().copied().filter(|it| is_unscoped(it)),
        ))
    };
    let layer = (
        unscoped(&[OPERANDS, SCOPED_OPERANDS].concat()),
        select(MATCHES),
        select(LAYOUTS),
    );
    let statement = (select(STATEMENTS), vec(layer, 1..4), unscoped(EXPRESSIONS));

    testkit::seeded::check(1, vec(statement, 600), |choices| {
        let statements = choices.iter().map(|(statement, layers, expression)| {
            let layers = layers
                .iter()
                .flat_map(|&(operand, matched, layout)| [operand, matched, layout]);
            nested(
                &[
                    &[*statement, "len(@)"],
                    &Vec::from_iter(layers)[..],
                    &[expression],
                ]
                .concat(),
            )
        });
        judge(&Vec::from_iter(statements));
        Ok(())
    });
}

#[test]
fn ruff_formats_only_what_changed_with_the_settings_of_the_project() {
    if lacks(&["ruff", "--version"], "--fmt with ruff") {
        return;
    }
    let file = |call| format!("untidy  =  1\n\n\ndef f():\n{call}");
    let sandbox = Sandbox::new()
        .with("ruff.toml", "line-length = 30\n")
        .with("a.py", file("    check(first_operand)\n"));
    let rule = "rule `check($e)` -> `log($e, 'checked')`";
    sandbox
        .run(&["--lang", "python", "-e", rule, "--fmt", "--write", "a.py"])
        .exits(0);
    assert_eq!(
        sandbox.read("a.py"),
        file("    log(\n        first_operand,\n        \"checked\",\n    )\n")
    );
}

#[test]
fn verify_keeps_the_changes_that_pass() {
    if skips("--verify with python3") {
        return;
    }
    let file = |first| format!("n, s = 2, 'a'\nassert {first} == 4\nassert s + s == 'aa'\n");
    let sandbox = Sandbox::new()
        .with("pyproject.toml", "")
        .with("a.py", file("n + n"));
    let rule = "rule `$a + $a` -> `$a << 1`";
    sandbox
        .run(&[
            "--lang",
            "python",
            "-e",
            rule,
            "--verify",
            "python3 a.py",
            "--write",
            ".",
        ])
        .says("a.py:3");
    assert_eq!(sandbox.read("a.py"), file("n << 1"));
}

#[test]
fn a_file_keeps_its_declared_encoding() {
    let file = |call: &[u8]| [b"# coding: latin-1\ns = '\xe9'\n", call, b"\n"].concat();
    let sandbox = Sandbox::new().with("a.py", file(b"greet('\xe9')"));
    let rule = "rule `greet('é')` -> `greet('ü€')`";
    sandbox
        .run(&["--lang", "python", "-e", rule, "--write", "a.py"])
        .exits(0);
    assert_eq!(sandbox.bytes("a.py"), file(b"greet('\xfc\\u20ac')"));
}

#[test]
fn deep_nesting_does_no_harm() {
    let nestings = [
        ("(", ")"),
        ("f(", ")"),
        ("-", ""),
        ("lambda: ", ""),
        ("", "[i]"),
        ("[", " for x in y]"),
    ];
    for (open, close) in nestings {
        let (open, close) = (open.repeat(5_000), close.repeat(5_000));
        let sandbox = Sandbox::new().with("a.py", format!("v = {open}len(x){close}\n"));
        let rule = "using `from builtins import len` rule `len($x)` -> `size($x)`";
        sandbox
            .run(&["--lang", "python", "-e", rule, "--write", "a.py"])
            .exits(0);
        assert_eq!(sandbox.read("a.py"), format!("v = {open}size(x){close}\n"));
    }
}
