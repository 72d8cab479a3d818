//! Parses a masked text one statement at a time, and puts the trees together.
//!
//! Functions seldom have the same shape, but their statements often do, and are then remembered.
//! In a block a semicolon always ends a statement, so the tree is that of the whole text.

use std::ops::Range;

use crate::lang::backend::Shape;
use crate::lang::backend::{Parsed, Parser, Subtree, SyntaxNode};
use crate::lang::rust::kind::Kind;
use crate::lang::rust::lexer::Lexer;
use crate::term::Span;

/// A deeper tree is parsed in one piece.
const DEPTH_LIMIT: usize = 200;

/// The statements of one block, up to its last semicolon.
struct Statements {
    start: usize,
    /// After each semicolon.
    ends: Vec<usize>,
}

/// A piece of the text, with one `;` in place of the statements of each block.
struct Piece<'p> {
    start: usize,
    text: Vec<u8>,
    /// In order.
    holes: Vec<Hole<'p>>,
}

struct Hole<'p> {
    /// In `Piece::text`.
    offset: usize,
    statements: &'p Statements,
}

struct Assembler<'p> {
    parser: &'p Parser<Kind>,
    text: &'p [u8],
    /// In order of their starts.
    blocks: &'p [Statements],
    nodes: Vec<SyntaxNode<Kind>>,
    /// Each block's statements must find their place.
    filled: usize,
}

pub fn parse(parser: &Parser<Kind>, text: &[u8]) -> Parsed<Kind> {
    // Only the whole text tells where its first error is.
    assemble(parser, text).map_or_else(|| parser.parse(text), |nodes| Ok(nodes.into()))
}

fn assemble(parser: &Parser<Kind>, text: &[u8]) -> Option<Vec<SyntaxNode<Kind>>> {
    let blocks = blocks_of(text).filter(|blocks| !blocks.is_empty())?;
    let mut assembler = Assembler {
        parser,
        text,
        blocks: &blocks,
        nodes: Vec::with_capacity(text.len()),
        filled: 0,
    };

    let piece = assembler.piece(0..text.len());
    let nodes = parser.parse(&piece.text).ok()?;
    assembler.add(Subtree::all_in(&nodes).next()?, &piece, 0)?;
    (assembler.filled == blocks.len()).then_some(assembler.nodes)
}

/// The braces that have a semicolon. `None` if a delimiter closes nothing.
fn blocks_of(text: &[u8]) -> Option<Vec<Statements>> {
    let mut blocks = Vec::new();
    let mut open: Vec<Statements> = Vec::new();
    for token in Lexer::new(text, Span::new(0, text.len())) {
        if token.opens() {
            open.push(Statements {
                start: token.end,
                ends: Vec::new(),
            });
        } else if token.closes() {
            let group = open.pop()?;
            if token.is(b'}') && !group.ends.is_empty() {
                blocks.push(group);
            }
        } else if token.is(b';')
            && let Some(group) = open.last_mut()
        {
            group.ends.push(token.end);
        }
    }
    blocks.sort_unstable_by_key(|block| block.start);
    Some(blocks)
}

impl Statements {
    fn end(&self) -> usize {
        self.ends.last().copied().unwrap_or(self.start)
    }
}

impl Piece<'_> {
    fn offset_in_whole(&self, offset: usize) -> usize {
        let passed = self.holes.partition_point(|hole| hole.offset < offset);
        match self.holes[..passed].last() {
            Some(hole) => hole.statements.end() + (offset - hole.offset - ";".len()),
            None => self.start + offset,
        }
    }

    fn statements_at(&self, offset: usize) -> Option<&Statements> {
        let position = self.holes.binary_search_by_key(&offset, |hole| hole.offset);
        Some(self.holes[position.ok()?].statements)
    }
}

impl<'p> Assembler<'p> {
    fn piece(&self, range: Range<usize>) -> Piece<'p> {
        let mut piece = Piece {
            start: range.start,
            text: Vec::with_capacity(range.len()),
            holes: Vec::new(),
        };

        let mut copied = range.start;
        while let Some(statements) = self.block_after(copied).filter(|it| it.start < range.end) {
            piece.text.extend(&self.text[copied..statements.start]);
            let offset = piece.text.len();
            piece.holes.push(Hole { offset, statements });
            piece.text.push(b';');
            copied = statements.end();
        }
        piece.text.extend(&self.text[copied..range.end]);
        piece
    }

    fn block_after(&self, offset: usize) -> Option<&'p Statements> {
        let passed = self.blocks.partition_point(|block| block.start <= offset);
        self.blocks.get(passed)
    }

    fn add(&mut self, tree: Subtree<Kind>, piece: &Piece, depth: usize) -> Option<()> {
        if depth > DEPTH_LIMIT {
            return None;
        }
        let position = self.nodes.len();
        self.nodes.push(tree.node);

        let is_block = tree.node.shape == Shape::Node(Kind::Block);
        for child in tree.children() {
            let is_empty_statement = child.node.shape == Shape::Atom(Kind::EmptyStatement);
            let start = child.node.range().start;
            match (is_block && is_empty_statement).then(|| piece.statements_at(start)) {
                Some(Some(statements)) => self.add_statements(statements, depth + 1)?,
                _ => self.add(child, piece, depth + 1)?,
            }
        }

        let Range { start, end } = tree.node.range();
        let range = piece.offset_in_whole(start)..piece.offset_in_whole(end);
        self.nodes[position] = tree.node.moved(range, self.nodes.len() - position - 1);
        Some(())
    }

    /// The grammar allows any statement at the top of a file.
    fn add_statements(&mut self, statements: &Statements, depth: usize) -> Option<()> {
        let mut start = statements.start;
        for &end in &statements.ends {
            let piece = self.piece(start..end);
            let nodes = self.parser.parse(&piece.text).ok()?;
            for statement in Subtree::all_in(&nodes).next()?.children() {
                self.add(statement, &piece, depth)?;
            }
            start = end;
        }
        self.filled += 1;
        Some(())
    }
}
