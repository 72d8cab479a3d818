//! The comment above a binding, which is its help text.

use super::graph::Program;
use super::id::StrategyId;
use crate::diagnostic::{Location, Sources};
use crate::term::Span;

impl Program {
    /// The doc comment of the innermost binding round `id` that has one.
    pub fn help_of(&self, id: StrategyId) -> Option<&str> {
        let location = self.location(id);
        let bindings = self.bindings.iter();
        let around = bindings.filter(|it| it.doc.is_some() && it.body.contains(location));
        around.min_by_key(|it| it.body.span.len())?.doc.as_deref()
    }
}

/// The comment lines directly above the line with `name`, without those that tell this program
/// something. If some start with `///`, the others do not count.
pub(super) fn doc_above(sources: &Sources, name: Location) -> Option<String> {
    let text = sources.text(name.file);
    let above = comments_above(text, name.span.start()).into_iter();
    let mut lines: Vec<_> = above.map_while(|it| Some(&text[it?.range()])).collect();
    lines.retain(|line| !line.trim_start().starts_with("rewrite:"));
    if lines.iter().any(|line| line.starts_with('/')) {
        lines = lines.iter().filter_map(|it| it.strip_prefix('/')).collect();
    }

    let lines = lines.into_iter().rev();
    let lines: Vec<_> = lines
        .map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())
        .collect();
    let doc = lines.join("\n").trim().to_owned();
    (!doc.is_empty()).then_some(doc)
}

/// The lines above the one with `offset`, upwards as far as there is no code. Each is the text
/// after a `//` or `--`, or `None` if it is blank.
pub(super) fn comments_above(text: &str, offset: usize) -> Vec<Option<Span>> {
    let line_start = |end: usize| text[..end].rfind('\n').map_or(0, |at| at + 1);

    let mut comments = Vec::new();
    let mut start = line_start(offset);
    while let Some(end) = start.checked_sub(1) {
        start = line_start(end);
        let line = text[start..end].trim_start_matches('\u{feff}').trim_start();
        match line.strip_prefix("//").or_else(|| line.strip_prefix("--")) {
            Some(comment) => comments.push(Some(Span::new(end - comment.len(), end))),
            None if line.is_empty() => comments.push(None),
            None => break,
        }
    }
    comments
}
