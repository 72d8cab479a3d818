//! Writes a node that a rule built. Its layout is its twin's in the source, or else the quote's.

use super::Printer;
use super::output::{Line, Shift};
use crate::lang::{Context, ListStyle, Separator};
use crate::source::settle::is_writable;
use crate::source::show;
use crate::source::text::{has_line_break, starts_line};
use crate::term::{Gap, Label, Layout, Origin, Span, Term};

/// An element that has been written, and the line it starts on.
#[derive(Clone, Copy)]
pub(super) struct Written {
    pub index: usize,
    pub line: Line,
    pub starts_line: bool,
}

/// The source list whose layout a built list takes.
#[derive(Clone, Copy)]
struct ListTwin<'a> {
    node: Term<'a>,
    /// From the opening delimiter to the first element, and from the last element to the closing one.
    open: Span,
    close: Span,
    shift: Shift,
}

fn written(node: Term<'_>, position: usize) -> Term<'_> {
    node.kids[node.written_at(position)]
}

fn is_token(node: Term, position: usize) -> bool {
    written(node, position).label == Label::Token || (node.label == Label::Op && position == 1)
}

/// Whether a new child is the old one, or stands for it.
fn stands_for(new: Term, old: Term) -> bool {
    new.seat.home == old.seat.place || (new.kids.is_empty() && new.label == old.label && new.text == old.text)
}

impl<'a> Printer<'a, '_> {
    pub(super) fn built(&mut self, term: Term<'a>, context: Context) {
        let Origin::Built { layout, twin } = term.origin else { return };
        if let Some(layout) = layout {
            self.out.gap(&layout.lead, self.out.line());
        }
        match self.language.list_style(term.label, term.kids) {
            _ if !is_writable(term) => self.out.write(show::foreign(self.document, term).as_bytes()),
            Some(style) => self.built_list(term, style, layout, twin),
            None if term.kids.is_empty() => self.out.write(term.text),
            None => self.built_parts(term, twin, context),
        }
        if let Some(layout) = layout.filter(|layout| layout.tail.has_comment()) {
            self.out.note(&layout.tail);
        }
    }

    fn built_parts(&mut self, term: Term<'a>, twin: Option<Term<'a>>, context: Context) {
        let line = self.out.line();
        let first = (0..).take_while(|&index| self.language.is_implied(term.label, index)).count();
        for position in first..term.kids.len() {
            let counterpart = twin.and_then(|twin| Some((twin, counterpart(term, position, twin)?)));
            if position > first {
                self.gap_before(term, position, counterpart, line);
            }
            let kid = written(term, position);
            let old = counterpart
                .filter(|_| kid.seat.home.is_empty())
                .map(|(twin, old)| written(twin, old).seat.place)
                .unwrap_or_default();
            self.out.starts(old);
            match term.operator().filter(|_| position == 1) {
                Some(operator) => self.out.write(operator.symbol().as_bytes()),
                None => self.placed_child(term, term.written_at(position), context),
            }
            self.out.ends(old);
        }
    }

    fn gap_before(
        &mut self,
        term: Term<'a>,
        position: usize,
        counterpart: Option<(Term<'a>, usize)>,
        line: Line,
    ) {
        let (previous, kid) = (written(term, position - 1), written(term, position));
        let quoted = kid.seat.gap;
        if let Some((twin, old)) =
            counterpart.filter(|&(_, old)| old > 0 && !quoted.is_some_and(Gap::has_comment))
        {
            let (old_previous, old_kid) = (written(twin, old - 1), written(twin, old));
            let span = Span::new(old_previous.seat.place.end(), old_kid.seat.place.start());
            let text = &self.source[span.range()];
            let shift = Shift { from: twin.seat.place.start(), to: line };
            let same_neighbours = stands_for(previous, old_previous) && stands_for(kid, old_kid);
            let keeps_form =
                has_line_break(text) || (term.label == twin.label && !quoted.is_some_and(Gap::breaks_line));
            if same_neighbours && keeps_form && !self.out.has_copied(span) {
                return self.out.copy(span, shift);
            } else if has_line_break(text) {
                return self.out.line_like(span.end(), shift);
            }
        }
        match quoted {
            _ if term.label == Label::Decorated && self.language.is_visibility(previous.label) => {
                self.out.write(b" ")
            }
            Some(gap) if term.label != Label::Decorated || !gap.0.is_empty() => self.out.gap(gap, line),
            _ if term.label == Label::Decorated && self.has_own_line(previous) => {
                self.out.line_below(line, 0)
            }
            _ if self.language.space_before(term, position) => self.out.write(b" "),
            _ => {}
        }
    }

    pub(super) fn has_own_line(&self, term: Term) -> bool {
        !term.seat.home.is_empty() && starts_line(self.source, term.seat.home.start())
    }

    fn inside(&self, list: Term) -> Option<Span> {
        Some(self.language.list_style(list.label, &[])?.inside(list.span()?))
    }

    fn list_twin(&self, twin: Term<'a>, style: ListStyle) -> Option<ListTwin<'a>> {
        self.language.list_style(twin.label, twin.kids).filter(|old| old.separator() == style.separator())?;
        let (inside, first, last) =
            (self.inside(twin)?, twin.kids.first()?.seat.place, twin.kids.last()?.seat.place);
        let (open, close) = (Span::new(inside.start(), first.start()), Span::new(last.end(), inside.end()));
        Some(ListTwin { node: twin, open, close, shift: self.out.shift_from(inside.start()) })
    }

    fn breaks(&self, span: Span) -> bool {
        has_line_break(&self.source[span.range()])
    }

    fn built_list(
        &mut self,
        list: Term<'a>,
        style: ListStyle,
        layout: Option<&Layout>,
        twin: Option<Term<'a>>,
    ) {
        let line = self.out.line();
        let old_inside = twin.and_then(|twin| self.inside(twin));
        let was_empty = twin.is_some_and(|twin| twin.kids.is_empty() && twin.label == list.label);
        let twin = twin.and_then(|twin| self.list_twin(twin, style));
        let close = layout.map(|layout| &layout.close);
        self.out.write(style.open.as_bytes());
        old_inside
            .into_iter()
            .for_each(|inside| self.out.ends(Span::new(inside.start().saturating_sub(1), inside.start())));
        let Some(first) = list.kids.first() else {
            match (close.filter(|gap| gap.has_comment()), old_inside.filter(|_| was_empty)) {
                (Some(gap), _) => self.out.gap(gap, line),
                (None, Some(inside)) => self.out.copy(inside, self.out.shift_from(inside.start())),
                (None, None) => {}
            }
            return self.out.write_unspaced(style.close.as_bytes());
        };
        let has_source_lines = style.separator().is_none()
            && twin.is_none()
            && list.kids.len() > 1
            && self.has_own_line(list.kids[1]);
        let quote_breaks = close.is_some_and(Gap::breaks_line) || has_source_lines;
        let opens_line = first.seat.gap.is_some_and(Gap::breaks_line)
            || quote_breaks
            || twin.is_some_and(|twin| self.breaks(twin.open));
        let can_reuse = |printer: &Self, twin: &ListTwin, gap: Span, breaks: bool| {
            printer.breaks(gap) == breaks
                && (breaks || twin.node.label == list.label)
                && !printer.out.has_copied(gap)
        };
        match (first.seat.gap, twin) {
            _ if style.open.is_empty() => {}
            (Some(gap), _) if gap.has_comment() => self.out.gap(gap, line),
            (_, Some(twin))
                if stands_for(first, twin.node.kids[0]) && can_reuse(self, &twin, twin.open, opens_line) =>
            {
                self.out.copy(twin.open, twin.shift)
            }
            (_, Some(twin)) if self.breaks(twin.open) => self.out.line_like(twin.open.end(), twin.shift),
            _ if opens_line => self.out.line_below(line, 1),
            _ if style.padded => self.out.write(b" "),
            _ => {}
        }
        let mut previous = self.element(list, 0);
        for index in 1..list.kids.len() {
            let twin_gap = twin.map(|twin| match twin.node.kids {
                [_] => twin.open,
                old => {
                    let at = index.min(old.len() - 1);
                    Span::new(old[at - 1].seat.place.end(), old[at].seat.place.start())
                }
            });
            let is_stacked =
                opens_line && (style.separator().is_none() || list.kids[index].seat.gap.is_none());
            self.between(
                list,
                previous,
                style,
                twin_gap.is_some_and(|gap| self.breaks(gap))
                    || (is_stacked && (quote_breaks || twin.is_none())),
            );
            previous = self.element(list, index);
        }

        old_inside.into_iter().for_each(|inside| self.out.ends_elements(inside.end()));
        let separator = style
            .separator()
            .map_or(Separator::Forbidden, |_| self.language.separator_after(list, previous.index));
        let old_trailing = twin.map(|twin| self.language.next_token(self.source, twin.close).is_some());
        let closes_line = quote_breaks || twin.is_some_and(|twin| self.breaks(twin.close));
        let trailing = match separator {
            Separator::Optional => old_trailing
                .filter(|_| !quote_breaks)
                .unwrap_or(layout.is_some_and(|layout| layout.trailing_separator)),
            _ => separator == Separator::Required,
        };
        let is_same_end = |twin: &ListTwin| {
            twin.node.kids.last().is_some_and(|old| stands_for(list.kids[previous.index], old))
        };
        let reused = twin.filter(|twin| {
            is_same_end(twin)
                && old_trailing == Some(trailing)
                && can_reuse(self, twin, twin.close, closes_line)
        });
        if let Some(twin) = reused.filter(|_| !close.is_some_and(Gap::has_comment)) {
            self.out.copy(twin.close, twin.shift);
        } else {
            self.out.write(style.separator().filter(|_| trailing).unwrap_or_default().as_bytes());
            match close {
                Some(gap) if gap.has_comment() => self.out.gap(gap, line),
                _ if style.close.is_empty() => {}
                _ if closes_line => self.out.line_below(line, 0),
                _ if style.padded => self.out.write(b" "),
                _ => {}
            }
        }
        self.out.write_unspaced(style.close.as_bytes());
    }

    pub(super) fn element(&mut self, list: Term<'a>, index: usize) -> Written {
        let written = Written { index, line: self.out.line(), starts_line: self.out.is_at_line_start() };
        self.placed_child(list, index, Context::default());
        written
    }

    /// The separator and the space after `previous`. Elements that were neighbours keep what was between them.
    pub(super) fn between(
        &mut self,
        list: Term<'a>,
        previous: Written,
        style: ListStyle,
        prefers_break: bool,
    ) {
        let (left, right) = (list.kids[previous.index].seat, list.kids[previous.index + 1].seat);
        let need = style
            .separator()
            .map_or(Separator::Forbidden, |_| self.language.separator_after(list, previous.index));
        let breaks = prefers_break || right.gap.is_some_and(Gap::breaks_line);
        let comment = right.gap.filter(|gap| gap.has_comment());
        if let Some((span, separated)) =
            self.source_between(left.home, right.home, style).filter(|_| comment.is_none())
            && (need == Separator::Optional || separated == (need == Separator::Required))
            && (self.breaks(span) || !right.gap.is_some_and(Gap::breaks_line))
        {
            return self.out.copy(span, Shift { from: left.home.start(), to: previous.line });
        }
        self.out
            .write(style.separator().filter(|_| need == Separator::Required).unwrap_or_default().as_bytes());
        let levels = usize::from(!previous.starts_line && style.separator().is_some());
        match right.gap.filter(|gap| gap.breaks_line() || gap.has_comment()) {
            // The quote's blank lines and comments stay, at the depth of the other elements.
            Some(gap) => {
                let lines = gap.0.split(|&byte| byte == b'\n').enumerate();
                let flush = lines.map(|(index, line)| {
                    if index == 0 {
                        line.to_vec()
                    } else {
                        [&b"\t"[..levels], line.trim_ascii_start()].concat()
                    }
                });
                self.out.gap(&Gap(flush.collect::<Vec<_>>().join(&b'\n').into()), previous.line);
            }
            None if breaks => self.out.line_below(previous.line, levels),
            None => self.out.write(b" "),
        }
    }

    /// The source between two neighbouring elements, and whether it has a separator.
    fn source_between(&self, left: Span, right: Span, style: ListStyle) -> Option<(Span, bool)> {
        if left.is_empty() || right.is_empty() || left.end() > right.start() {
            return None;
        }
        let span = Span::new(left.end(), right.start());
        let Some(token) = self.language.next_token(self.source, span) else { return Some((span, false)) };
        let is_alone = self.language.next_token(self.source, Span::new(token.end(), span.end())).is_none();
        (is_alone && style.separator().map(str::as_bytes) == Some(&self.source[token.range()]))
            .then_some((span, true))
    }
}

/// The position in `twin` that answers to `position` in `term`.
fn counterpart(term: Term, position: usize, twin: Term) -> Option<usize> {
    let positions = || 0..twin.kids.len();
    if term.label == twin.label
        && term.kids.len() == twin.kids.len()
        && positions().all(|at| is_token(term, at) == is_token(twin, at))
    {
        return Some(position);
    }
    let same_token = |position: usize| {
        positions().find(|&at| {
            is_token(term, position)
                && is_token(twin, at)
                && written(twin, at).text == written(term, position).text
        })
    };
    same_token(position)
        .or_else(|| Some(same_token(position.checked_sub(1)?)? + 1).filter(|&after| after < twin.kids.len()))
}
