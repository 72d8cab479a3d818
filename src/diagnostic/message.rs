//! What a diagnostic says, and how one is put together.

use std::fmt::Display;
use std::path::Path;

use super::mark::{Mark, Position};
use super::warning::WarningKind;

/// How grave a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The strategy is rejected, or the file is left alone. Of a finding, that it is denied.
    Error,
    /// The work went ahead, but something deserves a look.
    Warning,
    /// Something that was asked for, such as an explanation.
    Note,
}

/// An error or warning about a strategy or a source file.
///
/// `Display` shows it as the command line does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    pub(super) rule: Option<String>,
    pub(super) marks: Vec<Mark>,
    pub(super) footers: Vec<Footer>,
    kind: Option<WarningKind>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Footer {
    Note(String),
    Help(String),
}

impl Diagnostic {
    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The first line, without the severity.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The main place that it points at, if it points at one.
    pub fn position(&self) -> Option<&Position> {
        self.marks.first().map(Mark::position)
    }

    #[cfg(test)]
    pub(crate) fn underlined_text(&self) -> Option<&str> {
        self.marks.first().map(Mark::underlined_text)
    }

    /// The main one first.
    pub(crate) fn marks(&self) -> &[Mark] {
        &self.marks
    }

    pub(crate) fn marks_mut(&mut self) -> &mut [Mark] {
        &mut self.marks
    }

    /// Each note and help, with that word before it.
    pub(crate) fn footer_lines(&self) -> impl Iterator<Item = String> {
        self.footers.iter().map(|footer| match footer {
            Footer::Note(text) => format!("note: {text}"),
            Footer::Help(text) => format!("help: {text}"),
        })
    }

    pub(crate) fn kind(&self) -> Option<WarningKind> {
        self.kind
    }

    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self {
            severity,
            message: message.into(),
            rule: None,
            marks: Vec::new(),
            footers: Vec::new(),
            kind: None,
        }
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    pub(crate) fn note_of(message: impl Into<String>) -> Self {
        Self::new(Severity::Note, message)
    }

    pub(crate) fn cannot_read(path: &Path, cause: impl Display) -> Self {
        Self::error(format!("cannot read {}: {cause}", path.display()))
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn into_warning(self) -> Self {
        let severity = Severity::Warning;
        Self { severity, ..self }
    }

    pub(crate) fn with_message(self, message: &str) -> Self {
        let message = message.to_owned();
        Self { message, ..self }
    }

    /// Names the binding that reports it.
    pub(crate) fn of_rule(self, name: &str) -> Self {
        let rule = Some(name.to_owned());
        Self { rule, ..self }
    }

    /// Adds a mark. The first is the main one.
    pub(crate) fn at(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Note(text.into()));
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push(Footer::Help(text.into()));
        self
    }

    /// Ends a warning with its name.
    pub(crate) fn named(mut self, kind: WarningKind) -> Self {
        let name = kind.name();
        self.kind = Some(kind);
        self.note(format!(
            "to silence this, write `// rewrite: allow {name}` above the binding"
        ))
    }

    /// Suggests the candidate that `name` is most likely a slip for.
    pub(crate) fn suggest<'c>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Self {
        let scored = candidates
            .into_iter()
            .map(|other| (strsim::osa_distance(name, other), other));
        let Some((distance, nearest)) = scored.min() else {
            return self;
        };
        if distance > name.len().div_ceil(3) || distance >= name.len() {
            return self;
        }
        self.help(format!("did you mean `{nearest}`?"))
    }
}

/// `3 files`, `1 file`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}
