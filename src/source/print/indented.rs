//! Writes statements anew in a block that only indentation delimits.
//!
//! Elsewhere a list's layout is a matter of taste. Here each statement must start at the block's
//! own column, whatever its quote or its source had.

use std::ops::Range;

use super::comments::Side;
use super::counterpart::{predecessors, stands_for};
use super::indent::{Indent, Shift};
use super::joint::Space;
use super::lines::had_own_line;
use super::list_layout::breaks;
use super::printer::{ChildOf, Printer};
use super::source_list::SourceList;
use super::source_map::ListMapping;
use crate::lang::{Context, Holds, ListStyle};
use crate::term::{Span, Term};
use crate::text::{blanks_at, next_line_after_blanks};

/// Where a block's statements stand.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    /// On the line of the header.
    Inline,
    Indented(Indent<'a>),
}

impl<'a, 'd> Printer<'a, 'd> {
    pub fn built_block(&mut self, block: Term<'a>, style: ListStyle) {
        let source = block.layout_source().and_then(|old| self.source_block(old));
        let body = match style.open {
            "" => Body::Indented(Indent(b"")),
            _ if self.stays_inline(block, source) => Body::Inline,
            _ => Body::Indented(self.body_indent(source)),
        };
        let header = self.header;

        self.out.token(style.open.as_bytes());
        let start = self.out.offset();
        if let Some(first) = block.children.first() {
            self.space(self.opening_space(first, style, source, body));
        }
        let old = source.map_or(&[][..], |source| source.node.children);
        self.statements(block, 0..block.children.len(), old, body);

        if let Some(source) = source {
            let inside = Span::new(start, self.out.offset());
            let source = source.span;
            self.out.map.lists.push(ListMapping {
                source,
                inside,
                is_indented: true,
            });
        }
        let indent = match body {
            Body::Inline => header,
            Body::Indented(indent) => indent,
        };
        self.close_block(block, source, indent);
    }

    /// Writes some statements of `block`, which take the place of `old`.
    pub fn statements(
        &mut self,
        block: Term<'a>,
        range: Range<usize>,
        old: &[Term<'a>],
        body: Body<'a>,
    ) {
        let new = &block.children[range.clone()];
        let predecessors = predecessors(new, old);
        let source_of = |at: usize| {
            let predecessor = predecessors[at].map(|index| old[index].placement.span);
            new[at].placement.anchor.or(predecessor)
        };

        for (at, index) in range.enumerate() {
            if at > 0 {
                let gap = source_of(at - 1).zip(source_of(at));
                let gap = gap.and_then(|(left, right)| self.gap_of_neighbours(left, right));
                let before = predecessors[at].and_then(|index| old.get(index.checked_sub(1)?));
                let blank_lines = before.map_or(0, |it| self.blank_lines_after(it.placement.span));
                self.between_statements([new[at - 1], new[at]], gap, blank_lines, body);
            }
            let child = ChildOf {
                parent: block,
                index,
            };
            self.child(child, source_of(at), Context::default());
        }
    }

    /// `gap` is what the source has between the two, if they were neighbours there.
    fn between_statements(
        &mut self,
        [left, right]: [Term<'a>; 2],
        gap: Option<Span>,
        blank_lines: usize,
        body: Body<'a>,
    ) {
        let Body::Indented(indent) = body else {
            self.out.token(self.statement_separator().as_bytes());
            self.space(Space::Single);
            return;
        };

        let quoted = right.placement.gap;
        let may_share_line =
            !breaks(quoted) && !self.needs_own_lines(left) && !self.needs_own_lines(right);
        let gap = gap.filter(|&gap| may_share_line || self.is_loose_in_source(gap));
        let quoted_blank_lines = quoted.map_or(0, |it| it.later_lines().count().saturating_sub(1));

        match (quoted, gap) {
            (Some(quoted), _) if quoted.has_comment() && quoted.breaks_line() => {
                self.space(Space::QuotedAt(quoted, indent));
            }
            (_, Some(gap)) => {
                let from = Indent::in_source(self.document, gap.end());
                self.space(Space::Source(gap, Shift { from, to: indent }));
            }
            _ => {
                for _ in 0..blank_lines.max(quoted_blank_lines) {
                    self.out.new_line(Indent(b""));
                }
                self.out.new_line(indent);
            }
        }
    }

    fn gap_of_neighbours(&self, left: Span, right: Span) -> Option<Span> {
        let gap = Span::new(left.end(), right.start());
        let rest = match self.separator_in(gap) {
            Some(separator) => Span::new(separator.end(), gap.end()),
            None => gap,
        };
        let is_bare = self.language.next_token(self.source, rest).is_none();
        (!gap.is_empty() && is_bare).then_some(gap)
    }

    /// The statement separator that is the first token in `gap`.
    pub fn separator_in(&self, gap: Span) -> Option<Span> {
        let separator = self.statement_separator().as_bytes();
        let token = self.language.next_token(self.source, gap)?;
        (&self.source[token.range()] == separator).then_some(token)
    }

    fn blank_lines_after(&self, statement: Span) -> usize {
        let line_end = memchr::memchr(b'\n', &self.source[statement.end()..]);
        let next_line = line_end.map(|length| statement.end() + length + 1);
        let lines = std::iter::successors(next_line, |&start| {
            next_line_after_blanks(self.source, start).filter(|&next| next > start)
        });
        lines.count().saturating_sub(1)
    }

    fn opening_space(
        &self,
        first: Term<'a>,
        style: ListStyle,
        source: Option<SourceList<'a, 'd>>,
        body: Body<'a>,
    ) -> Space<'a> {
        let Body::Indented(indent) = body else {
            return Space::Single;
        };
        let is_file = style.open.is_empty();
        let source = source.filter(|source| {
            let opens_alike = source.style.open == style.open && !self.is_inline(*source);
            opens_alike && (is_file || stands_for(first, source.node.children[0]))
        });

        match (first.placement.gap, source) {
            (Some(gap), _) if gap.has_comment() && gap.breaks_line() => {
                Space::QuotedAt(gap, indent)
            }
            (_, Some(source)) => Space::Source(source.gap_before(0), self.shift_to(source, indent)),
            _ if is_file => Space::None,
            _ => Space::LineBreak(indent),
        }
    }

    /// A block holds the comments that follow its last statement.
    fn close_block(
        &mut self,
        block: Term<'a>,
        source: Option<SourceList<'a, 'd>>,
        indent: Indent<'a>,
    ) {
        let is_file = block.label == self.language.file_label();
        let ends_alike = |source: &SourceList| {
            let lasts = block.children.last().zip(source.node.children.last());
            source.node.label == block.label && lasts.is_some_and(|(new, old)| stands_for(new, old))
        };

        if let Some(layout) = block.layout() {
            self.quoted_comments_at(&layout.close, Side::Trailing, indent);
        }
        match source.filter(ends_alike) {
            Some(source) => {
                let gap = source.gap_before(source.len());
                self.space(Space::Source(gap, self.shift_to(source, indent)));
            }
            None if is_file && !block.children.is_empty() => self.out.new_line(indent),
            None => {}
        }
    }

    /// A body is left on its header's line if the source had it there, or else the quote.
    fn stays_inline(&self, block: Term<'a>, source: Option<SourceList>) -> bool {
        let statements = block.children;
        let has_quoted_comment = |it: &Term| it.placement.gap.is_some_and(|gap| gap.has_comment());
        if (statements.iter()).any(|it| self.needs_own_lines(it) || has_quoted_comment(it)) {
            return false;
        }
        match (source, statements) {
            (Some(source), _) => self.is_inline(source) && statements.len() <= source.len(),
            (None, [only]) => {
                let is_quoted_so = only.placement.gap.is_some_and(|gap| !gap.breaks_line());
                is_quoted_so && !had_own_line(self.source, only)
            }
            (None, _) => false,
        }
    }

    /// `None` unless `node` is an indented block or a file, with statements in it.
    pub fn source_block(&self, node: Term<'a>) -> Option<SourceList<'a, 'd>> {
        let list = SourceList::of(self.document, node)?;
        (list.style.holds == Holds::Lines && !list.is_empty()).then_some(list)
    }

    pub fn is_inline(&self, block: SourceList) -> bool {
        !block.style.open.is_empty() && !self.is_loose_in_source(block.gap_before(0))
    }

    /// What brings a source block under the header that was just written.
    pub fn shift_of_block(&self, node: Term<'a>) -> Option<Shift<'a>> {
        self.offside?;
        let block = self.source_block(node.original()?)?;
        let is_indented = !block.style.open.is_empty() && !self.is_inline(block);
        is_indented.then(|| self.shift_to(block, self.body_indent(Some(block))))
    }

    fn shift_to(&self, block: SourceList, to: Indent<'a>) -> Shift<'a> {
        let from = Indent::in_source(self.document, block.element(0).start());
        Shift { from, to }
    }

    /// A block whose header stays as deep as it was keeps its own indentation, however odd.
    fn body_indent(&self, source: Option<SourceList>) -> Indent<'a> {
        let kept = source.filter(|&it| !self.is_inline(it)).and_then(|source| {
            let Indent(own) = Indent::in_source(self.document, source.element(0).start());
            let lines = self.source[..source.span.start()].rsplit(|&byte| byte == b'\n');
            let mut indents = lines.map(|line| blanks_at(line, 0));
            let header = indents.find(|indent| indent.len() < own.len())?;
            (Indent(header) == self.header && own.starts_with(header)).then_some(Indent(own))
        });
        kept.unwrap_or_else(|| self.unit.deeper(self.header))
    }

    pub fn needs_own_lines(&self, term: Term) -> bool {
        self.offside.is_some_and(|it| it.needs_own_lines(term))
    }

    pub fn statement_separator(&self) -> &'static str {
        self.offside.map_or("", |it| it.statement_separator())
    }
}
