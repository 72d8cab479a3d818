//! Each option of a run that is not about choosing or writing files.

use serde_json::{Value, json};

use crate::support::{PROGRAM, Sandbox, UNIT, output_of};

const STRATEGY: &str =
    "let unit = rule x * 1 -> x\nlet zero = rule x + 0 -> x\nlet main = innermost (unit <+ zero)\n";
const SOURCE: &str = "fn f() {\n    é(a * 1 + 0);\n    b();\n    m!(c * 1);\n}\n";

fn sandbox() -> Sandbox {
    Sandbox::new().with("s.elv", STRATEGY).with("a.rs", SOURCE)
}

fn stdout(args: &[&str]) -> String {
    sandbox()
        .run(&[&["-s", "s.elv"], args].concat())
        .exits(0)
        .stdout
}

#[test]
fn the_diff_and_its_context() {
    let whole = "--- a/a.rs\n+++ b/a.rs\n@@ -1,5 +1,5 @@\n fn f() {\n-    é(a * 1 + 0);\n+    é(a);\n     b();\n-    m!(c * 1);\n+    m!(c);\n }\n";
    assert_eq!(stdout(&[]), whole);
    assert_eq!(stdout(&["--format", "diff"]), whole);
    assert_eq!(
        stdout(&["-U", "0"]),
        "--- a/a.rs\n+++ b/a.rs\n@@ -2 +2 @@\n-    é(a * 1 + 0);\n+    é(a);\n@@ -4 +4 @@\n-    m!(c * 1);\n+    m!(c);\n"
    );
}

#[test]
fn the_diff_is_the_same_for_any_number_of_threads() {
    let sandbox = (0..40).fold(Sandbox::new(), |sandbox, n| {
        sandbox.with(format!("d{}/f{n}.rs", n % 3), SOURCE.repeat(n * 7 % 11 + 1))
    });
    let one = sandbox.run(&["-e", UNIT, "-j", "1"]).exits(0);
    assert!(one.files().len() == 40 && one.files().is_sorted());
    assert_eq!(sandbox.run(&["-e", UNIT, "-j", "7"]).stdout, one.stdout);
}

#[test]
fn entry() {
    assert!(stdout(&["--entry", "zero"]).contains("+    é(a * 1);\n"));
    sandbox()
        .run(&["-s", "s.elv", "--entry", "zeor"])
        .exits(2)
        .says("did you mean `zero`?");
}

#[test]
fn no_macros() {
    assert!(stdout(&["--no-macros"]).contains("\n     m!(c * 1);\n"));
}

#[test]
fn exit_code() {
    let sandbox = sandbox();
    sandbox.run(&["-e", UNIT, "--exit-code"]).exits(1);
    sandbox
        .run(&["-e", UNIT, "--exit-code", ".", "gone.rs"])
        .exits(2);
    sandbox
        .run(&["-e", UNIT, "--exit-code", "--write"])
        .exits(1);
    sandbox.run(&["-e", UNIT, "--exit-code"]).exits(0);
}

#[test]
fn usage_errors_and_rejected_strategies_exit_with_2() {
    let sandbox = sandbox();
    sandbox.run(&["src"]).exits(2);
    sandbox.run(&["-s", "s.elv", "-e", UNIT]).exits(2);
    sandbox.run(&["-s", "gone.elv"]).exits(2).says("gone.elv");
    assert!(
        !sandbox
            .run(&["-e", "fail", "gone.rs"])
            .exits(2)
            .stderr
            .contains("gone.rs"),
        "no source is looked at"
    );
}

#[test]
fn standard_input() {
    let sandbox = sandbox();
    assert_eq!(
        sandbox
            .feed(&["-e", UNIT, "--stdin"], "const A: u8 = 2 * 1;")
            .exits(0)
            .stdout,
        "const A: u8 = 2;"
    );
    assert_eq!(
        sandbox
            .feed(&["-e", UNIT, "--stdin"], "// nothing")
            .exits(0)
            .stdout,
        "// nothing"
    );
    assert_eq!(
        sandbox
            .feed(&["-e", UNIT, "--stdin"], "let y = x * 1;\n")
            .stdout,
        "let y = x;\n"
    );
    assert!(
        sandbox
            .feed(&["-e", UNIT, "--stdin", "--format", "json"], SOURCE)
            .stdout
            .starts_with(r#"{"path":"<stdin>""#)
    );
}

#[test]
fn quiet_keeps_the_diff_and_the_errors() {
    let output = sandbox()
        .run(&["-e", "rule `$f()` -> `0` <+ rule `é($x)` -> `0`", "--quiet"])
        .exits(0);
    assert_eq!((output.files(), output.stderr.as_str()), (vec!["a.rs"], ""));
    sandbox()
        .run(&["-e", UNIT, "--quiet", "gone.rs"])
        .exits(2)
        .says("gone.rs");
}

#[test]
fn colour_marks_the_changed_words() {
    let colored = stdout(&["--color", "always"]);
    assert!(
        colored.contains(
            "\x1b[31m-    m!(c\x1b[7m * 1\x1b[27m);\x1b[0m\n\x1b[32m+    m!(c);\x1b[0m\n"
        ),
        "{colored:?}"
    );
    assert_eq!(stdout(&["--color", "a.rs"]), colored);
    let sandbox = sandbox();
    let forced = |args: &[&str]| {
        output_of(
            sandbox
                .command(PROGRAM)
                .env("CLICOLOR_FORCE", "1")
                .args(["-s", "s.elv"])
                .args(args),
            b"",
        )
        .stdout
    };
    assert_eq!(
        (forced(&[]), forced(&["--color", "never"])),
        (colored, stdout(&[]))
    );
}

#[test]
fn stat() {
    assert_eq!(
        stdout(&["--stat"]),
        " a.rs | 2 changes, +2 -2\n\n unit | 2 rewrites in 1 file\n zero | 1 rewrite in 1 file\n"
    );
}

#[test]
fn a_primitive_is_credited_to_the_binding_that_uses_it() {
    let strategy = "\
let getter = rule `$o.$m()` -> `$o.$n()` where $n = replace \"^get_\" \"\" $m
let sums = fold
let main = everywhere (getter <+ sums) ; ensure_use `a::B`";
    let sandbox = Sandbox::new().with("a.rs", "fn f() {\n    v.get_x();\n    g(1 + 2);\n}\n");

    let stat = sandbox.run(&["-e", strategy, "--stat"]).exits(0).stdout;
    let (_, by_rule) = stat.split_once("\n\n").unwrap();
    let expected = [
        " getter | 1 rewrite in 1 file",
        " main   | 1 rewrite in 1 file",
        " sums   | 1 rewrite in 1 file",
    ];
    assert_eq!(Vec::from_iter(by_rule.lines()), expected);

    let json = sandbox.run(&["-e", strategy, "--format", "json"]).stdout;
    let file: Value = serde_json::from_str(&json).unwrap();
    let edits = file["edits"].as_array().unwrap();
    let rules: Value = edits.iter().map(|edit| edit["rules"].clone()).collect();
    assert_eq!(rules, json!([["main"], ["getter"], ["sums"]]));
}

#[test]
fn json_has_one_object_for_each_changed_file() {
    let output = sandbox()
        .with("b.rs", b"const A: u8 = 2 /* \xe9 */ * 1;")
        .with("c.rs", "")
        .run(&["-s", "s.elv", "--format", "json"])
        .exits(0);
    let files: Vec<Value> = output
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let edit = |start: u32,
                end: u32,
                line: u32,
                original: &str,
                replacement: &str,
                rules: &[&str],
                group: u32| {
        json!({
            "byte_range": { "start": start, "end": end }, "line_range": { "start": line, "end": line },
            "original": original, "replacement": replacement, "rules": rules, "group": group,
        })
    };
    let edits = [
        edit(16, 25, 2, "a * 1 + 0", "a", &["unit", "zero"], 0),
        edit(44, 49, 4, "c * 1", "c", &["unit"], 1),
    ];
    assert_eq!(
        (files.len(), &files[0]),
        (2, &json!({ "path": "a.rs", "edits": edits }))
    );
    assert_eq!(
        files[1]["edits"][0]["replacement_bytes"],
        json!(b"2 /* \xe9 */")
    );
}

#[test]
fn sarif_has_one_result_for_each_change() {
    let output = sandbox()
        .with("two words.rs", "const A: u8 = 2 * 1;")
        .run(&["-s", "s.elv", "--format", "sarif"])
        .exits(0);
    let log: Value = serde_json::from_str(&output.stdout).unwrap();
    let (run, region) = (
        &log["runs"][0],
        json!({ "startLine": 2, "startColumn": 7, "endLine": 2, "endColumn": 16, "byteOffset": 16, "byteLength": 9 }),
    );
    assert_eq!(
        (&log["version"], &run["tool"]["driver"]["rules"]),
        (
            &json!("2.1.0"),
            &json!([{ "id": "unit" }, { "id": "zero" }])
        )
    );
    let [first, _, last] = &run["results"].as_array().unwrap()[..] else {
        panic!("{run}")
    };
    assert_eq!(
        (
            &first["ruleId"],
            &first["locations"][0]["physicalLocation"]["region"]
        ),
        (&json!("unit"), &region)
    );
    assert_eq!(
        first["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{ "deletedRegion": region, "insertedContent": { "text": "a" } }])
    );
    assert_eq!(
        last["fixes"][0]["artifactChanges"][0]["artifactLocation"]["uri"],
        "two%20words.rs"
    );
    let nothing: Value = serde_json::from_str(
        &Sandbox::new()
            .run(&["-e", UNIT, "--format", "sarif"])
            .stdout,
    )
    .unwrap();
    assert_eq!(nothing["runs"][0]["results"], json!([]));
}

#[test]
fn interactive_keys() {
    let file = |flags: [bool; 3]| {
        flags
            .map(|done| {
                if done {
                    "const A: u8 = 2;\n"
                } else {
                    "const A: u8 = 2 * 1;\n"
                }
            })
            .concat()
    };
    let (none, all) = ([false; 3], [true; 3]);
    let cases = [
        ("y n y a", [true, false, true], all),
        ("n a d", [false, true, true], none),
        ("y q", [true, false, false], none),
        ("? y k n j y y", [false, true, true], none),
        ("", none, none),
    ];
    for (keys, first, second) in cases {
        let sandbox = Sandbox::new()
            .with("a.rs", file(none))
            .with("b.rs", file(none));
        sandbox
            .feed(&["-e", UNIT, "--interactive"], keys.replace(' ', "\n"))
            .exits(0);
        assert_eq!(
            [sandbox.read("a.rs"), sandbox.read("b.rs")],
            [file(first), file(second)],
            "{keys}"
        );
    }
}

#[test]
fn interactive_offers_an_import_with_the_code_that_needs_it() {
    let sandbox = Sandbox::new().with("a.rs", "use a::b;\nfn f() { Rc::new(1); }\n");
    let strategy =
        "changed (everywhere (rule `Rc::new($v)` -> `Arc::new($v)`)) ; ensure_use `std::sync::Arc`";
    sandbox
        .feed(&["-e", strategy, "--interactive"], "y\n")
        .exits(0)
        .says("(1/1) Apply this hunk from main [");
    assert_eq!(
        sandbox.read("a.rs"),
        "use a::b;\nuse std::sync::Arc;\nfn f() { Arc::new(1); }\n"
    );
}
