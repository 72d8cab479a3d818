//! `--format json`: one object for each changed file. `docs/formats.md` describes the fields.

use std::path::Path;
use std::slice;

use serde_json::{Value, json};

use super::paths::path_bytes;
use crate::diagnostic::LineIndex;
use crate::driver::{Change, TracedEdit};
use crate::program::Program;

pub fn json_line(program: &Program, path: &Path, change: &Change) -> Vec<u8> {
    let lines = LineIndex::new(&change.old);
    // Each edit becomes text at once, since the values for a whole file are many times its size.
    let mut objects = Vec::new();
    for (group, edits) in change.groups().enumerate() {
        for edit in edits {
            objects.push(edit_object(program, change, &lines, edit, group).to_string());
        }
    }

    let path = Value::from(String::from_utf8_lossy(&path_bytes(path)));
    format!("{{\"path\":{path},\"edits\":[{}]}}\n", objects.join(",")).into_bytes()
}

fn edit_object(
    program: &Program,
    change: &Change,
    lines: &LineIndex,
    edit: &TracedEdit,
    group: usize,
) -> Value {
    let old = edit.old;
    let last_byte = old.end().saturating_sub(1).max(old.start());
    let first_line = lines.line_of(old.start()) + 1;
    let last_line = lines.line_of(last_byte) + 1;
    let replacement = &change.new[edit.new.range()];

    let mut object = json!({
        "byte_range": { "start": old.start(), "end": old.end() },
        "line_range": { "start": first_line, "end": last_line },
        "original": String::from_utf8_lossy(&change.old[old.range()]),
        "replacement": String::from_utf8_lossy(replacement),
        "rules": change.rule_names(program, slice::from_ref(edit)),
        "group": group,
    });
    if str::from_utf8(replacement).is_err() {
        object["replacement_bytes"] = Value::from(replacement);
    }
    object
}
