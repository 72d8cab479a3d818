//! The names of the file that is being rewritten: which of them mean the items that rules quote.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::answer::{Answer, Question};
use super::ledger::Ledger;
use super::occurrence::{Occurrence, Reference};
use super::resolution::{Cause, Doubt, Namespace, Referent, Resolution};
use super::resolver::{Resolver, Viewpoint};
use super::run::RunNames;
use super::scope_ref::{DeclarationRef, LeafRef, ScopeRef};
use super::words_in_tree::{InTree, WordsInTree};
use crate::lang::outline::TextKind;
use crate::lang::{Item, ItemPath, Language, Library, Name, NameStyle, Owner, PathRoot};
use crate::program::{ItemPurpose, Program};
use crate::source::Document;
use crate::term::{Arena, ItemId, Label, Origin, ParseOnDemand, Role, Span, Term};

pub struct FileNames<'a, 'f> {
    pub run: &'f RunNames<'f>,
    pub ledger: &'f Ledger,
    pub document: &'f Document<'a>,
    pub top: ScopeRef,
    pub resolver: Resolver<'f>,
    words: WordsInTree,
    /// By the end of a reference, and the end of the import that it is in.
    resolved: RefCell<FxHashMap<(usize, usize), Rc<Resolution>>>,
    wanted: RefCell<FxHashMap<(ItemId, Namespace), Rc<[Item]>>>,
}

impl<'a, 'f> FileNames<'a, 'f> {
    pub fn new(
        run: &'f RunNames<'f>,
        ledger: &'f Ledger,
        document: &'f Document<'a>,
        top: ScopeRef,
    ) -> Self {
        Self {
            run,
            ledger,
            document,
            resolver: Resolver::new(&run.workspace, &run.libraries, &top),
            top,
            words: WordsInTree::default(),
            resolved: RefCell::default(),
            wanted: RefCell::default(),
        }
    }

    pub fn language(&self) -> &'static dyn Language {
        self.document.language
    }

    pub fn program(&self) -> &'f Program {
        self.run.program
    }

    /// `reference` is in this file.
    pub fn resolve(&self, reference: &Reference) -> Rc<Resolution> {
        let import_end = reference.leaf().map_or(0, |leaf| leaf.leaf().span.end());
        let key = (reference.name_span().end(), import_end);
        if let Some(known) = self.resolved.borrow().get(&key) {
            return known.clone();
        }

        let resolution = Rc::new(self.resolver.reference(reference));
        self.resolved.borrow_mut().insert(key, resolution.clone());
        resolution
    }

    /// What a word of this file is in its tree. This may parse the items that have that word.
    pub fn in_tree(&self, reference: &Reference) -> InTree {
        self.words.classify(reference, &self.top, self.document)
    }

    pub fn is_local(&self, reference: &Reference) -> bool {
        let may_be_local = reference.is_lone_word()
            && reference.namespace() == Namespace::Last
            && matches!(reference.text_kind(), TextKind::Code | TextKind::MacroBody);
        if !may_be_local {
            return false;
        }

        match self.in_tree(reference) {
            InTree::NoReference => true,
            InTree::SeesLocal(binder) => !self.is_hidden_by_item(binder, reference),
            InTree::Free | InTree::Unread => false,
        }
    }

    /// Whether a block between a variable's declaration and a use of its name has an item so named.
    fn is_hidden_by_item(&self, binder: Span, reference: &Reference) -> bool {
        let scopes = reference.scope().visible_scopes();
        let mut between = scopes.take_while(|it| !it.scope().span.contains(binder));
        between.any(|scope| {
            let named = self
                .resolver
                .named_in(scope, &reference.name(), scope, Namespace::Last);
            named.is_settled()
        })
    }

    /// Whether a local variable of this name is in scope at a word.
    pub fn is_local_at(&self, name: &Name, word: Span) -> bool {
        self.words.sees_local(name, word, &self.top, self.document)
    }

    /// Whether some of `references`, which are in another file, is no local variable.
    pub fn has_any_free(&self, top: &ScopeRef, references: &[Reference]) -> bool {
        if !references.iter().all(Reference::is_lone_word) {
            return true;
        }
        let arena = Arena::default();
        let document = Document::new(self.language(), &top.file().text, &arena);
        let other = FileNames::new(self.run, self.ledger, &document, top.clone());
        references.iter().any(|it| !other.is_local(it))
    }

    /// An import that is protected by a comment stays as it is.
    pub fn may_edit(&self, leaf: &LeafRef) -> bool {
        let word = leaf.leaf().span;
        let mut term = self.document.split_into_items();
        loop {
            let holds_it = |child: &&Term| child.placement.span.contains(word);
            let Some(&child) = term.children.iter().find(holds_it) else {
                return true;
            };
            if child.protected || child.placement.span == leaf.statement().span {
                return !child.protected;
            }
            term = self.document.parsed(child);
        }
    }

    /// What a path from a `using` leads to, where `crate` stands for `library`.
    pub fn resolve_quoted(
        &self,
        path: &ItemPath,
        library: &Arc<Library>,
        last: Namespace,
    ) -> Resolution {
        let resolver = &self.resolver;
        let (start, rest) = match (path.root, path.segments.as_slice()) {
            (PathRoot::Top, rest) => (self.top_with(library, rest.first()), rest),
            (_, [first, rest @ ..]) if library.name.as_ref() == Some(first) => {
                (self.top_with(library, None), rest)
            }
            (_, [first, rest @ ..]) => (resolver.dependency(first, library), rest),
            (_, []) => return Resolution::default(),
        };
        resolver.members(start, rest, &self.top, last)
    }

    /// The top of `library`. A test or a program that lacks `name` takes it from the library that
    /// it is built beside.
    fn top_with(&self, library: &Arc<Library>, name: Option<&Name>) -> Resolution {
        let workspace = &self.run.workspace;
        let top = match library == self.top.library() {
            true => Some(self.top.top().clone()),
            false => workspace.top_of(library),
        };
        let Some(top) = top else {
            return Resolution::default();
        };

        let lacks = |name| {
            self.resolver
                .name_in(&top, name, &top, Namespace::Any)
                .targets
                .is_empty()
        };
        let companion = library
            .companion
            .as_ref()
            .filter(|_| name.is_some_and(lacks));
        let companion = companion.and_then(|directory| workspace.project.library_in(directory));
        let top = companion
            .and_then(|it| workspace.top_of(&it))
            .unwrap_or(top);
        Resolution::of(Referent::Module(top))
    }

    /// The items that a quoted path means in this file.
    pub fn wanted(&self, id: ItemId, namespace: Namespace) -> Rc<[Item]> {
        if let Some(known) = self.wanted.borrow().get(&(id, namespace)) {
            return known.clone();
        }
        let items: Rc<[_]> = self.wanted_in(id, self.top.library(), namespace).into();
        self.wanted
            .borrow_mut()
            .insert((id, namespace), items.clone());
        items
    }

    fn wanted_in(&self, id: ItemId, library: &Arc<Library>, namespace: Namespace) -> Vec<Item> {
        let resolution = self.resolve_quoted(&self.program()[id].path(), library, namespace);
        let mut items = Vec::new();
        for item in resolution
            .possible_targets()
            .filter_map(|it| it.referent.item())
        {
            if !items.contains(&item) {
                items.push(item);
            }
        }
        items
    }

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
        if !is_path || term.placement.role == Role::Member {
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
        let Occurrence::References(references) = self.top.occurrence_at(last_byte(span)) else {
            return None;
        };
        let reference = references.into_iter().next()?;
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
            Occurrence::TooDeep => Answer::Doubt(Doubt::new(Cause::TooDeep, &self.top, span)),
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
        self.compare(&reference.path(), &resolution, &wanted, reference.span())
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
            item.path.last() == Some(quoted.last_name()) && !self.ledger.refuses(item)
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
        let path = self.language().path_of(term);
        let path = path.filter(|_| stands_alone || term.label != Label::Name);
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
            return Answer::Doubt(Doubt::new(Cause::Written, &self.top, span));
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
    pub fn offsets_of(&self, wanted: &[ItemId]) -> Vec<Vec<usize>> {
        let mut offsets = vec![Vec::new(); wanted.len()];
        for word in self.candidate_words(wanted) {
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

    /// Without a survey, any name may be an alias.
    fn candidate_words(&self, wanted: &[ItemId]) -> Vec<Span> {
        if let Some(words) = self.run.words_of_items(self.document.text) {
            return words;
        }

        let mut words = Vec::new();
        for reference in self.top.references_in(self.document.span()) {
            words.extend_from_slice(reference.all_segments());
        }
        for &id in wanted {
            words.extend(self.top.spans_of_word(self.program()[id].last_name()));
        }
        words.sort_unstable();
        words.dedup();
        words
    }
}

fn last_byte(span: Span) -> Span {
    Span::new(span.end().saturating_sub(1), span.end())
}
