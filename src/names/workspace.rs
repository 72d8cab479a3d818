//! The files that one run may have to read. Each is read when it is first asked for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::aliases::AliasFinder;
use super::item_words::ItemWords;
use super::package_files::PackageFacts;
use super::scope_ref::{OutlinedFile, ScopeRef};
use super::survey::{NamesInFile, Survey, Surveyor};
use crate::file::{ByPath, read_at_most, to_keep};
use crate::lang::{Language, Library, Name, Project};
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
    outlined: Mutex<ByPath<Option<Arc<OutlinedFile>>>>,
    real_folders: Mutex<ByPath<PathBuf>>,
    /// The top of each file that has been looked for in its module tree.
    pub(super) located: Mutex<ByPath<ScopeRef>>,
    /// By the root file of a library.
    pub(super) module_files: Mutex<FxHashMap<PathBuf, Arc<ModuleFiles>>>,
    files_by_word: Mutex<FxHashMap<Name, Arc<[PathBuf]>>>,
    pub(super) packages: PackageFacts,
    survey: OnceLock<Survey>,
}

fn read_file(path: &Path) -> Option<Vec<u8>> {
    let text = read_at_most(path, SIZE_LIMIT + 1).ok()?;
    (text.len() as u64 <= SIZE_LIMIT).then_some(text)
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
            real_folders: Mutex::default(),
            located: Mutex::default(),
            module_files: Mutex::default(),
            files_by_word: Mutex::default(),
            packages: PackageFacts::default(),
            survey: OnceLock::new(),
        }
    }

    pub fn all_files(&self) -> &[PathBuf] {
        self.all_files.get_or_init(&self.list_files)
    }

    /// Without `survey_names` before it, this finds only the macros.
    pub fn survey(&self) -> &Survey {
        let aliases = AliasFinder {
            language: self.language,
            project: self.project,
            follows_type_aliases: false,
        };
        self.survey
            .get_or_init(|| self.with_surveyor(aliases, |it| it.macros()))
    }

    pub fn survey_names(&self, words: &ItemWords, aliases: AliasFinder) {
        let survey = self.with_surveyor(aliases, |it| it.macros_and_names(words));
        self.survey.get_or_init(|| survey);
    }

    fn with_surveyor(
        &self,
        aliases: AliasFinder,
        work: impl FnOnce(&Surveyor) -> Survey,
    ) -> Survey {
        work(&Surveyor {
            aliases,
            files: self.all_files(),
            read: &|path| self.text_of(path),
        })
    }

    /// `None` unless a survey has looked for names.
    pub fn names_by_file(&self) -> Option<&ByPath<NamesInFile>> {
        self.survey.get()?.names_by_file.as_ref()
    }

    /// The files that may define a macro of this name. `None` unless a survey has been made.
    pub fn files_with_macro(&self, name: &Name) -> Option<Vec<&Path>> {
        let definitions = self.survey.get()?.macros_named(name, Path::new(""));
        let mut files: Vec<_> = definitions.map(|(file, _)| &**file).collect();
        files.dedup();
        Some(files)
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
    fn text_of(&self, path: &Path) -> Option<Vec<u8>> {
        if path.as_os_str().is_empty() {
            return Some(self.outlined(path)?.text.clone());
        }
        self.read(path)
    }

    fn read(&self, real: &Path) -> Option<Vec<u8>> {
        let unsaved = self.project.overlay().text_of(real);
        unsaved.or_else(|| read_file(real))
    }

    pub fn outlined(&self, path: &Path) -> Option<Arc<OutlinedFile>> {
        if let Some(known) = locked(&self.outlined).get(path.as_os_str()) {
            return known.clone();
        }

        let file = match self.real_file(path) {
            Some(real) if real != path => self.outlined(&real),
            Some(real) => self
                .read(&real)
                .map(|text| OutlinedFile::new(self.language, real.into(), to_keep(text))),
            None => None,
        };
        let mut outlined = locked(&self.outlined);
        outlined.entry(path.into()).or_insert(file).clone()
    }

    /// The path of a regular file, with no link in it. Following a path takes a system call for
    /// each of its parts, so that of a folder is remembered.
    fn real_file(&self, path: &Path) -> Option<PathBuf> {
        let kind = path.symlink_metadata().ok()?.file_type();
        if !kind.is_file() {
            return path.canonicalize().ok().filter(|real| real.is_file());
        }

        let folder = path.parent()?;
        if let Some(known) = locked(&self.real_folders).get(folder.as_os_str()) {
            return Some(known.join(path.file_name()?));
        }
        let real_folder = folder.canonicalize().ok()?;
        let real = real_folder.join(path.file_name()?);
        locked(&self.real_folders).insert(folder.into(), real_folder);
        Some(real)
    }

    /// The top of a file that has been read already. `path` has no link in it.
    pub fn enter_text(&self, path: &Path, text: &[u8]) -> ScopeRef {
        let read = || OutlinedFile::new(self.language, path.into(), text.to_vec());
        let mut outlined = locked(&self.outlined);
        let known = outlined
            .entry(path.into())
            .or_insert_with(|| Some(read()))
            .clone();
        drop(outlined);
        if let Some(folder) = path.parent() {
            locked(&self.real_folders).insert(folder.into(), folder.to_owned());
        }

        let top = self.locate(known.unwrap_or_else(read));
        if top.file().text == text {
            top
        } else {
            top.with_text(text.to_vec())
        }
    }

    /// Frees what is known of a file that has been rewritten, unless other files lie within its
    /// modules. So memory does not grow with the number of files. It is read again if need be.
    pub fn leave(&self, path: &Path) {
        let top = locked(&self.located).get(path.as_os_str()).cloned();
        if top.as_ref().is_some_and(|top| !top.has_modules_elsewhere()) {
            locked(&self.located).remove(path.as_os_str());
            locked(&self.outlined).remove(path.as_os_str());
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
}

pub(super) type ModuleFiles = FxHashMap<Arc<Path>, ScopeRef>;
