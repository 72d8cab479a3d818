//! Looks nodes up in the source map of one edit.

use std::cmp::Reverse;

use crate::source::print::source_map::{ListMapping, Mapping, SourceMap};
use crate::term::Span;

pub struct MapIndex<'a> {
    /// By their start in the source, the outer of two first.
    by_start: Vec<Mapping<'a>>,
    /// For each of those, the index of the smallest that holds it.
    parents: Vec<Option<usize>>,
    /// By their end in the source, the outer of two last.
    by_end: Vec<Mapping<'a>>,
    lists: Vec<ListMapping>,
}

impl<'a> MapIndex<'a> {
    pub fn new(map: SourceMap<'a>) -> Self {
        let mut by_start = map.nodes;
        by_start.sort_by_key(|node| {
            (
                node.source.start(),
                Reverse(node.source.end()),
                node.output.start(),
            )
        });
        let mut by_end = by_start.clone();
        by_end.sort_by_key(|node| {
            (
                node.source.end(),
                Reverse(node.source.start()),
                node.output.end(),
            )
        });
        let mut lists = map.lists;
        lists.sort_by_key(|list| list.source);

        let mut parents = Vec::with_capacity(by_start.len());
        let mut open: Vec<usize> = Vec::new();
        for (index, node) in by_start.iter().enumerate() {
            while open
                .last()
                .is_some_and(|&outer| !by_start[outer].source.contains(node.source))
            {
                open.pop();
            }
            parents.push(open.last().copied());
            open.push(index);
        }
        Self {
            by_start,
            parents,
            by_end,
            lists,
        }
    }

    /// The outermost of the first nodes that lie in `span`.
    pub fn first_in(&self, span: Span) -> Option<Mapping<'a>> {
        let from = self
            .by_start
            .partition_point(|node| node.source.start() < span.start());
        let starting_inside = self.by_start[from..]
            .iter()
            .take_while(|node| node.source.start() < span.end());
        starting_inside
            .copied()
            .find(|node| span.contains(node.source))
    }

    /// The outermost of the last nodes that lie in `span`.
    pub fn last_in(&self, span: Span) -> Option<Mapping<'a>> {
        let to = self
            .by_end
            .partition_point(|node| node.source.end() <= span.end());
        let ending_inside = self.by_end[..to]
            .iter()
            .rev()
            .take_while(|node| node.source.end() > span.start());
        ending_inside
            .copied()
            .find(|node| span.contains(node.source))
    }

    /// The node that starts nearest before `offset`.
    pub fn last_started(&self, offset: usize) -> Option<Mapping<'a>> {
        Some(self.by_start[self.index_before(offset)?])
    }

    /// The smallest node that holds `span`.
    pub fn enclosing(&self, span: Span) -> Option<Mapping<'a>> {
        let mut index = self.index_before(span.start())?;
        while !self.by_start[index].source.contains(span) {
            index = self.parents[index]?;
        }
        Some(self.by_start[index])
    }

    fn index_before(&self, offset: usize) -> Option<usize> {
        self.by_start
            .partition_point(|node| node.source.start() <= offset)
            .checked_sub(1)
    }

    pub fn list(&self, source: Span) -> Option<ListMapping> {
        let index = self
            .lists
            .binary_search_by_key(&source, |list| list.source)
            .ok()?;
        Some(self.lists[index])
    }
}
