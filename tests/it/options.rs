//! Each option of a run that is not about choosing or writing files.

use serde_json::{Value, json};

use crate::support::{NEW, OLD, PROGRAM, Sandbox, UNIT, output_of};

const STRATEGY: &str = "\
let unit = rule x * 1 -> x
let zero = rule x + 0 -> x
let main = innermost (unit <+ zero)
";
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
    let whole = "\
--- a/a.rs
+++ b/a.rs
@@ -1,5 +1,5 @@
 fn f() {
-    é(a * 1 + 0);
+    é(a);
     b();
-    m!(c * 1);
+    m!(c);
 }
";
    let bare = "\
--- a/a.rs
+++ b/a.rs
@@ -2 +2 @@
-    é(a * 1 + 0);
+    é(a);
@@ -4 +4 @@
-    m!(c * 1);
+    m!(c);
";
    assert_eq!(stdout(&[]), whole);
    assert_eq!(stdout(&["--format", "diff"]), whole);
    assert_eq!(stdout(&["-U", "0"]), bare);
}

#[test]
fn the_diff_is_the_same_for_any_number_of_threads() {
    let sandbox = Sandbox::new();
    for n in 0..40 {
        sandbox.write(format!("d{}/f{n}.rs", n % 3), SOURCE.repeat(n * 7 % 11 + 1));
    }

    let one = sandbox.run(&["-e", UNIT, "-j", "1"]).exits(0);
    assert_eq!(one.files().len(), 40);
    assert!(one.files().is_sorted());
    sandbox.run(&["-e", UNIT, "-j", "7"]).prints(&one.stdout);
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

    let rejected = sandbox.run(&["-e", "fail", "gone.rs"]).exits(2);
    assert!(
        !rejected.stderr.contains("gone.rs"),
        "no source is looked at"
    );
}

#[test]
fn standard_input() {
    let sandbox = sandbox();
    let piped = |source| sandbox.feed(&["-e", UNIT, "--stdin"], source).exits(0);
    piped("const A: u8 = 2 * 1;").prints("const A: u8 = 2;");
    piped("// nothing").prints("// nothing");
    piped("let y = x * 1;\n").prints("let y = x;\n");

    let json = sandbox.feed(&["-e", UNIT, "--stdin", "--format", "json"], SOURCE);
    assert!(json.stdout.starts_with(r#"{"path":"<stdin>""#));
}

#[test]
fn quiet_keeps_the_diff_and_the_errors() {
    let output = sandbox()
        .run(&["-e", "rule `$f()` -> `0` <+ rule `é($x)` -> `0`", "--quiet"])
        .exits(0);
    assert_eq!(output.files(), ["a.rs"]);
    assert_eq!(output.stderr, "");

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
        let mut command = sandbox.command(PROGRAM);
        command.env("CLICOLOR_FORCE", "1").args(["-s", "s.elv"]);
        output_of(command.args(args), b"")
    };
    forced(&[]).prints(&colored);
    forced(&["--color", "never"]).prints(&stdout(&[]));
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
    assert_eq!(files.len(), 2);

    let first = json!({
        "byte_range": { "start": 16, "end": 25 },
        "line_range": { "start": 2, "end": 2 },
        "original": "a * 1 + 0",
        "replacement": "a",
        "rules": ["unit", "zero"],
        "group": 0,
    });
    let second = json!({
        "byte_range": { "start": 44, "end": 49 },
        "line_range": { "start": 4, "end": 4 },
        "original": "c * 1",
        "replacement": "c",
        "rules": ["unit"],
        "group": 1,
    });
    assert_eq!(
        files[0],
        json!({ "path": "a.rs", "edits": [first, second] })
    );
    assert_eq!(
        files[1]["edits"][0]["replacement_bytes"],
        json!(b"2 /* \xe9 */")
    );
}

fn sarif(sandbox: &Sandbox) -> Value {
    let output = sandbox.run(&["-s", "s.elv", "--format", "sarif"]).exits(0);
    serde_json::from_str(&output.stdout).unwrap()
}

#[test]
fn sarif_has_one_result_for_each_change() {
    let log = sarif(&sandbox().with("two words.rs", OLD));
    let run = &log["runs"][0];
    assert_eq!(log["version"], "2.1.0");
    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    let ids: Vec<_> = rules.iter().map(|rule| &rule["id"]).collect();
    assert_eq!(ids, ["unit", "zero"]);

    let [first, _, last] = &run["results"].as_array().unwrap()[..] else {
        panic!("{run}")
    };
    let region = json!({
        "startLine": 2, "startColumn": 7,
        "endLine": 2, "endColumn": 16,
        "byteOffset": 16, "byteLength": 9,
    });
    assert_eq!(first["ruleId"], "unit");
    assert_eq!(first["locations"][0]["physicalLocation"]["region"], region);
    assert_eq!(
        first["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{ "deletedRegion": region, "insertedContent": { "text": "a" } }])
    );
    assert_eq!(
        last["fixes"][0]["artifactChanges"][0]["artifactLocation"]["uri"],
        "two%20words.rs"
    );
}

#[test]
fn sarif_without_changes_is_still_a_log() {
    let log = sarif(&Sandbox::new().with("s.elv", STRATEGY));
    assert_eq!(log["runs"][0]["results"], json!([]));
}

#[test]
fn interactive_keys() {
    let untouched = [OLD; 3];
    let cases = [
        ("y n y a", [NEW, OLD, NEW], [NEW; 3]),
        ("n a d", [OLD, NEW, NEW], untouched),
        ("y q", [NEW, OLD, OLD], untouched),
        ("? y k n j y y", [OLD, NEW, NEW], untouched),
        ("", untouched, untouched),
    ];
    for (keys, first, second) in cases {
        let sandbox = Sandbox::new().with_each(["a.rs", "b.rs"], &untouched.concat());
        sandbox
            .feed(&["-e", UNIT, "--interactive"], keys.replace(' ', "\n"))
            .exits(0);
        assert_eq!(sandbox.read("a.rs"), first.concat(), "{keys}");
        assert_eq!(sandbox.read("b.rs"), second.concat(), "{keys}");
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
