//! `--format json`: one object for each file that has a change or a finding. `docs/formats.md`
//! describes the fields.

use std::path::Path;
use std::slice;

use serde_json::{Value, json};

use super::alert::ReportedFile;
use super::paths::path_bytes;
use crate::diagnostic::{LineIndex, is_hidden};
use crate::driver::{Change, Finding, TracedEdit};
use crate::term::Span;

pub fn json_line(file: &ReportedFile) -> Vec<u8> {
    // Each edit becomes text at once, since the values for a whole file are many times its size.
    let mut edits = Vec::new();
    let mut group_of_edit = Vec::new();
    if let Some((change, _)) = file.change {
        for (group, members) in change.groups().enumerate() {
            for edit in members {
                edits.push(edit_object(file, change, edit, group).to_string());
                group_of_edit.push(group);
            }
        }
    }
    let mut fields = format!(
        r#""path":{},"edits":[{}]"#,
        path_value(file.path),
        edits.join(",")
    );

    let findings = file.sightings.findings.iter();
    let findings: Vec<_> = findings
        .map(|finding| finding_object(file, finding, &group_of_edit).to_string())
        .collect();
    if !findings.is_empty() {
        fields += &format!(r#","findings":[{}]"#, findings.join(","));
    }
    harmless(format!("{{{fields}}}\n"))
}

fn edit_object(file: &ReportedFile, change: &Change, edit: &TracedEdit, group: usize) -> Value {
    let replacement = &change.new[edit.new.range()];
    let mut object = json!({
        "byte_range": byte_range(edit.old),
        "line_range": line_range(&file.lines, edit.old),
        "original": String::from_utf8_lossy(&change.old[edit.old.range()]),
        "replacement": String::from_utf8_lossy(replacement),
        "rules": change.rule_names(file.strategies, slice::from_ref(edit)),
        "group": group,
    });
    if str::from_utf8(replacement).is_err() {
        object["replacement_bytes"] = Value::from(replacement);
    }
    object
}

fn finding_object(file: &ReportedFile, finding: &Finding, group_of_edit: &[usize]) -> Value {
    let mut groups = Vec::new();
    if let Some((_, fixes)) = &file.change {
        for number in fixes.rewrites_of(finding) {
            groups.extend(fixes.rewrites[number].iter().map(|&it| group_of_edit[it]));
        }
    }
    groups.dedup();

    let mut object = code_object(&file.lines, finding.span);
    object["level"] = finding.level.name().into();
    object["rule"] = finding.rule.as_str().into();
    object["message"] = finding.message.as_str().into();
    object["help"] = finding.help.as_deref().into();
    object["fix_groups"] = groups.into();
    object
}

/// Some code, and where it is.
pub(super) fn code_object(lines: &LineIndex, span: Span) -> Value {
    json!({
        "byte_range": byte_range(span),
        "line_range": line_range(lines, span),
        "column": lines.line_and_column(span.start()).column,
        "text": String::from_utf8_lossy(&lines.text()[span.range()]),
    })
}

fn byte_range(span: Span) -> Value {
    json!({ "start": span.start(), "end": span.end() })
}

fn line_range(lines: &LineIndex, span: Span) -> Value {
    let last_byte = span.end().saturating_sub(1).max(span.start());
    json!({ "start": lines.line_of(span.start()) + 1, "end": lines.line_of(last_byte) + 1 })
}

pub(super) fn path_value(path: &Path) -> Value {
    Value::from(String::from_utf8_lossy(&path_bytes(path)))
}

/// The same JSON, with escapes for what a terminal or GitHub Actions would act on. JSON itself only
/// needs them for the first 32 characters.
pub(super) fn harmless(json: String) -> Vec<u8> {
    let mut escaped = String::with_capacity(json.len());
    for character in json.chars() {
        let starts_command = character == '[' && escaped.ends_with("##");
        if starts_command || (is_hidden(character) && character != '\n') {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped.into_bytes()
}
