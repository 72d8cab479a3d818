//! `--format json`: one object for each changed file. `docs/formats.md` describes the fields.

use serde_json::{Value, json};

use super::diff::path_bytes;
use crate::diagnostic::LineIndex;
use crate::driver::Change;
use crate::program::Program;

pub fn json_line(program: &Program, path: &std::path::Path, change: &Change) -> Vec<u8> {
    let lines = LineIndex::new(&change.old);
    let edit = |(group, index): (usize, usize)| {
        let (old, new) = (
            change.edits[index].old,
            &change.new[change.edits[index].new.range()],
        );
        let last_byte = old.end().saturating_sub(1).max(old.start());
        let mut object = json!({
            "byte_range": { "start": old.start(), "end": old.end() },
            "line_range": { "start": lines.line_of(old.start()) + 1, "end": lines.line_of(last_byte) + 1 },
            "original": String::from_utf8_lossy(&change.old[old.range()]),
            "replacement": String::from_utf8_lossy(new),
            "rules": change.rule_names(program, index..index + 1),
            "group": group,
        });
        if str::from_utf8(new).is_err() {
            object["replacement_bytes"] = Value::from(new);
        }
        object.to_string()
    };
    // Each edit becomes text at once, since a tree of values for a whole file is many times its size.
    let edits = change
        .groups
        .iter()
        .enumerate()
        .flat_map(|(group, edits)| edits.clone().map(move |index| (group, index)));
    let path = Value::from(String::from_utf8_lossy(&path_bytes(path)));
    format!(
        "{{\"path\":{path},\"edits\":[{}]}}\n",
        edits.map(edit).collect::<Vec<_>>().join(",")
    )
    .into_bytes()
}
