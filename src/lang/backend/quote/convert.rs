//! Makes a pattern of a parsed quote: stand-ins become captures, and the layout is noted.

use super::lines::Lines;
use crate::lang::backend::builder::Builder;
use crate::lang::backend::grammar::Grammar;
use crate::lang::backend::kind::GrammarKind;
use crate::lang::{Filled, Holds, ListStyle, ReadError};
use crate::term::{
    Form, Label, Layout, Pattern, PatternNode, Payload, Slot, Span, Term, with_stack,
};

/// No one place is at fault.
pub const NOT_THIS_SORT: ReadError = ReadError::Syntax(0);

/// Gives a node of a quote in parsed form, if it is not so already.
pub type ParseNode<G> =
    for<'a> fn(Builder<'a, G>, &Filled, Term<'a>) -> Result<Term<'a>, ReadError>;

pub struct Converter<'a, G> {
    build: Builder<'a, G>,
    filled: &'a Filled,
    lines: Lines<'a, G>,
    parse_node: ParseNode<G>,
}

/// The children of a node, in the order in which they are written.
struct Siblings<'a, 's> {
    terms: &'s [Term<'a>],
    parent: Span,
    /// The end of the opening delimiter, if there is one.
    opened_at: Option<usize>,
}

impl<'a, G: Grammar> Converter<'a, G> {
    pub fn new(build: Builder<'a, G>, filled: &'a Filled, parse_node: ParseNode<G>) -> Self {
        Self {
            build,
            filled,
            lines: Lines::new(&filled.text),
            parse_node,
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

    fn style_of(term: Term) -> Option<ListStyle> {
        G::style_of_list(term.label, term.children).map(|style| style.of(term))
    }

    fn hole(&self, term: Term) -> Option<Slot> {
        // A list without delimiters has the span of its only element.
        let style = Self::style_of(term);
        if style.is_some_and(|style| style.open.is_empty()) {
            return None;
        }
        let index = self.filled.hole_at(term.source_span()?)?;
        Some(Slot(index as u32))
    }

    /// `$body...;` means `$body...`.
    fn list_hole(&self, term: Term) -> Option<Slot> {
        let inner = match (G::Kind::of(term), term.children) {
            (kind @ Some(_), [expression, ..]) if kind == G::table().expression_statement => {
                expression
            }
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
            let parsed = (self.parse_node)(self.build, self.filled, term)?;
            Form::Node(with_stack(|| self.node(parsed, depth_left))?)
        };

        Ok(Pattern {
            form,
            role: term.placement.role,
            statement: term.placement.statement,
            gap: None,
        })
    }

    fn node(&self, term: Term<'a>, depth_left: usize) -> Result<PatternNode, ReadError> {
        let style = Self::style_of(term);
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

        if G::Kind::of(term).is_some_and(|kind| G::table().strings.contains(&kind)) {
            self.note_spellings(term, &mut children);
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

    /// A string that matches by its value is still written as the quote has it.
    fn note_spellings(&self, string: Term<'a>, parts: &mut [Pattern]) {
        for (token, part) in string.children.iter().zip(parts) {
            let written = self.build.spelling(token.placement.span);
            if let Form::Node(node) = &mut part.form
                && node.label == Label::Token
                && written != token.text
            {
                node.layout.get_or_insert_default().spelling = Some(written.into());
            }
        }
    }

    fn list_layout(&self, list: Term<'a>, span: Span, style: ListStyle) -> Layout {
        let inside = style.inside(span);
        let last = list.children.last();
        let start = last.map_or(inside.start(), |last| last.placement.span.end());
        let rest = Span::new(start, inside.end());

        let has_comma = style.holds != Holds::Statements
            && G::code_tokens(self.build.source, rest).next().is_some();
        // The stand-in for `($xs...)` brings a comma that the quote's author did not write.
        let is_made_up = rest.len() == 1 && last.is_some_and(|last| self.is_list_hole(last));
        Layout {
            close: self.lines.gap(rest, span),
            omits_delimiters: list.omits_delimiters(),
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
