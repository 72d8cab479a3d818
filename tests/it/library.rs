//! The bundled strategies.

use regex::Regex;

use crate::support::{Sandbox, project_path};

fn bundled() -> Vec<String> {
    Sandbox::new()
        .run(&["list"])
        .exits(0)
        .stdout
        .lines()
        .map(|line| line.split(' ').next().unwrap().to_owned())
        .collect()
}

#[test]
fn every_strategy_file_is_bundled_and_passes_its_examples() {
    let files = std::fs::read_dir(project_path("strategies")).unwrap();
    assert_eq!(files.count(), bundled().len() + 1, "all but the prelude");
    for name in bundled() {
        let output = Sandbox::new().run(&["test", &name]).exits(0);
        assert!(
            name == "std:paper" || output.stderr.is_empty(),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn every_rule_has_a_reason_and_an_example_of_each_kind() {
    let example = Regex::new(r"(?m)^example (\w+):").unwrap();
    let mut rules = 0;
    for file in bundled().into_iter().filter(|name| name != "std:paper") {
        let text = Sandbox::new().run(&["list", &file]).exits(0).stdout;
        for paragraph in text.split("\n\n") {
            let name = match example.captures(paragraph) {
                Some(found) if &found[1] != "main" => format!("{file}: {}", &found[1]),
                _ => continue,
            };
            let (negative, positive): (Vec<_>, Vec<_>) = paragraph
                .lines()
                .filter(|line| example.is_match(line))
                .partition(|line| line.ends_with("=> unchanged"));

            assert!(paragraph.starts_with("// "), "{name} has no reason");
            assert!(!positive.is_empty(), "{name} has no example that changes");
            assert!(!negative.is_empty(), "{name} has no example that stays");
            rules += 1;
        }
    }
    assert!(rules >= 60, "{rules}");
}

#[test]
fn opt_improves_the_demo_once() {
    let read = |name: &str| std::fs::read(project_path(&format!("fixtures/demo/{name}"))).unwrap();
    let sandbox = Sandbox::new()
        .with("layout.rs", read("layout.rs"))
        .with("retry.rs", read("retry.rs"));
    assert_eq!(
        sandbox.run(&["-s", "std:opt", "--write"]).exits(0).files(),
        ["layout.rs", "retry.rs"]
    );
    assert!(
        sandbox
            .read("layout.rs")
            .contains("        row * self.columns + column // one byte a cell\n")
    );
    assert!(
        sandbox
            .read("retry.rs")
            .contains("    is_transient && attempts < 3 && !cancelled\n")
    );
    sandbox.run(&["-s", "std:opt", "--exit-code"]).exits(0);
}
