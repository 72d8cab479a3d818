//! Writes the regions of a scope again.

use super::line_format::LineFormat;
use super::scope::{Block, Region, ScopeImports, Statement};
use super::wrap::Wrapper;
use crate::lang::TextReplacement;
use crate::lang::rust::imports::whitespace::{
    gap_after, has_blank_line, is_top_of_file, last_line, line_breaks,
};
use crate::lang::rust::lexer::start_of_code;
use crate::term::Span;

pub struct Renderer<'s> {
    pub source: &'s [u8],
    pub format: &'s LineFormat,
}

impl Renderer<'_> {
    /// One replacement for each region, whether or not it has changed.
    pub fn scope(&self, scope: &ScopeImports) -> Vec<TextReplacement> {
        let replacement = |blocks: &[Block]| {
            let region = &scope.regions[blocks[0].region];
            TextReplacement {
                span: region.span,
                text: self.region(region, blocks, scope.span),
            }
        };
        let regions = scope
            .blocks
            .chunk_by(|upper, lower| upper.region == lower.region);
        regions.map(replacement).collect()
    }

    fn region(&self, region: &Region, blocks: &[Block], scope: Span) -> Vec<u8> {
        let start = region.span.start();
        let follows_brace = start == scope.start() && start != start_of_code(self.source);
        let opens_scope = follows_brace || is_top_of_file(self.source, start);
        let closes_scope = region.span.end() >= scope.end();

        let mut text = Vec::new();
        let mut gap = blocks[0].gap_before.clone();
        for (index, block) in blocks.iter().enumerate() {
            let next = blocks.get(index + 1);
            let next_gap = next.map_or(&region.last_gap, |next| &next.gap_before);

            if !block.statements.is_empty() || !block.closing.is_empty() {
                text.extend(gap);
                text.extend(self.block(block));
                gap = self.gap_after(block, next_gap);
                continue;
            }

            // The gaps on both sides of an emptied block become one.
            let is_first = opens_scope && text.is_empty();
            let is_last = closes_scope && next.is_none();
            gap = match (is_first, is_last) {
                (true, true) => Vec::new(),
                (true, false) => gap,
                (false, true) if line_breaks(next_gap) > 0 => next_gap.clone(),
                (false, _) => wider_gap(&gap, next_gap),
            };
        }
        [text, gap].concat()
    }

    fn gap_after(&self, block: &Block, gap: &[u8]) -> Vec<u8> {
        let last = block.statements.last();
        let was_last = |last: &Statement| {
            let extent = last.origin.as_ref().map(|origin| origin.extent);
            extent.is_some_and(|extent| extent.end() == self.source.len())
        };
        let ends_in_comment =
            last.is_some_and(|last| has_trailing_comment(last) && !was_last(last));

        if line_breaks(gap) == 0 && (ends_in_comment || !block.closing.is_empty()) {
            self.format.line_break(&block.indent)
        } else {
            gap.to_vec()
        }
    }

    fn block(&self, block: &Block) -> Vec<u8> {
        let mut text = Vec::new();
        let mut previous = None;
        for statement in &block.statements {
            if let Some(previous) = previous {
                text.extend(self.separator(block, previous, statement));
            }
            text.extend(self.statement(statement, &block.indent));
            previous = Some(statement);
        }

        if !block.closing.is_empty()
            && let Some(last) = previous
        {
            text.extend(self.before_comment_line(block, last));
        }
        let closing: Vec<_> = block.closing.iter().map(|it| it.text.as_slice()).collect();
        text.extend(closing.join(self.format.line_break(&block.indent).as_slice()));
        text
    }

    fn separator(&self, block: &Block, upper: &Statement, lower: &Statement) -> Vec<u8> {
        let origins = upper.origin.as_ref().zip(lower.origin.as_ref());
        let as_written = origins.and_then(|(upper, lower)| {
            let gap = gap_after(self.source, upper.extent.end());
            (gap.end() == lower.extent.start()).then(|| &self.source[gap.range()])
        });

        match as_written.filter(|gap| !has_blank_line(gap) && lower.orphans.is_empty()) {
            Some(gap) if line_breaks(gap) > 0 || !has_trailing_comment(upper) => gap.to_vec(),
            _ if lower.has_comment_line_above() => self.before_comment_line(block, upper),
            _ if has_trailing_comment(upper) => self.format.line_break(&block.indent),
            _ => block.separator.clone(),
        }
    }

    /// Right below a trailing comment, another would read as its next line.
    fn before_comment_line(&self, block: &Block, upper: &Statement) -> Vec<u8> {
        if has_trailing_comment(upper) {
            self.format.blank_line(&block.indent)
        } else {
            self.format.line_break(&block.indent)
        }
    }

    fn statement(&self, statement: &Statement, indent: &[u8]) -> Vec<u8> {
        let wrapper = Wrapper {
            format: self.format,
            wrapping: statement.wrapping,
        };
        let orphans = wrapper.comments_before(&statement.orphans, indent);
        let mut code = match &statement.origin {
            Some(origin) if !statement.is_changed => {
                return [&orphans, &self.source[origin.extent.range()]].concat();
            }
            Some(origin) => self.source[origin.header.range()].to_vec(),
            None => self.new_header(statement, indent),
        };

        code.extend(b"use ");
        let mut column = self.format.width(last_line(&[indent, &code].concat()));
        if statement.header.is_pinned() || !self.format.style.reorder_imports {
            // rustfmt overlooks these in a statement that it does not sort.
            column = column.saturating_sub("use ;".len());
        }
        code.extend(wrapper.tree(&statement.tree, indent, column));
        code.push(b';');
        [
            orphans,
            wrapper.with_comments(&statement.tree, &code, indent),
        ]
        .concat()
    }

    fn new_header(&self, statement: &Statement, indent: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        for attribute in &statement.header.attributes {
            text.extend(attribute);
            text.extend(self.format.line_break(indent));
        }
        if !statement.header.visibility.is_empty() {
            text.extend(&statement.header.visibility);
            text.push(b' ');
        }
        text
    }
}

fn has_trailing_comment(statement: &Statement) -> bool {
    !statement.tree.comments.after.is_empty()
}

/// The line breaks of the gap that has more, and the indentation of what follows.
fn wider_gap(first: &[u8], second: &[u8]) -> Vec<u8> {
    if line_breaks(second) >= line_breaks(first) {
        second.to_vec()
    } else if line_breaks(second) == 0 {
        first.to_vec()
    } else {
        [
            &first[..first.len() - last_line(first).len()],
            last_line(second),
        ]
        .concat()
    }
}
