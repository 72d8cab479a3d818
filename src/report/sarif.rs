//! `--format sarif`: a SARIF 2.1.0 log, with what GitHub's code scanning asks for.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::alert::{Alert, ReportedFile, severity_word};
use super::fingerprint::Fingerprints;
use super::json::harmless;
use super::paths::{from_repository_root, uri};
use crate::diagnostic::Diagnostic;
use crate::program::{Level, Program, StrategyId};
use crate::term::Span;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
/// In characters. It is GitHub's limit.
const LONGEST_DESCRIPTION: usize = 1024;

/// What the log says of each rule, by its name.
pub type SarifRules = BTreeMap<String, Value>;

/// One file's results, with commas between them. Their rules are added to `rules`.
pub fn sarif_results(file: &ReportedFile, rules: &mut SarifRules) -> Vec<u8> {
    let mut sarif = SarifFile {
        file,
        artifact: json!({ "uri": uri(&from_repository_root(file.path)) }),
        fingerprints: Fingerprints::default(),
        given: FxHashSet::default(),
    };

    let mut results = Vec::new();
    for alert in file.alerts() {
        if !rules.contains_key(alert.rule) {
            rules.insert(
                alert.rule.to_owned(),
                rule(alert.program, alert.rule, alert.by),
            );
        }
        results.push(sarif.result(&alert).to_string());
    }

    // A result names only the first of its rules.
    for firing in file.change.iter().flat_map(|(change, _)| &change.firings) {
        let name = firing.rule_name(file.strategies);
        if !rules.contains_key(name) {
            let program = firing.run.program(file.strategies);
            rules.insert(name.to_owned(), rule(program, name, Some(firing.by)));
        }
    }
    harmless(results.join(","))
}

fn rule(program: &Program, name: &str, by: Option<StrategyId>) -> Value {
    let report = by.and_then(|by| program.report_of(by));
    let level = report.map_or(Level::Warn, |report| report.level);
    let said = report.map(|report| report.pieces.join("…"));
    let unhelped = said
        .filter(|text| !text.trim().is_empty())
        .unwrap_or_else(|| format!("Code that `{name}` applies to."));
    let help = by.and_then(|by| program.help_of(by)).unwrap_or(&unhelped);

    let paragraph = help.trim().lines().take_while(|it| !it.trim().is_empty());
    let paragraph = paragraph.collect::<Vec<_>>().join(" ");
    let sentence = paragraph.split_inclusive(". ").next().unwrap_or_default();
    let description = |text: &str| {
        let text: String = text.trim().chars().take(LONGEST_DESCRIPTION).collect();
        json!({ "text": text })
    };

    let silencing =
        format!("To keep some code as it is, write `// rewrite: skip {name}` above it.");
    json!({
        "id": name,
        "shortDescription": description(sentence),
        "fullDescription": description(&paragraph),
        "help": { "text": format!("{help}\n\n{silencing}") },
        "defaultConfiguration": { "level": severity_word(level) },
    })
}

/// In a message, braces would be a placeholder, and `[text](target)` a link.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', r"\\");
        text = text.replace('[', r"\[").replace(']', r"\]");
    }
    json!({ "text": text })
}

struct SarifFile<'f> {
    file: &'f ReportedFile<'f>,
    artifact: Value,
    fingerprints: Fingerprints,
    /// The rewrites that some result has as its fix.
    given: FxHashSet<usize>,
}

impl SarifFile<'_> {
    fn result(&mut self, alert: &Alert) -> Value {
        let region = self.region(alert.span);
        let location = json!({ "artifactLocation": self.artifact, "region": region });
        let start = alert.span.start();
        let fingerprint = self.fingerprints.next(alert.rule, &self.file.lines, start);

        let mut result = json!({
            "ruleId": alert.rule,
            "level": severity_word(alert.level),
            "message": message(&alert.message),
            "locations": [{ "physicalLocation": location }],
            "partialFingerprints": { "primaryLocationLineHash": fingerprint },
        });
        if let Some(fix) = self.fix(alert) {
            result["fixes"] = json!([fix]);
        }
        result
    }

    /// Of the results that share a fix, only the first has it, or the log would grow as
    /// their square.
    fn fix(&mut self, alert: &Alert) -> Option<Value> {
        let (change, fixes) = self.file.change.as_ref()?;
        let is_given = alert.rewrites.iter().all(|it| self.given.contains(it));
        if is_given || (fixes.are_inseparable() && !self.given.is_empty()) {
            return None;
        }
        self.given.extend(&alert.rewrites);

        let mut replacements = Vec::new();
        for edit in fixes.edits(change, &alert.rewrites) {
            let text = String::from_utf8_lossy(&change.new[edit.new.range()]);
            replacements.push(json!({
                "deletedRegion": self.region(edit.old),
                "insertedContent": { "text": text },
            }));
        }
        Some(json!({
            "description": message(&alert.message),
            "artifactChanges": [{
                "artifactLocation": self.artifact,
                "replacements": replacements,
            }],
        }))
    }

    fn region(&self, span: Span) -> Value {
        let start = self.file.lines.line_and_column(span.start());
        let end = self.file.lines.line_and_column(span.end());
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
pub fn sarif_log(results: &[&[u8]], rules: &SarifRules, diagnostics: &[&Diagnostic]) -> Vec<u8> {
    let rules: Vec<_> = rules.values().collect();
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
    [&harmless(start)[..], &results.join(&b','), b"]}]}\n"].concat()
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
    json!({ "level": level, "message": message(&text) })
}
