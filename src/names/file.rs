//! What the names of the file that is being rewritten mean, and what a rule's paths mean there.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::keys::KeyMeaning;
use super::leaf_ref::LeafRef;
use super::ledger::Ledger;
use super::occurrence::Reference;
use super::resolution::{Namespace, Referent, Resolution};
use super::resolver::{Memo, Resolver};
use super::run::RunNames;
use super::scope_ref::ScopeRef;
use super::words_in_tree::{InTree, WordsInTree};
use crate::lang::outline::TextKind;
use crate::lang::{Item, ItemPath, Language, Library, Name, PathRoot};
use crate::program::Program;
use crate::source::Document;
use crate::term::{Arena, ItemId, ParseOnDemand, Span, Term};

pub struct FileNames<'a, 'f> {
    pub run: &'f RunNames<'f>,
    pub ledger: &'f Ledger,
    pub document: &'f Document<'a>,
    pub top: ScopeRef,
    pub resolver: Resolver<'f>,
    words: WordsInTree,
    /// By the end of a reference, and the end of the import that it is in.
    resolved: Memo<(usize, usize), Rc<Resolution>>,
    wanted: Memo<(ItemId, Namespace), Rc<[Item]>>,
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
        if self.top.file().has_packages() {
            return self.starts_with_variable(reference);
        }
        let may_be_local = reference.is_lone_word()
            && reference.namespace() == Namespace::Last
            && matches!(reference.text_kind(), TextKind::Code | TextKind::MacroBody);
        if !may_be_local || !self.words.may_have_variable(reference.name(), &self.top) {
            return false;
        }

        match self.in_tree(reference) {
            InTree::NoReference => true,
            InTree::SeesLocal(binder) => !self.is_hidden_by_item(binder, reference),
            InTree::Free | InTree::Unread => false,
        }
    }

    /// Whether a word of the source is a key, a field or a declaration.
    pub fn referred_to_nothing(&self, word: Span) -> bool {
        let references = self.top.references_in(word);
        let first = references.iter().map(|it| it.with_length(1));
        let mut here = first.filter(|it| it.name_span() == word);
        here.all(|it| self.in_tree(&it) == InTree::NoReference)
    }

    /// In a language of packages, what follows a variable is its field.
    fn starts_with_variable(&self, reference: &Reference) -> bool {
        let first = reference.with_length(1);
        if first.mention().is_none() || first.text_kind() != TextKind::Code {
            return false;
        }
        self.key_meaning(&first) == KeyMeaning::Field
            || (self.words.may_have_variable(first.name(), &self.top)
                && matches!(
                    self.in_tree(&first),
                    InTree::NoReference | InTree::SeesLocal(_)
                ))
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
            (_, [first, rest @ ..]) if self.top.file().has_packages() => {
                let package = resolver.quoted_package(first, library);
                return resolver.imported_members(package, rest, &self.top, last);
            }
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
        let companion = match &library.companion {
            Some(directory) if name.is_some_and(lacks) => workspace.project.library_in(directory),
            _ => None,
        };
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

    pub(super) fn wanted_in(
        &self,
        id: ItemId,
        library: &Arc<Library>,
        namespace: Namespace,
    ) -> Vec<Item> {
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
}
