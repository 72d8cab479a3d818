//! The way from a file up the module tree.

use std::path::Path;
use std::sync::Arc;

use super::scope_ref::{OutlinedFile, ScopeRef};
use super::workspace::Workspace;
use crate::lang::{ItemKind, Library};
use crate::term::Span;

pub struct EnclosingModules {
    pub library: Arc<Library>,
    /// One for each file on the way, the nearest first.
    pub declarations: Vec<ModuleDeclaration>,
}

/// Where a file takes in another as a module.
pub struct ModuleDeclaration {
    pub file: Arc<OutlinedFile>,
    pub name: Span,
}

impl EnclosingModules {
    pub fn of(path: &Path, workspace: &Workspace) -> Self {
        let Some(top) = workspace.enter_file(path) else {
            return Self {
                library: workspace.project.lone_library(path),
                declarations: Vec::new(),
            };
        };

        let steps = top.outwards().zip(top.outwards().skip(1));
        let between_files = steps.filter(|(inner, outer)| !inner.is_in_file_of(outer));
        Self {
            library: top.library().clone(),
            declarations: between_files
                .flat_map(|(inner, outer)| declarations_of(inner, outer))
                .collect(),
        }
    }
}

/// There are several if `cfg` chooses among them.
fn declarations_of(module: &ScopeRef, parent: &ScopeRef) -> Vec<ModuleDeclaration> {
    let declarations = parent.contents().declarations.iter();
    declarations
        .filter(|it| it.kind == ItemKind::Module && Some(&it.name) == module.name())
        .map(|it| ModuleDeclaration {
            file: parent.file().clone(),
            name: it.span,
        })
        .collect()
}
