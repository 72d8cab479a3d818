//! What the tests share that have a language's own tools judge the program. Without a tool they say
//! so and pass, unless `REWRITE_TEST_TOOLS` is set.

use std::io::Write;
use std::process::Command;

use crate::support::{Output, output_of};

/// Whether `command` cannot be run, so that `test` is skipped.
pub fn lacks(command: &[&str], test: &str) -> bool {
    let (program, arguments) = (command[0], &command[1..]);
    let output = Command::new(program).args(arguments).output();
    if output.is_ok_and(|output| output.status.success()) {
        return false;
    }

    assert!(
        std::env::var_os("REWRITE_TEST_TOOLS").is_none(),
        "{program} is not installed"
    );
    let notice = format!("skipped, for want of {program}: {test}\n");
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    true
}

/// Each of `layers` in the `@` of the one before.
pub fn nested(layers: &[&str]) -> String {
    layers
        .iter()
        .fold("@".to_owned(), |outer, inner| outer.replace('@', inner))
}

/// Checks that a judge read every file, and saw at least `matches` rewritten and none left.
#[track_caller]
pub fn all_are_rewritten(judge: &mut Command, matches: usize) {
    let Output {
        stdout: report,
        stderr,
        ..
    } = output_of(judge, b"").exits(0);
    assert!(report.contains("without 0 that"), "{stderr}");
    let (mut made, mut reported) = (0, 0);
    for row in report.lines().filter(|line| line.starts_with("| `")) {
        let cells: Vec<usize> = row
            .split('|')
            .filter_map(|it| it.trim().parse().ok())
            .collect();
        made += cells[1];
        reported += cells[2];
    }
    assert!(made >= matches && reported == 0, "{report}");
}
