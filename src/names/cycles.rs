//! Keeps a written path from making an item, or a module, depend on itself.

use rustc_hash::FxHashSet;

use super::file::FileNames;
use super::resolution::{Namespace, Referent};
use super::scope_ref::ScopeRef;
use super::spelling::Request;
use crate::lang::outline::ScopeKind;
use crate::lang::{ItemKind, ItemPath, Owner};
use crate::program::QuotedItem;
use crate::term::{ParseOnDemand, Span};

/// How many modules are searched for a way back.
const MODULE_LIMIT: usize = 2000;

impl FileNames<'_, '_> {
    /// Whether the item would replace another within its own declaration, as in a wrapper.
    pub(super) fn would_refer_to_itself(&self, request: &Request) -> bool {
        let is_here = |owner: &Owner| matches!(owner, Owner::Read(it) if it == self.top.library());
        let Some(matched) = &request.matched else {
            return false;
        };
        if !request.wanted.iter().any(|it| is_here(&it.owner))
            || self
                .resolve(matched)
                .items()
                .iter()
                .any(|it| request.wanted.contains(it))
        {
            return false;
        }

        let path = request.quoted.path();
        let found = self.resolve_quoted(&path, self.top.library(), request.namespace);
        found.targets.iter().any(|target| match &target.referent {
            Referent::Declared(it) if it.scope.is_in_file_of(&self.top) => {
                let declaration = it.declaration();
                declaration.kind != ItemKind::Module
                    && self
                        .statement_round(declaration.span)
                        .range()
                        .contains(&request.offset)
            }
            _ => false,
        })
    }

    /// The innermost one.
    fn statement_round(&self, name: Span) -> Span {
        let mut node = self.document.split_into_items();
        let mut statement = name;
        while let Some(child) = node
            .children
            .iter()
            .find(|it| it.placement.span.contains(name))
        {
            if child.placement.statement {
                statement = child.placement.span;
            }
            node = self.document.parsed(child);
        }
        statement
    }

    /// Whether an import in `scope` would load a module that needs this one, which has not been run
    /// to its end by then.
    pub(super) fn would_start_import_cycle(&self, item: &QuotedItem, scope: &ScopeRef) -> bool {
        if !scope.file().binds_in_order() || scope.kind() != ScopeKind::Module {
            return false;
        }
        let loaded = ItemPath {
            root: item.import.path.root,
            segments: item.import.loaded_path(),
        };
        let found = self.resolve_quoted(&loaded, scope.library(), Namespace::Any);
        let mut modules = found.targets.iter().filter_map(|it| it.referent.file_top());
        modules.any(|module| self.is_new_way_back(&module))
    }

    fn is_new_way_back(&self, module: &ScopeRef) -> bool {
        let own = &self.top.file().path;
        // A package is loaded before the modules in it in any case.
        let is_its_package = own
            .parent()
            .is_some_and(|it| module.file().path.starts_with(it))
            && self.run.workspace.project.is_package_file(own);
        let is_module = |it: &ScopeRef| it.is_in_file_of(module);
        if is_its_package || self.loaded_by(&self.top).iter().any(is_module) {
            return false;
        }

        let mut seen = FxHashSet::default();
        let mut pending = vec![module.clone()];
        while let Some(next) = pending.pop() {
            if next.is_in_file_of(&self.top) {
                return true;
            }
            if seen.len() < MODULE_LIMIT && seen.insert(next.file().path.clone()) {
                pending.extend(self.loaded_by(&next));
            }
        }
        false
    }

    /// The tops of the files that declare what a file imports whenever it is run.
    fn loaded_by(&self, top: &ScopeRef) -> Vec<ScopeRef> {
        let imports = top.leaves().filter(|it| !it.statement().is_conditional);
        let targets = imports.flat_map(|it| self.resolver.import(&it, Namespace::Any).targets);
        targets.filter_map(|it| it.referent.file_top()).collect()
    }
}
