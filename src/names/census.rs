//! Goes through every word of the workspace that has a renamed item's old name or its new one.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::census_verdict::Verdict;
use super::file::FileNames;
use super::ledger::{FileFacts, Ledger, Rename};
use super::package_census::{Fields, IndirectWays};
use super::resolution::{Doubt, Resolution};
use super::run::RunNames;
use super::scope_ref::{OutlinedFile, ScopeRef};
use super::survivors::covers;
use crate::lang::outline::TextKind;
use crate::lang::{Name, Owner};
use crate::source::Document;
use crate::term::{Arena, Span};

pub struct Obstacle {
    pub file: Arc<OutlinedFile>,
    pub span: Span,
    pub kind: ObstacleKind,
}

pub enum ObstacleKind {
    OutsideRun,
    NotRenamed,
    InMacroBody,
    InDoubt(Doubt),
    NameTaken,
    /// The module's file would have to be renamed too.
    ModuleFile,
    NoDeclaration,
    /// The linker knows the item by its name.
    Symbol,
    /// The new name is private by its spelling.
    NotExported,
    /// The item is embedded in a type, which so has a field of its name.
    Field,
    /// Only types or a macro's caller can tell what the path starts with.
    UnknownStart,
}

/// The files of a run, by their real paths. Those that changed have facts.
pub type RunFiles<'f> = FxHashMap<&'f Path, Option<&'f FileFacts>>;

pub struct Census<'c> {
    pub(super) run: &'c RunNames<'c>,
    pub(super) ledger: &'c Ledger,
    files: &'c RunFiles<'c>,
    pub(super) rename: &'c Rename,
    /// The other renamings to the same name.
    pub(super) rivals: Vec<&'c Rename>,
    pub obstacles: Vec<Obstacle>,
    /// The words in strings and doc links that are the item.
    pub in_text: Vec<(Arc<Path>, Span)>,
    pub(super) is_declared: bool,
    pub(super) fields: Fields,
}

impl<'c> Census<'c> {
    pub fn new(
        run: &'c RunNames,
        ledger: &'c Ledger,
        files: &'c RunFiles,
        rename: &'c Rename,
        rivals: Vec<&'c Rename>,
    ) -> Self {
        Self {
            run,
            ledger,
            files,
            rename,
            rivals,
            obstacles: Vec::new(),
            in_text: Vec::new(),
            is_declared: false,
            fields: Fields::default(),
        }
    }

    /// The item is declared in the workspace, so that every reference to it has to change.
    pub(super) fn is_ours(&self) -> bool {
        matches!(self.rename.item.owner, Owner::Read(_))
    }

    pub(super) fn old_name(&self) -> &Name {
        self.run.program[self.rename.quoted].last_name()
    }

    pub fn take(&mut self, first_file: &Path) {
        let workspace = &self.run.workspace;
        let folder = match &self.rename.item.owner {
            Owner::Read(library) => library.workspace.as_path(),
            Owner::Standard | Owner::Unread(_) => Path::new(""),
        };

        let mut files = workspace.files_with(self.old_name(), folder);
        files.extend(workspace.files_with(&self.rename.new_name, folder));
        files.push(first_file.to_owned());
        if let Owner::Read(library) = &self.rename.item.owner {
            files.extend(workspace.project.files_of(library));
        }
        files.sort();
        files.dedup();

        for top in files.iter().filter_map(|file| workspace.enter_file(file)) {
            let arena = Arena::default();
            let file = top.file().clone();
            let document = Document::new(file.language, &file.text, &arena);
            self.count_file(&FileNames::new(self.run, self.ledger, &document, top));
        }

        if self.is_ours()
            && !self.is_declared
            && let Some(top) = workspace.enter_file(first_file)
        {
            let renamed = self.renamed_in(&top).next().unwrap_or_default();
            let kind = match self.rename.item.path.is_empty() {
                true => ObstacleKind::ModuleFile,
                false => ObstacleKind::NoDeclaration,
            };
            self.add(&top, renamed, kind);
        }
        if self.is_ours()
            && let Some(viewer) = workspace.enter_file(first_file)
        {
            self.check_globs(folder, &viewer);
        }
        self.obstacles.extend(self.fields.take_obstacles());
    }

    pub(super) fn add(&mut self, scope: &ScopeRef, span: Span, kind: ObstacleKind) {
        let file = scope.file().clone();
        self.obstacles.push(Obstacle { file, span, kind });
    }

    pub(super) fn facts_of(&self, scope: &ScopeRef) -> Option<&FileFacts> {
        self.files.get(&*scope.file().path).copied().flatten()
    }

    pub(super) fn renamed_in(&self, scope: &ScopeRef) -> impl Iterator<Item = Span> {
        let renamed = self.facts_of(scope).into_iter().flat_map(|it| &it.renamed);
        let alike = renamed.filter(|it| it.rename.is_same_as(self.rename));
        alike.map(|it| it.span)
    }

    fn count_file(&mut self, names: &FileNames) {
        let top = &names.top;
        let done: FxHashSet<_> = self.renamed_in(top).map(Span::end).collect();
        let ways = IndirectWays::default();
        for word in top.spans_of_word(&self.old_name().clone()) {
            let is_done = done.contains(&word.end()) || self.is_gone(top, word);
            let verdict = self.verdict(names, word);
            if top.file().has_packages() && self.is_ours() {
                match verdict {
                    Verdict::Unrelated => self.check_unrelated(names, word, &ways),
                    _ => self.check_related(names, word),
                }
            }
            match verdict {
                Verdict::Unrelated => {}
                Verdict::Obstacle(ObstacleKind::InMacroBody) | Verdict::MustBeRenamed
                    if is_done => {}
                verdict => self.record(top, word, verdict),
            }
        }

        for reference in top.references_to(&self.rename.new_name).unwrap_or_default() {
            let is_affected = self.is_ours() || !done.is_empty();
            if is_affected && self.would_be_captured(names, &reference) {
                self.add(top, reference.name_span(), ObstacleKind::NameTaken);
            }
        }
    }

    fn record(&mut self, top: &ScopeRef, word: Span, verdict: Verdict) {
        let is_in_run = self.files.contains_key(&*top.file().path);
        match verdict {
            Verdict::InText(_) if is_in_run => self.in_text.push((top.file().path.clone(), word)),
            Verdict::Unrelated | Verdict::InText(TextKind::DocLink) => {}
            Verdict::Obstacle(kind) => self.add(top, word, kind),
            Verdict::MustBeRenamed if is_in_run => self.add(top, word, ObstacleKind::NotRenamed),
            Verdict::MustBeRenamed | Verdict::InText(_) => {
                self.add(top, word, ObstacleKind::OutsideRun)
            }
        }
    }

    /// Another rule deleted it.
    fn is_gone(&self, top: &ScopeRef, word: Span) -> bool {
        let facts = self.facts_of(top).filter(|facts| !facts.kept.is_empty());
        let is_renamed = |facts: &FileFacts| facts.renamed.iter().any(|it| it.span.contains(word));
        facts.is_some_and(|facts| !covers(&facts.kept, word) && !is_renamed(facts))
    }

    pub(super) fn is_the_item(&self, resolution: &Resolution) -> bool {
        let mut targets = resolution.targets.iter();
        targets.any(|target| self.rename.is_of(&target.referent))
    }
}
