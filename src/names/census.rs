//! Goes through every word of the workspace that has a renamed item's old name or its new one.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::{Answer, UNKNOWN_ANCESTOR};
use super::file::FileNames;
use super::ledger::{FileFacts, Ledger, Rename};
use super::occurrence::{Occurrence, Reference};
use super::package_census::Fields;
use super::resolution::{Doubt, Namespace, Referent, Resolution, Target};
use super::run::RunNames;
use super::scope_ref::{DeclarationRef, LeafRef, OutlinedFile, ScopeRef};
use super::survivors::covers;
use crate::lang::outline::{NamedArgument, TextKind};
use crate::lang::{Item, ItemKind, Name, NameStyle, Owner, PathRoot};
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
    ledger: &'c Ledger,
    files: &'c RunFiles<'c>,
    pub(super) rename: &'c Rename,
    /// The other renamings to the same name.
    rivals: Vec<&'c Rename>,
    pub obstacles: Vec<Obstacle>,
    /// The words in strings and doc links that are the item.
    pub in_text: Vec<(Arc<Path>, Span)>,
    is_declared: bool,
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
    fn is_ours(&self) -> bool {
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
        self.obstacles.extend(self.fields.take_obstacles());
    }

    pub(super) fn add(&mut self, scope: &ScopeRef, span: Span, kind: ObstacleKind) {
        let file = scope.file().clone();
        self.obstacles.push(Obstacle { file, span, kind });
    }

    fn facts_of(&self, scope: &ScopeRef) -> Option<&FileFacts> {
        self.files.get(&*scope.file().path).copied().flatten()
    }

    fn renamed_in(&self, scope: &ScopeRef) -> impl Iterator<Item = Span> {
        let renamed = self.facts_of(scope).into_iter().flat_map(|it| &it.renamed);
        let alike = renamed.filter(|it| it.rename.is_same_as(self.rename));
        alike.map(|it| it.span)
    }

    fn count_file(&mut self, names: &FileNames) {
        let top = &names.top;
        let done: FxHashSet<_> = self.renamed_in(top).map(Span::end).collect();
        for word in top.spans_of_word(&self.old_name().clone()) {
            let is_done = done.contains(&word.end()) || self.is_gone(top, word);
            let verdict = self.verdict(names, word);
            if top.file().has_packages() && self.is_ours() {
                match verdict {
                    Finding::Unrelated => self.check_unrelated(names, word),
                    _ => self.check_related(names, word),
                }
            }
            match verdict {
                Finding::Unrelated => {}
                Finding::Obstacle(ObstacleKind::InMacroBody) | Finding::MustBeRenamed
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

    fn verdict(&mut self, names: &FileNames, word: Span) -> Finding {
        match names.top.occurrence_at(word) {
            Occurrence::Declaration(declared) => self.at_declaration(names, &declared),
            Occurrence::References(references) => match references.first() {
                Some(reference) if self.is_ours() || self.is_tied(names, reference) => {
                    self.at_reference(names, reference)
                }
                _ => Finding::Unrelated,
            },
            Occurrence::TooDeep if self.is_ours() => Finding::MustBeRenamed,
            Occurrence::Other if self.is_ours() && self.may_end_unknown_path(names, word) => {
                Finding::Obstacle(ObstacleKind::UnknownStart)
            }
            Occurrence::TooDeep | Occurrence::Other => Finding::Unrelated,
        }
    }

    /// As in `<E>::Variant`, `$module::f` and `pub(in crate::module)`, which are no mentions.
    fn may_end_unknown_path(&self, names: &FileNames, word: Span) -> bool {
        let (language, text) = (names.language(), names.document.text);
        let Some(scope) = names.top.scope_at(word.start()) else {
            return true;
        };
        let is_in_code = || {
            let verbatim = language.verbatim(text, scope.scope().span);
            !verbatim.iter().any(|it| it.span.contains(word))
        };
        let may_be_it = matches!(self.rename.kind, Some(ItemKind::Variant | ItemKind::Module))
            || scope.scope().text_kind == TextKind::MacroBody;
        may_be_it && language.is_later_segment_at(text, word) && is_in_code()
    }

    /// It is not sure what the path's start is, or that is another way to the same declaration.
    fn is_unmatched(&self, names: &FileNames, reference: &Reference) -> bool {
        let resolution = names.resolve(reference);
        let is_outside_tree = |item: &Item| item.owner == Owner::Unread(UNKNOWN_ANCESTOR.into());
        let is_through_type = self.rename.kind == Some(ItemKind::Variant)
            && reference.length > 2
            && Self::may_be_associated_type(names, &reference.with_length(reference.length - 1));
        let is_aliased = resolution.targets.iter().any(|it| it.is_aliased);
        is_through_type
            || resolution.items().iter().any(is_outside_tree)
            || (self.is_the_item(&resolution) && !is_aliased)
    }

    /// As `Self::Item` is: nothing that is read declares it, and no other library has it.
    fn may_be_associated_type(names: &FileNames, reference: &Reference) -> bool {
        let is_undeclared = |target: &Target| {
            let owner = target.referent.item().map(|item| item.owner);
            target.referent.kind().is_none() && matches!(owner, None | Some(Owner::Read(_)))
        };
        names.resolve(reference).targets.iter().all(is_undeclared)
    }

    /// A reference into another library may stay as it is, unless it is renamed, or goes through an
    /// import of a file in which something is.
    fn is_tied(&self, names: &FileNames, reference: &Reference) -> bool {
        let resolution = names.resolve(reference);
        let mut named = resolution
            .leaves()
            .filter(|it| it.bound_name() == Some(self.old_name()));
        self.renamed_in(&names.top)
            .any(|span| span.end() == reference.name_span().end())
            || named.any(|leaf| self.renamed_in(&leaf.scope).next().is_some())
    }

    fn record(&mut self, top: &ScopeRef, word: Span, verdict: Finding) {
        let is_in_run = self.files.contains_key(&*top.file().path);
        match verdict {
            Finding::InText(_) if is_in_run => self.in_text.push((top.file().path.clone(), word)),
            Finding::Unrelated | Finding::InText(TextKind::DocLink) => {}
            Finding::Obstacle(kind) => self.add(top, word, kind),
            Finding::MustBeRenamed if is_in_run => self.add(top, word, ObstacleKind::NotRenamed),
            Finding::MustBeRenamed | Finding::InText(_) => {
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

    fn at_declaration(&mut self, names: &FileNames, declared: &DeclarationRef) -> Finding {
        if !self.rename.is_of(&Referent::Declared(declared.clone())) {
            return Finding::Unrelated;
        }
        self.is_declared = true;

        let declaration = declared.declaration();
        let definition = &declaration.definition;
        let has_files = |body: ScopeRef| {
            let inner = self.run.workspace.files_within(&body);
            !inner.is_complete || !inner.tops.is_empty()
        };
        let is_found_by_name = declaration.kind == ItemKind::Module
            && definition.locations.is_empty()
            && declared.body().is_none_or(has_files);
        if declaration.is_symbol {
            return Finding::Obstacle(ObstacleKind::Symbol);
        }
        if is_found_by_name {
            return Finding::Obstacle(ObstacleKind::ModuleFile);
        }
        self.unless_taken_in(names, &declared.scope)
    }

    fn unless_taken_in(&self, names: &FileNames, scope: &ScopeRef) -> Finding {
        let holders = |name| names.resolver.named_in(scope, name, scope, Namespace::Any);
        let is_taken_by = |rival: &&Rename| {
            let targets = holders(self.run.program[rival.quoted].last_name()).targets;
            targets.iter().any(|target| rival.is_of(&target.referent))
        };

        if holders(&self.rename.new_name).is_empty()
            && !self.is_taken_in_package(names, scope)
            && !self.rivals.iter().any(is_taken_by)
        {
            Finding::MustBeRenamed
        } else {
            Finding::Obstacle(ObstacleKind::NameTaken)
        }
    }

    fn at_reference(&self, names: &FileNames, reference: &Reference) -> Finding {
        let is_attached = names
            .resolver
            .may_be_attached(reference.name_span(), reference.scope());
        if is_attached && self.is_ours() && !names.is_local(reference) {
            return Finding::Obstacle(ObstacleKind::UnknownStart);
        }

        let text_kind = reference.text_kind();
        let resolution = names.resolve(reference);
        // Where the macro is called, the name may well be the item.
        let is_open =
            text_kind == TextKind::MacroBody && reference.length == 1 && resolution.is_empty();
        let answer = names.reference_means(reference, self.rename.quoted);
        let is_code = text_kind == TextKind::Code;
        let is_unmatched =
            answer.is_no() && is_code && self.is_ours() && self.is_unmatched(names, reference);
        if (answer.is_no() && !is_open && !is_unmatched) || names.is_local(reference) {
            return Finding::Unrelated;
        }
        if is_unmatched {
            return Finding::Obstacle(ObstacleKind::UnknownStart);
        }

        match (answer, text_kind) {
            (Answer::Yes, _) if !self.is_the_item(&resolution) => Finding::Unrelated,
            (Answer::Yes, TextKind::String) if self.is_hidden_from_string(names, reference) => {
                Finding::Obstacle(ObstacleKind::NameTaken)
            }
            (Answer::Yes, TextKind::DocLink | TextKind::String) => Finding::InText(text_kind),
            (_, TextKind::DocLink | TextKind::Data) => Finding::Unrelated,
            (Answer::Doubt(doubt), _) => Finding::Obstacle(ObstacleKind::InDoubt(doubt)),
            _ if self.is_hidden_once_renamed(names, reference) => {
                Finding::Obstacle(ObstacleKind::NameTaken)
            }
            (_, TextKind::MacroBody) => Finding::Obstacle(ObstacleKind::InMacroBody),
            _ => match reference.leaf() {
                Some(leaf)
                    if leaf.bound_name() == Some(self.old_name()) && reference.is_whole() =>
                {
                    self.unless_taken_in(names, &leaf.scope)
                }
                _ => Finding::MustBeRenamed,
            },
        }
    }

    /// Whether a placeholder of the new name would be a named argument, or something nearer.
    fn is_hidden_from_string(&self, names: &FileNames, reference: &Reference) -> bool {
        let mut arguments = reference.scope().contents().named_arguments.iter();
        let hides_it = |argument: &NamedArgument| {
            argument.name == self.rename.new_name
                && argument.format_string.contains(reference.name_span())
        };
        arguments.any(hides_it) || self.is_hidden_once_renamed(names, reference)
    }

    /// Whether the new name would mean something else in the place of `reference`.
    fn is_hidden_once_renamed(&self, names: &FileNames, reference: &Reference) -> bool {
        let new_name = &self.rename.new_name;
        let starts_path = reference.length == 1 && reference.scope().file().has_packages();
        let may_be_variable =
            reference.is_lone_word() || (starts_path && reference.mention().is_some());
        if may_be_variable && names.is_local_at(new_name, reference.name_span()) {
            return true;
        }

        let other = resolve_as(names, reference, new_name);
        let binds_it = |leaf: &LeafRef| leaf.bound_name() == Some(new_name);
        let is_seen = |it: &Target| it.referent.kind().is_some() || it.route.iter().any(binds_it);
        let is_first = reference.length == 1 && reference.path().root == PathRoot::Scope;
        let is_nearer =
            !is_first || other.searched.len() <= names.resolve(reference).searched.len();
        is_nearer && other.targets.iter().any(is_seen) && !is_from_prelude(&other)
    }

    /// Whether a use of the new name, which means something else now, would come to mean the item.
    fn would_be_captured(&self, names: &FileNames, reference: &Reference) -> bool {
        let present = names.resolve(reference);
        let renamed = resolve_as(names, reference, self.old_name());
        let is_first = reference.length == 1 && reference.path().root == PathRoot::Scope;
        let is_nearer = is_first && present.searched.len() < renamed.searched.len();
        let is_named_there = present
            .targets
            .iter()
            .any(|it| it.route.iter().all(|leaf| leaf.bound_name().is_some()));

        // A pattern that binds a variable of a constant's name would come to match the constant.
        let is_constant = self.rename.kind == Some(ItemKind::Value)
            && names.language().name_style(self.old_name()) == NameStyle::Type;

        reference.text_kind() == TextKind::Code
            && self.is_the_item(&renamed)
            && (is_first || !present.targets.is_empty())
            && !is_nearer
            && (is_first || !is_named_there)
            && (is_constant || !names.is_local(reference))
    }
}

enum Finding {
    Unrelated,
    MustBeRenamed,
    /// It is no node of the tree, so no rule renames it.
    InText(TextKind),
    Obstacle(ObstacleKind),
}

/// What `reference` would mean with another last name.
fn resolve_as(names: &FileNames, reference: &Reference, name: &Name) -> Resolution {
    let mut path = reference.path();
    path.segments[reference.length - 1] = name.clone();
    names
        .resolver
        .path(&path, reference.viewpoint(), reference.namespace())
}

/// Any declaration or import hides the prelude.
fn is_from_prelude(resolution: &Resolution) -> bool {
    let mut targets = resolution.targets.iter();
    targets.all(|it| it.route.is_empty() && matches!(it.referent, Referent::Unseen(..)))
}
