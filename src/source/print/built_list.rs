//! Writes a list that a rule built, in the form that its counterpart has in the source: on one line or on many.

use super::Printer;
use super::built::stands_for;
use super::output::{Line, Shift};
use crate::lang::{Context, ListStyle, Separator};
use crate::source::text::has_line_break;
use crate::term::{Gap, Layout, Origin, Span, Term};

/// An element that has been written, and the line it starts on.
#[derive(Clone, Copy)]
pub(super) struct Written {
    pub index: usize,
    pub line: Line,
    pub starts_line: bool,
}

/// What goes between two elements, unless the quote or the source says otherwise.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spacing {
    Space,
    LineBreak,
    BlankLine,
}

impl Spacing {
    pub fn line_break_if(breaks: bool) -> Self {
        if breaks { Self::LineBreak } else { Self::Space }
    }
}

/// A source list with elements, whose layout a built list takes.
#[derive(Clone, Copy)]
struct Twin<'a> {
    node: Term<'a>,
    /// From the opening delimiter to the first element, and from the last element to the closing one.
    open: Span,
    close: Span,
    shift: Shift,
}

impl Twin<'_> {
    /// The gap before the element at `index`, or the nearest that there is.
    fn gap_before(&self, index: usize) -> Span {
        match index.min(self.node.children.len() - 1) {
            0 => self.open,
            at => Span::new(
                self.node.children[at - 1].placement.span.end(),
                self.node.children[at].placement.span.start(),
            ),
        }
    }
}

/// A list that is being written.
#[derive(Clone, Copy)]
struct List<'a, 'l> {
    node: Term<'a>,
    style: ListStyle,
    layout: Option<&'l Layout>,
    counterpart: Option<Twin<'a>>,
    /// The line of its opening delimiter.
    line: Line,
    /// Its elements get lines of their own, whatever the counterpart's have.
    is_stacked: bool,
}

impl<'a> Printer<'a, '_> {
    pub(super) fn built_list(
        &mut self,
        node: Term<'a>,
        style: ListStyle,
        layout: Option<&Layout>,
        model: Option<Term<'a>>,
    ) {
        let old_inside = model.and_then(|model| self.inside(model));
        let empty_inside = old_inside.filter(|_| {
            model.is_some_and(|model| model.children.is_empty() && model.label == node.label)
        });
        let counterpart = model.and_then(|model| self.counterpart(model, style));
        let has_source_lines = style.separator().is_none()
            && match counterpart {
                None if node.children.len() > 1 && self.has_own_line(node.children[1]) => true,
                None => {
                    empty_inside.is_some_and(|inside| self.breaks(inside))
                        || self.holds_stacked_block(node, 0)
                }
                Some(_) => false,
            };
        let is_stacked =
            has_source_lines || layout.is_some_and(|layout| layout.close.breaks_line());
        let list = List {
            node,
            style,
            layout,
            counterpart,
            line: self.out.line(),
            is_stacked,
        };

        self.out.write(style.open.as_bytes());
        self.out.ends(
            old_inside
                .map(|inside| Span::new(inside.start().saturating_sub(1), inside.start()))
                .unwrap_or_default(),
        );
        if node.children.is_empty() {
            match (
                layout
                    .map(|layout| &layout.close)
                    .filter(|gap| gap.has_comment()),
                empty_inside,
            ) {
                (Some(gap), _) => self.out.gap(gap, list.line),
                (None, Some(inside)) => self.out.copy(inside, self.out.shift_from(inside.start())),
                (None, None) => drop(self.predecessors(list)),
            }
        } else {
            let opens_line = self.open(list);
            // The comments of a list that was empty go before its first element.
            self.out.starts(
                empty_inside
                    .map(|inside| Span::new(inside.end(), inside.end() + 1))
                    .unwrap_or_default(),
            );
            self.elements(list, opens_line);
            old_inside
                .into_iter()
                .for_each(|inside| self.out.ends_elements(inside.end()));
            self.close(list);
        }
        self.out.write_unspaced(style.close.as_bytes());
    }

    fn inside(&self, list: Term) -> Option<Span> {
        Some(
            self.language
                .list_style(list.label, &[])?
                .inside(list.source_span()?),
        )
    }

    fn counterpart(&self, node: Term<'a>, style: ListStyle) -> Option<Twin<'a>> {
        self.language
            .list_style(node.label, node.children)
            .filter(|old| old.separator() == style.separator())?;
        let (inside, first, last) = (
            self.inside(node)?,
            node.children.first()?.placement.span,
            node.children.last()?.placement.span,
        );
        let (open, close) = (
            Span::new(inside.start(), first.start()),
            Span::new(last.end(), inside.end()),
        );
        Some(Twin {
            node,
            open,
            close,
            shift: self.out.shift_from(inside.start()),
        })
    }

    fn breaks(&self, span: Span) -> bool {
        has_line_break(&self.source[span.range()])
    }

    /// Whether the same rule puts a block of several source lines somewhere inside `term`.
    fn holds_stacked_block(&self, term: Term, depth: usize) -> bool {
        const DEEPEST: usize = 6;
        term.children.iter().any(|child| {
            let Origin::Built { counterpart, .. } = child.origin else {
                return false;
            };
            let is_block = self
                .language
                .list_style(child.label, &[])
                .is_some_and(|style| style.separator().is_none());
            let is_stacked = is_block
                && counterpart
                    .and_then(|counterpart| counterpart.children.first())
                    .is_some_and(|first| self.has_own_line(first));
            is_stacked || (depth < DEEPEST && self.holds_stacked_block(child, depth + 1))
        })
    }

    /// Whether a gap of the counterpart's can be copied, comments and all, where a line does or does not break.
    fn can_reuse(&self, list: List, counterpart: Twin, gap: Span, breaks: bool) -> bool {
        self.breaks(gap) == breaks
            && (breaks || counterpart.node.label == list.node.label)
            && !self.out.has_copied(gap)
    }

    /// Writes the space before the first element, and says whether it starts a line.
    fn open(&mut self, list: List<'a, '_>) -> bool {
        let first = list.node.children[0];
        let breaks = list.is_stacked
            || first.placement.gap.is_some_and(Gap::breaks_line)
            || list
                .counterpart
                .is_some_and(|counterpart| self.breaks(counterpart.open));
        match (first.placement.gap, list.counterpart) {
            _ if list.style.open.is_empty() => {}
            (Some(gap), _) if gap.has_comment() => self.out.gap(gap, list.line),
            (_, Some(counterpart))
                if stands_for(first, counterpart.node.children[0])
                    && self.can_reuse(list, counterpart, counterpart.open, breaks) =>
            {
                self.out.copy(counterpart.open, counterpart.shift);
            }
            (_, Some(counterpart)) if self.breaks(counterpart.open) => self
                .out
                .line_like(counterpart.open.end(), counterpart.shift),
            _ if breaks => self.out.line_below(list.line, 1),
            _ if list.style.padded => self.out.write(b" "),
            _ => {}
        }
        breaks
    }

    /// For each element that the rule made, the counterpart's element that it replaces. The counterpart's others are gone.
    fn predecessors(&mut self, list: List) -> Vec<Span> {
        let old = list
            .counterpart
            .map_or(&[][..], |counterpart| counterpart.node.children);
        let position = |place: Span| {
            old.binary_search_by_key(&place, |old| old.placement.span)
                .ok()
        };
        let own_position = |child: &Term| {
            position(child.placement.anchor.unwrap_or_default())
                .or_else(|| position(child.layout_source()?.placement.span))
        };
        let mut is_left = vec![true; old.len()];
        list.node
            .children
            .iter()
            .filter_map(own_position)
            .for_each(|position| is_left[position] = false);
        let mut next = 0;
        let mut predecessor = |child: &Term| {
            let taken = own_position(child).or_else(|| {
                let is_replaced = child.placement.anchor.unwrap_or_default().is_empty()
                    && is_left.get_mut(next).is_some_and(std::mem::take);
                is_replaced.then_some(next)
            })?;
            next = taken + 1;
            Some(old[taken].placement.span)
        };
        let places = list
            .node
            .children
            .iter()
            .map(|child| predecessor(child).unwrap_or_default())
            .collect();
        old.iter()
            .zip(is_left)
            .filter(|entry| entry.1)
            .for_each(|(gone, _)| self.out.is_gone(gone.placement.span));
        places
    }

    fn elements(&mut self, list: List<'a, '_>, opens_line: bool) {
        let mut previous = None;
        for (index, predecessor) in self.predecessors(list).into_iter().enumerate() {
            if let Some(previous) = previous {
                let may_stack = list.style.separator().is_none()
                    || list.node.children[index].placement.gap.is_none();
                let own = Spacing::line_break_if(
                    opens_line && may_stack && (list.is_stacked || list.counterpart.is_none()),
                );
                self.between(
                    list.node,
                    previous,
                    list.style,
                    list.counterpart.map_or(own, |counterpart| {
                        own.max(self.spacing(counterpart.gap_before(index)))
                    }),
                );
            }
            self.out.starts(predecessor);
            previous = Some(self.element(list.node, index));
            self.out.ends(predecessor);
        }
    }

    fn spacing(&self, gap: Span) -> Spacing {
        let lines: Vec<_> = self.source[gap.range()]
            .split(|&byte| byte == b'\n')
            .collect();
        match &lines[..] {
            [_, between @ .., _] if between.iter().any(|line| line.trim_ascii().is_empty()) => {
                Spacing::BlankLine
            }
            _ => Spacing::line_break_if(lines.len() > 1),
        }
    }

    fn separator_need(&self, list: Term, index: usize, style: ListStyle) -> Separator {
        style.separator().map_or(Separator::Forbidden, |_| {
            self.language.separator_after(list, index)
        })
    }

    /// Writes what follows the last element, up to the closing delimiter.
    fn close(&mut self, list: List<'a, '_>) {
        let last = list.node.children.len() - 1;
        let old_trailing = list.counterpart.map(|counterpart| {
            self.language
                .next_token(self.source, counterpart.close)
                .is_some()
        });
        let quoted_trailing = list.layout.is_some_and(|layout| layout.trailing_separator);
        let trailing = match self.separator_need(list.node, last, list.style) {
            Separator::Optional => old_trailing
                .filter(|_| !list.is_stacked)
                .unwrap_or(quoted_trailing),
            need => need == Separator::Required,
        };
        let breaks = list.is_stacked
            || list
                .counterpart
                .is_some_and(|counterpart| self.breaks(counterpart.close));
        let comment = list
            .layout
            .map(|layout| &layout.close)
            .filter(|gap| gap.has_comment());
        if let Some(counterpart) = list
            .counterpart
            .filter(|_| comment.is_none() && old_trailing == Some(trailing))
            && counterpart
                .node
                .children
                .last()
                .is_some_and(|old| stands_for(list.node.children[last], old))
            && self.can_reuse(list, counterpart, counterpart.close, breaks)
        {
            return self.out.copy(counterpart.close, counterpart.shift);
        }
        self.out.write(
            list.style
                .separator()
                .filter(|_| trailing)
                .unwrap_or_default()
                .as_bytes(),
        );
        match comment {
            Some(gap) => self.out.gap(gap, list.line),
            None if list.style.close.is_empty() => {}
            None if breaks => self.out.line_below(list.line, 0),
            None if list.style.padded => self.out.write(b" "),
            None => {}
        }
    }

    pub(super) fn element(&mut self, list: Term<'a>, index: usize) -> Written {
        let written = Written {
            index,
            line: self.out.line(),
            starts_line: self.out.is_at_line_start(),
        };
        self.placed_child(list, index, Context::default());
        written
    }

    /// The separator and the space after `previous`. Elements that were neighbours keep what was between them.
    pub(super) fn between(
        &mut self,
        list: Term<'a>,
        previous: Written,
        style: ListStyle,
        spacing: Spacing,
    ) {
        let (left, right) = (
            list.children[previous.index].placement,
            list.children[previous.index + 1].placement,
        );
        let need = self.separator_need(list, previous.index, style);
        if let Some((span, separated)) = self.source_between(
            left.anchor.unwrap_or_default(),
            right.anchor.unwrap_or_default(),
            style,
        ) && (need == Separator::Optional || separated == (need == Separator::Required))
            && !right
                .gap
                .is_some_and(|gap| gap.has_comment() || (gap.breaks_line() && !self.breaks(span)))
        {
            return self.out.copy(
                span,
                Shift {
                    from: left.anchor.unwrap_or_default().start(),
                    to: previous.line,
                },
            );
        }
        self.out.write(
            style
                .separator()
                .filter(|_| need == Separator::Required)
                .unwrap_or_default()
                .as_bytes(),
        );
        let levels = usize::from(!previous.starts_line && style.separator().is_some());
        match right
            .gap
            .filter(|gap| gap.breaks_line() || gap.has_comment())
        {
            // The quote's blank lines and comments stay, at the depth of the other elements.
            Some(gap) => {
                let mut lines = gap.0.split(|&byte| byte == b'\n');
                let mut flush = lines.next().unwrap_or_default().to_vec();
                lines.for_each(|line| {
                    flush.extend([&b"\n\t"[..=levels], line.trim_ascii_start()].concat())
                });
                self.out.gap(&Gap(flush.into()), previous.line);
            }
            None if spacing == Spacing::Space => self.out.write(b" "),
            None => {
                if spacing == Spacing::BlankLine {
                    self.out.break_line();
                }
                self.out.line_below(previous.line, levels);
            }
        }
    }

    /// The source between two neighbouring elements, and whether it has a separator.
    fn source_between(&self, left: Span, right: Span, style: ListStyle) -> Option<(Span, bool)> {
        if left.is_empty() || right.is_empty() || left.end() > right.start() {
            return None;
        }
        let span = Span::new(left.end(), right.start());
        let Some(token) = self.language.next_token(self.source, span) else {
            return Some((span, false));
        };
        let is_alone = self
            .language
            .next_token(self.source, Span::new(token.end(), span.end()))
            .is_none();
        (is_alone
            && style
                .separator()
                .map(|separator| separator.trim().as_bytes())
                == Some(&self.source[token.range()]))
        .then_some((span, true))
    }
}
