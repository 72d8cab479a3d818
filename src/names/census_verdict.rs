//! What one word means for a renaming: nothing, a place to change, or an obstacle.

use super::answer::{Answer, UNKNOWN_ANCESTOR};
use super::census::{Census, ObstacleKind};
use super::file::FileNames;
use super::leaf_ref::LeafRef;
use super::ledger::Rename;
use super::occurrence::{Occurrence, Reference};
use super::resolution::{Namespace, Referent, Resolution, Target};
use super::scope_ref::{DeclarationRef, ScopeRef};
use crate::lang::outline::{NamedArgument, TextKind};
use crate::lang::{Item, ItemKind, Name, NameStyle, Owner, PathRoot};
use crate::term::Span;

pub(super) enum Verdict {
    Unrelated,
    MustBeRenamed,
    /// It is no node of the tree, so no rule renames it.
    InText(TextKind),
    Obstacle(ObstacleKind),
}

impl Census<'_> {
    pub(super) fn verdict(&mut self, names: &FileNames, word: Span) -> Verdict {
        match names.top.occurrence_at(word) {
            Occurrence::Declaration(declared) => self.at_declaration(names, &declared),
            Occurrence::References(references) => match references.first() {
                Some(reference) if self.is_ours() || self.is_tied(names, reference) => {
                    self.at_reference(names, reference)
                }
                _ => Verdict::Unrelated,
            },
            Occurrence::TooDeep if self.is_ours() => Verdict::MustBeRenamed,
            Occurrence::Other if self.is_ours() && self.may_end_unknown_path(names, word) => {
                Verdict::Obstacle(ObstacleKind::UnknownStart)
            }
            Occurrence::TooDeep | Occurrence::Other => Verdict::Unrelated,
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

    fn at_declaration(&mut self, names: &FileNames, declared: &DeclarationRef) -> Verdict {
        if !self.rename.is_of(&Referent::Declared(declared.clone())) {
            return Verdict::Unrelated;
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
            return Verdict::Obstacle(ObstacleKind::Symbol);
        }
        if is_found_by_name {
            return Verdict::Obstacle(ObstacleKind::ModuleFile);
        }
        self.unless_taken_in(names, &declared.scope)
    }

    fn unless_taken_in(&self, names: &FileNames, scope: &ScopeRef) -> Verdict {
        let holders = |name| names.resolver.named_in(scope, name, scope, Namespace::Any);
        let is_taken_by = |rival: &&Rename| {
            let targets = holders(self.run.program[rival.quoted].last_name()).targets;
            targets.iter().any(|target| rival.is_of(&target.referent))
        };

        if holders(&self.rename.new_name).is_empty()
            && !self.is_taken_in_package(names, scope)
            && !self.rivals.iter().any(is_taken_by)
        {
            Verdict::MustBeRenamed
        } else {
            Verdict::Obstacle(ObstacleKind::NameTaken)
        }
    }

    fn at_reference(&self, names: &FileNames, reference: &Reference) -> Verdict {
        let is_attached = names
            .resolver
            .may_be_attached(reference.name_span(), reference.scope());
        if is_attached && self.is_ours() && !names.is_local(reference) {
            return Verdict::Obstacle(ObstacleKind::UnknownStart);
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
            return Verdict::Unrelated;
        }
        if is_unmatched {
            return Verdict::Obstacle(ObstacleKind::UnknownStart);
        }

        match (answer, text_kind) {
            (Answer::Yes, _) if !self.is_the_item(&resolution) => Verdict::Unrelated,
            (Answer::Yes, TextKind::String) if self.is_hidden_from_string(names, reference) => {
                Verdict::Obstacle(ObstacleKind::NameTaken)
            }
            (Answer::Yes, TextKind::DocLink | TextKind::String) => Verdict::InText(text_kind),
            (_, TextKind::DocLink | TextKind::Data) => Verdict::Unrelated,
            (Answer::Doubt(doubt), _) => Verdict::Obstacle(ObstacleKind::InDoubt(doubt)),
            _ if self.is_hidden_once_renamed(names, reference) => {
                Verdict::Obstacle(ObstacleKind::NameTaken)
            }
            (_, TextKind::MacroBody) => Verdict::Obstacle(ObstacleKind::InMacroBody),
            _ => match reference.leaf() {
                Some(leaf)
                    if leaf.bound_name() == Some(self.old_name()) && reference.is_whole() =>
                {
                    self.unless_taken_in(names, &leaf.scope)
                }
                _ => Verdict::MustBeRenamed,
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
    pub(super) fn would_be_captured(&self, names: &FileNames, reference: &Reference) -> bool {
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
