//! What `rewrite check` says about each file in `fixtures/diagnostics`, word for word.

use std::process::Command;

use crate::support::{Output, PROGRAM, output_of, project_path};

fn check(args: &[&str]) -> Output {
    output_of(
        Command::new(PROGRAM)
            .current_dir(project_path("fixtures/diagnostics"))
            .arg("check")
            .args(args),
        b"",
    )
}

fn assert_snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(project_path("fixtures/diagnostics"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn errors() {
    for name in [
        "names", "places", "quotes", "rules", "scope", "syntax", "traces",
    ] {
        assert_snapshot(name, &check(&[&format!("{name}.elv")]).exits(1).stderr);
    }
}

#[test]
fn warnings() {
    assert_snapshot("warnings", &check(&["warnings.elv"]).exits(0).stderr);
}

#[test]
fn a_bundled_file_is_checked_when_that_is_asked_for() {
    check(&["std:paper"]).exits(0).says("lies on no path");
}

#[test]
fn types() {
    assert_snapshot("types", &check(&["types.elv"]).exits(0).stdout);
    assert_snapshot("formal", &check(&["--formal", "types.elv"]).exits(0).stdout);
}

#[test]
fn interactions() {
    assert_snapshot(
        "interactions",
        &check(&["interactions.elv"]).exits(0).stderr,
    );
}

#[test]
fn properties() {
    let printed = check(&["--properties", "properties.elv"]).exits(0).stdout;
    let is_answer = |line: &&str| line.contains("? ");
    let answers = printed
        .lines()
        .filter_map(|line| match line.split_once(" : ") {
            Some((name, _)) if !line.starts_with(' ') => Some(name),
            _ => Some(line).filter(is_answer),
        });
    assert_snapshot("properties", &answers.collect::<Vec<_>>().join("\n"));
}

/// The paper's own examples show a dead rule on purpose.
#[test]
fn the_bundled_strategies_have_no_warning() {
    let list = output_of(Command::new(PROGRAM).arg("list"), b"").stdout;
    let names = list.lines().filter_map(|line| line.split(' ').next());
    let names: Vec<_> = names.filter(|&name| name != "std:paper").collect();
    assert!(names.len() > 7);
    check(&[&["--deny-warnings"], &names[..]].concat()).exits(0);
}
