//! The files that one run may have to read, and the module tree that they make.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope_ref::{DeclarationRef, OutlinedFile, ScopeRef};
use super::survey::Survey;
use crate::lang::outline::ScopeKind;
use crate::lang::{ItemKind, Language, Library, ModulePlace, Name, Project};
use crate::sync::locked;

/// A larger file is not read for its names.
const SIZE_LIMIT: u64 = 64 << 20;

/// Lists the source files of a run and of the workspaces that they are in.
pub type FileLister<'w> = Box<dyn Fn() -> Vec<PathBuf> + Send + Sync + 'w>;

pub struct Workspace<'w> {
    pub language: &'static dyn Language,
    pub project: &'w dyn Project,
    list_files: FileLister<'w>,
    all_files: OnceLock<Vec<PathBuf>>,
    /// By the path that each was asked for with. `None` if it cannot be read.
    outlined: Mutex<FxHashMap<PathBuf, Option<Arc<OutlinedFile>>>>,
    /// By the root file of a library.
    module_files: Mutex<FxHashMap<PathBuf, Arc<ModuleFiles>>>,
    files_by_word: Mutex<FxHashMap<Name, Arc<[PathBuf]>>>,
    pub(super) survey: OnceLock<Survey>,
}

fn read_file(path: &Path) -> Option<Vec<u8>> {
    // Opening a pipe or a device could wait for ever.
    let size = path.metadata().ok().filter(|it| it.is_file())?.len();
    if size > SIZE_LIMIT {
        return None;
    }
    let mut text = Vec::with_capacity(size as usize + 1);
    File::open(path).ok()?.read_to_end(&mut text).ok()?;
    Some(text)
}

impl<'w> Workspace<'w> {
    pub fn new(
        language: &'static dyn Language,
        project: &'w dyn Project,
        list_files: FileLister<'w>,
    ) -> Self {
        Self {
            language,
            project,
            list_files,
            all_files: OnceLock::new(),
            outlined: Mutex::default(),
            module_files: Mutex::default(),
            files_by_word: Mutex::default(),
            survey: OnceLock::new(),
        }
    }

    pub fn all_files(&self) -> &[PathBuf] {
        self.all_files.get_or_init(&self.list_files)
    }

    /// The files under `folder` whose text has `word` in it.
    pub fn files_with(&self, word: &Name, folder: &Path) -> Vec<PathBuf> {
        let known = locked(&self.files_by_word).get(word).cloned();
        let files = known.unwrap_or_else(|| {
            let finder = memchr::memmem::Finder::new(word.as_bytes());
            let has_word = |path: &&PathBuf| {
                self.text_of(path)
                    .is_some_and(|it| finder.find(&it).is_some())
            };
            let files: Arc<[_]> = self.all_files().iter().filter(has_word).cloned().collect();
            locked(&self.files_by_word).insert(word.clone(), files.clone());
            files
        });
        let within = files.iter().filter(|file| file.starts_with(folder));
        within.cloned().collect()
    }

    /// Without keeping it. The empty path is that of a text that is in no file.
    pub(super) fn text_of(&self, path: &Path) -> Option<Vec<u8>> {
        if path.as_os_str().is_empty() {
            return Some(self.outlined(path)?.text.clone());
        }
        read_file(path)
    }

    /// A file is read once, so that every answer is about the same text.
    pub fn outlined(&self, path: &Path) -> Option<Arc<OutlinedFile>> {
        if let Some(known) = locked(&self.outlined).get(path) {
            return known.clone();
        }

        let file = match path.canonicalize() {
            Ok(real) if real != path => self.outlined(&real),
            Ok(real) => {
                read_file(&real).map(|text| OutlinedFile::new(self.language, real.into(), text))
            }
            Err(_) => None,
        };
        let mut outlined = locked(&self.outlined);
        outlined.entry(path.to_owned()).or_insert(file).clone()
    }

    /// The top of a file that has been read already. `path` has no link in it.
    pub fn enter_text(&self, path: &Path, text: &[u8]) -> ScopeRef {
        let file = OutlinedFile::new(self.language, path.into(), text.to_vec());
        let known = locked(&self.outlined)
            .entry(path.to_owned())
            .or_insert(Some(file.clone()))
            .clone();

        let top = self.locate(known.unwrap_or(file));
        if top.file().text == text {
            top
        } else {
            top.with_text(text.to_vec())
        }
    }

    /// The top of a doc test of the file at `path`, which is a program of its own.
    pub fn enter_doctest(&self, path: &Path, code: &[u8]) -> ScopeRef {
        let path = path.with_extension("doctest");
        let library = self.project.lone_library(&path);
        ScopeRef::top_of(
            library,
            OutlinedFile::new(self.language, path.into(), code.to_vec()),
        )
    }

    pub fn enter_file(&self, path: &Path) -> Option<ScopeRef> {
        Some(self.locate(self.outlined(path)?))
    }

    pub fn top_of(&self, library: &Arc<Library>) -> Option<ScopeRef> {
        let file = self.outlined(&library.root_file)?;
        Some(ScopeRef::top_of(library.clone(), file))
    }

    /// Finds a file in the module tree. One that is in none is a library of its own.
    fn locate(&self, file: Arc<OutlinedFile>) -> ScopeRef {
        let libraries = self.project.libraries_round(&file.path);
        let tops = || libraries.iter().filter_map(|library| self.top_of(library));
        let found = tops().find_map(|top| self.find_by_folders(top, &file.path));
        let found = found
            .or_else(|| tops().find_map(|top| self.module_files(&top).get(&file.path).cloned()));
        found.unwrap_or_else(|| ScopeRef::top_of(self.project.lone_library(&file.path), file))
    }

    /// Reads only the modules that are named after the folders on the file's path.
    fn find_by_folders(&self, top: ScopeRef, file: &Path) -> Option<ScopeRef> {
        let mut pending = vec![top];
        while let Some(module) = pending.pop() {
            if *module.file().path == *file {
                return Some(module);
            }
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
            let is_circular = owner.scope.outwards().any(|it| it.file().path == file.path);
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

/// The files of all the modules within a scope.
pub struct InnerFiles {
    pub tops: Vec<ScopeRef>,
    /// None of them is missing or unreadable.
    pub is_complete: bool,
}

type ModuleFiles = FxHashMap<Arc<Path>, ScopeRef>;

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
