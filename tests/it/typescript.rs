//! TypeScript and JavaScript, as judged by the compiler's parser, Node and prettier.

use std::process::Command;

use proptest::collection::vec;
use proptest::sample::select;

use crate::judge::{all_are_rewritten, lacks, nested};
use crate::support::{PROGRAM, Sandbox, project_path};

#[rustfmt::skip]
const EXPRESSIONS: &[&str] = &[
    "a", "1", "1.5", "'s'", "/r/", "`t${a}`", "this", "[a]", "{ a }", "{ a: 1 }.a", "a.b", "a[b]",
    "a()", "a`t`", "a?.b", "a?.b.c", "a?.()", "(a?.b).c", "new A", "new A()", "a().b",
    "function () {}", "class {}", "() => a", "async () => {}", "a++", "--a", "-a", "+a", "!a",
    "typeof a", "await a", "a ** b", "a * b", "a - b", "a << b", "a < b", "a > b", "a in b",
    "a == b", "a & b", "a | b", "a && b", "a || b", "a ?? b", "a ? b : c", "a = b", "{ a } = b",
    "a ||= b", "yield", "yield a", "(a, b)", "import.meta",
];

const TYPED_EXPRESSIONS: &[&str] = &["a!", "a?.b!", "a as T", "a satisfies T", "<T>a", "a<T>(b)"];
const ELEMENTS: &[&str] = &["<a />", "<A>it's {b}</A>"];

/// Each is an expression.
#[rustfmt::skip]
const OPERANDS: &[&str] = &[
    "@", "@.x", "@?.x", "@[x]", "x[@]", "@()", "x(@)", "x(...@)", "@`t`", "`${@}`", "new (@)()",
    "[@]", "({ x: @ })", "-@", "+@", "!@", "typeof @", "await @", "@ ** x", "x ** @", "@ * x",
    "x / @", "@ - x", "x - @", "@ < x", "x in @", "@ == x", "@ | x", "@ && x", "x || @", "@ ?? x",
    "x ?? @", "@ ? x : y", "x ? @ : y", "x ? y : @", "x = @", "yield @", "(@, x)",
    "(class extends @ {})",
];

const TYPED_OPERANDS: &[&str] = &["@!", "@!.x", "(@ as T)", "<T>@"];
const JSX_OPERANDS: &[&str] = &["<a b={@} />", "<a>text {@}</a>", "<a {...@} />"];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "@;", "x\n@", "@\nx", "@.x = 1;", "return @;", "throw @;", "if (@) x;", "if (x) @; else y;",
    "for (@;;);", "for (let x = @;;);", "for (x of @);", "for (x in @);", "switch (@) { case @: }",
    "const x = @;", "x = async function* () { x\n@ };",
];

/// Where nothing may wait or yield.
const CLOSED_POSITIONS: &[&str] = &[
    "x = () => @;",
    "x = () => @.x;",
    "x = (y = @) => y;",
    "class C { x = @\n y }",
];

/// What the judge's rules match, with the expression that they move.
const MATCHES: &[&str] = &[
    "unwrapped(@)",
    "Array.isArray(@)",
    "Math.max(@, z)",
    "Math.max(z, @)",
    "Object.keys(@)",
    "((@) + z)",
    "(z === (@))",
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
    lacks(&["node", "-e", "require('typescript')"], test)
}

/// Every match must be rewritten, and the judge must find no fault.
fn judge(by_extension: &[(&str, Vec<String>)]) {
    let sandbox = Sandbox::new();
    let mut count = 0;
    for (extension, statements) in by_extension {
        count += statements.len();
        for (index, some) in statements.chunks(40).enumerate() {
            let functions = some
                .iter()
                .map(|it| format!("_ = async function* () {{\n  {it}\n}};\n"));
            sandbox.write(format!("{index}.{extension}"), String::from_iter(functions));
        }
    }

    let mut command = Command::new("node");
    command.arg(project_path("scripts/judge_typescript.js"));
    all_are_rewritten(command.arg(PROGRAM).arg(sandbox.path("")), count);
}

fn pairings(operands: &[&str], expressions: &[&str]) -> Vec<String> {
    let pairs = operands
        .iter()
        .flat_map(|outer| expressions.iter().map(move |inner| [*outer, *inner]));
    pairs
        .map(|[outer, inner]| nested(&["_ = @;", outer, MATCHES[0], inner]))
        .collect()
}

#[test]
fn every_expression_can_be_put_in_every_position() {
    if skips("every pairing of a TypeScript expression with a position") {
        return;
    }
    let mut script = pairings(OPERANDS, &[EXPRESSIONS, ELEMENTS].concat());
    script.extend(pairings(JSX_OPERANDS, EXPRESSIONS));
    for position in [STATEMENTS, CLOSED_POSITIONS].concat() {
        let fits = |it: &&&str| {
            STATEMENTS.contains(&position) || !(it.contains("await") || it.contains("yield"))
        };
        script.extend(
            EXPRESSIONS
                .iter()
                .filter(fits)
                .map(|it| nested(&[position, MATCHES[0], it])),
        );
        script.extend(MATCHES[..5].iter().map(|it| nested(&[position, it, "a"])));
    }
    for matched in MATCHES {
        script.extend(
            EXPRESSIONS
                .iter()
                .map(|it| nested(&["_ = @;", matched, it])),
        );
        script.extend(
            OPERANDS
                .iter()
                .map(|it| nested(&["_ = @;", it, matched, "a"])),
        );
    }

    let typed = [
        pairings(OPERANDS, TYPED_EXPRESSIONS),
        pairings(TYPED_OPERANDS, EXPRESSIONS),
    ];
    judge(&[("js", script), ("ts", typed.concat())]);
}

#[test]
fn nested_matches_keep_their_trees_and_comments() {
    if skips("nested matches in TypeScript") {
        return;
    }
    let operands = OPERANDS
        .iter()
        .copied()
        .filter(|it| !it.starts_with("yield") && !it.contains(" in "));
    let layer = (
        select(Vec::from_iter(operands)),
        select(&MATCHES[..5]),
        select(LAYOUTS),
    );
    let statement = (
        select(&STATEMENTS[4..]),
        vec(layer, 1..4),
        select(EXPRESSIONS),
    );

    testkit::seeded::check(
        1,
        proptest::strategy::Strategy::no_shrink(vec(statement, 600)),
        |choices| {
            let statements = choices.iter().map(|(statement, layers, expression)| {
                let layers = layers
                    .iter()
                    .flat_map(|&(operand, matched, layout)| [operand, matched, layout]);
                nested(
                    &[
                        &[*statement, "(@)"],
                        &Vec::from_iter(layers)[..],
                        &[expression],
                    ]
                    .concat(),
                )
            });
            judge(&[("ts", statements.collect())]);
            Ok(())
        },
    );
}

#[test]
fn one_strategy_takes_each_extension_and_keeps_types_out_of_javascript() {
    let sandbox = Sandbox::new();
    let (typed, untyped) = (["cts", "mts", "ts", "tsx"], ["cjs", "js", "jsx", "mjs"]);
    for extension in [typed, untyped].concat() {
        sandbox.write(format!("a.{extension}"), "f(sure(a) * 1);\n");
    }
    let rules = "rule x * 1 -> x <+ rule `sure($x)` -> `$x!`";
    let output = sandbox.run(&["--lang", "typescript", "--write", "-e", rules]);
    output.exits(0).says("4 warnings");

    for (extensions, result) in [(typed, "f(a!);\n"), (untyped, "f(sure(a));\n")] {
        for extension in extensions {
            assert_eq!(sandbox.read(format!("a.{extension}")), result);
        }
    }
}

#[test]
fn prettier_formats_only_what_changed() {
    if lacks(&["prettier", "--version"], "--fmt with prettier") {
        return;
    }
    let file = |call| format!("let  untidy=1;\n\nfunction f() {{\n{call}}}\n");
    let sandbox = Sandbox::new().with("a.ts", file("  check(a + b);\n"));
    let rule = "rule `check($e);` -> `if ($e != 0) { log($e, 'bad'); return; }`";
    sandbox
        .run(&[
            "--lang",
            "typescript",
            "-e",
            rule,
            "--fmt",
            "--write",
            "a.ts",
        ])
        .exits(0);
    let formatted = "  if (a + b != 0) {\n    log(a + b, \"bad\");\n    return;\n  }\n";
    assert_eq!(sandbox.read("a.ts"), file(formatted));
}
