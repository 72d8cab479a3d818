//! Writes a node that a rule built. Its layout is its counterpart's, or else the quote's.

use super::comments::Side;
use super::counterpart::{position_in, stands_for, written};
use super::indent::{Indent, Shift};
use super::joint::{JointSite, Space};
use super::lines::had_own_line;
use super::printer::{ChildOf, Printer};
use super::source_map::Fate;
use crate::lang::Context;
use crate::source::writable::is_writable;
use crate::term::{Gap, Label, Model, Origin, Span, Term};
use crate::text::has_line_break;

/// A child of a built node's counterpart, by where it is written.
#[derive(Clone, Copy)]
pub struct OldChild<'a> {
    parent: Term<'a>,
    position: usize,
}

impl<'a> OldChild<'a> {
    /// The one that answers to `position` in `term`.
    pub fn at(term: Term<'a>, position: usize) -> Option<Self> {
        let parent = term.layout_source()?;
        let position = position_in(parent, term, position)?;
        Some(Self { parent, position })
    }
}

impl<'a> Printer<'a, '_> {
    pub fn built(&mut self, term: Term<'a>, context: Context) {
        let Origin::Built { model, .. } = term.origin else {
            return;
        };
        let Model {
            layout,
            counterpart,
        } = model.copied().unwrap_or_default();
        if let Some(layout) = layout {
            self.quoted_comments(&layout.lead, Side::Leading);
        }

        let same_kind = counterpart.filter(|counterpart| counterpart.label == term.label);
        let source = same_kind.and_then(|counterpart| counterpart.source_span());
        self.mapped(source, Fate::Rebuilt, |printer| {
            printer.built_code(term, context)
        });

        if let Some(layout) = layout {
            self.quoted_comments(&layout.tail, Side::Trailing);
        }
    }

    fn built_code(&mut self, term: Term<'a>, context: Context) {
        if let Some(show) = self.show_foreign
            && !is_writable(term)
        {
            self.out.token(show(self.document, term).as_bytes());
        } else if let Some(style) = self.language.list_style(term.label, term.children) {
            self.built_list(term, style.of(term), context);
        } else if term.label == Label::Name {
            match term.quoted_spelling() {
                Some(spelling) => self.out.token(spelling),
                None => self.out.token(&self.language.name_spelling(term.text)),
            }
        } else if term.children.is_empty() {
            self.out.token(term.quoted_spelling().unwrap_or(term.text));
        } else {
            self.built_parts(term, context);
        }
    }

    fn built_parts(&mut self, term: Term<'a>, context: Context) {
        let indent = self.out.indent();
        let implied = (0..).take_while(|&index| self.language.is_implied(term.label, index));
        let first = implied.count();

        for position in first..term.children.len() {
            let old = OldChild::at(term, position);
            if position > first {
                let space = self.space_before(term, position, old, indent);
                let site = JointSite {
                    parent: term,
                    position,
                    context,
                };
                self.joint(space.into(), site);
            }

            let child = ChildOf {
                parent: term,
                index: term.written_at(position),
            };
            let predecessor = old.map(|old| written(old.parent, old.position));
            self.header = indent;
            self.built_part(child, predecessor, context);
        }
    }

    fn built_part(&mut self, child: ChildOf<'a>, predecessor: Option<Term<'a>>, context: Context) {
        let term = child.term();
        let old_span = predecessor.map(|old| old.placement.span);

        let operator = if child.index == 0 {
            child.parent.operator()
        } else {
            None
        };
        let same_name = predecessor.filter(|old| {
            term.label == Label::Name && old.label == Label::Name && old.text == term.text
        });
        let spelling = match (operator, same_name.and_then(|old| old.source_span())) {
            (Some(operator), _) => self.language.operator_symbol(operator).as_bytes(),
            // A name that both sides have keeps the author's spelling.
            (None, Some(span)) if term.quoted_spelling().is_none() => &self.source[span.range()],
            _ => {
                self.child(child, old_span, context);
                return;
            }
        };
        let source = term.placement.anchor.or(old_span);
        self.mapped(source, Fate::Rebuilt, |printer| printer.out.token(spelling));
    }

    /// `indent` is that of the line on which `term` starts.
    pub fn space_before(
        &self,
        term: Term<'a>,
        position: usize,
        old: Option<OldChild<'a>>,
        indent: Indent<'a>,
    ) -> Space<'a> {
        let quoted = written(term, position).placement.gap;
        let in_source = old.filter(|_| !quoted.is_some_and(Gap::has_comment));
        let in_source = in_source.and_then(|old| self.space_in_source(term, position, old, indent));

        // A clause starts a line, at the column of its statement.
        if self.needs_own_lines(written(term, position)) {
            return match (in_source, quoted) {
                (Some(space), _) if self.ends_line(space) => space,
                (_, Some(gap)) if gap.breaks_line() => Space::QuotedAt(gap, indent),
                _ => Space::LineBreak(indent),
            };
        }
        if let Some(space) = in_source {
            return space;
        }

        let previous = written(term, position - 1);
        let is_decoration = term.label == Label::Decorated;
        match quoted {
            // An attribute that the rule kept is not in the quote, so the quote has no gap for it.
            Some(gap) if !(is_decoration && gap.is_empty()) => Space::Quoted(gap, indent),
            _ if is_decoration && had_own_line(self.source, previous) => Space::LineBreak(indent),
            _ if self.language.space_before(term, position) => Space::Single,
            _ => Space::None,
        }
    }

    /// The counterpart's space, if it is between the same neighbours or breaks the line.
    fn space_in_source(
        &self,
        term: Term<'a>,
        position: usize,
        old: OldChild<'a>,
        indent: Indent<'a>,
    ) -> Option<Space<'a>> {
        let old_left = written(old.parent, old.position.checked_sub(1)?);
        let old_right = written(old.parent, old.position);
        let span = Span::new(
            old_left.placement.span.end(),
            old_right.placement.span.start(),
        );
        let breaks = has_line_break(&self.source[span.range()]);
        let shift = Shift {
            from: Indent::in_source(self.document, old.parent.placement.span.start()),
            to: indent,
        };

        let (left, right) = (written(term, position - 1), written(term, position));
        let has_same_neighbours = stands_for(left, old_left) && stands_for(right, old_right);
        let quote_agrees =
            term.label == old.parent.label && !right.placement.gap.is_some_and(Gap::breaks_line);
        let copied = Space::Source(span, shift);
        let is_continued = breaks && !self.ends_line(copied);
        if is_continued || (has_same_neighbours && (breaks || quote_agrees)) {
            return Some(copied);
        }
        if !breaks {
            return None;
        }
        let own = Indent::in_source(self.document, span.end());
        Some(Space::LineBreak(shift.apply(own, self.document.arena)))
    }
}
