//! What else stands in the way of a renaming, in a language of packages.

use std::cell::OnceCell;
use std::path::Path;

use super::census::{Census, Obstacle, ObstacleKind};
use super::file::FileNames;
use super::leaf_ref::LeafRef;
use super::occurrence::Reference;
use super::resolution::{Namespace, Referent};
use super::resolver::Resolver;
use super::scope_ref::ScopeRef;
use crate::lang::outline::{TextKind, Usage, Visibility};
use crate::lang::{Binds, Item, ItemPath, Owner};
use crate::term::Span;

/// A type that is embedded in another gives its name to a field, whose uses only types can find.
#[derive(Default)]
pub struct Fields {
    is_embedded: bool,
    candidates: Vec<Obstacle>,
}

/// Whether a file has a module with the item in these ways. Each is worked out once.
#[derive(Default)]
pub struct IndirectWays {
    as_value: OnceCell<bool>,
    by_loading: OnceCell<bool>,
}

impl Fields {
    pub fn take_obstacles(&mut self) -> Vec<Obstacle> {
        match self.is_embedded {
            true => std::mem::take(&mut self.candidates),
            false => Vec::new(),
        }
    }
}

impl Census<'_> {
    /// `word` is the item.
    pub(super) fn check_related(&mut self, names: &FileNames, word: Span) {
        let Some(reference) = names.top.first_reference_at(word) else {
            return;
        };
        self.fields.is_embedded |= reference
            .mention()
            .is_some_and(|it| it.usage == Usage::Embedded);
        if reference.text_kind() == TextKind::Code && self.would_be_private(names, &reference) {
            self.add(&names.top, word, ObstacleKind::NotExported);
        }
    }

    fn would_be_private(&self, names: &FileNames, reference: &Reference) -> bool {
        let (language, new_name) = (names.language(), &self.rename.new_name);
        let is_foreign = self.rename.item.owner != Owner::Read(names.top.library().clone());
        if is_foreign && language.visibility_by_name(new_name) == Some(Visibility::Library) {
            return true;
        }

        let resolution = names.resolve(reference);
        let mut globs = resolution
            .leaves()
            .filter(|it| it.import().binds == Binds::Members);
        globs.any(|glob| {
            let containers = names.resolver.import(glob, Namespace::Prefix).targets;
            containers
                .iter()
                .any(|container| match &container.referent {
                    Referent::Module(top) => {
                        top.contents().exports.is_none()
                            && !names.resolver.is_exported(top, new_name)
                    }
                    _ => false,
                })
        })
    }

    /// `word` has the item's name, and no path that can be followed leads from it to the item.
    pub(super) fn check_unrelated(&mut self, names: &FileNames, word: Span, ways: &IndirectWays) {
        let (language, text) = (names.language(), names.document.text);
        let reference = names.top.first_reference_at(word);
        let usage = reference.as_ref().and_then(|it| Some(it.mention()?.usage));
        let is_member = language.is_later_segment_at(text, word)
            && !language.gap_scanner().is_commented_out(text, word.start())
            && reference
                .as_ref()
                .is_none_or(|it| !follows_package(names, it));

        if is_member || matches!(usage, Some(Usage::Key(_))) {
            self.fields.candidates.push(Obstacle {
                file: names.top.file().clone(),
                span: word,
                kind: ObstacleKind::Field,
            });
        }
        let is_taken_from_value = is_member || language.is_looked_up_at(text, word);
        let is_in_code = || !language.gap_scanner().is_commented_out(text, word.start());
        if (is_taken_from_value
            && *ways
                .as_value
                .get_or_init(|| self.has_module_as_value(names)))
            || ((is_taken_from_value || is_in_code())
                && *ways.by_loading.get_or_init(|| self.loads_module(names)))
            || reference.is_some_and(|it| self.may_come_by_unread_import(names, &it))
        {
            self.add(&names.top, word, ObstacleKind::UnknownStart);
        }
    }

    fn may_come_by_unread_import(&self, names: &FileNames, reference: &Reference) -> bool {
        let Owner::Read(library) = &self.rename.item.owner else {
            return false;
        };
        let project = self.run.workspace.project;
        let may_be_it = |item: &Item| match &item.owner {
            Owner::Unread(name) => {
                item.path == self.rename.item.path && project.may_lead_to(name, library)
            }
            _ => false,
        };
        let resolution = names.resolve(reference);
        let mut items = resolution
            .possible_targets()
            .filter_map(|it| it.referent.item());
        items.any(|it| may_be_it(&it)) && !names.is_local(reference)
    }

    /// Whether the file passes round a module that has the item, so that any variable may hold it.
    fn has_module_as_value(&self, names: &FileNames) -> bool {
        let language = names.language();
        if !language.modules_are_values() {
            return false;
        }

        let references = names.top.references_in(names.document.span()).into_iter();
        let mut values =
            references.filter(|it| it.mention().is_some() && it.text_kind() == TextKind::Code);
        values.any(|it| self.has_the_item(names, it.path(), it.span().start()))
    }

    /// Whether the file names a module that has the item in another way than by importing it.
    fn loads_module(&self, names: &FileNames) -> bool {
        let mut loaded = names
            .language()
            .loaded_modules(names.document.text)
            .into_iter();
        loaded.any(|path| self.has_the_item(names, path, 0))
    }

    fn has_the_item(&self, names: &FileNames, module: ItemPath, offset: usize) -> bool {
        let member = names.resolve_member(module, self.old_name(), offset);
        member.is_some_and(|(_, resolution)| self.is_the_item(&resolution))
    }

    /// A file may pass on both names without writing either. `viewer` is another file.
    pub(super) fn check_globs(&mut self, folder: &Path, viewer: &ScopeRef) {
        let workspace = &self.run.workspace;
        let files = workspace
            .language
            .glob_text()
            .map(|it| workspace.files_with(&it.into(), folder));
        for top in files
            .iter()
            .flatten()
            .filter_map(|it| workspace.enter_file(it))
        {
            let resolver = Resolver::new(workspace, &[], &top);
            let old = resolver.name_in(&top, self.old_name(), viewer, Namespace::Any);
            let new = resolver.name_in(&top, &self.rename.new_name, viewer, Namespace::Any);
            let is_own_glob =
                |it: &&LeafRef| it.import().binds == Binds::Members && it.scope.is(&top);
            if self.is_the_item(&old)
                && old.leaves().any(|it| is_own_glob(&it))
                && let Some(glob) = new
                    .targets
                    .iter()
                    .flat_map(|it| &it.route)
                    .find(is_own_glob)
            {
                self.add(&top, glob.statement().span, ObstacleKind::NameTaken);
            }
        }
    }

    /// Whether another file of the item's package declares or imports the new name, or the language
    /// has it.
    pub(super) fn is_taken_in_package(&self, names: &FileNames, scope: &ScopeRef) -> bool {
        let is_its_package = self.rename.item.owner == Owner::Read(scope.library().clone());
        if !scope.file().has_packages() || !is_its_package {
            return false;
        }
        if names.language().is_special_name(&self.rename.new_name) {
            return true;
        }
        let tops = self.run.workspace.tops_of_package(&names.top);
        tops.iter().any(|top| {
            let holders = names
                .resolver
                .named_in(top, &self.rename.new_name, top, Namespace::Any);
            !holders.is_empty()
        })
    }
}

fn follows_package(names: &FileNames, reference: &Reference) -> bool {
    if reference.length < 2 || names.is_local(reference) {
        return false;
    }
    let container = names.resolve(&reference.with_length(reference.length - 1));
    let mut targets = container.targets.iter();
    targets.any(|it| matches!(it.referent, Referent::Module(_)) || is_unread(&it.referent))
}

fn is_unread(referent: &Referent) -> bool {
    matches!(referent, Referent::Unseen(item, _) if matches!(item.owner, Owner::Unread(_)))
}
