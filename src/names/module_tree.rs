//! Follows the module tree: from a module's declaration to its file, and from a file to its module.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::scope_ref::{DeclarationRef, OutlinedFile, ScopeRef};
use super::workspace::{ModuleFiles, Workspace};
use crate::lang::outline::ScopeKind;
use crate::lang::{ItemKind, ModulePlace, Name};
use crate::sync::locked;

/// The files of all the modules within a scope.
pub struct InnerFiles {
    pub tops: Vec<ScopeRef>,
    /// None of them is missing or unreadable.
    pub is_complete: bool,
}

fn modules_of(scope: &ScopeRef) -> Vec<DeclarationRef> {
    modules_among(scope, 0..scope.contents().declarations.len())
}

fn modules_among(scope: &ScopeRef, positions: std::ops::Range<usize>) -> Vec<DeclarationRef> {
    let declarations = &scope.contents().declarations;
    let modules = positions.filter(|&position| declarations[position].kind == ItemKind::Module);
    let reference = |position| DeclarationRef {
        scope: scope.clone(),
        position,
    };
    modules.map(reference).collect()
}

fn next_module_towards(module: &ScopeRef, file: &Path) -> Vec<DeclarationRef> {
    let below = file.strip_prefix(&module.place().directory).ok();
    let next = below.and_then(|below| Path::new(below.iter().next()?).file_stem());
    match next {
        Some(name) if module.kind() == ScopeKind::Module => {
            let name = Name::new(name.as_encoded_bytes());
            modules_among(module, module.contents().declarations_of(&name))
        }
        _ => Vec::new(),
    }
}

impl Workspace<'_> {
    /// Finds a file in the module tree. One that is in none is a library of its own.
    pub(super) fn locate(&self, file: Arc<OutlinedFile>) -> ScopeRef {
        if let Some(known) = locked(&self.located).get(file.path.as_os_str()) {
            return known.clone();
        }
        let top = self.search_libraries(file);
        locked(&self.located).insert(top.file().path.as_os_str().into(), top.clone());
        top
    }

    fn search_libraries(&self, file: Arc<OutlinedFile>) -> ScopeRef {
        let libraries = self.project.libraries_round(&file.path);
        let tops = || libraries.iter().filter_map(|library| self.top_of(library));
        let found = tops().find_map(|top| self.find_by_folders(top, &file.path));
        let found = found
            .or_else(|| tops().find_map(|top| self.module_files(&top).get(&file.path).cloned()));
        found.unwrap_or_else(|| ScopeRef::top_of(self.project.lone_library(&file.path), file))
    }

    /// Reads only the modules that are named after the folders on the file's path, and those that
    /// say where they are.
    fn find_by_folders(&self, top: ScopeRef, file: &Path) -> Option<ScopeRef> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![top];
        while let Some(module) = pending.pop() {
            if module.file().path.as_os_str() == file {
                return Some(module);
            }
            if !seen.insert(module.id()) {
                continue;
            }

            let mut placed = modules_of(&module);
            placed.retain(|it| !it.declaration().definition.locations.is_empty());
            pending.extend(placed.iter().flat_map(|it| self.bodies(it)));
            for declaration in next_module_towards(&module, file) {
                pending.extend(self.bodies(&declaration));
            }
        }
        None
    }

    /// The top of every file of a library.
    fn module_files(&self, top: &ScopeRef) -> Arc<ModuleFiles> {
        let root = &top.library().root_file;
        if let Some(known) = locked(&self.module_files).get(root) {
            return known.clone();
        }

        let tops = self.files_within(top).tops.into_iter().rev();
        let files = Arc::new(tops.map(|top| (top.file().path.clone(), top)).collect());
        locked(&self.module_files).insert(root.clone(), Arc::clone(&files));
        files
    }

    /// The inside of a module or an enumeration. There are several if `cfg` chooses the file, and
    /// none if that cannot be read.
    pub fn bodies(&self, owner: &DeclarationRef) -> Vec<ScopeRef> {
        let declaration = owner.declaration();
        if declaration.kind != ItemKind::Module || declaration.definition.body.is_some() {
            return Vec::from_iter(owner.body());
        }

        let mut bodies = Vec::new();
        let places = self
            .language
            .module_places(owner.scope.place(), declaration);
        for place in places {
            let Some(file) = self.outlined(&place.file) else {
                continue;
            };
            let is_circular = owner
                .scope
                .outwards()
                .any(|it| it.file().path.as_os_str() == file.path.as_os_str());
            if !is_circular {
                let place = ModulePlace {
                    file: file.path.clone(),
                    ..place
                };
                bodies.push(owner.scope.module_in_file(&declaration.name, place, file));
            }
        }
        bodies
    }

    pub fn files_within(&self, scope: &ScopeRef) -> InnerFiles {
        let mut files = InnerFiles {
            tops: Vec::new(),
            is_complete: true,
        };
        let mut seen = FxHashSet::default();
        let mut pending = vec![scope.clone()];

        while let Some(module) = pending.pop() {
            for declaration in modules_of(&module) {
                let bodies = self.bodies(&declaration);
                files.is_complete &= !bodies.is_empty();
                for body in bodies.into_iter().filter(|body| seen.insert(body.id())) {
                    if !body.is_in_file_of(&module) {
                        files.tops.push(body.clone());
                    }
                    pending.push(body);
                }
            }
        }
        files
    }
}
