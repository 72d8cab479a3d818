//! The bundled strategies, and the examples in the manual.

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
        let paragraphs = text
            .split("\n\n")
            .filter_map(|paragraph| Some((example.captures(paragraph)?[1].to_owned(), paragraph)));
        for (name, paragraph) in paragraphs.filter(|(name, _)| name != "main") {
            let examples: Vec<_> = paragraph
                .lines()
                .filter(|line| example.is_match(line))
                .collect();
            let has = |negative| {
                examples
                    .iter()
                    .any(|line| line.ends_with("=> unchanged") == negative)
            };
            assert!(
                paragraph.starts_with("// ") && has(true) && has(false),
                "{file}: {name}"
            );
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

/// Follows a page as a reader would. A block that starts with `// NAME.ext` is saved under that name, and
/// a `console` block is run, with its output compared. Any other `elv` block must pass `rewrite test`.
#[cfg(unix)]
#[test]
fn the_manual_s_examples_hold() {
    let block = Regex::new(r"(?ms)^(?:```(\w+)\n(.*?)^```|````(\w+)\n(.*?)^````)$").unwrap();
    let file_name = Regex::new(r"^// (\S+\.\w+)\n").unwrap();
    let program_folder = std::path::Path::new(crate::support::PROGRAM)
        .parent()
        .unwrap();
    let search_path = format!(
        "{}:{}",
        program_folder.display(),
        std::env::var("PATH").unwrap()
    );
    let pages = std::fs::read_dir(project_path("docs"))
        .unwrap()
        .map(|page| page.unwrap().path())
        .chain([project_path("README.md")]);
    let mut commands = 0;
    for page in pages {
        let (sandbox, text) = (Sandbox::new(), std::fs::read_to_string(&page).unwrap());
        for (_, [language, body]) in block.captures_iter(&text).map(|found| found.extract()) {
            if let Some(name) = file_name.captures(body) {
                sandbox.write(
                    &name[1],
                    if language == "elv" {
                        body
                    } else {
                        &body[name[0].len()..]
                    },
                );
            } else if language == "elv" {
                sandbox.write("block.elv", body);
                assert_eq!(
                    sandbox.run(&["test", "block.elv"]).exits(0).stderr,
                    "",
                    "{}",
                    page.display()
                );
            }
            for session in format!("\n{body}")
                .split("\n$ ")
                .skip(1)
                .filter(|_| language == "console")
            {
                let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
                let shell = ["-c", &format!("{command} 2>&1")];
                let output = crate::support::output_of(
                    sandbox.command("sh").env("PATH", &search_path).args(shell),
                    b"",
                );
                let lines = |text: &str| {
                    text.trim_end()
                        .lines()
                        .map(|line| line.trim_end().to_owned() + "\n")
                        .collect::<String>()
                };
                assert!(
                    lines(&output.stdout) == lines(expected),
                    "{}: `{command}` prints:\n{}",
                    page.display(),
                    output.stdout
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 15, "{commands}");
}
