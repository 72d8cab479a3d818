//! The scopes and blocks that are open while a file is read, and where each name is bound.

use std::sync::{Arc, OnceLock};

use super::imports::Statement;
use super::in_text::mention;
use crate::lang::outline::{
    Contents, Declaration, Definition, ImportKind, ImportStatement, SCOPE_DEPTH_LIMIT, Scope,
    ScopeKind, TextKind, Visibility,
};
use crate::lang::python::lex::Column;
use crate::lang::{ItemKind, Name};
use crate::term::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    Scope(ScopeKind),
    /// It holds cases.
    Match,
    /// Any other. It may not be run.
    Branch,
}

struct Block {
    kind: BlockKind,
    /// Of its header.
    column: Column,
    start: usize,
    has_import: bool,
}

#[derive(Default)]
struct OpenScope {
    contents: Contents,
    nonlocal_names: Vec<Name>,
}

pub struct Scopes<'s> {
    source: &'s [u8],
    module: Contents,
    /// Outermost first, like the blocks.
    inner: Vec<OpenScope>,
    blocks: Vec<Block>,
}

impl<'s> Scopes<'s> {
    pub fn new(source: &'s [u8]) -> Self {
        Self {
            source,
            module: Contents::default(),
            inner: Vec::new(),
            blocks: Vec::new(),
        }
    }

    pub fn contents(&mut self) -> &mut Contents {
        match self.inner.last_mut() {
            Some(scope) => &mut scope.contents,
            None => &mut self.module,
        }
    }

    pub fn kind(&self) -> ScopeKind {
        let kinds = self.blocks.iter().rev().find_map(|block| match block.kind {
            BlockKind::Scope(kind) => Some(kind),
            BlockKind::Match | BlockKind::Branch => None,
        });
        kinds.unwrap_or(ScopeKind::Module)
    }

    pub fn is_in_match(&self) -> bool {
        self.blocks
            .last()
            .is_some_and(|it| it.kind == BlockKind::Match)
    }

    fn is_in_branch(&self) -> bool {
        self.blocks
            .last()
            .is_some_and(|it| !matches!(it.kind, BlockKind::Scope(_)))
    }

    pub fn open(&mut self, mut kind: BlockKind, column: Column, start: usize) {
        match kind {
            // All that lies this deep is in doubt anyway.
            BlockKind::Scope(_) if self.inner.len() > SCOPE_DEPTH_LIMIT => kind = BlockKind::Branch,
            BlockKind::Scope(_) => self.inner.push(OpenScope::default()),
            BlockKind::Match | BlockKind::Branch => {}
        }
        self.blocks.push(Block {
            kind,
            column,
            start,
            has_import: false,
        });
    }

    /// Ends the blocks that a line at `column` is not in. Their last code ends at `end`.
    pub fn close_before(&mut self, column: Column, end: usize) {
        let is_left = |block: &mut Block| {
            !column
                .partial_cmp(&block.column)
                .is_some_and(|it| it.is_gt())
        };
        while let Some(block) = self.blocks.pop_if(is_left) {
            let span = Span::new(block.start, end.max(block.start));
            match block.kind {
                BlockKind::Scope(kind) => self.close_scope(kind, span),
                _ if block.has_import => self.contents().conditional.push(span),
                _ => {}
            }
        }
    }

    fn close_scope(&mut self, kind: ScopeKind, span: Span) {
        let depth = self.inner.len();
        let contents = self.inner.pop().unwrap_or_default().contents;
        self.contents().children.push(Arc::new(Scope {
            span,
            kind,
            text_kind: TextKind::Code,
            depth,
            contents: OnceLock::from(Box::new(in_order(contents))),
        }));
    }

    pub fn finish(mut self, end: usize) -> Contents {
        self.close_before(Column::default(), end);
        in_order(self.module)
    }

    pub fn mention(&mut self, word: Span) {
        self.contents()
            .mentions
            .push(mention(vec![word], TextKind::Code));
    }

    pub fn add_nonlocal(&mut self, name: Name) {
        if let Some(scope) = self.inner.last_mut() {
            scope.nonlocal_names.push(name);
        }
    }

    fn is_global(&self, name: &Name) -> bool {
        self.inner
            .last()
            .is_some_and(|it| it.contents.module_names.contains(name))
    }

    /// The name at `word` is bound once the code up to `takes_effect` has run.
    pub fn bind(&mut self, word: Span, takes_effect: usize) {
        let name = Name::new(&self.source[word.range()]);
        let is_global = self.is_global(&name);
        let is_nonlocal = self
            .inner
            .last()
            .is_some_and(|it| it.nonlocal_names.contains(&name));
        let declaration = Declaration {
            name,
            span: word,
            kind: ItemKind::Object,
            visibility: Visibility::Public,
            is_conditional: is_global || self.is_in_branch(),
            is_symbol: false,
            definition: Definition {
                takes_effect,
                ..Definition::default()
            },
        };

        if is_global || is_nonlocal {
            self.mention(word);
        }
        if is_global {
            self.module.declarations.push(declaration);
        } else if !is_nonlocal {
            self.contents().declarations.push(declaration);
        }
    }

    /// Each name becomes a statement of its own, since some may be exported and others not.
    pub fn add_import(&mut self, statement: Statement) {
        let is_branch = |block: &&mut Block| !matches!(block.kind, BlockKind::Scope(_));
        for branch in self.blocks.iter_mut().rev().take_while(is_branch) {
            branch.has_import = true;
        }

        for leaf in statement.leaves {
            let is_global = leaf
                .import
                .bound_name()
                .is_some_and(|it| self.is_global(it));
            let import = ImportStatement {
                span: statement.span,
                kind: ImportKind::Items,
                visibility: match self.kind() {
                    ScopeKind::Module => Visibility::Reachable,
                    ScopeKind::Function if !is_global => Visibility::Private,
                    _ => Visibility::Public,
                },
                is_conditional: is_global || self.is_in_branch(),
                leaves: vec![leaf],
            };
            if is_global {
                self.module.conditional.push(statement.span);
                self.module.imports.push(import);
            } else {
                self.contents().imports.push(import);
            }
        }
    }
}

fn in_order(mut contents: Contents) -> Contents {
    contents.declarations.sort_by(|a, b| a.name.cmp(&b.name));
    contents.mentions.sort_by_key(|mention| mention.start);
    contents.mentions.dedup_by_key(|mention| mention.start);
    contents
}
