//! What `rewrite find` prints of a file.

use std::path::Path;

use anstyle::{AnsiColor, Style};
use serde_json::{Map, Value};

use super::json::{code_object, harmless, path_value};
use crate::diagnostic::{LineColumn, LineIndex, printable};
use crate::driver::{CapturedCode, Sightings};
use crate::term::Span;

/// How many bytes of a long line are shown before a match's start, and after it.
const REACH: usize = 1000;

/// The default has no colours.
#[derive(Clone, Copy, Default)]
pub struct MatchStyle {
    path: Style,
    number: Style,
    matched: Style,
}

impl MatchStyle {
    /// As grep has them.
    pub const COLORED: Self = Self {
        path: AnsiColor::Magenta.on_default(),
        number: AnsiColor::Green.on_default(),
        matched: AnsiColor::Red.on_default().bold(),
    };

    fn path(self, path: &Path) -> String {
        let style = self.path;
        format!("{style}{}{style:#}", printable(&path.to_string_lossy()))
    }
}

/// `path:line:column:` and the line that each match starts on.
pub fn match_lines(path: &Path, sightings: &Sightings, style: MatchStyle) -> Vec<u8> {
    let (path, lines) = (style.path(path), sightings.lines());
    let number = style.number;

    let mut output = String::new();
    for found in &sightings.matches {
        let LineColumn { line, column } = lines.line_and_column(found.span.start());
        output += &format!("{path}:{number}{line}{number:#}:{column}:");
        output += &first_line(&lines, found.span, style.matched);
    }
    output.into_bytes()
}

fn first_line(lines: &LineIndex, matched: Span, style: Style) -> String {
    let text = lines.text();
    let line = lines.line_of(matched.start());
    let line_start = lines.visible_start(line).min(matched.start());
    let rest = &text[matched.start()..lines.start(line + 1)];
    let rest = rest.strip_suffix(b"\n").unwrap_or(rest);
    let line_end = matched.start() + rest.strip_suffix(b"\r").unwrap_or(rest).len();

    let start = line_start.max(character_start(text, matched.start().saturating_sub(REACH)));
    let end = line_end.min(character_start(text, matched.start() + REACH));
    let shown =
        |from: usize, to: usize| printable(&String::from_utf8_lossy(&text[from..to])).into_owned();
    let cut = |is_cut| if is_cut { "…" } else { "" };

    let match_end = matched.end().min(end);
    format!(
        "{}{}{style}{}{style:#}{}{}\n",
        cut(start > line_start),
        shown(start, matched.start()),
        shown(matched.start(), match_end),
        shown(match_end, end),
        cut(end < line_end),
    )
}

/// The start of the character that `offset` is in.
fn character_start(text: &[u8], offset: usize) -> usize {
    let is_start = |at: &usize| !matches!(text.get(*at), Some(0x80..=0xBF));
    let mut candidates = (offset.saturating_sub(3)..=offset).rev();
    candidates.find(is_start).unwrap_or(offset)
}

pub fn match_count(path: &Path, sightings: &Sightings, style: MatchStyle) -> Vec<u8> {
    format!("{}:{}\n", style.path(path), sightings.matches.len()).into_bytes()
}

/// One JSON object a line. `docs/formats.md` describes the fields.
pub fn match_objects(path: &Path, sightings: &Sightings) -> Vec<u8> {
    let lines = sightings.lines();
    let code = |span: &Span| code_object(&lines, *span);

    let mut output = String::new();
    for found in &sightings.matches {
        let mut object = code(&found.span);
        let mut captures = Map::new();
        for captured in &found.captures {
            let value = match &captured.code {
                CapturedCode::One(span) => code(span),
                CapturedCode::List(spans) => spans.iter().map(code).collect(),
            };
            captures.insert(captured.name.clone(), value);
        }
        object["path"] = path_value(path);
        object["captures"] = Value::Object(captures);
        output += &format!("{object}\n");
    }
    harmless(output)
}
