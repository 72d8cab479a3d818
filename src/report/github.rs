//! `--format github`: the workflow commands that GitHub Actions shows as annotations.

use std::path::Path;

use super::alert::{ReportedFile, severity_word};
use super::paths::{from_repository_root, path_bytes};
use crate::diagnostic::{Diagnostic, Severity, printable};

pub fn github_annotations(file: &ReportedFile) -> Vec<u8> {
    let path = file_property(file.path);
    let mut commands = String::new();
    for alert in file.alerts() {
        let start = file.lines.line_and_column(alert.span.start());
        let end = file.lines.line_and_column(alert.span.end());
        let mut place = format!("file={path},line={},endLine={}", start.line, end.line);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            place += &format!(",col={},endColumn={}", start.column, end.column);
        }

        let help = file.help(&alert).map(|help| format!("\n\n{help}"));
        let text = data(&(alert.message + &help.unwrap_or_default()));
        let (severity, title) = (severity_word(alert.level), property(alert.rule));
        commands += &format!("::{severity} {place},title={title}::{text}\n");
    }
    commands.into_bytes()
}

/// For an error, a warning or a note of this program's own.
pub fn github_annotation(diagnostic: &Diagnostic) -> String {
    let severity = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    };
    let place = diagnostic.position().map(|at| {
        let path = file_property(Path::new(&at.file));
        format!("file={path},line={},col={},", at.line, at.column)
    });
    let (place, text) = (place.unwrap_or_default(), data(diagnostic.message()));
    format!("::{severity} {place}title=rewrite::{text}\n")
}

fn file_property(path: &Path) -> String {
    let path = path_bytes(&from_repository_root(path));
    property(&String::from_utf8_lossy(&path))
}

fn data(text: &str) -> String {
    let escaped = text
        .replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A");
    printable(&escaped).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
