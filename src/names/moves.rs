//! The imports of an item that a rule replaces with another: they follow it.

use super::full_path::FullPath;
use super::ledger::{Offer, Redirect};
use super::plan::{ImportPlan, Meaning, Retarget};
use super::resolution::Namespace;
use super::resolver::Viewpoint;
use super::usage::{DocLinks, ImportUsage, Moved};
use crate::lang::{Binds, Import, ImportForm, ItemPath, Name, PathRoot};

/// What becomes of an import that a rule matched.
pub enum MoveOutcome {
    /// It leads to the new item, and the code that goes through it keeps its text.
    Retargeted(Retarget),
    /// The same, if the other files that use it agree.
    Offered(Offer),
    /// It goes through another import, which is retargeted.
    Follows,
    /// The code that went through it is spelled anew, and it is dropped or replaced after that.
    Superseded,
    /// Code that is not rewritten needs it, or the new import cannot be written.
    Stays,
}

impl ImportUsage<'_, '_> {
    /// In the order in which their fates depend on one another.
    pub fn moves_in_order(&self) -> Vec<&Moved> {
        let mut moves: Vec<_> = self.moved.values().collect();
        moves.sort_by_key(|moved| self.names.resolve(&moved.reference).leaves().count());
        moves
    }

    pub fn fate(&self, moved: &Moved, plan: &ImportPlan) -> MoveOutcome {
        let (names, leaf) = (self.names, &moved.leaf);
        let resolution = names.resolve(&moved.reference);
        if resolution
            .leaves()
            .any(|it| plan.redirect(it, names).is_some())
        {
            return MoveOutcome::Follows;
        }
        let Some(retarget) = self.retarget(moved, plan) else {
            return MoveOutcome::Stays;
        };
        if !moved.is_exact() || names.ledger.redirect(&leaf.id()).is_some() {
            return MoveOutcome::Retargeted(retarget);
        }

        if !self.keeps_name(moved, plan) {
            return MoveOutcome::Superseded;
        }
        if self.has_user_here(leaf, DocLinks::Follow) {
            return MoveOutcome::Stays;
        }
        match self.users_elsewhere(leaf) {
            Some(users) if users.is_empty() && !names.ledger.is_relied_on(&leaf.id()) => {
                MoveOutcome::Retargeted(retarget)
            }
            Some(users) => MoveOutcome::Offered(Offer {
                leaf: leaf.id(),
                redirect: retarget.redirect,
                users,
                upstream: resolution.leaves().map(|it| it.id()).collect(),
            }),
            None => MoveOutcome::Stays,
        }
    }

    /// Others know a re-export by its name, and an alias is the author's choice.
    fn keeps_name(&self, moved: &Moved, plan: &ImportPlan) -> bool {
        let Some(name) = moved.leaf.bound_name() else {
            return true;
        };
        let new_name = self.names.program()[moved.to].last_name();
        let is_alias = *name != moved.reference.name();
        moved.leaf.is_reexport()
            || name == new_name
            || (is_alias && !self.is_imported_beside(moved, new_name, plan))
    }

    /// Whether `name` means the new item in the scope of the import.
    pub fn is_imported_beside(&self, moved: &Moved, name: &Name, plan: &ImportPlan) -> bool {
        let path = ItemPath {
            root: PathRoot::Scope,
            segments: vec![name.clone()],
        };
        let scope = &moved.leaf.scope;
        let from = Viewpoint::code(scope, scope.scope().span.end());
        let wanted = self.names.wanted(moved.to, Namespace::Any);
        let meaning = plan.meaning(self.names, &path, from, Namespace::Any, &wanted);
        !matches!(meaning, Meaning::Other)
    }

    /// The import with its new path, under its old name.
    pub fn retarget(&self, moved: &Moved, plan: &ImportPlan) -> Option<Retarget> {
        let names = self.names;
        let resolution = names.resolve(&moved.reference);
        let namespace = moved.reference.namespace();
        let full = FullPath {
            quoted: &names.program()[moved.to].path(),
            from: Viewpoint::import(&moved.leaf.scope),
            namespace,
            standard_name: names.standard_name_in(&moved.reference.path(), &resolution),
        };

        let runs_always = !moved.leaf.statement().is_conditional;
        if runs_always
            && names.would_start_import_cycle(&names.program()[moved.to], &moved.leaf.scope)
        {
            return None;
        }

        let old = moved.leaf.import();
        let mut path = names.full_path(plan, &full)?;
        path.segments
            .extend_from_slice(&old.path.segments[moved.reference.length..]);
        let binds = old.binds.clone();

        let form = match &old.form {
            ImportForm::Item if path.segments.len() > 1 || !names.top.file().has_packages() => {
                ImportForm::Item
            }
            // The modules that it loads have names of their own.
            ImportForm::Package(inner) if !inner.is_empty() => return None,
            _ if binds == Binds::Members => ImportForm::Item,
            _ if names.program()[moved.to].import.form == ImportForm::Namespace => {
                ImportForm::Namespace
            }
            _ => ImportForm::Module,
        };

        let redirect = Redirect {
            old: resolution
                .possible_targets()
                .find_map(|it| it.referent.item())?,
            new: names.wanted(moved.to, namespace).first()?.clone(),
        };
        names.may_edit(&moved.leaf).then(|| Retarget {
            leaf: moved.leaf.clone(),
            import: Import { path, binds, form },
            redirect,
        })
    }
}
