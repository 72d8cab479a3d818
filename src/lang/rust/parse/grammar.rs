//! Runs tree-sitter-rust.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::LazyLock;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

static LANGUAGE: LazyLock<Language> = LazyLock::new(|| tree_sitter_rust::LANGUAGE.into());

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new({
        let mut parser = Parser::new();
        parser.set_language(&LANGUAGE).expect("the grammar is built for this tree-sitter");
        parser
    });
}

/// Parses `text`, or gives the offset of the first syntax error.
pub fn parse(text: &[u8]) -> Result<Tree, usize> {
    // Error recovery can take very long, and its result is of no use here.
    const RECOVERY_CHECKS: usize = 20;
    let (mut first_error, mut checks) = (None, 0);
    let mut watch = |state: &ParseState| {
        if state.has_error() {
            first_error.get_or_insert(state.current_byte_offset());
            checks += 1;
        }
        if checks > RECOVERY_CHECKS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        let options = ParseOptions::new().progress_callback(&mut watch);
        let tree = parser.parse_with_options(
            &mut |at, _| text.get(at..).unwrap_or_default(),
            None,
            Some(options),
        );
        if tree.is_none() {
            parser.reset();
        }
        tree
    });
    match tree {
        Some(tree) if tree.root_node().has_error() => Err(first_error_in(&tree)),
        Some(tree) => Ok(tree),
        None => Err(first_error.unwrap_or(0)),
    }
}

fn first_error_in(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        let moved = if node.has_error() {
            cursor.goto_first_child()
        } else {
            cursor.goto_next_sibling()
        };
        if !moved {
            // An error node with no error below it was skipped as a whole.
            let skipped = !node.has_error() && cursor.goto_parent();
            return if skipped { cursor.node() } else { node }.start_byte();
        }
    }
}

/// One of the grammar's kinds of node.
pub struct GrammarKind {
    pub name: &'static str,
    /// As opposed to a keyword or punctuation.
    pub is_named: bool,
}

/// In the order of their ids.
pub fn kinds() -> impl Iterator<Item = GrammarKind> {
    let ids = 0..LANGUAGE.node_kind_count() as u16;
    ids.map(|id| GrammarKind {
        name: LANGUAGE.node_kind_for_id(id).unwrap_or_default(),
        is_named: LANGUAGE.node_kind_is_named(id),
    })
}

/// The kinds that `is` accepts, with the supertypes for expressions, types, patterns and literals.
pub fn named_kinds() -> impl Iterator<Item = &'static str> {
    kinds()
        .filter(|kind| kind.is_named)
        .map(|kind| kind.name)
        .chain(["_expression", "_type", "_pattern", "_literal"])
}
