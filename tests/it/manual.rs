//! Follows each page of the manual as a reader would.

use std::env;
use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::{PROGRAM, Sandbox, output_of, project_path};

#[test]
fn the_examples_hold() {
    let mut commands = follow(&project_path("README.md"));
    for page in fs::read_dir(project_path("docs")).unwrap() {
        commands += follow(&page.unwrap().path());
    }
    assert!(commands > 15, "{commands}");
}

/// A block that starts with `// NAME.ext` or `# NAME.ext` is saved under that name. Any other `elv`
/// block must pass `rewrite test`. A `console` block is run. Gives the number of commands.
fn follow(page: &Path) -> usize {
    let block = Regex::new(r"(?ms)^(?:```(\w+)\n(.*?)^```|````(\w+)\n(.*?)^````)$").unwrap();
    let file_name = Regex::new(r"^(?://|#) (\S+\.\w+)\n").unwrap();
    let text = fs::read_to_string(page).unwrap();
    let sandbox = Sandbox::new();

    let mut commands = 0;
    for found in block.captures_iter(&text) {
        let (_, [language, body]) = found.extract();
        match (language, file_name.captures(body)) {
            ("elv", Some(name)) => sandbox.write(&name[1], body),
            (_, Some(name)) => sandbox.write(&name[1], &body[name[0].len()..]),
            ("elv", None) => {
                sandbox.write("block.elv", body);
                let output = sandbox.run(&["test", "block.elv"]).exits(0);
                assert_eq!(output.stderr, "", "{}", page.display());
            }
            ("console", None) => commands += replay(&sandbox, page, body),
            _ => {}
        }
    }
    commands
}

/// Runs each `$ command`, and compares what it prints with the lines below it.
fn replay(sandbox: &Sandbox, page: &Path, block: &str) -> usize {
    let program_folder = Path::new(PROGRAM).parent().unwrap().display();
    let search_path = format!("{program_folder}:{}", env::var("PATH").unwrap());

    let mut commands = 0;
    for exchange in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let mut shell = sandbox.command("sh");
        shell
            .env("PATH", &search_path)
            .args(["-c", &format!("{command} 2>&1")]);

        let printed = output_of(&mut shell, b"").stdout;
        assert!(
            trimmed_lines(&printed) == trimmed_lines(expected),
            "{}: `{command}` prints:\n{printed}",
            page.display()
        );
        commands += 1;
    }
    commands
}

fn trimmed_lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}
