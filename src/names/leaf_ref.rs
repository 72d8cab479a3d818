//! An import together with the scope that has it.

use super::scope_ref::{FileOffset, ScopeRef};
use crate::lang::outline::{ImportKind, ImportStatement, Visibility};
use crate::lang::{Import, ImportLeaf, LeafAt, Name};

impl ScopeRef {
    pub fn leaves(&self) -> impl Iterator<Item = LeafRef> {
        self.leaves_where(|_| true)
    }

    pub fn leaves_where(&self, accept: impl Fn(&Import) -> bool) -> impl Iterator<Item = LeafRef> {
        self.leaves_among(|_| true, accept)
    }

    /// The imports that name a library, rather than its items.
    pub fn library_imports(&self) -> impl Iterator<Item = LeafRef> {
        self.leaves_among(|statement| statement.kind != ImportKind::Items, |_| true)
    }

    fn leaves_among(
        &self,
        is_meant: impl Fn(&ImportStatement) -> bool,
        accept: impl Fn(&Import) -> bool,
    ) -> impl Iterator<Item = LeafRef> {
        let mut found = Vec::new();
        let statements = self.contents().imports.iter().enumerate();
        for (statement, written) in statements.filter(|(_, it)| is_meant(it)) {
            for (leaf, written) in written.leaves.iter().enumerate() {
                if accept(&written.import) {
                    found.push(LeafRef {
                        scope: self.clone(),
                        statement,
                        leaf,
                    });
                }
            }
        }
        found.into_iter()
    }
}

/// One import of some scope.
#[derive(Clone)]
pub struct LeafRef {
    pub scope: ScopeRef,
    statement: usize,
    leaf: usize,
}

impl LeafRef {
    pub fn statement(&self) -> &ImportStatement {
        &self.scope.contents().imports[self.statement]
    }

    pub fn leaf(&self) -> &ImportLeaf {
        &self.statement().leaves[self.leaf]
    }

    pub fn import(&self) -> &Import {
        &self.leaf().import
    }

    pub fn id(&self) -> FileOffset {
        self.scope.at(self.leaf().span.start())
    }

    pub fn is(&self, other: &Self) -> bool {
        self.leaf().span == other.leaf().span && self.scope.is_in_file_of(&other.scope)
    }

    pub fn position(&self) -> LeafAt {
        LeafAt {
            statement: self.statement().span,
            leaf: self.leaf().span,
        }
    }

    pub fn bound_name(&self) -> Option<&Name> {
        self.import().bound_name()
    }

    pub fn names_a_library(&self) -> bool {
        self.statement().kind != ImportKind::Items
    }

    pub fn is_reexport(&self) -> bool {
        !matches!(
            self.statement().visibility,
            Visibility::Private | Visibility::Reachable
        )
    }
}
