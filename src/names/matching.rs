//! Says whether a node or a word of the file refers to an item that a rule quotes.

use rustc_hash::FxHashMap;

use super::answer::{Answer, Question};
use super::file::FileNames;
use super::keys::KeyMeaning;
use super::occurrence::{Occurrence, Reference};
use super::resolution::{Doubt, DoubtCause, Namespace, Referent, Resolution};
use super::resolver::Viewpoint;
use super::scope_ref::{DeclarationRef, ScopeRef};
use crate::lang::outline::ScopeKind;
use crate::lang::{Item, ItemPath, NameStyle, Owner, PathRoot};
use crate::program::ItemPurpose;
use crate::term::{ItemId, Label, Origin, Role, Span, Term};

impl<'a> FileNames<'a, '_> {
    /// Whether a path that resolves so means one of `wanted`.
    pub fn compare(
        &self,
        path: &ItemPath,
        resolution: &Resolution,
        wanted: &[Item],
        at: Span,
    ) -> Answer {
        let question = Question {
            language: self.language(),
            written: &path.segments,
            resolution,
            wanted,
        };
        question.answer(|cause| Doubt::new(cause, &self.top, at))
    }

    /// Whether `term` is a reference to the item.
    pub fn refers_to(&self, term: Term<'a>, id: ItemId) -> Answer {
        let is_path = term.label == Label::Name || term.label == self.language().path_label();
        // After a package's name, an item is written as a field is.
        let may_follow_package = || term.is_pristine() && self.top.file().has_packages();
        if !is_path || (term.placement.role == Role::Member && !may_follow_package()) {
            return Answer::No;
        }
        match term.origin {
            Origin::Source(span) => self.source_refers_to(span, id),
            _ if self.program()[id].renames() => Answer::No,
            _ => self.built_refers_to(term, id),
        }
    }

    /// The reference that the node at `span` stands for. A renaming acts on its last name alone.
    pub fn reference_at(&self, span: Span, id: ItemId) -> Option<Reference> {
        let reference = self.top.first_reference_at(last_byte(span))?;
        let wanted_span = match self.program()[id].renames() {
            true => reference.name_span(),
            false => reference.span(),
        };
        (wanted_span == span).then_some(reference)
    }

    fn source_refers_to(&self, span: Span, id: ItemId) -> Answer {
        if let Some(reference) = self.reference_at(span, id) {
            let answer = self.reference_means(&reference, id);
            return if answer.is_no() || self.is_local(&reference) {
                Answer::No
            } else {
                answer
            };
        }

        let last_name = self.program()[id].last_name().as_bytes();
        if !self.document.text[span.range()].ends_with(last_name) {
            return Answer::No;
        }
        match self.top.occurrence_at(span) {
            Occurrence::Declaration(declared) if self.is_wanted_declaration(&declared, id) => {
                Answer::Yes
            }
            Occurrence::TooDeep => Answer::Doubt(Doubt::new(DoubtCause::TooDeep, &self.top, span)),
            _ => Answer::No,
        }
    }

    /// Leaves open whether it is a local variable.
    pub fn reference_means(&self, reference: &Reference, id: ItemId) -> Answer {
        let quoted = &self.program()[id];
        let is_ruled_out = match quoted.purpose {
            ItemPurpose::Refer => reference.leaf().is_some(),
            ItemPurpose::Declare => true,
            ItemPurpose::Move => false,
            ItemPurpose::Rename(_) => reference.name() != *quoted.last_name(),
        };
        if is_ruled_out || reference.leaf().is_some_and(|leaf| leaf.names_a_library()) {
            return Answer::No;
        }

        let resolution = self.resolve(reference);
        let namespace = reference.namespace();
        let wanted = match quoted.renames() {
            true if resolution.targets.iter().any(|it| it.is_aliased) => return Answer::No,
            true => self
                .to_rename(id, resolution.items().first(), namespace)
                .into(),
            false => self.wanted(id, namespace),
        };
        match self.compare(&reference.path(), &resolution, &wanted, reference.span()) {
            Answer::Doubt(doubt)
                if matches!(doubt.cause, DoubtCause::Reexport | DoubtCause::UnreadGlob)
                    && self.means_a_namesake(reference, id) =>
            {
                Answer::No
            }
            Answer::Yes if self.key_meaning(reference) == KeyMeaning::Unknown => {
                Answer::Doubt(Doubt::new(DoubtCause::Key, &self.top, reference.span()))
            }
            answer => answer,
        }
    }

    /// Whether it is sure to be another path of that name which a rule moves. A strategy that
    /// lists both paths tells them apart.
    fn means_a_namesake(&self, reference: &Reference, id: ItemId) -> bool {
        let name = self.program()[id].last_name();
        let resolution = self.resolve(reference);
        let is_meant = |other| {
            let wanted = self.wanted(other, reference.namespace());
            let answer = self.compare(&reference.path(), &resolution, &wanted, reference.span());
            answer.is_yes()
        };

        let items = (0..).map(ItemId).zip(self.program().items());
        items
            .filter(|(_, item)| item.purpose == ItemPurpose::Move && item.last_name() == name)
            .any(|(other, _)| is_meant(other))
    }

    /// The items that a rule renames, as seen from a reference to `found`. Other libraries refer
    /// to what is renamed too, so `crate` is the one that declares it.
    fn to_rename(&self, id: ItemId, found: Option<&Item>, namespace: Namespace) -> Vec<Item> {
        let quoted = &self.program()[id];
        let library = match found.map(|item| &item.owner) {
            Some(Owner::Read(library)) if quoted.import.path.root == PathRoot::Top => library,
            _ => self.top.library(),
        };
        let mut items = self.wanted_in(id, library, namespace);
        items.retain(|item| {
            let is_package = item.path.is_empty() && self.top.file().has_packages();
            (is_package || item.path.last() == Some(quoted.last_name()))
                && !self.ledger.refuses(item)
        });
        items
    }

    fn is_wanted_declaration(&self, declared: &DeclarationRef, id: ItemId) -> bool {
        let Some(item) = Referent::Declared(declared.clone()).item() else {
            return false;
        };
        match self.program()[id].purpose {
            ItemPurpose::Rename(_) => self
                .to_rename(id, Some(&item), Namespace::Any)
                .contains(&item),
            ItemPurpose::Declare => self.wanted(id, Namespace::Any).contains(&item),
            ItemPurpose::Refer | ItemPurpose::Move => false,
        }
    }

    /// A path that a rule wrote means what its quote says, or else what it would mean in its place.
    fn built_refers_to(&self, term: Term<'a>, id: ItemId) -> Answer {
        if let Some(written) = term.quoted_item() {
            let wanted = self.wanted(id, Namespace::Any);
            let is_same = *self.wanted(written, Namespace::Any) == *wanted;
            return if is_same { Answer::Yes } else { Answer::No };
        }

        let stands_alone = matches!(
            term.placement.role,
            Role::Expression | Role::Type | Role::Pattern
        );
        if term.label == Label::Name && !stands_alone {
            return Answer::No;
        }

        let path = self.language().path_of(term);
        let span = term.placement.span;
        let (Some(path), Some(scope)) = (path, self.top.scope_at(span.start())) else {
            return Answer::No;
        };
        if scope
            .contents()
            .imports
            .iter()
            .any(|it| it.span.contains(span))
        {
            return Answer::No;
        }

        let resolution = self.resolve_built(term, &path, Viewpoint::code(&scope, span.start()));
        let answer = self.compare(&path, &resolution, &self.wanted(id, Namespace::Any), span);
        let is_variable = |name| self.language().name_style(name) == NameStyle::Variable;
        if answer.is_yes() && term.label == Label::Name && path.segments.iter().all(is_variable) {
            return Answer::Doubt(Doubt::new(DoubtCause::Written, &self.top, span));
        }
        answer
    }

    /// The start of the path may be an item that a rule wrote.
    fn resolve_built(&self, term: Term<'a>, path: &ItemPath, from: Viewpoint) -> Resolution {
        let prefixes = std::iter::successors(Some(term), |path| path.children.first().copied());
        for (dropped, prefix) in prefixes.enumerate() {
            if let Some(written) = prefix.quoted_item() {
                let mut quoted = self.program()[written].path();
                let rest = &path.segments[path.segments.len().saturating_sub(dropped)..];
                quoted.segments.extend_from_slice(rest);
                return self.resolve_quoted(&quoted, self.top.library(), Namespace::Any);
            }
        }
        self.resolver.path(path, from, Namespace::Any)
    }

    /// For each of `wanted`, where the file may refer to it: an offset in each such node.
    /// Only `words` are looked at, if they are known.
    pub fn offsets_of(&self, wanted: &[ItemId], words: Option<Vec<Span>>) -> Vec<Vec<usize>> {
        let mut offsets = vec![Vec::new(); wanted.len()];
        for word in words.unwrap_or_else(|| self.all_words(wanted)) {
            let occurrence = self.top.occurrence_at(word);
            for (&id, offsets) in wanted.iter().zip(&mut offsets) {
                let may_be_it = match &occurrence {
                    Occurrence::References(references) => references
                        .first()
                        .is_some_and(|it| !self.reference_means(it, id).is_no()),
                    Occurrence::Declaration(declared) => self.is_wanted_declaration(declared, id),
                    Occurrence::TooDeep => {
                        self.top.file().name_at(word) == *self.program()[id].last_name()
                    }
                    Occurrence::Other => false,
                };
                if may_be_it {
                    offsets.push(word.start());
                }
            }
        }
        offsets
    }

    /// Without a survey, each name has to be followed to tell whether it is an alias.
    fn all_words(&self, wanted: &[ItemId]) -> Vec<Span> {
        let mut words = Vec::new();
        let mut known = FxHashMap::default();
        for whole in self.top.references_in(self.document.span()) {
            let aliases = whole.prefixes();
            let aliases = aliases.filter(|it| self.may_be_alias(it, wanted, &mut known));
            words.extend(aliases.map(|it| it.name_span()));
        }
        for &id in wanted {
            words.extend(self.top.spans_of_word(self.program()[id].last_name()));
        }
        words.sort_unstable();
        words.dedup();
        words
    }

    /// A path is followed once for all the scopes that bind no name of their own.
    fn may_be_alias(
        &self,
        reference: &Reference,
        wanted: &[ItemId],
        known: &mut FxHashMap<(usize, ItemPath, Namespace), bool>,
    ) -> bool {
        if self.top.file().has_packages() || reference.leaf().is_some() {
            return true;
        }
        let namespace = reference.namespace();
        let is_absent =
            |&id: &ItemId| !self.program()[id].renames() && self.wanted(id, namespace).is_empty();
        if wanted.iter().all(is_absent) {
            return false;
        }

        let binds = |scope: &&ScopeRef| {
            let contents = scope.contents();
            let has_items = !contents.imports.is_empty() || !contents.declarations.is_empty();
            scope.kind() == ScopeKind::Block && has_items
        };
        let own = reference.scope();
        let scope = own.visible_scopes().find(binds).unwrap_or(own.module());
        let span = scope.scope().span;
        let key = (span.start(), reference.path(), namespace);
        *known.entry(key).or_insert_with_key(|(_, path, _)| {
            let from = Viewpoint::code(scope, span.end());
            let resolution = match path.segments.as_slice() {
                // A macro from beyond the scopes has its own name, and takes a survey to find.
                [name] if namespace == Namespace::Macro && path.root == PathRoot::Scope => {
                    self.resolver.in_scope(name, from, namespace)
                }
                _ => self.resolver.path(path, from, namespace),
            };
            let has_other_name = |item: Item| item.path.last() != path.segments.last();
            let mut items = resolution
                .possible_targets()
                .filter_map(|it| it.referent.item());
            items.any(has_other_name)
        })
    }
}

fn last_byte(span: Span) -> Span {
    Span::new(span.end().saturating_sub(1), span.end())
}
