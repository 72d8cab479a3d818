//! The layout of a list: the one place that decides what stands between its elements.
//!
//! A list has an opening joint, a joint between each two elements, and a closing joint. Each
//! joint is the first of these that applies:
//!
//! 1. The quote's, if that has a comment, or a line break that the source lacks.
//! 2. The source's, if the same two things were neighbours there and the list's form allows it.
//! 3. What the list's form gives, which `list_form` chooses.
//!
//! A line break is only a wish. `Printer::joint` asks the language before it writes one.

use super::counterpart::stands_for;
use super::indent::{Indent, Shift};
use super::joint::{Joint, Space};
use super::printer::Printer;
use super::source_list::{Distance, SourceList};
use crate::lang::{ListStyle, Separator};
use crate::term::{Gap, Span, Term};
use crate::text::{has_line_break, starts_line};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ListForm {
    /// On one line.
    Flat,
    /// Each element on a line of its own, one level deeper than the delimiters.
    Expanded,
    /// Expanded, except for the elements that the quote writes on one line.
    AsQuoted,
    /// Broken where the source list is.
    AsSource,
}

/// An element that has been written.
#[derive(Clone, Copy)]
pub struct PrintedElement<'a> {
    pub index: usize,
    /// That of the line on which it starts.
    pub indent: Indent<'a>,
    pub starts_line: bool,
}

pub struct ListLayout<'a, 'd> {
    pub(super) list: Term<'a>,
    pub(super) style: ListStyle,
    pub(super) form: ListForm,
    /// The source list that this one stands for, if that has elements of the same kind.
    pub(super) source: Option<SourceList<'a, 'd>>,
    /// For each element, the one in `source` that it stands for.
    pub(super) predecessors: Vec<Option<usize>>,
    /// Whether `source` has a blank line between every two elements.
    pub(super) is_spaced_out: bool,
    /// That of the line with the opening delimiter.
    pub(super) indent: Indent<'a>,
}

impl<'a, 'd> ListLayout<'a, 'd> {
    /// The source that an element stands for.
    pub fn source_of(&self, index: usize) -> Option<Span> {
        let predecessor = || Some(self.source?.element(self.predecessors[index]?));
        self.list.children[index]
            .placement
            .anchor
            .or_else(predecessor)
    }

    pub fn opening(&self, printer: &Printer<'a, 'd>) -> Joint<'a> {
        let first = self.list.children[0];
        if self.style.open.is_empty() {
            return Space::None.into();
        }
        if let Some(gap) = first.placement.gap.filter(|gap| gap.has_comment()) {
            return Space::Quoted(gap, self.indent).into();
        }

        let is_same_element = self
            .source
            .is_some_and(|source| stands_for(first, source.node.children[0]));
        let space = match self.source_at_edge(0) {
            Some(source) if is_same_element => self.copied(printer, source, 0),
            Some(source) if source.breaks_before(0) => self.line_like(printer, source, 0),
            _ if self.is_expanded() && self.style.flush => Space::LineBreak(self.indent),
            _ if self.is_expanded() => Space::LineBreak(printer.unit.deeper(self.indent)),
            _ => self.padding(),
        };
        space.into()
    }

    /// The joint after `previous`.
    pub fn between(&self, printer: &Printer<'a, 'd>, previous: PrintedElement<'a>) -> Joint<'a> {
        let index = previous.index + 1;
        let need = self.separator_need(printer, previous.index);
        let separator = match need {
            Separator::Required => self.style.separator(),
            Separator::Optional | Separator::Forbidden => None,
        };
        let quoted = self.list.children[index].placement.gap;

        let source = self.source_joint(printer, index);
        let source =
            source.filter(|joint| self.may_copy(printer, joint, previous) && joint.suits(need));
        let source_breaks = source.as_ref().is_some_and(|joint| joint.breaks);
        let indent = || self.element_indent(printer, previous);

        let space = match (quoted, source) {
            (Some(gap), _) if gap.has_comment() || (gap.breaks_line() && !source_breaks) => {
                Space::QuotedAt(gap, indent())
            }
            (_, Some(joint)) => {
                let from = Indent::in_source(printer.document, joint.left.start());
                Space::Source(
                    joint.span,
                    Shift {
                        from,
                        to: previous.indent,
                    },
                )
            }
            _ => match self.distance_before(index) {
                Distance::None if self.style.tight => Space::None,
                Distance::None => Space::Single,
                Distance::LineBreak => Space::LineBreak(indent()),
                Distance::BlankLine => Space::BlankLine(indent()),
            },
        };
        Joint { separator, space }
    }

    /// `had_separator` is what the source's list did, if there is one.
    fn ends_in_separator(&self, printer: &Printer<'a, 'd>, had_separator: Option<bool>) -> bool {
        let last = self.list.children.len() - 1;
        // That of `(a,)` only made it a tuple.
        let was_required = self.source.is_some_and(|source| {
            source.is_on_one_line()
                && printer
                    .language
                    .separator_after(source.node, source.len() - 1)
                    == Separator::Required
        });
        match (self.separator_need(printer, last), had_separator) {
            (Separator::Optional, Some(had)) if self.form == ListForm::AsSource => {
                had && !was_required
            }
            (Separator::Optional, _) => self
                .list
                .layout()
                .is_some_and(|layout| layout.trailing_separator),
            (need, _) => need == Separator::Required,
        }
    }

    pub fn closing(&self, printer: &Printer<'a, 'd>) -> Joint<'a> {
        let last = self.list.children.len() - 1;
        let had_separator = self
            .source
            .map(|source| source.separator_after(source.len() - 1).is_some());
        let has_separator = self.ends_in_separator(printer, had_separator);

        let source = self
            .source
            .and_then(|source| self.source_at_edge(source.len()));
        let is_same_end = source.is_some_and(|source| {
            had_separator == Some(has_separator)
                && source.style.close.is_empty() == self.style.close.is_empty()
                && stands_for(
                    self.list.children[last],
                    source.node.children[source.len() - 1],
                )
        });
        let space = match (self.closing_gap(), source) {
            (Some(gap), _) if gap.has_comment() => Space::Quoted(gap, self.indent),
            (_, Some(source)) if is_same_end => self.copied(printer, source, source.len()),
            _ if self.style.close.is_empty() => Space::None,
            (_, Some(source)) if source.breaks_before(source.len()) => {
                self.line_like(printer, source, source.len())
            }
            (gap, _) if breaks(gap) || self.form == ListForm::Expanded => {
                Space::LineBreak(self.indent)
            }
            _ => self.padding(),
        };
        Joint {
            separator: if has_separator {
                self.style.separator()
            } else {
                None
            },
            space,
        }
    }

    /// What stands between the delimiters of a list with no elements.
    pub fn when_empty(&self, printer: &Printer<'a, 'd>) -> Joint<'a> {
        if let Some(gap) = self.closing_gap().filter(|gap| gap.has_comment()) {
            return Space::Quoted(gap, self.indent).into();
        }
        let counterpart = self
            .list
            .layout_source()
            .filter(|old| old.label == self.list.label);
        match counterpart.and_then(|old| SourceList::of(printer.document, old)) {
            Some(source) if source.is_empty() => self.copied(printer, source, 0).into(),
            _ => Space::None.into(),
        }
    }

    fn is_expanded(&self) -> bool {
        matches!(self.form, ListForm::Expanded | ListForm::AsQuoted)
    }

    pub(super) fn closing_gap(&self) -> Option<&'a Gap> {
        self.list.layout().map(|layout| &layout.close)
    }

    fn padding(&self) -> Space<'a> {
        if self.style.padded {
            Space::Single
        } else {
            Space::None
        }
    }

    fn separator_need(&self, printer: &Printer, index: usize) -> Separator {
        match self.style.separator() {
            Some(_) => printer.language.separator_after(self.list, index),
            None => Separator::Forbidden,
        }
    }

    /// The source list, if its joint next to a delimiter, before `index`, suits this list.
    fn source_at_edge(&self, index: usize) -> Option<SourceList<'a, 'd>> {
        self.source.filter(|source| match self.form {
            ListForm::Flat => false,
            ListForm::Expanded | ListForm::AsQuoted => source.breaks_before(index),
            // Padding belongs to the delimiters.
            ListForm::AsSource => {
                source.breaks_before(index) || source.node.label == self.list.label
            }
        })
    }

    fn shift(&self, printer: &Printer<'a, 'd>, source: SourceList) -> Shift<'a> {
        Shift {
            from: Indent::in_source(printer.document, source.span.start()),
            to: self.indent,
        }
    }

    fn copied(&self, printer: &Printer<'a, 'd>, source: SourceList, index: usize) -> Space<'a> {
        Space::Source(source.gap_before(index), self.shift(printer, source))
    }

    /// A line as deep as that of the source list's element, or of its closing delimiter.
    fn line_like(&self, printer: &Printer<'a, 'd>, source: SourceList, index: usize) -> Space<'a> {
        let own = Indent::in_source(printer.document, source.gap_before(index).end());
        Space::LineBreak(
            self.shift(printer, source)
                .apply(own, printer.document.arena),
        )
    }

    /// The indentation of an element that starts a line after `previous`.
    fn element_indent(
        &self,
        printer: &Printer<'a, 'd>,
        previous: PrintedElement<'a>,
    ) -> Indent<'a> {
        if previous.starts_line || self.style.is_block() || previous.indent != self.indent {
            return previous.indent;
        }
        // The first elements share the delimiter's line. The source may align the others with them.
        let aligned = self.source.and_then(|source| {
            let index = (1..source.len()).find(|&index| source.breaks_before(index))?;
            let own = Indent::in_source(printer.document, source.element(index).start());
            Some(
                self.shift(printer, source)
                    .apply(own, printer.document.arena),
            )
        });
        aligned.unwrap_or_else(|| printer.unit.deeper(previous.indent))
    }

    /// How far the element at `index` is from the one before, where they were not neighbours.
    fn distance_before(&self, index: usize) -> Distance {
        let is_quoted = self.list.children[index].placement.gap().is_some();
        let least = match self.form {
            ListForm::Flat => return Distance::None,
            ListForm::AsSource => Distance::None,
            ListForm::AsQuoted if is_quoted => Distance::None,
            ListForm::AsQuoted | ListForm::Expanded => Distance::LineBreak,
        };
        let Some(source) = self.source else {
            return if self.is_spaced_out {
                Distance::BlankLine
            } else {
                least
            };
        };

        let at_same_index = source.distance_before(index.min(source.len() - 1));
        let in_source = match (self.predecessors[index - 1], self.predecessors[index]) {
            // Elements between them are gone, and a blank line on either side of those stays.
            (Some(left), Some(right)) if left < right => source
                .distance_before(left + 1)
                .max(source.distance_before(right)),
            (Some(_), Some(_)) => at_same_index,
            _ if self.is_spaced_out => Distance::BlankLine,
            _ => at_same_index.min(Distance::LineBreak),
        };
        least.max(in_source)
    }

    /// The source before the element at `index`, if the one before it was its neighbour there.
    pub(super) fn source_joint(&self, printer: &Printer, index: usize) -> Option<SourceJoint> {
        let (left, right) = (self.source_of(index - 1)?, self.source_of(index)?);
        if left.end() > right.start() {
            return None;
        }
        let span = Span::new(left.end(), right.start());
        let next_token = |from: usize| {
            printer
                .language
                .next_token(printer.source, Span::new(from, span.end()))
        };

        let token = next_token(span.start());
        if let Some(token) = token {
            let is_separator =
                self.style.separator()?.trim().as_bytes() == &printer.source[token.range()];
            if !is_separator || next_token(token.end()).is_some() {
                return None;
            }
        }
        Some(SourceJoint {
            left,
            span,
            has_separator: token.is_some(),
            breaks: has_line_break(&printer.source[span.range()]),
        })
    }

    fn may_copy(&self, printer: &Printer, joint: &SourceJoint, previous: PrintedElement) -> bool {
        if !joint.breaks {
            let outgrew_source = self.source.is_some_and(|source| !source.breaks_before(0));
            return !(self.form == ListForm::Expanded && outgrew_source);
        }
        // The depth of the next line only carries over if it is measured from the same thing.
        self.form != ListForm::Flat
            && previous.starts_line == starts_line(printer.source, joint.left.start())
    }
}

/// The source between two neighbouring elements.
pub(super) struct SourceJoint {
    pub left: Span,
    pub span: Span,
    pub has_separator: bool,
    pub breaks: bool,
}

impl SourceJoint {
    fn suits(&self, need: Separator) -> bool {
        need == Separator::Optional || self.has_separator == (need == Separator::Required)
    }
}

pub(super) fn breaks(gap: Option<&Gap>) -> bool {
    gap.is_some_and(Gap::breaks_line)
}
