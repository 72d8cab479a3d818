//! Makes a pattern of a parsed quote: stand-ins become captures, and the layout is noted.

use super::elements::NOT_THIS_SORT;
use super::lines::Lines;
use crate::lang::rust::kind::{Kind, list_style};
use crate::lang::rust::lexer::Lexer;
use crate::lang::rust::parse::{Builder, Unparsed, parse_unparsed, read_arguments};
use crate::lang::{Filled, Holds, ListStyle, ReadError};
use crate::term::{
    Form, Label, Layout, Pattern, PatternNode, Payload, Slot, Span, Term, with_stack,
};

pub struct Converter<'a> {
    build: Builder<'a>,
    filled: &'a Filled,
    lines: Lines<'a>,
}

/// The children of a node, in the order in which they are written.
struct Siblings<'a, 's> {
    terms: &'s [Term<'a>],
    parent: Span,
    /// The end of the opening delimiter, if there is one.
    opened_at: Option<usize>,
}

impl<'a> Converter<'a> {
    pub fn new(build: Builder<'a>, filled: &'a Filled) -> Self {
        Self {
            build,
            filled,
            lines: Lines::new(&filled.text),
        }
    }

    /// The pattern of the whole quote. Anything but one node is a run.
    pub fn whole(&self, elements: &[Term<'a>], depth_limit: usize) -> Result<Pattern, ReadError> {
        let quote = self.filled.span();
        let mut pattern = match elements {
            [only] if !self.is_list_hole(only) => self.pattern(only, depth_limit)?,
            _ => {
                let siblings = Siblings {
                    terms: elements,
                    parent: quote,
                    opened_at: None,
                };
                let children = self.children(&siblings, depth_limit)?;
                Pattern::new(Label::Run, b"", children, Payload::List)
            }
        };

        if let Some(first) = elements.first()
            && let Some(layout) = edge_layout(&mut pattern, <[Pattern]>::first_mut)
        {
            let before = Span::new(quote.start(), first.placement.span.start());
            layout.lead = self.lines.lead(before);
        }
        if let Some(last) = elements.last()
            && let Some(layout) = edge_layout(&mut pattern, <[Pattern]>::last_mut)
        {
            let after = Span::new(last.placement.span.end(), quote.end());
            layout.tail = self.lines.tail(after);
        }
        Ok(pattern)
    }

    fn hole(&self, term: Term) -> Option<Slot> {
        let index = self.filled.hole_at(term.source_span()?)?;
        Some(Slot(index as u32))
    }

    /// `$body...;` means `$body...`.
    fn list_hole(&self, term: Term) -> Option<Slot> {
        let inner = match (Kind::of(term), term.children) {
            (Some(Kind::ExpressionStatement), [expression, ..]) => expression,
            _ => term,
        };
        let is_list = |slot: &Slot| self.filled.holes[slot.index()].list;
        self.hole(inner).filter(is_list)
    }

    fn is_list_hole(&self, term: Term) -> bool {
        self.list_hole(term).is_some()
    }

    fn pattern(&self, term: Term<'a>, depth_left: usize) -> Result<Pattern, ReadError> {
        let depth_left = depth_left.checked_sub(1).ok_or(ReadError::TooDeep(0))?;
        let form = if let Some(slot) = self.list_hole(term) {
            Form::Splice(slot)
        } else if let Some(slot) = self.hole(term) {
            Form::Capture(slot)
        } else {
            Form::Node(with_stack(|| self.node(self.parsed(term)?, depth_left))?)
        };

        Ok(Pattern {
            form,
            role: term.placement.role,
            statement: term.placement.statement,
            gap: None,
        })
    }

    /// Arguments with a hole in them are code, even those of a macro that takes data.
    fn parsed(&self, term: Term<'a>) -> Result<Term<'a>, ReadError> {
        let span = term.placement.span;
        let is_code = match (Unparsed::of(term), self.filled.holes_within(span)) {
            (Some(Unparsed::Data), [_, ..]) => true,
            (Some(Unparsed::ExpressionAndPattern), [only]) => only.list,
            _ => false,
        };
        if is_code {
            return read_arguments(self.build, Unparsed::Code, span);
        }
        parse_unparsed(self.build, term)
    }

    fn node(&self, term: Term<'a>, depth_left: usize) -> Result<PatternNode, ReadError> {
        let style = list_style(term.label, term.children);
        if style.is_none() && term.children.iter().any(|child| self.is_list_hole(child)) {
            return Err(NOT_THIS_SORT);
        }

        let span = term.source_span().unwrap_or_default();
        let written = (0..term.children.len()).map(|at| term.children[term.written_at(at)]);
        let siblings = Siblings {
            terms: &written.collect::<Vec<_>>(),
            parent: span,
            opened_at: style.map(|style| style.inside(span).start()),
        };
        let mut children = self.children(&siblings, depth_left)?;
        if let (Label::Op, [left, operator, ..]) = (term.label, children.as_mut_slice()) {
            std::mem::swap(left, operator);
        }

        Ok(PatternNode {
            label: term.label,
            text: term.text.into(),
            children,
            payload: term.payload,
            layout: style.map(|style| Box::new(self.list_layout(term, span, style))),
            counterpart: None,
        })
    }

    fn list_layout(&self, list: Term<'a>, span: Span, style: ListStyle) -> Layout {
        let inside = style.inside(span);
        let last = list.children.last();
        let start = last.map_or(inside.start(), |last| last.placement.span.end());
        let rest = Span::new(start, inside.end());

        let has_comma = style.holds != Holds::Statements
            && Lexer::new(self.build.source, rest).next_code().is_some();
        // The stand-in for `($xs...)` brings a comma that the quote's author did not write.
        let is_made_up = rest.len() == 1 && last.is_some_and(|last| self.is_list_hole(last));
        Layout {
            close: self.lines.gap(rest, span),
            trailing_separator: has_comma && !is_made_up,
            ..Layout::default()
        }
    }

    fn children(
        &self,
        siblings: &Siblings<'a, '_>,
        depth_left: usize,
    ) -> Result<Vec<Pattern>, ReadError> {
        let mut patterns = Vec::new();
        let mut previous_end = siblings.opened_at;
        for term in siblings.terms {
            let span = term.placement.span;
            let before = previous_end.map(|end| Span::new(end, span.start()));
            patterns.push(Pattern {
                gap: before.map(|before| self.lines.gap(before, siblings.parent)),
                ..self.pattern(term, depth_left)?
            });
            previous_end = Some(span.end());
        }
        Ok(patterns)
    }
}

/// The layout of the quote's root, or of the element at one end of a run.
fn edge_layout(
    pattern: &mut Pattern,
    end: fn(&mut [Pattern]) -> Option<&mut Pattern>,
) -> Option<&mut Layout> {
    let Form::Node(node) = &mut pattern.form else {
        return None;
    };
    if node.label == Label::Run {
        return edge_layout(end(&mut node.children)?, end);
    }
    Some(node.layout.get_or_insert_default())
}
