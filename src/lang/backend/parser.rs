//! Runs tree-sitter with one grammar.
//!
//! Masking leaves only the shape of code, and short code has few shapes. So each thread remembers
//! the trees of short texts, and their errors, which are slower still to find.

use std::any::Any;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use tree_sitter::{Language, ParseOptions, ParseState, Tree};

use super::index::IndexedTable;
use super::kind::GrammarKind;
use super::shape::Shape;
use super::syntax_tree::{Parsed, flatten};
use crate::memo::{BoundedMemo, LONGEST_REMEMBERED};

static PARSERS_MADE: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The `OnThread` of each parser, by its number.
    static ON_THREAD: RefCell<Vec<Option<Box<dyn Any>>>> = RefCell::default();
}

/// A language has one for each of its grammars.
pub struct Parser<K: 'static> {
    number: usize,
    language: Language,
    table: &'static IndexedTable<K>,
    /// By the id of the grammar's kind.
    shapes: Vec<Shape<K>>,
    /// The kinds that are neither keywords nor punctuation.
    pub named_kinds: Vec<&'static str>,
}

struct OnThread<K> {
    parser: tree_sitter::Parser,
    remembered: BoundedMemo<Vec<u8>, Parsed<K>>,
}

impl<K: GrammarKind> Parser<K> {
    pub fn new(language: impl Into<Language>, table: &'static IndexedTable<K>) -> Self {
        // The names of its kinds last only as long as it does.
        let language: &'static Language = Box::leak(Box::new(language.into()));
        let (mut shapes, mut named_kinds) = (Vec::new(), Vec::new());
        for id in 0..language.node_kind_count() as u16 {
            let name = language.node_kind_for_id(id).unwrap_or_default();
            if language.node_kind_is_named(id) {
                shapes.push(Shape::of(table, name));
                named_kinds.push(name);
            } else {
                shapes.push(Shape::of_token(table, name));
            }
        }

        Self {
            number: PARSERS_MADE.fetch_add(1, Ordering::Relaxed),
            language: language.clone(),
            table,
            shapes,
            named_kinds,
        }
    }

    pub fn parse(&self, text: &[u8]) -> Parsed<K> {
        self.on_thread(|OnThread { parser, remembered }| {
            let mut parse = || run(parser, text).map(|it| flatten(&it, self.table, &self.shapes));
            if text.len() > LONGEST_REMEMBERED {
                return parse();
            }
            remembered.get(text, parse)
        })
    }

    fn on_thread<T>(&self, work: impl FnOnce(&mut OnThread<K>) -> T) -> T {
        ON_THREAD.with_borrow_mut(|all| {
            if all.len() <= self.number {
                all.resize_with(self.number + 1, || None);
            }
            let own = all[self.number].get_or_insert_with(|| Box::new(self.start()));
            work(own.downcast_mut().expect("each parser has its own number"))
        })
    }

    fn start(&self) -> OnThread<K> {
        let mut parser = tree_sitter::Parser::new();
        let set = parser.set_language(&self.language);
        set.expect("the grammar is built for this tree-sitter");
        OnThread {
            parser,
            remembered: BoundedMemo::default(),
        }
    }
}

/// Parses `text`, or gives the offset of the first syntax error.
fn run(parser: &mut tree_sitter::Parser, text: &[u8]) -> Result<Tree, usize> {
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
    let options = ParseOptions::new().progress_callback(&mut watch);
    let tree = parser.parse_with_options(
        &mut |at, _| text.get(at..).unwrap_or_default(),
        None,
        Some(options),
    );
    if tree.is_none() {
        parser.reset();
    }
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
