//! Shows a diagnostic in the style of rustc.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::escape::{printable, printable_lines};
use super::mark::Mark;
use super::message::{Diagnostic, Footer, Severity};

impl Diagnostic {
    /// As `Display` shows it, but in colour.
    pub(crate) fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut title = level.primary_title(printable(self.message()));
        if let Some(rule) = &self.rule {
            title = title.id(rule);
        }
        let mut group = Group::with_title(title);

        let mut first_kind = AnnotationKind::Primary;
        for marks in self.marks.chunk_by(Mark::shares_excerpt_with) {
            group = with_excerpt(group, marks, first_kind);
            first_kind = AnnotationKind::Context;
        }

        for footer in &self.footers {
            group = group.element(match footer {
                Footer::Note(text) => Level::NOTE.message(printable_lines(text)),
                Footer::Help(text) => Level::HELP.message(printable_lines(text)),
            });
        }
        // The renderer replaces the control characters of ASCII in an excerpt, but not the
        // later ones.
        let is_missed = |character: char| character.is_control() && !character.is_ascii();
        renderer.render(&[group]).replace(is_missed, "\u{fffd}")
    }
}

/// Adds the excerpt that `marks` share, with an underline for each.
fn with_excerpt<'d>(
    mut group: Group<'d>,
    marks: &'d [Mark],
    first_kind: AnnotationKind,
) -> Group<'d> {
    let Some(first) = marks.first() else {
        return group;
    };
    let position = &first.position;
    let mut snippet = Snippet::source(&first.excerpt).line_start(position.line);
    if first.clipped {
        // The renderer would count the column from the start of the excerpt.
        let origin = Origin::path(printable(&position.file)).line(position.line);
        group = group.element(origin.char_column(position.column));
    } else {
        snippet = snippet.path(printable(&position.file));
    }

    let mut kind = first_kind;
    for mark in marks {
        let underline = kind.span(mark.underlined.clone());
        snippet = snippet.annotation(underline.label(mark.label.as_deref().map(printable)));
        kind = AnnotationKind::Context;
    }
    group.element(snippet)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}
