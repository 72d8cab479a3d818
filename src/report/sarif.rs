//! `--format sarif`: a SARIF 2.1.0 log with one result for each group of edits.

use std::path::Path;

use serde_json::{Value, json};

use super::diff::path_bytes;
use crate::diagnostic::{Diagnostic, LineIndex};
use crate::driver::Change;
use crate::program::Program;
use crate::term::Span;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

fn uri(path: &Path) -> String {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let escaped: String = path_bytes(path).into_iter().map(escape).collect();
    if escaped.starts_with('/') {
        format!("file://{escaped}")
    } else {
        escaped
    }
}

fn region(lines: &LineIndex, span: Span) -> Value {
    let ((start_line, start_column), (end_line, end_column)) = (
        lines.line_and_column(span.start()),
        lines.line_and_column(span.end()),
    );
    json!({
        "startLine": start_line, "startColumn": start_column, "endLine": end_line, "endColumn": end_column,
        "byteOffset": span.start(), "byteLength": span.len(),
    })
}

/// One file's results, with commas between them.
pub fn sarif_results(program: &Program, path: &Path, change: &Change) -> Vec<u8> {
    let (lines, artifact) = (LineIndex::new(&change.old), json!({ "uri": uri(path) }));
    let results = change.groups.iter().map(|group| {
        let (edits, rules) = (&change.edits[group.clone()], change.rule_names(program, group.clone()));
        let regions: Vec<_> = edits.iter().map(|edit| region(&lines, edit.old)).collect();
        let replacements = edits.iter().zip(&regions).map(|(edit, region)| {
            let text = String::from_utf8_lossy(&change.new[edit.new.range()]);
            json!({ "deletedRegion": region, "insertedContent": { "text": text } })
        });
        let replacements: Vec<_> = replacements.collect();
        let main = edits.iter().position(|edit| !edit.old.is_empty()).unwrap_or(0);
        let text = format!("`{}` rewrites this code.", rules.join("`, `"));
        json!({
            "ruleId": rules.iter().find(|&&rule| rule != "ensure_use").or(rules.first()).unwrap_or(&"main"),
            "level": "warning",
            "message": { "text": text },
            "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": regions[main] } }],
            "fixes": [{
                "description": { "text": text },
                "artifactChanges": [{ "artifactLocation": artifact, "replacements": replacements }],
            }],
        })
        .to_string()
    });
    results.collect::<Vec<_>>().join(",").into_bytes()
}

/// The whole log, from each file's results.
pub fn sarif_log<'r>(
    results: &[&[u8]],
    rules: impl Iterator<Item = &'r str>,
    diagnostics: &[&Diagnostic],
) -> Vec<u8> {
    let rules: Vec<_> = rules.map(|rule| json!({ "id": rule })).collect();
    let tool = json!({ "driver": { "name": "rewrite", "version": env!("CARGO_PKG_VERSION"), "rules": rules } });
    let notification = |diagnostic: &&Diagnostic| {
        let place = diagnostic
            .position()
            .map(|position| format!("{position}: "))
            .unwrap_or_default();
        let level = if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        };
        json!({ "level": level, "message": { "text": place + diagnostic.message() } })
    };
    let invocation = json!({
        "executionSuccessful": !diagnostics.iter().any(|diagnostic| diagnostic.is_error()),
        "toolExecutionNotifications": diagnostics.iter().map(notification).collect::<Vec<_>>(),
    });
    // The results are already text, so the log round them is put together as text too.
    let log = format!(r#""$schema":"{SCHEMA}","version":"2.1.0""#);
    let run =
        format!(r#""tool":{tool},"invocations":[{invocation}],"columnKind":"unicodeCodePoints""#);
    let start = format!(r#"{{{log},"runs":[{{{run},"results":["#);
    [start.as_bytes(), &results.join(&b','), b"]}]}\n"].concat()
}
