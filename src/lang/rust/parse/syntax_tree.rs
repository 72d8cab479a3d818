//! What the parser says of a masked text, as a flat list that can be kept.
//!
//! Masking leaves only the shape of code, and short code has few shapes. So each thread remembers
//! the trees of short texts, and their errors, which are slower still to find.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tree_sitter::{Tree, TreeCursor};

use super::grammar;
use super::shape::{Shape, role_of, shape_of};
use crate::term::Role;

/// A longer text is seldom met twice.
const LONGEST_REMEMBERED: usize = 400;
/// With this many, all are forgotten.
const MOST_REMEMBERED: usize = 8192;

/// The nodes, each before those in it. The error is the offset of the first syntax error.
pub type Parsed = Result<Rc<[SyntaxNode]>, usize>;

thread_local! {
    static REMEMBERED: RefCell<FxHashMap<Box<[u8]>, Parsed>> = RefCell::default();
}

#[derive(Clone, Copy)]
pub struct SyntaxNode {
    pub shape: Shape,
    pub role: Role,
    /// The parser did not read it as one token.
    pub is_compound: bool,
    start: u32,
    end: u32,
    /// How many of the next nodes are in this one.
    descendants: u32,
}

impl SyntaxNode {
    /// In the masked text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// For its place in a larger tree.
    pub fn moved(self, range: Range<usize>, descendants: usize) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
            descendants: descendants as u32,
            ..self
        }
    }
}

/// A node, and all that is in it.
#[derive(Clone, Copy)]
pub struct Subtree<'t> {
    pub node: SyntaxNode,
    inside: &'t [SyntaxNode],
}

impl<'t> Subtree<'t> {
    /// Those that `nodes` has side by side.
    pub fn all_in(mut nodes: &'t [SyntaxNode]) -> impl Iterator<Item = Self> {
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

pub fn parse(text: &[u8]) -> Parsed {
    let parse = || grammar::parse(text).map(|tree| flatten(&tree));
    if text.len() > LONGEST_REMEMBERED {
        return parse();
    }

    REMEMBERED.with_borrow_mut(|remembered| {
        if let Some(known) = remembered.get(text) {
            return known.clone();
        }
        if remembered.len() == MOST_REMEMBERED {
            remembered.clear();
        }
        remembered.entry(text.into()).or_insert_with(parse).clone()
    })
}

fn flatten(tree: &Tree) -> Rc<[SyntaxNode]> {
    let mut cursor = tree.walk();
    let mut nodes: Vec<SyntaxNode> = Vec::with_capacity(cursor.node().descendant_count());
    // The positions of the nodes round the cursor.
    let mut open: Vec<usize> = Vec::new();
    loop {
        let parent = open.last().map_or(Shape::Token, |&at| nodes[at].shape);
        let node = node_at(&cursor, parent);
        nodes.push(node);
        if node.shape.is_branch() && cursor.goto_first_child() {
            open.push(nodes.len() - 1);
            continue;
        }

        while !cursor.goto_next_sibling() {
            let Some(finished) = open.pop() else {
                return nodes.into();
            };
            nodes[finished].descendants = (nodes.len() - finished - 1) as u32;
            cursor.goto_parent();
        }
    }
}

fn node_at(cursor: &TreeCursor, parent: Shape) -> SyntaxNode {
    let node = cursor.node();
    let shape = shape_of(node);
    SyntaxNode {
        shape,
        role: role_of(shape, parent, cursor),
        is_compound: node.child_count() > 0,
        start: node.start_byte() as u32,
        end: node.end_byte() as u32,
        descendants: 0,
    }
}
