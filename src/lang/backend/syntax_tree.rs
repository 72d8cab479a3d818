//! What the parser says of a masked text, as a flat list that can be kept.

use std::ops::Range;
use std::rc::Rc;

use tree_sitter::Tree;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::shape::Shape;
use crate::term::Role;

/// The nodes, each before those in it. The error is the offset of the first syntax error.
pub type Parsed<K> = Result<Rc<[SyntaxNode<K>]>, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxNode<K> {
    pub shape: Shape<K>,
    pub role: Role,
    /// The parser did not read it as one token.
    pub is_compound: bool,
    pub(super) start: u32,
    pub(super) end: u32,
    /// How many of the next nodes are in this one.
    pub(super) descendants: u32,
}

impl<K: Copy> SyntaxNode<K> {
    /// In the masked text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A node, and all that is in it.
#[derive(Clone, Copy)]
pub struct Subtree<'t, K> {
    pub node: SyntaxNode<K>,
    inside: &'t [SyntaxNode<K>],
}

impl<'t, K: Copy> Subtree<'t, K> {
    /// Those that `nodes` has side by side.
    pub fn all_in(mut nodes: &'t [SyntaxNode<K>]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let (&node, rest) = nodes.split_first()?;
            let (inside, after) = rest.split_at(node.descendants as usize);
            nodes = after;
            Some(Self { node, inside })
        })
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        Self::all_in(self.inside)
    }
}

/// A node round the cursor.
struct Open<K> {
    /// Among the nodes. An inlined one has none.
    position: Option<usize>,
    /// What its children have as their parent.
    shape: Shape<K>,
    /// To find that there is no next child takes as long as to move to one.
    children_left: usize,
}

/// `shapes` are by the id of the grammar's kind. Comments and the like are left out.
pub(super) fn flatten<K: GrammarKind>(
    tree: &Tree,
    table: &IndexedTable<K>,
    shapes: &[Shape<K>],
) -> Rc<[SyntaxNode<K>]> {
    let mut cursor = tree.walk();
    let mut nodes = Vec::with_capacity(cursor.node().descendant_count());
    let mut open: Vec<Open<K>> = Vec::new();
    loop {
        let node = cursor.node();
        let parent = open.last().map_or(Shape::Token, |open| open.shape);
        let shape = shapes.get(usize::from(node.kind_id()));
        let shape = shape.copied().unwrap_or(Shape::Token);

        let (position, shape_for_children) = match shape {
            Shape::Inlined => (None, parent),
            _ => (Some(nodes.len()), shape),
        };
        if position.is_some() && !node.is_extra() {
            nodes.push(SyntaxNode {
                shape,
                role: shape.role(table, parent, || cursor.field_name()),
                is_compound: node.child_count() > 0,
                start: node.start_byte() as u32,
                end: node.end_byte() as u32,
                descendants: 0,
            });
        }
        if shape_for_children.is_branch() && !node.is_extra() && cursor.goto_first_child() {
            let shape = shape_for_children;
            open.push(Open {
                position,
                shape,
                children_left: node.child_count() as usize,
            });
            continue;
        }

        loop {
            let Some(mut parent) = open.pop() else {
                return nodes.into();
            };
            parent.children_left = parent.children_left.saturating_sub(1);
            if parent.children_left > 0 && cursor.goto_next_sibling() {
                open.push(parent);
                break;
            }
            if let Some(position) = parent.position {
                nodes[position].descendants = (nodes.len() - position - 1) as u32;
            }
            cursor.goto_parent();
        }
    }
}
