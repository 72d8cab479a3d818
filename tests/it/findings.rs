//! Findings in each format, and where changes are reviewed or verified. `fixtures/cases` has what
//! is reported.

use serde_json::{Value, json};

use crate::support::{Output, Sandbox};

const LINTS: &str = r#"
/// A panic ends the server. Nobody wants that.
///
/// Return the error.
let no_unwrap = match `$x.unwrap()` ; deny "this can panic"
let unit = rule `$x * 1` -> `$x` ; warn "needless factor"
let zero = rule `$x + 0` -> `$x`
let main = no_unwrap <+ unit <+ zero
"#;

const SOURCE: &str = "\
fn f() {
    a
        .unwrap();
    g(b * 1);
    g(c + 0);
}
";

fn sandbox() -> Sandbox {
    Sandbox::new().with("s.elv", LINTS).with("a.rs", SOURCE)
}

fn parsed(output: Output) -> Value {
    serde_json::from_str(&output.stdout).unwrap()
}

fn sarif_run(sandbox: &Sandbox) -> Value {
    parsed(sandbox.run(&["-s", "s.elv", "--format", "sarif"]))["runs"][0].take()
}

fn each<'v>(array: &'v Value, pointer: &str) -> Vec<&'v Value> {
    let elements = array.as_array().unwrap().iter();
    elements
        .map(|it| it.pointer(pointer).unwrap_or(&Value::Null))
        .collect()
}

/// The text with the fix of a SARIF result.
fn fixed(text: &str, result: &Value) -> String {
    let mut text = text.to_owned();
    let replacements = result["fixes"][0]["artifactChanges"][0]["replacements"].as_array();
    for replacement in replacements.unwrap().iter().rev() {
        let number = |name: &str| replacement["deletedRegion"][name].as_u64().unwrap() as usize;
        let (start, length) = (number("byteOffset"), number("byteLength"));
        let new = replacement["insertedContent"]["text"].as_str().unwrap();
        text.replace_range(start..start + length, new);
    }
    text
}

#[test]
fn json_has_findings_beside_the_edits() {
    let output = sandbox().run(&["-s", "s.elv", "--format", "json"]).exits(1);
    assert!(!output.stderr.contains("this can panic"));
    let file = parsed(output);
    let denied = json!({
        "level": "deny", "rule": "no_unwrap", "message": "this can panic",
        "help": "A panic ends the server. Nobody wants that.\n\nReturn the error.",
        "byte_range": { "start": 13, "end": 32 }, "line_range": { "start": 2, "end": 3 },
        "column": 5, "text": "a\n        .unwrap()", "fix_groups": [],
    });
    assert_eq!(file["findings"][0], denied);
    assert_eq!(file["findings"][1]["fix_groups"], json!([0]));
    assert_eq!(each(&file["edits"], "/original"), ["b * 1", "c + 0"]);
}

#[test]
fn github_gets_an_annotation_for_each_finding_change_and_error() {
    let output = sandbox().run(&["-s", "s.elv", "--format", "github", "a.rs", "gone.rs"]);
    let lines: Vec<_> = output.stdout.lines().collect();
    let expected = [
        "::error file=a.rs,line=2,endLine=3,title=no_unwrap::this can panic%0A%0A\
         A panic ends the server. Nobody wants that.%0A%0AReturn the error.",
        "::warning file=a.rs,line=4,endLine=4,col=7,endColumn=12,title=unit::needless factor",
        "::warning file=a.rs,line=5,endLine=5,col=7,endColumn=12,title=zero::`zero` rewrites this code.",
    ];
    assert_eq!(lines[..3], expected);
    assert!(lines[3].starts_with("::error title=rewrite::") && lines[3].contains("gone.rs"));
    output.exits(2);
}

#[test]
fn sarif_describes_each_rule_and_result() {
    let run = sarif_run(&sandbox());
    let (rules, results) = (&run["tool"]["driver"]["rules"], &run["results"]);
    assert_eq!(each(results, "/ruleId"), ["no_unwrap", "unit", "zero"]);
    assert_eq!(each(results, "/level"), ["error", "warning", "warning"]);
    assert_eq!(results[0]["fixes"], Value::Null);
    assert_eq!(fixed(SOURCE, &results[1]), SOURCE.replace("b * 1", "b"));
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);

    assert_eq!(each(rules, "/id"), ["no_unwrap", "unit", "zero"]);
    assert_eq!(
        each(rules, "/shortDescription/text"),
        [
            "A panic ends the server.",
            "needless factor",
            "Code that `zero` applies to."
        ]
    );
    assert_eq!(
        rules[0]["fullDescription"]["text"],
        "A panic ends the server. Nobody wants that."
    );
    assert!(
        rules[0]["help"]["text"]
            .as_str()
            .unwrap()
            .contains("Return the error.")
    );
    assert_eq!(rules[0]["defaultConfiguration"]["level"], "error");
}

#[test]
fn fingerprints_survive_moved_lines_and_tell_equal_lines_apart() {
    let fingerprints = |source: &str| {
        let run = sarif_run(&sandbox().with("a.rs", source));
        let all = each(
            &run["results"],
            "/partialFingerprints/primaryLocationLineHash",
        );
        Vec::from_iter(all.iter().map(|it| it.as_str().unwrap().to_owned()))
    };
    let [x, y, x_again] = &fingerprints("fn f() {\nx.unwrap();\ny.unwrap();\nx.unwrap();\n}")[..]
    else {
        panic!("there are three results")
    };
    assert!(x != y && x != x_again);

    let moved =
        "// New.\r\nmod m {\r\n  fn g() {\r\n    y.unwrap();\r\n    h();\r\n    x.unwrap();\r\n}}";
    assert_eq!(fingerprints(moved), [y.clone(), x.clone()]);
}

#[test]
fn paths_start_at_the_root_of_the_repository() {
    let sandbox = Sandbox::new()
        .with("s.elv", LINTS)
        .with_each(["crates/x/src/a b.rs", "crates/y/c.rs"], SOURCE);
    sandbox.git(&["init", "-q"]);
    let run = |format| {
        sandbox.run_in(
            "crates/x",
            &["-s", "../../s.elv", "--format", format, "src", "../y"],
        )
    };

    let log = parsed(run("sarif"));
    let mut uris = each(
        &log["runs"][0]["results"],
        "/locations/0/physicalLocation/artifactLocation/uri",
    );
    uris.dedup();
    uris.sort_by_key(|uri| uri.as_str());
    assert_eq!(uris, ["crates/x/src/a%20b.rs", "crates/y/c.rs"]);
    assert!(
        run("github")
            .stdout
            .contains("::error file=crates/x/src/a b.rs,line=2,")
    );
}

#[test]
fn each_change_is_a_result_with_the_import_that_it_needs() {
    let source = "use core::fmt;\n\nfn f() {\n    clear(a);\n    clear(b);\n}\n";
    for strategy in [
        "using `use std::mem;` let main = rule `clear($x)` -> `mem::take($x)`",
        "using `use std::mem;` let main = rule `clear($x)` -> `mem::take($x)` ; warn \"take it\"",
        "let main = everywhere (rule `clear($x)` -> `mem::take($x)`) ; ensure_use `std::mem`",
    ] {
        let run = sarif_run(&Sandbox::new().with("s.elv", strategy).with("a.rs", source));
        let lines = each(
            &run["results"],
            "/locations/0/physicalLocation/region/startLine",
        );
        assert_eq!(lines, [4, 5], "{strategy}");
        assert_eq!(
            fixed(source, &run["results"][1]),
            "use core::fmt;\nuse std::mem;\n\nfn f() {\n    clear(a);\n    mem::take(b);\n}\n"
        );
    }
}

#[test]
fn nested_findings_share_one_fix() {
    let source = "fn f() { a * 1 * 1; b * 1 }";
    let run = sarif_run(&sandbox().with("a.rs", source));
    let results = &run["results"];
    assert_eq!(fixed(source, &results[0]), "fn f() { a; b * 1 }");
    assert_eq!(results[1]["fixes"], Value::Null);
    assert_eq!(fixed(source, &results[2]), "fn f() { a * 1 * 1; b }");
}

#[test]
fn changes_that_lose_an_import_have_one_fix() {
    let source = "use std::rc::Rc;\n\nfn f(a: Rc<u8>) {}\nfn g(b: Rc<u8>) {}\n";
    let strategy = "using `use std::{rc::Rc, sync::Arc};`\nlet main = rule name`Rc` -> name`Arc`";
    let run = sarif_run(&Sandbox::new().with("s.elv", strategy).with("a.rs", source));

    let results = &run["results"];
    assert_eq!(
        each(results, "/locations/0/physicalLocation/region/startLine"),
        [1, 3, 4]
    );
    assert_eq!(
        fixed(source, &results[0]),
        source.replace("rc::", "sync::").replace("Rc", "Arc")
    );
    assert_eq!(results[1]["fixes"], Value::Null);
}

#[cfg(unix)]
#[test]
fn text_stays_text() {
    let name = "a,b:\n::error::path\x1b[2J.rs";
    let strategy = "/// help\n/// ::error::help \x1b[2J\u{9b}\n\
        let main = match `f($x)` where warn \"50%\\n::error::text\\r\x1b[2J ##[error] {0} [a](1) $x\" $x";
    let source = "fn k() { f(\"\x1b[2J\u{9b}\x7f\n::error::source\"); }";
    let sandbox = Sandbox::new().with("s.elv", strategy).with(name, source);
    let lint = |more: &[&str]| sandbox.run(&[&["-s", "s.elv"], more].concat());
    let formatted = |format| lint(&["--format", format]);

    for output in [
        lint(&[]),
        formatted("json"),
        formatted("sarif"),
        sandbox.run(&["find", "f($x)"]),
        sandbox.run(&["find", "f($x)", "--count"]),
        sandbox.run(&["find", "f($x)", "--format", "json"]),
        sandbox.run(&["-e", "rule `f($x)` -> `g($x)`", "--stat", "--explain"]),
    ] {
        let text = output.stdout + &output.stderr;
        assert!(
            text.contains("::error::path") || text.contains("%3A%3Aerror"),
            "{text}"
        );
        assert!(
            !text.contains(|it: char| it.is_control() && it != '\n'),
            "{text:?}"
        );
        assert!(
            !text.lines().any(|line| line.trim_start().starts_with("::")),
            "{text}"
        );
        assert!(!text.contains("##["), "{text}");
    }

    formatted("github").prints(
        "::warning file=a%2Cb%3A%0A%3A%3Aerror%3A%3Apath␛[2J.rs,line=1,endLine=2,title=main::\
         50%25%0A::error::text%0D␛[2J ##[error] {0} [a](1) \"␛[2J\\u{9b}␡ ::error::source\"\
         %0A%0Ahelp%0A::error::help ␛[2J\\u{9b}\n",
    );
    assert_eq!(parsed(formatted("json"))["path"], name);
    let message = sarif_run(&sandbox)["results"][0]["message"]["text"].take();
    assert!(
        message.as_str().unwrap().contains(r"{{0}} \[a\](1)"),
        "{message}"
    );
}

#[cfg(unix)]
#[test]
fn a_finding_outlives_a_fix_that_fails_verification() {
    let source = "fn f() {\n    clear(good);\n    clear(bad);\n}\n";
    for header in ["", "using `use std::mem;`"] {
        let strategy =
            format!("{header}\nlet main = rule `clear($x)` -> `mem::take($x)` ; deny \"no\"");
        let sandbox = Sandbox::new().with("s.elv", strategy).with("a.rs", source);
        let command = "! grep -q 'take(bad)' a.rs";
        let output = sandbox.run(&["-s", "s.elv", "--verify", command, "--format", "json"]);

        let file = parsed(output.exits(1));
        assert_eq!(
            each(&file["findings"], "/fix_groups"),
            [&json!([0]), &json!([])]
        );
    }
}

#[test]
fn a_review_shows_each_finding_and_then_those_that_are_left() {
    let source = "fn f() {\n    clear(a);\n    clear(b);\n}\n";
    for header in ["", "using `use std::mem;`"] {
        let lint = "rule `clear($x)` -> `mem::take($x)` where deny \"about $x\" $x";
        for (answers, times_shown) in [("y\nn\n", [1, 2]), ("n\nn\n", [2, 2]), ("q\n", [2, 1])] {
            let strategy = format!("{header}\nlet main = {lint}");
            let sandbox = Sandbox::new().with("s.elv", strategy).with("a.rs", source);
            let output = sandbox
                .feed(&["-s", "s.elv", "--interactive"], answers)
                .exits(1);

            let shown = ["about a", "about b"].map(|it| output.stderr.matches(it).count());
            assert_eq!(shown, times_shown, "{}", output.stderr);
            output.says("2 findings in 1 of 1 file");
        }
    }
}

#[test]
fn standard_input_is_printed_with_its_fixes_and_reported() {
    sandbox()
        .feed(&["-s", "s.elv", "--stdin"], "fn f() { a.unwrap() * 1 }")
        .exits(1)
        .prints("fn f() { a.unwrap() }")
        .says("--> <stdin>:1:10");
}

#[test]
fn check_denies_each_kind_of_warning_on_request() {
    let sandbox = sandbox();
    let check = |args: &[&str]| sandbox.run(&[&["check"], args].concat());
    check(&["s.elv", "--deny-warnings"]).exits(0);
    for warned_of in [
        "match `f($x)` ; warn \"$x\"",
        "has (match `f()` ; deny \"no\")",
        "rule `f($x)` -> `f( $x )`",
    ] {
        check(&["-e", warned_of]).exits(0).says("warning");
        check(&["-e", warned_of, "--deny-warnings"]).exits(1);
    }
}
