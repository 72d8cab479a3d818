//! The conditions that look beyond the match.

use crate::support::Sandbox;

const CALL: &str = "fn f() { old(); }\n";

fn package(settings: &str) -> Sandbox {
    Sandbox::new().with(
        "Cargo.toml",
        format!("[package]\nname = \"p\"\n{settings}\n"),
    )
}

/// The files in which the condition holds of `old()`.
fn where_holds(sandbox: &Sandbox, condition: &str) -> Vec<String> {
    let rule = format!("let main = rule `old()` -> `new()` ; {condition}");
    sandbox.write("s.elv", rule);

    let output = sandbox.run(&["-s", "s.elv"]).exits(0);
    let unskipped = sandbox.run(&["-s", "s.elv", "--no-prefilter"]).exits(0);
    assert_eq!(output.stdout, unskipped.stdout);

    let lines = output.stdout.lines();
    let files = lines.filter_map(|line| line.strip_prefix("+++ b/"));
    files.map(str::to_owned).collect()
}

fn holds(settings: &str, source: &str, condition: &str) -> bool {
    let sandbox = package(settings).with("src/lib.rs", source);
    !where_holds(&sandbox, condition).is_empty()
}

#[test]
fn the_edition_is_that_of_the_crate() {
    let sandbox = package("[[bin]]\nname = \"new\"\nedition = \"2021\"")
        .with("src/lib.rs", CALL)
        .with("src/bin/new/main.rs", "mod part;")
        .with("src/bin/new/part.rs", CALL);
    let in_program = ["src/bin/new/part.rs"];

    assert_eq!(where_holds(&sandbox, r#"edition "2015""#).len(), 2);
    assert_eq!(where_holds(&sandbox, r#"edition "2018""#), in_program);
    assert_eq!(where_holds(&sandbox, r#"edition "2021""#), in_program);
    assert!(where_holds(&sandbox, r#"edition "2024""#).is_empty());
}

#[test]
fn versions_compare_as_numbers() {
    let supports = |version| holds(version, CALL, r#"supports "1.70""#);
    assert!(supports(""));
    assert!(supports(r#"rust-version = "1.70.0""#));
    assert!(supports(r#"rust-version = "1.100""#));
    assert!(!supports(r#"rust-version = "1.9""#));
}

#[test]
fn no_std_covers_one_crate() {
    let root = "#![cfg_attr(not(any(test, feature = \"std\")), no_std)]\nmod a;";
    let sandbox = package("")
        .with("src/lib.rs", root)
        .with("src/a.rs", CALL)
        .with("tests/t.rs", CALL);
    assert_eq!(where_holds(&sandbox, "has_std"), ["tests/t.rs"]);
}

#[test]
fn the_nearest_lint_level_counts() {
    let allowed = |settings: &str, source: &str| {
        holds(settings, source, r#"allowed "clippy::x clippy::style""#)
    };
    for source in [
        "#[allow(unused, clippy :: x)] fn f() { old(); }",
        "fn f() { #[expect(clippy::x, reason = \"a, b\")] let a = old(); }",
        "fn f() { #![allow(clippy::style)] assert!(old()); }",
        "#![allow(clippy::all)] fn f() { old(); }",
        "#![cfg_attr(a, inline, cfg_attr(b, allow(warnings)))] fn f() { old(); }",
        "#![deny(clippy::x)] #[allow(clippy::x)] impl S { fn f() { old(); } }",
    ] {
        assert!(allowed("", source), "{source}");
    }
    for source in [
        "#[allow(clippy::x)] fn g() {} fn f() { old(); }",
        "#[allow(clippy::xy, clippy::pedantic)] fn f() { old(); }",
        "#![allow(clippy::all)] #![warn(clippy::x)] fn f() { old(); }",
        "#[doc = \"allow(clippy::x)\"] fn f() { old(); }",
    ] {
        assert!(!allowed("", source), "{source}");
    }

    let inherited = "[lints]\nworkspace = true\n[workspace.lints.clippy]\nx = \"allow\"";
    let group = "[lints.clippy]\nall = { level = \"allow\", priority = -1 }";
    assert!(allowed(inherited, CALL));
    assert!(allowed(group, CALL));
    assert!(!allowed(&format!("{group}\nx = \"warn\""), CALL));
    assert!(!allowed(group, "#[warn(clippy::x)] fn f() { old(); }"));
}

#[test]
fn lint_levels_come_down_the_module_tree() {
    let root = "#[allow(x)] mod a; mod c; mod d { #![allow(x)] mod e; }";
    let sandbox = package("")
        .with("src/lib.rs", root)
        .with("src/a.rs", "mod b;")
        .with("src/a/b.rs", CALL)
        .with("src/c.rs", CALL)
        .with("src/d/e.rs", CALL);
    let files = where_holds(&sandbox, r#"allowed "x""#);
    assert_eq!(files, ["src/a/b.rs", "src/d/e.rs"]);
}

#[test]
fn definitions_are_those_of_the_package() {
    let other = "macro_rules! dbg { () => {} } impl S { fn trim(p: *const u8) {} } // fn no()";
    let sandbox = package("")
        .with("src/lib.rs", CALL)
        .with("src/other.rs", other);
    let defines = |names| !where_holds(&sandbox, &format!("defines \"{names}\"")).is_empty();

    assert!(defines("dbg!") && defines("no trim") && defines("f"));
    assert!(!defines("dbg trim! no u8 S old"));
}

#[test]
fn the_text_of_the_whole_package_is_searched() {
    let sandbox = package("")
        .with("src/lib.rs", CALL)
        .with("tests/t.rs", "use crate::new;");
    let has = |condition| !where_holds(&sandbox, condition).is_empty();

    assert!(has(r#"package_text "use \w+::""#));
    assert!(has(r#"test (one (package_text "crate::$name;"))"#));
    assert!(!has(r#"original (one (package_text "crate::$name;"))"#));
    assert!(!has(r#"package_text "$name""#));
}

#[test]
fn a_binder_is_the_one_in_scope() {
    let is_parameter = |source| {
        holds(
            "",
            source,
            "original (one (binder (parent (is parameter))))",
        )
    };
    assert!(is_parameter(
        "impl S { fn f(old: F) { { let old = g; } m!(old()); } }"
    ));
    assert!(!is_parameter("fn f(old: F) { let old = g; old(); }"));
    assert!(!is_parameter("fn f(old: F) { fn g() { old(); } }"));
}

#[test]
fn calls_are_followed_by_name() {
    let start = "fn start(&self) { let f = || { self.a() }; x.far(); } fn other() { idle() }";
    let sandbox = package("")
        .with("src/lib.rs", start)
        .with("src/a.rs", "fn a(&self) { x.near() } fn near() { old(); }")
        .with("src/far.rs", "fn far() { old(); }")
        .with("src/idle.rs", "fn idle() { idle(); old(); }")
        .with("src/same.rs", "fn start() { old(); }");

    let condition = r#"inside (is function_item ; one (reached_from "start"))"#;
    let files = where_holds(&sandbox, condition);
    assert_eq!(files, ["src/a.rs", "src/same.rs"]);
}

#[test]
fn parents_are_as_a_traversal_has_them() {
    let source = "#[inline] pub fn f() { if a { g!(1 + (old())) } h() }";
    let kinds = [
        "binary_expression",
        "token_tree",
        "macro_invocation",
        "block",
        "if_expression",
        "block",
        "function_item",
        "source_file",
    ];
    let chain = |end: &str| {
        let wrap = |inner, kind| format!("parent (is {kind} ; {inner})");
        kinds.iter().rev().fold(end.to_owned(), wrap)
    };

    assert!(holds("", source, &chain("id")));
    assert!(!holds("", source, &chain("parent id")));
}

#[test]
fn a_bad_argument_is_an_error() {
    for condition in [r#"edition "18""#, r#"supports "new""#, r#"allowed """#] {
        let sandbox = Sandbox::new().with("s.elv", format!("let main = {condition}"));
        let output = sandbox.run(&["check", "s.elv"]).exits(1);
        assert!(output.stderr.contains("write it like this"), "{condition}");
    }
}
