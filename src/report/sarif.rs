//! `--format sarif`: a SARIF 2.1.0 log with one result for each group of edits.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::paths::uri;
use crate::diagnostic::{Diagnostic, LineIndex};
use crate::driver::{Change, TracedEdit};
use crate::program::Program;
use crate::term::Span;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

/// One file's results, with commas between them.
pub fn sarif_results(program: &Program, path: &Path, change: &Change) -> Vec<u8> {
    let file = SarifFile {
        program,
        change,
        lines: LineIndex::new(&change.old),
        artifact: json!({ "uri": uri(path) }),
    };
    let results: Vec<_> = change
        .groups()
        .map(|edits| file.result(edits).to_string())
        .collect();
    results.join(",").into_bytes()
}

struct SarifFile<'f> {
    program: &'f Program,
    change: &'f Change,
    lines: LineIndex<'f>,
    artifact: Value,
}

impl SarifFile<'_> {
    fn result(&self, edits: &[TracedEdit]) -> Value {
        let regions: Vec<_> = edits.iter().map(|edit| self.region(edit.old)).collect();
        let mut replacements = Vec::new();
        for (edit, region) in edits.iter().zip(&regions) {
            let text = String::from_utf8_lossy(&self.change.new[edit.new.range()]);
            let content = json!({ "text": text });
            replacements.push(json!({ "deletedRegion": region, "insertedContent": content }));
        }

        // The result points at code that changes, if there is any, and not at an insertion.
        let main = edits.iter().position(|edit| !edit.old.is_empty());
        let region = regions.get(main.unwrap_or(0));
        let location = json!({ "artifactLocation": self.artifact, "region": region });
        let fix = json!({ "artifactLocation": self.artifact, "replacements": replacements });
        let rules = self.change.rule_names(self.program, edits).join("`, `");
        let message = json!({ "text": format!("`{rules}` rewrites this code.") });
        json!({
            "ruleId": self.rule_id(edits),
            "level": "warning",
            "message": message,
            "locations": [{ "physicalLocation": location }],
            "fixes": [{ "description": message, "artifactChanges": [fix] }],
        })
    }

    /// The first rule that fired. An import only serves the others, so it comes last.
    fn rule_id(&self, edits: &[TracedEdit]) -> &str {
        let indexes = self.change.firings_of(edits);
        let firings = indexes.iter().map(|&index| &self.change.firings[index]);
        let first = firings.min_by_key(|firing| firing.adds_import(self.program));
        first.map_or("main", |firing| firing.rule_name(self.program))
    }

    fn region(&self, span: Span) -> Value {
        let start = self.lines.line_and_column(span.start());
        let end = self.lines.line_and_column(span.end());
        json!({
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
            "byteOffset": span.start(),
            "byteLength": span.len(),
        })
    }
}

/// The whole log, from each file's results.
pub fn sarif_log(
    results: &[&[u8]],
    rules: &BTreeSet<&str>,
    diagnostics: &[&Diagnostic],
) -> Vec<u8> {
    let rules: Vec<_> = rules.iter().map(|rule| json!({ "id": rule })).collect();
    let version = env!("CARGO_PKG_VERSION");
    let tool = json!({ "driver": { "name": "rewrite", "version": version, "rules": rules } });

    let notifications: Vec<_> = diagnostics.iter().copied().map(notification).collect();
    let invocation = json!({
        "executionSuccessful": !diagnostics.iter().any(|diagnostic| diagnostic.is_error()),
        "toolExecutionNotifications": notifications,
    });

    // The results are already text, so the log round them is put together as text too.
    let log_fields = format!(r#""$schema":"{SCHEMA}","version":"2.1.0""#);
    let run_fields =
        format!(r#""tool":{tool},"invocations":[{invocation}],"columnKind":"unicodeCodePoints""#);
    let start = format!(r#"{{{log_fields},"runs":[{{{run_fields},"results":["#);
    [start.as_bytes(), &results.join(&b','), b"]}]}\n"].concat()
}

fn notification(diagnostic: &Diagnostic) -> Value {
    let level = if diagnostic.is_error() {
        "error"
    } else {
        "warning"
    };
    let text = match diagnostic.position() {
        Some(position) => format!("{position}: {}", diagnostic.message()),
        None => diagnostic.message().to_owned(),
    };
    json!({ "level": level, "message": { "text": text } })
}
