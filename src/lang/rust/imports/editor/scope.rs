//! The `use` statements of one file, module or block, while they are edited.

use super::wrap::Wrapping;
use crate::lang::ImportLeaf;
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::placement::Summary;
use crate::lang::rust::imports::tree::{Comment, Tree};
use crate::term::Span;

pub struct ScopeImports {
    /// The code of the file, or the inside of the braces.
    pub span: Span,
    pub regions: Vec<Region>,
    pub blocks: Vec<Block>,
}

/// Blocks with only whitespace between them. A region is written again as a whole.
pub struct Region {
    /// Takes in the whitespace on both sides.
    pub span: Span,
    /// The whitespace after the last block.
    pub last_gap: Vec<u8>,
}

/// Statements with no blank line between them.
pub struct Block {
    /// Stays the same when blocks are added.
    pub id: usize,
    /// The index of its region.
    pub region: usize,
    /// The same for blocks that only `mod a;` and `extern crate a;` stand between.
    pub section: usize,
    pub gap_before: Vec<u8>,
    pub indent: Vec<u8>,
    /// What goes between two statements: a line break, or a space if the block is inside a line.
    pub separator: Vec<u8>,
    pub statements: Vec<Statement>,
    /// The comments that removed statements left below the last one.
    pub closing: Vec<Comment>,
}

#[derive(Default)]
pub struct Statement {
    pub header: Header,
    pub tree: Tree,
    /// The comments that removed statements left above this one.
    pub orphans: Vec<Comment>,
    pub origin: Option<AsWritten>,
    pub is_changed: bool,
    /// Whether its run was in order, and is to be so again after a change.
    pub stays_sorted: bool,
    pub wrapping: Wrapping,
}

/// A statement as the source has it.
pub struct AsWritten {
    /// Takes in the comments before and after it.
    pub extent: Span,
    /// From the first attribute up to the word `use`.
    pub header: Span,
    pub leaves: Vec<ImportLeaf>,
}

impl ScopeImports {
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.blocks.iter().flat_map(|block| &block.statements)
    }
}

impl Statement {
    pub fn new(header: Header, tree: Tree) -> Self {
        Self {
            header,
            tree,
            is_changed: true,
            stays_sorted: true,
            ..Self::default()
        }
    }

    pub fn summary(&self) -> Summary<'_> {
        Summary {
            header: &self.header,
            tree: &self.tree,
        }
    }

    /// Its leaves before any change.
    pub fn old_leaves(&self) -> &[ImportLeaf] {
        self.origin.as_ref().map_or(&[], |origin| &origin.leaves)
    }

    pub fn has_comment_line_above(&self) -> bool {
        let mut comments = self.orphans.iter().chain(&self.tree.comments.before);
        comments.any(|comment| comment.ends_line)
    }

    /// Whether rustfmt sorts `next`, which follows in the block, in one list with this.
    pub fn is_in_run_with(&self, next: &Self) -> bool {
        let trailing_lines = self.tree.comments.after.iter().filter(|it| it.ends_line);
        let is_parted = trailing_lines.count() > 1 || next.has_comment_line_above();
        !is_parted && !self.header.is_pinned() && !next.header.is_pinned()
    }
}
