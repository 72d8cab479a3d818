//! Takes the displaced comments of a file through their three stages.

use super::attach::{Attached, Owner, attach};
use super::comment::{LinePosition, QuotedComment, Side, SourceComment};
use super::insert::{Destination, LocatedComment, insert};
use super::locate::Locator;
use super::map_index::MapIndex;
use crate::source::document::Document;
use crate::source::print::indent::IndentUnit;
use crate::source::print::printed::{Printed, TextEdit};
use crate::source::print::source_map::SourceMap;
use crate::term::{Span, Term};
use crate::text::{before_blanks, has_blank_line_after, has_blank_line_before};

/// The comments that one edit has still to be given.
pub struct DisplacedComments<'a> {
    /// The edit's index.
    pub edit: usize,
    pub from_source: Vec<SourceComment>,
    pub from_quotes: Vec<QuotedComment<'a>>,
    pub map: SourceMap<'a>,
}

/// Gives `draft` its comments, except for those of the code in `dropped`.
pub fn restore<'a>(
    document: &Document<'a>,
    old: Term<'a>,
    draft: Printed,
    mut displaced: Vec<DisplacedComments<'a>>,
    dropped: Vec<Span>,
) -> Printed {
    if displaced.is_empty() {
        return draft;
    }
    let dropped = DroppedCode::new(dropped);
    for of_edit in &mut displaced {
        of_edit
            .from_source
            .retain(|comment| !dropped.contains(comment.span));
    }
    let comments: Vec<_> = displaced
        .iter()
        .flat_map(|of_edit| &of_edit.from_source)
        .copied()
        .collect();
    let mut attached = attach(document, old, &comments).into_iter();

    let unit = IndentUnit::new(document);
    let mut located = Vec::new();
    for of_edit in displaced {
        let edit = draft.edits[of_edit.edit];
        let locator = Locator {
            document,
            unit: &unit,
            text: &draft.text,
            edit,
            map: MapIndex::new(of_edit.map),
        };
        for attached in attached.by_ref().take(of_edit.from_source.len()) {
            if !dropped.is_documented_by(attached)
                && let Some(destination) = locator.locate(attached)
            {
                located.push(from_source(document, attached.comment, destination, edit));
            }
        }
        located.extend(
            of_edit
                .from_quotes
                .iter()
                .map(|comment| from_quote(document, comment, edit)),
        );
    }
    insert(document.language, draft, &located)
}

fn from_source<'a>(
    document: &Document<'a>,
    comment: SourceComment,
    destination: Destination<'a>,
    edit: TextEdit,
) -> LocatedComment<'a> {
    let (source, span) = (document.text, comment.span);
    let has_own_line = comment.position == LinePosition::OwnLine;
    LocatedComment {
        text: &source[span.range()],
        destination,
        padding: &source[before_blanks(source, span.start())..span.start()],
        has_blank_above: has_own_line && has_blank_line_before(source, span.start()),
        has_blank_below: has_own_line && has_blank_line_after(source, span.end()),
        line_end: document.lines.line_end_near(edit.old.start()),
        changed: edit.changed,
    }
}

fn from_quote<'a>(
    document: &Document<'a>,
    comment: &QuotedComment<'a>,
    edit: TextEdit,
) -> LocatedComment<'a> {
    let QuotedComment {
        text,
        offset,
        indent,
        ..
    } = *comment;
    let destination = match (comment.side, comment.position) {
        (Side::Leading, LinePosition::Inline) => Destination::Before(offset),
        (Side::Leading, _) => Destination::Above(offset, indent),
        (Side::Trailing, LinePosition::Inline) => Destination::After(offset),
        (Side::Trailing, LinePosition::EndOfLine) => Destination::LineEnd(offset),
        (Side::Trailing, _) => Destination::Below(offset, indent),
    };
    LocatedComment {
        text: (document.arena).bytes(&document.language.encoded(document.text, text)),
        destination,
        padding: document.language.conventions().comment_padding.as_bytes(),
        has_blank_above: false,
        has_blank_below: false,
        line_end: document.lines.line_end_near(edit.old.start()),
        changed: edit.changed,
    }
}

/// The source that rules deleted, or captured and did not use. It is in order, and apart.
struct DroppedCode(Vec<Span>);

impl DroppedCode {
    fn new(mut spans: Vec<Span>) -> Self {
        spans.sort_unstable();
        let mut merged: Vec<Span> = Vec::new();
        for span in spans {
            match merged.last_mut() {
                Some(last) if last.overlaps(span) => *last = last.join(span),
                _ => merged.push(span),
            }
        }
        Self(merged)
    }

    fn contains(&self, span: Span) -> bool {
        let after = self
            .0
            .partition_point(|dropped| dropped.start() <= span.start());
        self.0[..after]
            .last()
            .is_some_and(|dropped| dropped.contains(span))
    }

    fn is_documented_by(&self, attached: Attached) -> bool {
        match attached.owner {
            Owner::Leading(owner) => {
                attached.comment.is_outer_doc && self.contains(owner.placement.span)
            }
            _ => false,
        }
    }
}
