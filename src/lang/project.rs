//! What depends on the files round a source file, such as manifests and a formatter's settings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use super::circumstance::{Configured, Setting};
use super::definitions::SourceSet;
use super::importing::{ImportEdit, TextReplacement};
use super::item::{Library, Owner};
use super::overlay::Overlay;
use super::path::Name;
use crate::term::{Arena, Placement, Span, Term};

/// One run has one, shared by its files. It reads nothing until it is asked, and then remembers.
pub trait Project: Send + Sync {
    /// Whoever reads a source file asks this first.
    fn overlay(&self) -> &Overlay;

    /// Adds an import to a file or module, where the project's formatter would put it.
    fn ensure_import<'a>(
        &self,
        container: Term<'a>,
        request: &ImportRequest<'a, '_>,
    ) -> Imported<'a>;

    /// The rules of each macro of this name that is defined in the workspace of `file`. Only
    /// the files `among` are read, if it is known that no other has one.
    fn macro_rules(&self, _name: &[u8], _file: &Path, _among: Option<&[&Path]>) -> Vec<Vec<u8>> {
        Vec::new()
    }
    /// The libraries whose modules may take in this file, the likeliest first.
    fn libraries_round(&self, _file: &Path) -> Vec<Arc<Library>> {
        Vec::new()
    }
    /// The library of a file that no other takes in: the file alone, or its package.
    fn lone_library(&self, file: &Path) -> Arc<Library>;
    /// The library that a dependency on this folder stands for.
    fn library_in(&self, _directory: &Path) -> Option<Arc<Library>> {
        None
    }
    /// The package that an import in `from` leads to, if its source is at hand.
    fn package(&self, _step: PackageStep, _from: &Library) -> Option<Arc<Library>> {
        None
    }
    /// The files that share the top of a package, if there may be more than one.
    fn files_of(&self, _package: &Library) -> Vec<PathBuf> {
        Vec::new()
    }
    /// Whether a file is run before any other module of its folder.
    fn is_package_file(&self, _file: &Path) -> bool {
        false
    }
    /// Whether an import that `package` cannot follow may lead to `library` all the same.
    fn may_lead_to(&self, _unread: &Name, _library: &Library) -> bool {
        false
    }
    /// Whether the language lets `importer` import from `owner`.
    fn may_import(&self, _importer: &Library, _owner: &Owner) -> bool {
        true
    }
    /// The folder of the workspace that a file or folder is in, if it is in one.
    fn workspace_of(&self, path: &Path) -> Option<PathBuf>;
    /// What the user must do before `library` can import from `owner`, if anything.
    fn missing_dependency(&self, _library: &Library, _owner: &Owner) -> Option<String> {
        None
    }
    /// In order, and apart.
    fn edit_imports(
        &self,
        file: &Path,
        source: &[u8],
        edits: &[ImportEdit],
    ) -> Vec<TextReplacement>;
    fn is_set(&self, setting: &Setting, code: &Configured) -> bool;
    /// Those of the package that the file is in.
    fn sources_round(&self, file: &Path) -> Arc<SourceSet>;
    /// What is wrong with the manifests that were read.
    fn problems(&self) -> Vec<String>;

    /// Formats standard input to standard output, as the project would format `file`.
    fn formatter(&self, file: &Path) -> Command;
    /// Whether the project keeps its formatter away from `file`.
    fn is_unformatted(&self, file: &Path) -> bool;

    /// What a build in this folder uses beside the sources.
    fn build_files(&self, folder: &Path) -> BuildFiles;
    /// The other files and folders that a build needs because `file`, if it is a manifest, says so.
    fn paths_named_in(&self, file: &Path) -> Vec<PathBuf>;
    /// Whether a file or folder is a part of a build's cache that a copy must make for itself.
    fn is_tied_to_its_place(&self, path: &Path) -> bool;
}

/// The way from one package to another.
#[derive(Clone, Copy)]
pub enum PackageStep<'s> {
    /// By the first segment of an import's path.
    Named(&'s Name),
    /// To a module within it.
    Inner(&'s Name),
    /// By a relative import of this many levels.
    Outer(usize),
}

pub struct BuildFiles {
    /// Settings and caches. They need not exist.
    pub paths: Vec<PathBuf>,
    /// Where a build is told to write, by the environment variable that tells it another place.
    pub redirected: BTreeMap<&'static str, PathBuf>,
}

/// An import statement, and the file that is to have it.
pub struct ImportRequest<'a, 'r> {
    pub import: Term<'a>,
    /// Standard input and examples have none.
    pub path: Option<&'r Path>,
    pub source: &'a [u8],
    /// The code of a node, even of one that was changed or built.
    pub text_of: &'r dyn Fn(Term<'a>) -> &'a [u8],
    pub arena: &'a Arena,
}

impl<'a> ImportRequest<'a, '_> {
    /// The text of each child of `file`. The error says why the import is not to be added.
    pub fn texts_if_missing(
        &self,
        file: Term<'a>,
        has_import: impl Fn(&[u8]) -> bool,
        takes_name: impl Fn(&[u8]) -> bool,
    ) -> Result<Vec<&'a [u8]>, Imported<'a>> {
        let texts: Vec<_> = file.children.iter().map(|it| (self.text_of)(it)).collect();
        if texts.iter().any(|text| has_import(text)) {
            return Err(Imported::AlreadyThere);
        }
        match texts.iter().position(|text| takes_name(text)) {
            Some(index) => Err(Imported::Clashes(file.children[index].placement.span)),
            None => Ok(texts),
        }
    }

    /// `list` with the import directly below its child at `index`.
    pub fn insert_after(&self, list: Term<'a>, index: usize) -> Imported<'a> {
        self.insert(list, index + 1, list.children[index].placement.span.end())
    }

    /// The same above that child. The list may be empty.
    pub fn insert_before(&self, list: Term<'a>, index: usize) -> Imported<'a> {
        let next = list.children.get(index).map(|it| it.placement.span.start());
        self.insert(list, index, next.unwrap_or(list.placement.span.end()))
    }

    fn insert(&self, list: Term<'a>, index: usize, offset: usize) -> Imported<'a> {
        let placement = Placement {
            span: Span::at(offset),
            ..self.import.placement
        };
        let mut children = list.children.to_vec();
        children.insert(index, self.arena.with_placement(self.import, placement));
        Imported::Added(self.arena.edited(list, &children), placement.span)
    }
}

pub enum Imported<'a> {
    /// The container with the import, and the place of the new line.
    Added(Term<'a>, Span),
    AlreadyThere,
    /// Another import or an item, at this place, has the name.
    Clashes(Span),
    NotAContainer,
}
