//! Turns the edits of one scope into a fate for each leaf and a list of additions.
//!
//! This is where duplicates end: of two equal imports, one that the other covers is dropped.

use rustc_hash::FxHashMap;

use super::scope::{ScopeImports, Statement};
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::tree::Tree;
use crate::lang::{Import, ImportEdit};
use crate::term::Span;

pub enum LeafOutcome {
    Remove,
    /// By this leaf, which has its whole path.
    Replace(Tree),
}

/// By the span of the leaf.
pub type Fates = FxHashMap<Span, LeafOutcome>;

pub struct NewLeaf {
    pub statement: Statement,
    /// The block of the statement that it is modelled on.
    pub home: Option<usize>,
}

pub struct EditPlan {
    pub fates: Fates,
    pub additions: Vec<NewLeaf>,
}

/// An import that the scope will have.
struct Wanted<'e> {
    import: &'e Import,
    header: Header,
    role: Provenance,
}

#[derive(Clone, Copy)]
enum Provenance {
    Stays(Span),
    Replaces(Span),
    IsAdded { home: Option<usize> },
}

pub fn plan(scope: &ScopeImports, edits: &[&ImportEdit]) -> EditPlan {
    let mut wanted = changed_leaves(scope, edits);
    wanted.extend(edits.iter().filter_map(|edit| addition(scope, edit)));
    let is_needed = needed(&wanted);

    // Every leaf goes, except those that turn out to be needed.
    let leaves = scope.statements().flat_map(Statement::old_leaves);
    let mut plan = EditPlan {
        fates: leaves
            .map(|leaf| (leaf.span, LeafOutcome::Remove))
            .collect(),
        additions: Vec::new(),
    };
    let has_macro_root = scope
        .statements()
        .any(|old| old.tree.segments.starts_with(&[b"$crate".to_vec()]));
    let tree_of = |import| {
        let mut tree = Tree::of_import(import);
        if has_macro_root && tree.root() == b"crate" {
            tree.segments[0].insert(0, b'$');
        }
        tree
    };

    for (wanted, _) in wanted
        .into_iter()
        .zip(is_needed)
        .filter(|&(_, is_needed)| is_needed)
    {
        match wanted.role {
            Provenance::Stays(leaf) => {
                plan.fates.remove(&leaf);
            }
            Provenance::Replaces(leaf) => {
                plan.fates
                    .insert(leaf, LeafOutcome::Replace(tree_of(wanted.import)));
            }
            Provenance::IsAdded { home } => {
                let statement = Statement::new(wanted.header, tree_of(wanted.import));
                plan.additions.push(NewLeaf { statement, home });
            }
        }
    }
    plan
}

/// The leaves that stay, and then those that replace others.
fn changed_leaves<'e>(scope: &'e ScopeImports, edits: &[&'e ImportEdit]) -> Vec<Wanted<'e>> {
    let mut successors = FxHashMap::default();
    for edit in edits {
        match edit {
            ImportEdit::Remove(old) => {
                successors.entry(old.leaf).or_insert(None);
            }
            ImportEdit::Replace { old, new } => {
                successors.insert(old.leaf, Some(new));
            }
            ImportEdit::Add { .. } | ImportEdit::AddLike { .. } => {}
        }
    }

    let mut wanted = Vec::new();
    for statement in scope.statements() {
        for leaf in statement.old_leaves() {
            let (import, role) = match successors.get(&leaf.span) {
                Some(None) => continue,
                Some(&Some(new)) if *new != leaf.import => (new, Provenance::Replaces(leaf.span)),
                _ => (&leaf.import, Provenance::Stays(leaf.span)),
            };
            let header = statement.header.clone();
            wanted.push(Wanted {
                import,
                header,
                role,
            });
        }
    }
    wanted.sort_by_key(|wanted| !matches!(wanted.role, Provenance::Stays(_)));
    wanted
}

fn addition<'e>(scope: &ScopeImports, edit: &'e ImportEdit) -> Option<Wanted<'e>> {
    let (import, header, home) = match edit {
        ImportEdit::Remove(_) | ImportEdit::Replace { .. } => return None,
        ImportEdit::Add { new, .. } => (new, Header::default(), None),
        ImportEdit::AddLike { statement, new } => scope.blocks.iter().find_map(|block| {
            let model = block.statements.iter().find(|model| {
                let origin = model.origin.as_ref();
                origin.is_some_and(|origin| origin.extent.overlaps(*statement))
            })?;
            Some((new, model.header.conditions(), Some(block.id)))
        })?,
    };

    let role = Provenance::IsAdded { home };
    Some(Wanted {
        import,
        header,
        role,
    })
}

/// Which of the imports no other covers. Duplicates that the source already has are left alone.
fn needed(wanted: &[Wanted]) -> Vec<bool> {
    let mut is_needed = vec![true; wanted.len()];
    let mut by_import: FxHashMap<&Import, Vec<usize>> = FxHashMap::default();

    for (index, new) in wanted.iter().enumerate() {
        let equals = by_import.entry(new.import).or_default();
        if !matches!(new.role, Provenance::Stays(_)) {
            if equals
                .iter()
                .any(|&old| wanted[old].header.covers(&new.header))
            {
                is_needed[index] = false;
                continue;
            }
            for &old in equals.iter() {
                is_needed[old] &= !new.header.covers(&wanted[old].header);
            }
        }
        equals.push(index);
    }
    is_needed
}
