//! Makes a syntax tree from the bottom up, for a parser other than tree-sitter.

use std::ops::Range;
use std::rc::Rc;

use strum::IntoStaticStr;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::shape::Shape;
use super::syntax_tree::{SyntaxNode, SyntaxTree};
use crate::term::Role;

/// The grammar's fields, as far as a role depends on them. One stands for all of its sort.
#[derive(Clone, Copy, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Field {
    Value,
    Pattern,
    Type,
    Name,
    #[strum(serialize = "field")]
    Member,
}

/// Where a node starts whose children are still to come.
#[derive(Clone, Copy)]
pub struct Start {
    first_node: usize,
    pub offset: usize,
}

pub struct TreeBuilder<K> {
    /// They get their roles at the end, when their parents are known.
    nodes: Vec<SyntaxNode<K>>,
    /// By node.
    fields: Vec<Option<Field>>,
}

impl<K: GrammarKind> TreeBuilder<K> {
    pub fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(nodes),
            fields: Vec::with_capacity(nodes),
        }
    }

    #[inline]
    pub fn start_at(&self, offset: usize) -> Start {
        let first_node = self.nodes.len();
        Start { first_node, offset }
    }

    #[inline]
    pub fn add_token(&mut self, shape: Shape<K>, range: Range<usize>) {
        self.fields.push(None);
        self.nodes.push(SyntaxNode {
            shape,
            role: Role::Other,
            is_compound: false,
            start: range.start as u32,
            end: range.end as u32,
            descendants: 0,
        });
    }

    /// Its children are all that was added since `start`.
    #[inline]
    pub fn add_node(&mut self, shape: Shape<K>, start: Start, end: usize) {
        self.fields.push(None);
        self.nodes.push(SyntaxNode {
            shape,
            role: Role::Other,
            is_compound: true,
            start: start.offset as u32,
            end: end as u32,
            descendants: (self.nodes.len() - start.first_node) as u32,
        });
    }

    #[inline]
    pub fn last_shape(&self) -> Option<Shape<K>> {
        self.nodes.last().map(|node| node.shape)
    }

    #[inline]
    pub fn put_last_in(&mut self, field: Field) {
        if let Some(last) = self.fields.last_mut() {
            *last = Some(field);
        }
    }

    /// Changes the node that was added first after `start`.
    pub fn reshape(&mut self, start: Start, shape: Shape<K>) {
        self.nodes[start.first_node].shape = shape;
    }

    /// The last node is the root.
    pub fn finish(mut self, table: &IndexedTable<K>) -> SyntaxTree<K> {
        // The position of the first node in each, and its shape.
        let mut ancestors: Vec<(usize, Shape<K>)> = Vec::with_capacity(32);
        let nodes = self.nodes.iter_mut().zip(self.fields).enumerate();
        for (position, (node, field)) in nodes.rev() {
            while ancestors.pop_if(|(first, _)| *first > position).is_some() {}
            let parent = ancestors.last().map_or(Shape::Token, |&(_, shape)| shape);
            node.role = node.shape.role(table, parent, || field.map(Into::into));

            if node.descendants > 0 {
                ancestors.push((position - node.descendants as usize, node.shape));
            }
        }
        Rc::new(self.nodes)
    }
}
