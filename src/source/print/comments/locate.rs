//! Finds where an attached comment goes in the new text: by its owner, or by the nearest code that
//! is left if the owner is gone.

use super::attach::{Attached, Edge, Owner};
use super::comment::LinePosition;
use super::insert::Destination;
use super::map_index::MapIndex;
use crate::lang::Holds;
use crate::source::document::Document;
use crate::source::print::indent::{Indent, IndentUnit};
use crate::source::print::printed::TextEdit;
use crate::source::print::source_map::{Fate, ListMapping, Mapping};
use crate::term::{Span, Term};
use crate::text::{before_blanks, starts_line};

/// Locates the comments of one edit.
pub struct Locator<'a, 'l> {
    pub document: &'l Document<'a>,
    pub unit: &'l IndentUnit<'a, 'l>,
    /// The new text, without these comments.
    pub text: &'l [u8],
    pub edit: TextEdit,
    pub map: MapIndex<'a>,
}

impl<'a> Locator<'a, '_> {
    /// `None` for the doc comment of an element that is gone: it would describe the next one.
    pub fn locate(&self, attached: Attached<'a>) -> Option<Destination<'a>> {
        if self.documents_nothing(attached) {
            return None;
        }
        let by_owner = match attached.owner {
            Owner::Leading(owner) => self.before(owner, attached.comment.position),
            Owner::Trailing(owner) => self.after(owner, attached.comment.position),
            Owner::Dangling(edge) => self
                .list_of(attached)
                .map(|list| self.at_edge(list, edge, attached.comment.position)),
        };
        Some(by_owner.unwrap_or_else(|| self.near(attached)))
    }

    fn documents_nothing(&self, attached: Attached<'a>) -> bool {
        let style = self
            .document
            .language
            .list_style(attached.enclosing.label, &[]);
        if let Owner::Leading(owner) | Owner::Trailing(owner) = attached.owner
            && style.is_some_and(|it| it.holds == Holds::Entries)
        {
            return self
                .map
                .first_in(owner.placement.span)
                .is_some_and(|it| it.fate == Fate::Deleted);
        }

        let Owner::Leading(owner) = attached.owner else {
            return false;
        };
        if !attached.comment.is_outer_doc {
            return false;
        }
        match self.map.first_in(owner.placement.span) {
            Some(node) => node.fate == Fate::Deleted,
            None => self.list_of(attached).is_some(),
        }
    }

    fn before(&self, owner: Term<'a>, position: LinePosition) -> Option<Destination<'a>> {
        let node = self.map.first_in(owner.placement.span)?;
        if position != LinePosition::Inline {
            return Some(above(node));
        }
        let starts_owner = node.source.start() <= owner.source_span()?.start();
        starts_owner.then_some(Destination::Before(node.output.start()))
    }

    fn after(&self, owner: Term<'a>, position: LinePosition) -> Option<Destination<'a>> {
        let node = self.map.last_in(owner.placement.span)?;
        let ends_owner = node.source.end() >= owner.source_span()?.end();
        match position {
            _ if node.fate == Fate::Deleted => Some(above(node)),
            LinePosition::Inline => ends_owner.then_some(Destination::After(node.output.end())),
            LinePosition::EndOfLine => Some(Destination::LineEnd(node.output.end())),
            LinePosition::OwnLine | LinePosition::Continuation => {
                Some(Destination::Below(node.output.end(), node.indent))
            }
        }
    }

    /// What stands for the list that the comment is in.
    fn list_of(&self, attached: Attached<'a>) -> Option<ListMapping> {
        self.map.list(attached.enclosing.source_span()?)
    }

    fn at_edge(&self, list: ListMapping, edge: Edge, position: LinePosition) -> Destination<'a> {
        let inside = &self.text[list.inside.range()];
        let first_element = list.inside.end() - inside.trim_ascii_start().len();
        let last_element_end = list.inside.start() + inside.trim_ascii_end().len();

        match (edge, position) {
            (Edge::Opening, LinePosition::EndOfLine) => Destination::LineEnd(list.inside.start()),
            (Edge::Opening, LinePosition::Inline) => Destination::Before(first_element),
            (Edge::Closing, LinePosition::Inline) => Destination::After(last_element_end),
            (Edge::Opening, _) if first_element < list.inside.end() => {
                Destination::AboveLine(first_element)
            }
            _ if list.is_indented && starts_line(self.text, first_element) => {
                let indent = &self.text[before_blanks(self.text, first_element)..first_element];
                Destination::Below(last_element_end, Indent(self.document.arena.bytes(indent)))
            }
            _ if starts_line(self.text, list.inside.end()) => {
                let closer = list.inside.end();
                let indent = self
                    .document
                    .arena
                    .bytes(&self.text[before_blanks(self.text, closer)..closer]);
                Destination::Below(last_element_end, self.unit.deeper(Indent(indent)))
            }
            _ => Destination::AboveLine(list.inside.start()),
        }
    }

    /// For a comment whose owner is gone.
    fn near(&self, attached: Attached<'a>) -> Destination<'a> {
        let comment = attached.comment;
        let outer = self.map.enclosing(comment.span).unwrap_or(Mapping {
            source: self.edit.old,
            output: self.edit.new,
            indent: Indent::in_source(self.document, self.edit.old.start()),
            fate: Fate::Rebuilt,
        });
        let is_in_list = self
            .document
            .language
            .list_style(attached.enclosing.label, &[])
            .is_some();
        let earlier = Span::new(outer.source.start(), comment.span.start());

        match comment.position {
            _ if outer.fate == Fate::Deleted => above(outer),
            LinePosition::Inline => Destination::After(outer.output.end()),
            _ if is_in_list => self.among_elements(attached, outer),
            LinePosition::OwnLine | LinePosition::Continuation => {
                above(self.map.last_started(earlier.end()).unwrap_or(outer))
            }
            LinePosition::EndOfLine => match self.map.last_in(earlier) {
                Some(node) => Destination::LineEnd(node.output.end()),
                None => Destination::LineEnd(outer.output.start()),
            },
        }
    }

    /// A comment between two elements stays between those that are left, on a line of its own.
    fn among_elements(&self, attached: Attached<'a>, outer: Mapping<'a>) -> Destination<'a> {
        let (comment, list) = (attached.comment.span, attached.enclosing.placement.span);
        let later = Span::new(comment.end(), list.end().min(outer.source.end()));
        if let Some(next) = self.map.first_in(later) {
            return above(next);
        }
        if let Some(list) = self.list_of(attached) {
            return self.at_edge(list, Edge::Closing, LinePosition::OwnLine);
        }

        let earlier = Span::new(list.start().max(outer.source.start()), comment.start());
        match self.map.last_in(earlier) {
            // The element that the comment was about is merged into this one.
            Some(node)
                if node.fate == Fate::Rebuilt && !matches!(attached.owner, Owner::Dangling(_)) =>
            {
                above(node)
            }
            Some(node) => Destination::Below(node.output.end(), node.indent),
            None => above(self.map.last_started(comment.start()).unwrap_or(outer)),
        }
    }
}

fn above(node: Mapping) -> Destination {
    Destination::Above(node.output.start(), node.indent)
}
