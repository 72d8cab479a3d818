//! `rewrite find`.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{PROGRAM, Sandbox};

const SOURCE: &str = "\
/// ```
/// doc.unwrap();
/// ```
#[inline]
pub async fn load(path: &[u8], n: Vec<u8>) -> u8 {
    let size = open(path).unwrap().size.unwrap();
    a(); b();
    log(1, \"two\",
        -n);
    match n { Some(0) => 1, _ => size }
}
// rewrite: skip
const C: u8 = marked.unwrap();
macro_rules! m { () => { body.unwrap() } }
";

fn sandbox() -> Sandbox {
    Sandbox::new().with("a.rs", SOURCE)
}

/// `line:column` of each match.
fn places(args: &[&str]) -> Vec<String> {
    let found = sandbox().run(&[&["find"], args].concat()).exits(0).stdout;
    let unskipped = sandbox().run(&[&["find", "--no-prefilter"], args].concat());
    assert_eq!(unskipped.stdout, found);

    let place = |line: &str| line.split(':').collect::<Vec<_>>()[1..3].join(":");
    found.lines().map(place).collect()
}

#[test]
fn prints_the_place_and_the_first_line_of_each_match() {
    sandbox()
        .with("src/b.rs", "fn f() { log() }")
        .run(&["find", "log($...)"])
        .exits(0)
        .prints("a.rs:8:5:    log(1, \"two\",\nsrc/b.rs:1:10:fn f() { log() }\n")
        .says("2 matches in 2 of 2 files\n");
}

#[test]
fn finds_nested_matches_and_marked_code() {
    assert_eq!(places(&["$x.unwrap()"]), ["6:16", "6:16", "13:15"]);
}

#[test]
fn finds_every_sort_of_code() {
    for (pattern, place) in [
        ("-$x", "9:9"),
        ("a(); b();", "7:5"),
        ("let $x = $_;", "6:5"),
        ("Vec<$t>", "5:35"),
        ("type`[$t]`", "5:26"),
        ("`b()`", "7:10"),
        ("const $n: u8 = $_;", "13:1"),
        ("fn load($params...)", "5:5"),
        ("fn`async $f($...)`", "5:5"),
        ("Some($_) => $_", "10:15"),
        ("name`open`", "6:16"),
    ] {
        assert_eq!(places(&[pattern]), [place], "{pattern}");
    }
}

#[test]
fn a_pattern_may_hold_a_backtick() {
    let sandbox = Sandbox::new().with("a.rs", "const A: char = f('`');\n");
    sandbox.run(&["find", "f('`')"]).exits(0).says("1 match");
}

#[test]
fn enters_macro_bodies_and_doc_tests_on_request() {
    let note = "passed over 1 match in `macro_rules!` bodies and 1 match in doc tests";
    sandbox().run(&["find", "$x.unwrap()"]).says(note);
    assert_eq!(
        places(&["$x.unwrap()", "--enter", "macro-rules,doctests"]),
        ["2:5", "6:16", "6:16", "13:15", "14:26"]
    );
}

#[test]
fn counts_by_file() {
    sandbox()
        .with("b.rs", "fn f() {}")
        .with("c.rs", "fn f() { c.unwrap() }")
        .run(&["find", "--count", "$x.unwrap()"])
        .exits(0)
        .prints("a.rs:3\nc.rs:1\n");
}

#[test]
fn json_has_the_captures() {
    let output = sandbox().run(&["find", "log($first, $rest...)", "--format", "json"]);
    let found: Value = serde_json::from_str(&output.stdout).unwrap();
    assert_eq!(found["path"], "a.rs");
    assert_eq!(found["line_range"], json!({ "start": 8, "end": 9 }));

    let captures = &found["captures"];
    let (first, rest) = (&captures["first"], &captures["rest"]);
    for (code, text) in [
        (&found, "log(1, \"two\",\n        -n)"),
        (first, "1"),
        (&rest[0], "\"two\""),
        (&rest[1], "-n"),
    ] {
        let offset = |end: &str| code["byte_range"][end].as_u64().unwrap() as usize;
        assert_eq!(&SOURCE[offset("start")..offset("end")], text);
        assert_eq!(code["text"], text);
    }
}

#[test]
fn no_match_exits_with_1_and_shows_the_nearest_miss() {
    let filler = "fn other() { x.size(); }\n".repeat(12_000);
    sandbox()
        .with("0.rs", filler)
        .run(&["find", "open($p).unwrap().length"])
        .exits(1)
        .prints("")
        .says("--> a.rs:6:36")
        .says("wants `length` here")
        .says("no matches in 2 files");
    let quiet = sandbox().run(&["find", "-q", "absent()"]).exits(1);
    assert_eq!(quiet.stderr, "");
}

#[test]
fn an_error_exits_with_2() {
    let find = |args: &[&str]| sandbox().run(&[&["find"], args].concat()).exits(2);
    find(&["a +"]).says("this quote is not Rust");
    find(&[" "]).says("the pattern is empty");
    find(&["a()", "--lang", "cobol"]).says("the languages are: rust");
    let partial = find(&["a()", "a.rs", "gone.rs"]).says("gone.rs");
    assert!(partial.stdout.starts_with("a.rs:7:5:"));
}

#[test]
fn takes_the_options_that_choose_files() {
    let files = ["a.rs", "b.rs", ".hidden.rs", "ignored.rs"];
    let sandbox = Sandbox::new()
        .with_each(files, "fn f() { g() }")
        .with(".ignore", "ignored.rs");
    let count = |args: &[&str]| sandbox.feed(&[&["find", "-c", "g()"], args].concat(), "b.rs\n");

    count(&["--lang", "rust"]).prints("a.rs:1\nb.rs:1\n");
    count(&["--glob", "!a.rs", "--hidden"]).prints(".hidden.rs:1\nb.rs:1\n");
    count(&["--no-ignore", "--glob", "i*"]).prints("ignored.rs:1\n");
    count(&["--files-from", "-"]).prints("b.rs:1\n");
}

#[test]
fn columns_count_characters_and_line_ends_are_left_out() {
    let source = "\u{feff}fn f() { g(\"é😀\", h()) }\r\nfn k() {\r\n\th()\r\n}";
    Sandbox::new()
        .with("a.rs", source)
        .run(&["find", "h()"])
        .prints("a.rs:1:18:fn f() { g(\"é😀\", h()) }\na.rs:3:2:\th()\n");
}

#[test]
fn a_long_line_is_cut() {
    let padding = "é".repeat(3000);
    let source = format!("fn f() {{ g(\"{padding}\", h(), \"{padding}\") }}");
    let printed = Sandbox::new()
        .with("a.rs", source)
        .run(&["find", "h()"])
        .stdout;
    assert!(printed.starts_with("a.rs:1:3016:…é") && printed.ends_with("é…\n"));
    assert!(printed.len() < 2100 && printed.contains("h()") && !printed.contains('\u{fffd}'));
}

#[test]
fn colour_marks_the_match() {
    Sandbox::new()
        .with("a.rs", "fn f() { g(1); }")
        .run(&["find", "g($x)", "--color", "always"])
        .prints("\x1b[35ma.rs\x1b[0m:\x1b[32m1\x1b[0m:10:fn f() { \x1b[1m\x1b[31mg(1)\x1b[0m; }\n");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let line = format!("fn f() {{ g(); }} // {}\n", "x".repeat(500));
    let sandbox = Sandbox::new().with("a.rs", line.repeat(1000));
    let mut command = sandbox.command(PROGRAM);
    let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.args(["find", "g()"]).spawn().unwrap();

    let mut start = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut start).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}
