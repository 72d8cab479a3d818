//! Type conditions, against the real rust-analyzer. Without one these tests say so and pass, unless
//! `REWRITE_TEST_ANALYZER` is set.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use crate::support::{Sandbox, output_of, project_path};

const MANIFEST: &str = r#"
[package]
name = "a-case"
edition = "2021"

[dependencies]
helper = { path = "helper" }
"#;

const HELPER_MANIFEST: &str = "[package]\nname = \"helper\"\nedition = \"2021\"\n";

/// It leaves a trace if it is run.
const BUILD_SCRIPT: &str = r#"
fn main() {
    std::fs::write("built", "").unwrap();
    let generated = std::env::var("OUT_DIR").unwrap() + "/generated.rs";
    std::fs::write(generated, "fn generated(_: u32) {}").unwrap();
}
"#;

const IS_EMPTY: &str = "rule `$v.len() == 0` -> `$v.is_empty()` where $v : `Vec<$_>`";

/// It writes past the test harness, which hides what a passing test prints.
pub fn skips(test: &str) -> bool {
    let search_path = env::var_os("PATH").unwrap_or_default();
    let programs = match env::var_os("REWRITE_ANALYZER") {
        Some(named) => vec![PathBuf::from(named)],
        None => Vec::from_iter(env::split_paths(&search_path).map(|it| it.join("rust-analyzer"))),
    };
    let works = |program| {
        let output = Command::new(program).arg("--version").output();
        output.is_ok_and(|output| output.status.success())
    };
    if programs.into_iter().any(works) {
        return false;
    }

    let is_required = env::var_os("REWRITE_TEST_ANALYZER").is_some();
    assert!(!is_required, "rust-analyzer is not installed");
    let notice = format!("skipped, for want of rust-analyzer: {test}\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    true
}

fn fixture(name: &str) -> String {
    fs::read_to_string(project_path(&format!("fixtures/type_conditions/{name}"))).unwrap()
}

fn files_in(sandbox: &Sandbox) -> BTreeSet<PathBuf> {
    let entries = walkdir::WalkDir::new(sandbox.path("")).into_iter();
    entries.map(|entry| entry.unwrap().into_path()).collect()
}

#[test]
fn each_line_of_a_crate_comes_out_as_it_says() {
    if skips("the types of a crate") {
        return;
    }
    let sandbox = Sandbox::new()
        .with("Cargo.toml", MANIFEST)
        .with("build.rs", BUILD_SCRIPT)
        .with("src/main.rs", fixture("main.rs"))
        .with("helper/Cargo.toml", HELPER_MANIFEST)
        .with("helper/src/lib.rs", fixture("helper.rs"))
        .with("rules.elv", fixture("rules.elv"));
    let files = files_in(&sandbox);

    let output = sandbox.run(&["-s", "rules.elv", "--types", "--write", "src"]);
    let output = output.exits(0).says("waiting for rust-analyzer");
    assert_eq!(files_in(&sandbox), files);

    for (number, line) in (1..).zip(sandbox.read("src/main.rs").lines()) {
        let Some((code, wanted)) = line.split_once("// => ") else {
            continue;
        };
        assert!(code.contains(wanted), "{line}\n{}", output.stderr);

        let is_left_alone = wanted.starts_with("is_") || wanted.starts_with("whole");
        let is_reported = output.stderr.contains(&format!("main.rs:{number}:"));
        assert_eq!(is_reported, is_left_alone, "{line}\n{}", output.stderr);
    }

    let mut check = sandbox.command("cargo");
    check.env("CARGO_TARGET_DIR", sandbox.path("target"));
    output_of(check.args(["check", "--offline"]), b"").exits(0);
}

#[test]
fn standard_input_has_types() {
    if skips("the types of standard input") {
        return;
    }
    let code =
        |test| format!("\u{feff}fn f(v: Vec<u8>, s: &str) {{\r\n({test}, s.len() == 0);\r\n}}");
    let output = Sandbox::new().feed(&["-e", IS_EMPTY, "--stdin"], code("v.len() == 0"));
    output.exits(0).prints(&code("v.is_empty()"));
}

#[test]
fn a_broken_manifest_is_an_error() {
    if skips("a broken manifest") {
        return;
    }
    let manifest = "[package]\nname = \"a\"\nversion = \"none\"\n";
    let sandbox = Sandbox::new()
        .with("Cargo.toml", manifest)
        .with("src/lib.rs", "fn f(v: Vec<u8>) -> bool { v.len() == 0 }");
    let output = sandbox.run(&["-e", IS_EMPTY]);
    output.exits(2).says("cannot load the project").prints("");
}
