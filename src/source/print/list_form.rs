//! Chooses the form of a list: flat, expanded, as its quote is, or as its source is.

use super::counterpart::predecessors;
use super::lines::had_own_line;
use super::list_layout::{ListForm, ListLayout, breaks};
use super::printer::Printer;
use super::source_list::{Distance, SourceList};
use crate::lang::{Holds, ListStyle};
use crate::term::{Span, Term};

/// Whether a block holds something that takes several lines, or was given a line of its own.
pub fn outgrows_one_line<'a>(printer: &Printer<'a, '_>, block: Term<'a>) -> bool {
    block.children.iter().any(|element| {
        let is_inserted = element.placement.span.is_empty() && block.source_span().is_some();
        is_inserted || breaks(element.placement.gap) || printer.tall.contains(element)
    })
}

impl<'a, 'd> ListLayout<'a, 'd> {
    /// For a whole list, whose opening delimiter is written next.
    pub fn of_list(printer: &mut Printer<'a, 'd>, list: Term<'a>, style: ListStyle) -> Self {
        let counterpart = list
            .layout_source()
            .and_then(|old| SourceList::of(printer.document, old));
        let loses_delimiters = |old: &SourceList| {
            printer.offside.is_some() && style.open.is_empty() && !old.style.open.is_empty()
        };
        let counterpart = counterpart.filter(|old| !loses_delimiters(old));
        let source =
            counterpart.filter(|old| !old.is_empty() && old.style.separator() == style.separator());
        let old_elements = source.map_or(&[][..], |source| source.node.children);
        let is_spaced_out = source.is_some_and(|source| {
            source.len() > 1
                && (1..source.len())
                    .all(|index| source.distance_before(index) == Distance::BlankLine)
        });

        let mut layout = Self {
            list,
            style,
            form: ListForm::Flat,
            source,
            predecessors: predecessors(list.children, old_elements),
            is_spaced_out,
            indent: printer.out.indent(),
        };
        layout.form = layout.choose_form(printer, counterpart);
        layout
    }

    /// For the elements `new` of an edited list, which are written next, in place of `old`.
    pub fn of_run(
        printer: &mut Printer<'a, 'd>,
        list: Term<'a>,
        style: ListStyle,
        new: &[Term<'a>],
        old: &[Term<'a>],
    ) -> Self {
        let had_line = |element: &Term| had_own_line(printer.source, element);
        let is_one_quoted_line = style.holds == Holds::Statements
            && new
                .iter()
                .skip(1)
                .all(|element| element.placement.gap().is_some())
            && !new.iter().any(had_line);
        let is_expanded = old.iter().skip(1).any(had_line)
            || (printer.out.is_at_line_start() && !is_one_quoted_line);

        let is_blank_between = |pair: &[Term]| {
            let gap = Span::new(pair[0].placement.span.end(), pair[1].placement.span.start());
            Distance::of_gap(printer.document.text, gap) == Distance::BlankLine
        };
        let is_spaced_out = old.len() > 1 && old.windows(2).all(is_blank_between);

        let form = if is_expanded {
            ListForm::Expanded
        } else {
            ListForm::Flat
        };
        Self {
            is_spaced_out,
            ..Self::without_source(printer, list, style, form)
        }
    }

    /// For new elements of an edited list, which are written next.
    pub fn of_insertion(printer: &mut Printer<'a, 'd>, list: Term<'a>, style: ListStyle) -> Self {
        let form = if printer.out.is_at_line_start() {
            ListForm::Expanded
        } else {
            ListForm::Flat
        };
        Self::without_source(printer, list, style, form)
    }

    fn without_source(
        printer: &mut Printer<'a, 'd>,
        list: Term<'a>,
        style: ListStyle,
        form: ListForm,
    ) -> Self {
        Self {
            list,
            style,
            form,
            source: None,
            predecessors: Vec::new(),
            is_spaced_out: false,
            indent: printer.out.indent(),
        }
    }

    fn choose_form(&self, printer: &Printer<'a, 'd>, counterpart: Option<SourceList>) -> ListForm {
        let elements = self.list.children;
        let quote_opens_line = elements
            .first()
            .is_some_and(|first| breaks(first.placement.gap));
        if quote_opens_line || breaks(self.closing_gap()) {
            return if self.style.is_block() {
                ListForm::Expanded
            } else {
                ListForm::AsQuoted
            };
        }

        let was_on_one_line = counterpart.is_none_or(|old| old.is_on_one_line());
        if self.style.is_block() && was_on_one_line && outgrows_one_line(printer, self.list) {
            return ListForm::Expanded;
        }

        // The lines of a block that ends otherwise, as the body of a case does, are no guide.
        let ends_otherwise = counterpart
            .is_some_and(|old| old.style.close.is_empty() != self.style.close.is_empty());
        if self.style.is_block() && !was_on_one_line && ends_otherwise {
            return ListForm::Expanded;
        }

        match self.source {
            Some(source) if self.closes_up(printer, source) => ListForm::Flat,
            Some(_) => ListForm::AsSource,
            None if counterpart.is_some_and(|old| old.is_empty()) && !was_on_one_line => {
                ListForm::Expanded
            }
            None if self.brings_line_breaks(printer) => ListForm::Expanded,
            None if self.starts_with_tall_element(printer) => ListForm::Expanded,
            None => ListForm::Flat,
        }
    }

    fn starts_with_tall_element(&self, printer: &Printer<'a, 'd>) -> bool {
        let is_set_apart =
            |it: &Term<'a>| had_own_line(printer.source, it) && printer.tall.contains(it);
        printer.language.conventions().sets_tall_elements_apart
            && !self.style.close.is_empty()
            && self.list.children.first().is_some_and(is_set_apart)
    }

    /// Whether this is what is left of a list that the rule took apart, and fits on the line. The
    /// source's line breaks were made for elements that are no longer here.
    fn closes_up(&self, printer: &Printer<'a, 'd>, source: SourceList) -> bool {
        const SEPARATOR_WIDTH: usize = 2;
        let is_remnant = self.list.layout().is_some_and(|layout| layout.is_remnant);
        if !is_remnant || self.style.is_block() || !source.breaks_before(0) {
            return false;
        }

        let elements = self.list.children;
        let width: usize = elements
            .iter()
            .map(|element| element.size() as usize + SEPARATOR_WIDTH)
            .sum();
        printer.out.column() + width < printer.language.conventions().line_width
            && !elements
                .iter()
                .any(|element| printer.tall.contains(element))
            && !(1..elements.len()).any(|index| self.has_comment_before(index, source))
    }

    fn has_comment_before(&self, index: usize, source: SourceList) -> bool {
        self.predecessors[index].is_some_and(|old| source.has_comment_before(old))
    }

    /// Whether captured elements come with line breaks between them.
    fn brings_line_breaks(&self, printer: &Printer) -> bool {
        (1..self.list.children.len()).any(|index| {
            let starts_line = had_own_line(printer.source, self.list.children[index]);
            starts_line && (self.style.is_block() || self.source_joint(printer, index).is_some())
        })
    }
}
