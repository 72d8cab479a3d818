//! Adds a name to those of an import statement, or takes one out.

use super::order::EntryKey;
use crate::lang::draft::Draft;
use crate::lang::python::names::imports::Statement;
use crate::term::Span;
use crate::text::{after_blanks, has_line_break, starts_line};

const LINE_WIDTH: usize = 88;

/// With the comma after it, if that is on its line.
fn with_comma(text: &[u8], entry: Span) -> Span {
    let next = after_blanks(text, entry.end());
    match text.get(next) {
        Some(b',') => Span::new(entry.start(), next + 1),
        _ => entry,
    }
}

fn has_own_line(draft: &Draft, entry: Span) -> bool {
    draft.stands_alone(with_comma(draft.text(), entry), "#")
}

pub fn add(draft: &mut Draft, statement: &Statement, new: &str) {
    let entries: Vec<_> = statement.leaves.iter().map(|leaf| leaf.span).collect();
    let key_of =
        |entry: &Span| EntryKey::of(&String::from_utf8_lossy(&draft.text()[entry.range()]));
    let earlier = entries
        .iter()
        .rposition(|it| key_of(it) <= EntryKey::of(new));
    let neighbour = entries[earlier.unwrap_or(0)];

    let has_parentheses = draft.text()[statement.names.start()] == b'(';
    if has_parentheses && entries.iter().all(|&it| has_own_line(draft, it)) {
        let line = [&draft.indent_at(neighbour.start()), new.as_bytes(), b","].concat();
        if earlier.is_none() {
            let above = draft.above_comments(neighbour.start(), "#");
            return draft.insert(above, &[&line[..], b"\n"].concat());
        }
        let lacks_comma = with_comma(draft.text(), neighbour) == neighbour;
        draft.insert(
            draft.line_end(neighbour.end()),
            &[b"\n", &line[..]].concat(),
        );
        if lacks_comma {
            draft.insert(neighbour.end(), b",");
        }
        return;
    }

    match earlier {
        Some(_) => draft.insert(neighbour.end(), format!(", {new}").as_bytes()),
        None => draft.insert(neighbour.start(), format!("{new}, ").as_bytes()),
    }
}

/// Gives each name a line, if the statement has one to itself and is too long for it.
pub fn wrap(draft: &mut Draft, statement: &Statement) {
    let (text, span) = (draft.text(), statement.span);
    let is_too_long = span.end() - draft.line_start(span.start()) > LINE_WIDTH;
    if !is_too_long || has_line_break(&text[span.range()]) || !starts_line(text, span.start()) {
        return;
    }

    let indent = draft.indent_at(span.start());
    let level: &[u8] = if indent.contains(&b'\t') {
        b"\t"
    } else {
        b"    "
    };
    // From the end, and only between the names, so that marks on them stay.
    let mut end = statement.names.end();
    let mut joint = [b",\n", &indent[..], b")"].concat();
    for leaf in statement.leaves.iter().rev() {
        draft.replace(Span::new(leaf.span.end(), end), &joint);
        end = leaf.span.start();
        joint = [b",\n", &indent[..], level].concat();
    }
    draft.replace(
        Span::new(statement.names.start(), end),
        &[b"(\n", &indent[..], level].concat(),
    );
}

/// There are others. A comment stays.
pub fn remove(draft: &mut Draft, statement: &Statement, index: usize) {
    let text = draft.text();
    let entry = statement.leaves[index].span;
    let whole = with_comma(text, entry);
    if has_own_line(draft, entry) && text[statement.names.start()] == b'(' {
        return draft.remove_statement(whole);
    }

    let up_to_next = statement
        .leaves
        .get(index + 1)
        .map(|next| Span::new(entry.start(), next.span.start()));
    let from_previous = statement.leaves[..index]
        .last()
        .map(|it| Span::new(it.span.end(), entry.end()));
    let is_on_one_line = |span: &Span| !has_line_break(&text[span.range()]);
    let has_no_comment = |span: &Span| !text[span.range()].contains(&b'#');

    let choices = || up_to_next.into_iter().chain(from_previous);
    let span = choices()
        .find(is_on_one_line)
        .or_else(|| choices().find(has_no_comment));
    draft.replace(span.unwrap_or(whole), b"");
}
