//! Makes a syntax tree from the bottom up, for a parser other than tree-sitter.

use std::ops::Range;
use std::rc::Rc;

use strum::IntoStaticStr;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::shape::Shape;
use super::syntax_tree::SyntaxNode;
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

#[derive(Clone, Copy)]
struct Finished<K> {
    shape: Shape<K>,
    field: Option<Field>,
    is_compound: bool,
    start: u32,
    end: u32,
    descendants: u32,
}

pub struct TreeBuilder<K> {
    /// Each after those in it. So an operand can be put into an operation without being moved.
    nodes: Vec<Finished<K>>,
}

impl<K: GrammarKind> TreeBuilder<K> {
    pub fn with_capacity(nodes: usize) -> Self {
        let nodes = Vec::with_capacity(nodes);
        Self { nodes }
    }

    #[inline]
    pub fn start_at(&self, offset: usize) -> Start {
        let first_node = self.nodes.len();
        Start { first_node, offset }
    }

    #[inline]
    pub fn add_token(&mut self, shape: Shape<K>, range: Range<usize>) {
        self.nodes.push(Finished {
            shape,
            field: None,
            is_compound: false,
            start: range.start as u32,
            end: range.end as u32,
            descendants: 0,
        });
    }

    /// Its children are all that was added since `start`.
    #[inline]
    pub fn add_node(&mut self, shape: Shape<K>, start: Start, end: usize) {
        self.nodes.push(Finished {
            shape,
            field: None,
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
        if let Some(last) = self.nodes.last_mut() {
            last.field = Some(field);
        }
    }

    /// Changes the node that was added first after `start`.
    pub fn reshape(&mut self, start: Start, shape: Shape<K>) {
        self.nodes[start.first_node].shape = shape;
    }

    /// The last node is the root. Now each comes before those in it.
    pub fn finish(self, table: &IndexedTable<K>) -> Rc<[SyntaxNode<K>]> {
        let unplaced = self.nodes.iter().map(|node| node.in_role(Role::Other));
        let mut tree: Rc<[_]> = unplaced.collect();
        let places = Rc::make_mut(&mut tree);

        // The position of the first node in each, and its shape.
        let mut ancestors: Vec<(usize, Shape<K>)> = Vec::with_capacity(32);
        for (position, node) in self.nodes.iter().enumerate().rev() {
            while ancestors.pop_if(|(first, _)| *first > position).is_some() {}
            let parent = ancestors.last().map_or(Shape::Token, |&(_, shape)| shape);
            let role = node
                .shape
                .role(table, parent, || node.field.map(Into::into));

            let first = position - node.descendants as usize;
            places[first + ancestors.len()] = node.in_role(role);
            if node.descendants > 0 {
                ancestors.push((first, node.shape));
            }
        }
        tree
    }
}

impl<K: Copy> Finished<K> {
    #[inline]
    fn in_role(&self, role: Role) -> SyntaxNode<K> {
        SyntaxNode {
            shape: self.shape,
            role,
            is_compound: self.is_compound,
            start: self.start,
            end: self.end,
            descendants: self.descendants,
        }
    }
}
