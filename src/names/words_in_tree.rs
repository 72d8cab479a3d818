//! What only the tree can tell of a word that the outline takes for a mention.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::occurrence::Reference;
use super::scope_ref::ScopeRef;
use crate::lang::Name;
use crate::locals::{self, Descend, Locals};
use crate::source::Document;
use crate::term::{Label, Role, Span, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InTree {
    /// It declares a local variable, or is the name of a field.
    NoReference,
    /// A local variable of its name is in scope, declared at this span.
    SeesLocal(Span),
    Free,
    /// It is in tokens that are not read as code.
    Unread,
}

#[derive(Default)]
pub struct WordsInTree {
    may_be_variable: RefCell<FxHashMap<Name, bool>>,
    /// For each name that was asked about, its words by their ends.
    kinds: RefCell<FxHashMap<Name, FxHashMap<usize, InTree>>>,
    /// For a name and a variable, the ends of the words of that name which see the variable.
    seeing: RefCell<FxHashMap<(Name, Name), FxHashSet<usize>>>,
}

impl WordsInTree {
    /// A quick look at the text, which spares parsing where no variable has the name.
    pub fn may_have_variable(&self, name: Name, top: &ScopeRef) -> bool {
        let file = top.file();
        let may_declare = |word: Span| {
            let imports = &top.contents().imports;
            file.language.may_be_variable_at(&file.text, word)
                && !file
                    .language
                    .gap_scanner()
                    .is_commented_out(&file.text, word.start())
                && !imports.iter().any(|import| import.span.contains(word))
        };
        let mut known = self.may_be_variable.borrow_mut();
        *known
            .entry(name)
            .or_insert_with_key(|name| top.spans_of_word(name).into_iter().any(may_declare))
    }

    pub fn classify(&self, reference: &Reference, top: &ScopeRef, document: &Document) -> InTree {
        let mut by_name = self.kinds.borrow_mut();
        let kinds = by_name.entry(reference.name()).or_insert_with_key(|name| {
            let mut kinds = FxHashMap::default();
            each_word(name, top, document, &mut |word, span, locals| {
                kinds.insert(span.end(), kind_of(word, locals));
            });
            kinds
        });

        let known = kinds.get(&reference.name_span().end());
        known.copied().unwrap_or(InTree::Unread)
    }

    pub fn sees_local(
        &self,
        variable: &Name,
        word: Span,
        top: &ScopeRef,
        document: &Document,
    ) -> bool {
        let mut by_names = self.seeing.borrow_mut();
        let key = (top.file().name_at(word), variable.clone());
        let seeing = by_names.entry(key).or_insert_with_key(|(name, _)| {
            let mut seeing = FxHashSet::default();
            each_word(name, top, document, &mut |_, span, locals| {
                if locals.binder_of(variable.as_bytes()).is_some() {
                    seeing.insert(span.end());
                }
            });
            seeing
        });
        seeing.contains(&word.end())
    }
}

fn kind_of<'a>(word: Term<'a>, locals: &Locals<'a>) -> InTree {
    let may_be_use = locals.is_variable_use(word) || locals.is_use_or_field(word);
    if locals.is_binder(word)
        || (word.placement.role == Role::Member && !locals.is_use_or_field(word))
    {
        return InTree::NoReference;
    }
    match locals.binder_of(word.text) {
        Some(binder) if may_be_use => InTree::SeesLocal(binder.placement.span),
        _ => InTree::Free,
    }
}

/// One walk visits every word of a name, so that a long function is not walked for each.
fn each_word<'a>(
    name: &Name,
    top: &ScopeRef,
    document: &Document<'a>,
    visit: &mut dyn FnMut(Term<'a>, Span, &Locals<'a>),
) {
    let words = top.spans_of_word(name);
    let file = document.split_into_items();
    locals::walk(document.language, document, file, &mut |term, locals| {
        let Some(span) = term.source_span() else {
            return Descend::Into;
        };
        if term.label == Label::Name && term.text == name.as_bytes() {
            visit(term, span, locals);
        }

        let next = words.partition_point(|word| word.start() < span.start());
        match words.get(next) {
            Some(&word) if span.contains(word) => Descend::Into,
            _ => Descend::Past,
        }
    });
}
