//! From our diagnostics and their marks to the protocol's.

use std::path::Path;

use gen_lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, Position, Range,
};

use super::bundled_files::BundledFiles;
use super::positions::{Encoding, Positions};
use super::reads::Reader;
use crate::analyzer::uri_of;
use crate::diagnostic::{Diagnostic, Mark, Severity};
use crate::program::{PRELUDE, bundled};

/// Finds the places that marks point at, in any file.
pub struct Places<'p> {
    pub reader: &'p Reader<'p>,
    pub bundled_files: &'p BundledFiles,
}

impl Places<'_> {
    /// Shows it at `range`. Its marks lead to other places, but for one that is `shown` already.
    pub fn diagnostic(
        &self,
        ours: &Diagnostic,
        range: Range,
        shown: Option<&Mark>,
    ) -> lsp::Diagnostic {
        let mut lines = vec![ours.message().to_owned()];
        lines.extend(shown.and_then(Mark::label).map(str::to_owned));
        lines.extend(ours.footer_lines());

        let related = |mark: &Mark| {
            let message = mark.label().unwrap_or(ours.message()).to_owned();
            Some(DiagnosticRelatedInformation::new(
                self.location(mark)?,
                message,
            ))
        };
        let others = ours.marks().iter().filter(|&mark| Some(mark) != shown);
        let others: Vec<_> = others.filter_map(related).collect();

        lsp::Diagnostic {
            code: ours.kind().map(|kind| kind.name().to_owned().into()),
            related_information: (!others.is_empty()).then_some(others),
            ..plain_diagnostic(ours.severity(), range, lines.join("\n"))
        }
    }

    /// It goes by line and column, which are the same whatever the file's line ends are.
    pub fn location(&self, mark: &Mark) -> Option<lsp::Location> {
        let start = mark.position();
        let (uri, text) = match start.file.strip_prefix("std:") {
            Some(name) => {
                let text = bundled(name).unwrap_or(PRELUDE);
                let path = self.bundled_files.path_of(name, text)?;
                (uri_of(&path).into(), text.to_owned())
            }
            None => {
                let path = Path::new(&start.file);
                (self.uri_of(path)?, self.reader.read(path).ok()?)
            }
        };

        let text = text.trim_start_matches('\u{feff}');
        let in_characters = Position::new(start.line as u32 - 1, start.column as u32 - 1);
        let offset = Positions::new(text, Encoding::Utf32).offset(in_characters);
        let line_length = text[offset..]
            .find(['\r', '\n'])
            .unwrap_or(text.len() - offset);

        let positions = Positions::new(text, self.reader.encoding);
        let end = offset + mark.span().len().min(line_length);
        let range = Range::new(positions.position(offset), positions.position(end));
        Some(lsp::Location::new(uri, range))
    }

    /// An editor may take another spelling for another file.
    fn uri_of(&self, path: &Path) -> Option<lsp::Uri> {
        match self.reader.documents.at(path) {
            Some(document) => Some(document.uri.clone()),
            None => Some(uri_of(&path.canonicalize().ok()?).into()),
        }
    }
}

pub fn plain_diagnostic(severity: Severity, range: Range, message: String) -> lsp::Diagnostic {
    lsp::Diagnostic {
        range,
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::Error,
            Severity::Warning => DiagnosticSeverity::Warning,
            Severity::Note => DiagnosticSeverity::Information,
        }),
        code: None,
        code_description: None,
        source: Some("rewrite".to_owned()),
        message: message.into(),
        tags: None,
        related_information: None,
        data: None,
    }
}

/// The first of its marks that is in the file of this name.
pub fn mark_in<'d>(diagnostic: &'d Diagnostic, name: &str) -> Option<&'d Mark> {
    let mut marks = diagnostic.marks().iter();
    marks.find(|mark| mark.position().file == name)
}
