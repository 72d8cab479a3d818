//! What the parser says of a masked text, as a flat list that can be kept.

use std::ops::Range;
use std::rc::Rc;

use tree_sitter::Tree;

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::shape::Shape;
use crate::term::Role;

/// The nodes, each after those in it. A parser makes them in that order, so they are never moved.
pub type SyntaxTree<K> = Rc<Vec<SyntaxNode<K>>>;

/// The error is the offset of the first syntax error.
pub type Parsed<K> = Result<SyntaxTree<K>, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxNode<K> {
    pub shape: Shape<K>,
    pub role: Role,
    /// The parser did not read it as one token.
    pub is_compound: bool,
    pub(super) start: u32,
    pub(super) end: u32,
    /// How many of the nodes before it are in it.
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
    /// Never empty.
    nodes: &'t [SyntaxNode<K>],
}

impl<'t, K: Copy> Subtree<'t, K> {
    /// Those that `nodes` has side by side, the last first.
    pub fn backwards_in(mut nodes: &'t [SyntaxNode<K>]) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let first = nodes.len() - nodes.last()?.descendants as usize - 1;
            let (before, subtree) = nodes.split_at(first);
            nodes = before;
            Some(Self { nodes: subtree })
        })
    }

    pub fn node(self) -> SyntaxNode<K> {
        self.nodes[self.nodes.len() - 1]
    }

    pub fn children_backwards(self) -> impl Iterator<Item = Self> {
        Self::backwards_in(&self.nodes[..self.nodes.len() - 1])
    }
}

/// A node round the cursor.
struct Open<K> {
    /// An inlined one is not listed.
    node: Option<SyntaxNode<K>>,
    /// The position of the first node in it.
    first: usize,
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
) -> SyntaxTree<K> {
    let mut cursor = tree.walk();
    let mut nodes = Vec::with_capacity(cursor.node().descendant_count());
    let mut open: Vec<Open<K>> = Vec::new();
    loop {
        let node = cursor.node();
        let parent = open.last().map_or(Shape::Token, |open| open.shape);
        let shape = shapes.get(usize::from(node.kind_id()));
        let shape = shape.copied().unwrap_or(Shape::Token);

        let is_inlined = shape == Shape::Inlined;
        let listed = (!is_inlined && !node.is_extra()).then(|| SyntaxNode {
            shape,
            role: shape.role(table, parent, || cursor.field_name()),
            is_compound: node.child_count() > 0,
            start: node.start_byte() as u32,
            end: node.end_byte() as u32,
            descendants: 0,
        });
        let shape_for_children = if is_inlined { parent } else { shape };
        if shape_for_children.is_branch() && !node.is_extra() && cursor.goto_first_child() {
            open.push(Open {
                node: listed,
                first: nodes.len(),
                shape: shape_for_children,
                children_left: node.child_count() as usize,
            });
            continue;
        }
        nodes.extend(listed);

        loop {
            let Some(mut parent) = open.pop() else {
                return Rc::new(nodes);
            };
            parent.children_left = parent.children_left.saturating_sub(1);
            if parent.children_left > 0 && cursor.goto_next_sibling() {
                open.push(parent);
                break;
            }
            let descendants = (nodes.len() - parent.first) as u32;
            nodes.extend(parent.node.map(|node| SyntaxNode {
                descendants,
                ..node
            }));
            cursor.goto_parent();
        }
    }
}
