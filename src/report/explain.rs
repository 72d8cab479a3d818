//! `--explain`: the rules behind each change.

use std::fmt::Write;

use crate::diagnostic::LineIndex;
use crate::driver::Change;
use crate::program::Program;

pub fn explanation(program: &Program, name: &str, change: &Change) -> String {
    let lines = LineIndex::new(&change.old);
    let mut text = String::new();
    let mut places = rustc_hash::FxHashMap::default();
    let mut explained = vec![false; change.firings.len()];
    for edit in &change.edits {
        let firings: Vec<_> = edit
            .firings
            .iter()
            .filter(|&&firing| !std::mem::replace(&mut explained[firing], true))
            .collect();
        if !firings.is_empty() {
            let (line, column) = lines.line_and_column(edit.old.start());
            let _ = writeln!(text, "{name}:{line}:{column}");
        }
        for (number, firing) in
            (1..).zip(firings.into_iter().map(|&firing| &change.firings[firing]))
        {
            let rule = program.name_of(firing.by);
            let at = program.location(firing.by);
            let written_at = places
                .entry(at)
                .or_insert_with(|| program.sources.mark(at, "").position().to_string());
            let _ = writeln!(text, "  {number}. {rule} ({written_at})");
            if let Some((before, after)) = firing.shown.as_deref() {
                let _ = writeln!(
                    text,
                    "     before: {}\n     after:  {}",
                    before.replace('\n', "\n             "),
                    after.replace('\n', "\n             ")
                );
            }
        }
    }
    text
}
