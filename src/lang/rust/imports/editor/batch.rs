//! Sorts a file's edits by scope, and applies those of each.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::arrange::Arranger;
use super::habit::Habit;
use super::line_format::LineFormat;
use super::plan::plan;
use super::render::Renderer;
use super::scan::scan;
use super::tidy::Tidier;
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::lexer::{Lexer, start_of_code};
use crate::lang::{ImportEdit, TextReplacement};
use crate::term::Span;

/// The replacements are sorted and do not overlap. An edit of a leaf that is not there is ignored.
pub fn edit(source: &[u8], edits: &[ImportEdit], style: ImportStyle) -> Vec<TextReplacement> {
    if edits.is_empty() {
        return Vec::new();
    }
    let format = LineFormat::of(source, style);
    let file = Span::new(start_of_code(source), source.len());
    let file_habit = LazyCell::new(|| Habit::of(&scan(source, file, &format)));

    let mut replacements = Vec::new();
    for (span, edits) in by_scope(source, file, edits) {
        let mut scope = scan(source, span, &format);
        let plan = plan(&scope, &edits);
        if plan.fates.is_empty() && plan.additions.is_empty() {
            continue;
        }

        let has_own_habit = span == file || scope.statements().count() > 1;
        let habit = if has_own_habit {
            Habit::of(&scope)
        } else {
            *file_habit
        };
        Arranger::new(source, &format, habit).carry_out(plan, &mut scope);

        let tidier = Tidier {
            source,
            scope: span,
            edition: style.edition,
        };
        for block in &mut scope.blocks {
            tidier.block(block);
        }

        let renderer = Renderer {
            source,
            format: &format,
        };
        let regions = renderer.scope(&scope);
        replacements.extend(regions.iter().flat_map(|region| region.narrowed(source)));
    }
    replacements.sort_by_key(|replacement| replacement.span);
    replacements
}

fn by_scope<'e>(
    source: &[u8],
    file: Span,
    edits: &'e [ImportEdit],
) -> BTreeMap<Span, Vec<&'e ImportEdit>> {
    let last_start = edits.iter().map(|edit| place_of(edit).start()).max();
    let insides = insides_of_delimiters(source, file, last_start.unwrap_or(0));

    let mut by_scope: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for edit in edits {
        let place = place_of(edit);
        let closing_after = &insides[insides.partition_point(|it| it.end() < place.end())..];
        let innermost = closing_after.iter().find(|inside| inside.contains(place));
        by_scope
            .entry(*innermost.unwrap_or(&file))
            .or_default()
            .push(edit);
    }
    by_scope
}

fn place_of(edit: &ImportEdit) -> Span {
    match edit {
        ImportEdit::Remove(old) | ImportEdit::Replace { old, .. } => old.statement,
        ImportEdit::AddLike { statement, .. } => *statement,
        ImportEdit::Add { scope, .. } => *scope,
    }
}

/// Those that open before `offset`, and perhaps more, in the order in which they close. A macro
/// may have statements in any kind of delimiters.
fn insides_of_delimiters(source: &[u8], file: Span, offset: usize) -> Vec<Span> {
    let mut insides = Vec::new();
    let mut open = Vec::new();
    for token in Lexer::new(source, file) {
        if open.is_empty() && token.start >= offset {
            break;
        }
        if token.opens() {
            open.push(token.end);
        } else if token.closes() {
            insides.extend(open.pop().map(|start| Span::new(start, token.start)));
        }
    }
    insides
}
