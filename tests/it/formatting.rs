//! `--fmt`, with the real rustfmt.

use serde_json::Value;

use crate::support::{NEW, OLD, PROGRAM, Sandbox, UNIT, output_of};

/// Its result is 60 columns longer.
const LONGER: &str =
    "rule `f($x)` -> `a_function_with_a_long_name($x, and_an_argument_with_a_long_name)`";
const FILE: &str = "src/lib.rs";

fn package(edition: &str) -> Sandbox {
    let manifest = format!("[package]\nname = 'a'\nedition = '{edition}'\n");
    Sandbox::new().with("Cargo.toml", manifest)
}

#[track_caller]
fn formatted(rule: &str, source: &str) -> String {
    let sandbox = package("2021").with(FILE, source);
    let output = sandbox.rewrite(&["-e", rule, "--fmt"], FILE).exits(0);
    assert!(!output.stderr.contains("warning"), "{}", output.stderr);
    sandbox.read(FILE)
}

const CALL: &str = "    let result_of_the_call = some_receiver.method(f(the_first_argument));\n";
const WRAPPED_CALL: &str =
    "    let result_of_the_call = some_receiver.method(a_function_with_a_long_name(
        the_first_argument,
        and_an_argument_with_a_long_name,
    ));
";

#[test]
fn untidy_neighbours_stay_as_they_are() {
    let file = |call| format!("use b;\nuse a;\nfn  g( ) {{\n  let a=1;\n{call}  let b=2;\n\n\n}}");
    assert_eq!(formatted(LONGER, &file(CALL)), file(WRAPPED_CALL));
}

#[test]
fn lines_that_a_change_displaces_are_formatted_too() {
    let old = "fn  untidy() {}
fn g() {
    f(1).then(|| {
        one();
        two();
    });
}
";
    let new = "fn  untidy() {}
fn g() {
    a_function_with_a_long_name(1)
        .and_a_method_with_a_long_name()
        .then(|| {
            one();
            two();
        });
}
";
    let rule = "rule `f($x)` -> `a_function_with_a_long_name($x).and_a_method_with_a_long_name()`";
    assert_eq!(formatted(rule, old), new);
}

#[test]
fn an_edit_elsewhere_is_left_out_if_any_of_its_lines_was_untidy() {
    let closure = "fn g() {\n    h(||  {\n        x\n    });\n}\n";
    let sandbox = Sandbox::new().with("a.rs", [closure, OLD].concat());

    // Of the old text it only edits the first line of the closure, and of the new text all three.
    let fmt = "--fmt=t=$(cat); case $t in *'* 1'*) f='sed s/|..{/|{/';; *) f=rustfmt;; esac";
    let fmt = format!("{fmt}; echo \"$t\" | $f");
    sandbox.run(&["-e", UNIT, "--write", &fmt]).exits(0);
    assert_eq!(sandbox.read("a.rs"), [closure, NEW].concat());
}

#[test]
fn braces_go_together() {
    let old = "fn g() {\n    h(|x| {\n  x\n        * 1\n  });\n  k( );\n}\n";
    assert_eq!(
        formatted(UNIT, old),
        "fn g() {\n    h(|x| x);\n  k( );\n}\n"
    );

    let old = "fn g() {\n    h(|x| for a in f(x) {\n  one();\n  });\n  k( );\n}\n";
    let new = "fn g() {
    h(|x| {
        for a in e(x) {
            one();
        }
    });
  k( );
}
";
    assert_eq!(formatted("rule `f($x)` -> `e($x)`", old), new);
}

#[test]
fn imports_move_whole() {
    let rule = "rule `use b::a;` -> `use z::a;`";
    let old = "use b::a;\nuse d::x;\nuse c::y;\n\nfn  g() {}\n";
    assert_eq!(
        formatted(rule, old),
        "use c::y;\nuse d::x;\nuse z::a;\n\nfn  g() {}\n"
    );

    // Each of these lines has the same words before and after, so only reading back tells.
    let old = "use b::a;\nuse a::z;\n\nfn  g() {}\n";
    assert_eq!(formatted(rule, old), "use a::z;\nuse z::a;\n\nfn  g() {}\n");
}

#[test]
fn the_settings_and_the_edition_count() {
    let sandbox = package("2015")
        .with("src/rustfmt.toml", "hard_tabs = true")
        .with(FILE, "fn async() { 2 * 1 }\n");
    sandbox.rewrite(&["-e", UNIT, "--fmt"], FILE).exits(0);
    assert_eq!(sandbox.read(FILE), "fn async() {\n\t2\n}\n");
}

#[test]
fn what_the_project_keeps_from_rustfmt_is_not_formatted() {
    let untidy = "fn  g() { 2 * 1 }\n";
    let sandbox = package("2021")
        .with("rustfmt.toml", "ignore = ['src/ignored']")
        .with(FILE, "#[rustfmt::skip]\npub mod skipped;\nmod other;\n")
        .with("src/inner.rs", format!("#![rustfmt::skip]\n{untidy}"))
        .with_each(
            ["src/ignored/a.rs", "src/skipped/a.rs", "src/other.rs"],
            untidy,
        );
    sandbox.run(&["-e", UNIT, "--fmt", "--write"]).exits(0);

    for file in ["src/ignored/a.rs", "src/skipped/a.rs", "src/inner.rs"] {
        assert!(sandbox.read(file).ends_with("fn  g() { 2 }\n"), "{file}");
    }
    assert_eq!(sandbox.read("src/other.rs"), "fn g() {\n    2\n}\n");
}

#[test]
fn line_ends_and_odd_bytes_survive() {
    let old = b"\xef\xbb\xbffn g() { h(\"\xe9\", 2 * 1) }\r\n// \xff\nfn  k() {}\r\n";
    let new = b"\xef\xbb\xbffn g() {\r\n    h(\"\xe9\", 2)\r\n}\r\n// \xff\nfn  k() {}\r\n";
    let sandbox = Sandbox::new().with("a.rs", old);
    sandbox.rewrite(&["-e", UNIT, "--fmt"], "a.rs").exits(0);
    assert_eq!(sandbox.bytes("a.rs"), new);
}

#[test]
fn a_missing_formatter_stops_the_run() {
    let sandbox = Sandbox::new().with("a.rs", OLD);
    let args = ["-e", UNIT, "--write"];

    let mut command = sandbox.command(PROGRAM);
    command
        .args(args)
        .arg("--fmt")
        .env("PATH", sandbox.path("bin"));
    let output = output_of(command.env_remove("RUSTFMT"), b"");
    output
        .exits(2)
        .prints("")
        .says("cannot run the formatter `rustfmt`");

    let output = sandbox.run(&[&args[..], &["--fmt=./absent"]].concat());
    output.exits(2).says("cannot run the formatter `./absent`");
    assert_eq!(sandbox.read("a.rs"), OLD);
}

#[test]
fn a_file_that_the_formatter_fails_on_is_reported_and_left() {
    let faults = [
        ("echo no good >&2; exit 3", "no good"),
        ("exit 0", "prints nothing"),
        ("sleep 100", "does not finish within 1 second"),
    ];
    for (fault, message) in faults {
        let sandbox = Sandbox::new().with_each(["a.rs", "b.rs"], OLD);
        let fmt = format!("--fmt=case $REWRITE_FILE in *b.rs) {fault};; esac; cat");
        let output = sandbox.run(&["-e", UNIT, "--write", &fmt, "--command-timeout=1"]);

        output.exits(2).says("cannot format b.rs").says(message);
        assert_eq!([sandbox.read("a.rs"), sandbox.read("b.rs")], [NEW, OLD]);
    }
}

#[test]
fn a_formatter_may_not_alter_the_code() {
    for fmt in ["--fmt=sed s/2/3/", "--fmt=tr -d ';'", "--fmt=echo done"] {
        let sandbox = Sandbox::new().with("a.rs", OLD);
        let output = sandbox.run(&["-e", UNIT, "--write", fmt]);
        output.exits(0).says("a change is left unformatted");
        assert_eq!(sandbox.read("a.rs"), NEW, "{fmt}");
    }
}

#[test]
fn a_change_that_the_formatter_undoes_is_none() {
    let sandbox = Sandbox::new().with("a.rs", "use a::{b, c};\n");
    let rule = "rule `use a::{b, c};` -> `use a::{c, b};`";
    sandbox.run(&["-e", rule, "--exit-code"]).exits(1);
    sandbox
        .run(&["-e", rule, "--exit-code", "--fmt"])
        .exits(0)
        .prints("");
}

#[test]
fn standard_input_and_accepted_hunks_are_formatted() {
    let file = |first, second| format!("fn g() {{\n{first}{second}}}\n");
    let sandbox = Sandbox::new().with("a.rs", file(CALL, CALL));

    let output = sandbox.feed(&["-e", LONGER, "--fmt", "--stdin"], file(CALL, ""));
    output.exits(0).prints(&file(WRAPPED_CALL, ""));
    let output = sandbox.feed(&["-e", LONGER, "--fmt=./absent", "--stdin"], file(CALL, ""));
    output.exits(2).prints(&file(CALL, ""));

    let output = sandbox.feed(&["-e", LONGER, "--fmt", "--interactive"], "n\ny\n");
    assert!(
        output
            .exits(0)
            .stdout
            .contains("+        the_first_argument,\n")
    );
    assert_eq!(sandbox.read("a.rs"), file(CALL, WRAPPED_CALL));
}

#[test]
fn the_edits_of_json_and_sarif_give_the_formatted_text() {
    let old = format!("fn g() {{\n{CALL}    é(f(1),f(2));\n{CALL}}}\n");
    let new = formatted(LONGER, &old);
    let sandbox = Sandbox::new().with("a.rs", &old);
    let report = |format| -> Value {
        let output = sandbox.run(&["-e", LONGER, "--fmt", "--format", format]);
        serde_json::from_str(&output.says("4 changes").stdout).unwrap()
    };
    let last_first = |list: &Value| list.as_array().unwrap().clone().into_iter().rev();
    let number = |value: &Value| value.as_u64().unwrap() as usize;

    let mut text = old.clone();
    for edit in last_first(&report("json")["edits"]) {
        let range = number(&edit["byte_range"]["start"])..number(&edit["byte_range"]["end"]);
        text.replace_range(range, edit["replacement"].as_str().unwrap());
    }
    assert_eq!(text, new);

    let mut text = old.clone();
    for result in last_first(&report("sarif")["runs"][0]["results"]) {
        for edit in last_first(&result["fixes"][0]["artifactChanges"][0]["replacements"]) {
            let start = number(&edit["deletedRegion"]["byteOffset"]);
            let range = start..start + number(&edit["deletedRegion"]["byteLength"]);
            text.replace_range(range, edit["insertedContent"]["text"].as_str().unwrap());
        }
    }
    assert_eq!(text, new);
}
