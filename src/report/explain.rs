//! `--explain`: the rules behind each change.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::diagnostic::{LineColumn, LineIndex, printable_lines};
use crate::driver::{Change, Compiled};

pub fn explanation(strategies: &[Compiled], name: &str, change: &Change) -> String {
    let lines = LineIndex::new(&change.old);
    // Finding a rule's position reads its whole file, so each is found once.
    let mut positions = FxHashMap::default();
    let mut is_explained = vec![false; change.firings.len()];
    let mut text = String::new();

    for edit in &change.edits {
        let mut firings = Vec::new();
        for &index in &edit.firings {
            if !is_explained[index] {
                is_explained[index] = true;
                firings.push(&change.firings[index]);
            }
        }
        if firings.is_empty() {
            continue;
        }

        let LineColumn { line, column } = lines.line_and_column(edit.old.start());
        let _ = writeln!(text, "{name}:{line}:{column}");
        for (number, firing) in (1..).zip(firings) {
            let rule = firing.rule_name(strategies);
            let program = firing.run.program(strategies);
            let location = program.location(firing.by);
            let position = positions
                .entry((firing.run, location))
                .or_insert_with(|| program.sources.mark(location, "").position().clone());
            let _ = writeln!(text, "  {number}. {rule} ({position})");
            if let Some(shown) = &firing.shown {
                push_labelled(&mut text, "     before: ", &shown.before);
                push_labelled(&mut text, "     after:  ", &shown.after);
            }
        }
    }
    text
}

/// The later lines of `code` line up under its first.
fn push_labelled(text: &mut String, label: &str, code: &str) {
    let line_break = format!("\n{}", " ".repeat(label.len()));
    let _ = writeln!(
        text,
        "{label}{}",
        printable_lines(code).replace('\n', &line_break)
    );
}
