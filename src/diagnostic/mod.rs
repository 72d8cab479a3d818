//! Errors and warnings, with the source they point at.

mod lines;
mod sources;

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

pub use lines::LineIndex;
pub use sources::{FileId, Location, Sources};

use crate::term::Span;

/// How grave a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The strategy is rejected, or the file is left alone.
    Error,
    /// The work went ahead, but something deserves a look.
    Warning,
    /// Something that was asked for, such as an explanation.
    Note,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The file's name, as messages show it.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// An underlined piece of source. It holds its own excerpt, so that it outlives the file's text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    position: Position,
    excerpt: String,
    underlined: Range<usize>,
    /// The excerpt starts in the middle of a long line.
    clipped: bool,
    label: String,
}

impl Mark {
    pub fn new(file: &str, lines: &LineIndex, span: Span, label: impl Into<String>) -> Self {
        const MARGIN: usize = 400;
        const LONGEST: usize = 2000;
        let text = lines.text();
        let start = span.start().min(text.len());
        let end = span.end().min(text.len()).min(start + LONGEST);
        let (line, column) = lines.line_and_column(start);
        let line_start = lines.visible_start(line - 1).min(start);
        let from = line_start.max(start.saturating_sub(MARGIN));
        let rest = &text[end..text.len().min(end + MARGIN)];
        let to = end + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let piece = |range: Range<usize>| String::from_utf8_lossy(&text[range]);
        let (before, inside) = (piece(from..start), piece(start..end));
        Self {
            position: Position {
                file: file.to_owned(),
                line,
                column,
            },
            underlined: before.len()..before.len() + inside.len(),
            excerpt: [before, inside, piece(end..to)].concat(),
            clipped: from > line_start,
            label: label.into(),
        }
    }

    pub fn position(&self) -> &Position {
        &self.position
    }
}

/// An error or warning about a strategy or a source file. `Display` shows it as the command line does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    marks: Vec<Mark>,
    footers: Vec<(Footer, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Footer {
    Note,
    Help,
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

    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self {
            severity,
            message: message.into(),
            marks: Vec::new(),
            footers: Vec::new(),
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

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Adds a mark. The first is the main one.
    pub(crate) fn at(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Footer::Note, text.into()));
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.footers.push((Footer::Help, text.into()));
        self
    }

    /// Suggests the candidate that `name` is most likely a slip for.
    pub(crate) fn suggest<'c>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Self {
        let nearest = candidates
            .into_iter()
            .map(|other| (strsim::osa_distance(name, other), other))
            .min();
        match nearest
            .filter(|&(distance, _)| distance <= name.len().div_ceil(3) && distance < name.len())
        {
            Some((_, other)) => self.help(format!("did you mean `{other}`?")),
            None => self,
        }
    }

    pub(crate) fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.message));
        for (index, marks) in self
            .marks
            .chunk_by(|a, b| a.excerpt == b.excerpt && same_line(a, b))
            .enumerate()
        {
            let Mark {
                position,
                excerpt,
                clipped,
                ..
            } = &marks[0];
            let mut snippet = Snippet::source(excerpt).line_start(position.line);
            if *clipped {
                group = group.element(
                    Origin::path(&position.file)
                        .line(position.line)
                        .char_column(position.column),
                );
            } else {
                snippet = snippet.path(&position.file);
            }
            group = group.element(snippet.annotations(marks.iter().enumerate().map(
                |(nth, mark)| {
                    let kind = if index + nth == 0 {
                        AnnotationKind::Primary
                    } else {
                        AnnotationKind::Context
                    };
                    kind.span(mark.underlined.clone())
                        .label((!mark.label.is_empty()).then_some(mark.label.as_str()))
                },
            )));
        }
        let footers = self.footers.iter().map(|(footer, text)| match footer {
            Footer::Note => Level::NOTE.message(text),
            Footer::Help => Level::HELP.message(text),
        });
        renderer.render(&[group.elements(footers)])
    }
}

fn same_line(a: &Mark, b: &Mark) -> bool {
    a.position.file == b.position.file && a.position.line == b.position.line
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// `3 files`, `1 file`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
