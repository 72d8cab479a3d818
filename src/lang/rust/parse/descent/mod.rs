//! A recursive-descent parser for ordinary code, which is many times quicker than tree-sitter.
//!
//! It reads a masked text, and gives exactly the tree that tree-sitter would. It declines whatever
//! is rare, wrong, or read by the grammar in a way of its own, and tree-sitter is then asked. So
//! the grammar alone says what is an error, and a new form of Rust needs nothing here.

mod control;
mod cursor;
mod expressions;
mod functions;
mod generics;
mod items;
mod literals;
mod operands;
mod paths;
mod patterns;
mod statements;
#[cfg(test)]
mod tests;
mod tokens;
mod types;

use crate::lang::backend::SyntaxTree;
use crate::lang::rust::kind::Kind;

/// `None` if the text is left to tree-sitter.
pub fn parse(text: &[u8]) -> Option<SyntaxTree<Kind>> {
    let mut cursor = cursor::Cursor::new(text);
    cursor.source_file().ok()?;
    Some(cursor.into_tree())
}
