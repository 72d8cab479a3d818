//! What macros do to names: they are seen beyond their scope, they may declare names, and their
//! bodies use those of the place where they are called.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::macro_bindings::MacroBindings;
use super::occurrence::Occurrence;
use super::resolution::{Doubt, DoubtCause, Guess, Namespace, Referent, Resolution, Target};
use super::resolver::Resolver;
use super::scope_ref::{DeclarationRef, ScopeRef};
use crate::lang::outline::{ImportKind, MacroCall, ScopeKind, Usage};
use crate::lang::{ItemKind, Name, PathRoot};
use crate::term::Span;

impl Resolver<'_> {
    /// The definitions that a macro of this name may have: those in the file if it has any, and
    /// else those in the workspace.
    pub fn macro_definitions(&self, name: &Name, from: &ScopeRef) -> Vec<DeclarationRef> {
        let near = definitions_round(name, from);
        if !near.is_empty() || self.is_standard_macro(name, from) {
            return near;
        }

        let mut found = Vec::new();
        let survey = self.workspace.survey();
        for (file, span) in survey.macros_named(name, &from.library().workspace) {
            if let Some(top) = self.workspace.enter_file(file)
                && let Occurrence::Declaration(declared) = top.occurrence_at(*span)
            {
                found.push(declared);
            }
        }

        let is_own = |declared: &DeclarationRef| declared.scope.library() == from.library();
        if found.iter().any(is_own) {
            found.retain(is_own);
        }
        found
    }

    fn is_standard_macro(&self, name: &Name, from: &ScopeRef) -> bool {
        let listed = self.language().prelude(name, from.library());
        listed.iter().any(|it| it.kind == ItemKind::Macro)
    }

    /// What the name of a macro means, where no visible scope binds it.
    pub(super) fn macro_beyond_scope(&self, name: &Name, from: &ScopeRef) -> Resolution {
        let mut found = Resolution::default();
        for declared in self.macro_definitions(name, from) {
            if declared.scope.library() == from.library() {
                found
                    .targets
                    .push(Target::new(Referent::Declared(declared)));
            }
        }
        if !found.targets.is_empty() || self.is_standard_macro(name, from) {
            return found;
        }

        for leaf in from.top().library_imports() {
            if leaf.statement().kind != ImportKind::LibraryWithMacros {
                continue;
            }
            for library in self.import(&leaf, Namespace::Prefix).items() {
                found.guesses.push(Guess {
                    target: Target::new(Referent::Unseen(library.member(name), None)),
                    doubt: Doubt::about(DoubtCause::UnreadGlob, &leaf),
                });
            }
        }
        found
    }

    /// A call in `scope` that may declare `name` there.
    pub(super) fn macro_that_may_bind(&self, scope: &ScopeRef, name: &Name) -> Option<Doubt> {
        let calls = &scope.contents().macro_calls;
        if calls.is_empty() {
            return None;
        }
        let key = (scope.id(), name.clone());
        if let Some(known) = self.macro_doubts.borrow().get(&key) {
            return known.clone();
        }

        let call = calls.iter().find(|call| self.may_bind(call, scope, name));
        let doubt = call.map(|call| Doubt::new(DoubtCause::Macro, scope, call.span));
        self.macro_doubts.borrow_mut().insert(key, doubt.clone());
        doubt
    }

    fn may_bind(&self, call: &MacroCall, scope: &ScopeRef, name: &Name) -> bool {
        let is_in_module = scope.kind() == ScopeKind::Module;
        if self.language().includes_a_file(&call.name) {
            return is_in_module;
        }

        let file = scope.file();
        let is_name =
            |span: &Span| file.language.name_value(&file.text[span.range()]) == name.as_bytes();
        let is_argument = call.lone_names.iter().any(is_name);

        match self.bindings_of_macro(&call.name, scope) {
            Some(bindings) => bindings.names.contains(name) || (is_argument && bindings.arguments),
            // In a function, the macros of other libraries are seldom more than expressions.
            None => is_argument && is_in_module && !self.is_standard_macro(&call.name, scope),
        }
    }

    /// Whether `word` is given to a macro that may put it after a dot or in a path.
    pub(super) fn may_be_attached(&self, word: Span, scope: &ScopeRef) -> bool {
        let arguments = &scope.contents().lone_arguments;
        let Ok(position) = arguments.binary_search_by_key(&word.end(), |it| it.word.end()) else {
            return false;
        };

        let definitions = self.macro_definitions(&arguments[position].macro_name, scope);
        let bodies = definitions.iter().filter_map(DeclarationRef::body);
        let mut scopes = bodies.flat_map(|body| body.with_inner_scopes());
        scopes.any(|scope| scope.contents().attaches_argument)
    }

    /// `None` if the macro's definition is not at hand.
    fn bindings_of_macro(&self, name: &Name, from: &ScopeRef) -> Option<Rc<MacroBindings>> {
        let key = (from.module().id(), name.clone());
        let is_local = !definitions_in_function(name, from).is_empty();
        if !is_local && let Some(known) = self.macro_bindings.borrow().get(&key) {
            return known.clone();
        }

        let definitions = self.macro_definitions(name, from);
        let bindings = (!definitions.is_empty()).then(|| Rc::new(MacroBindings::of(&definitions)));
        if !is_local {
            let mut known = self.macro_bindings.borrow_mut();
            known.insert(key, bindings.clone());
        }
        bindings
    }

    /// The first names of the paths in the bodies of the macros that `region` calls, and of those
    /// that they call in turn. Only the mentions for which `stays` holds count.
    pub fn names_in_called_macros(
        &self,
        region: &ScopeRef,
        stays: &dyn Fn(&ScopeRef, Span) -> bool,
    ) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        let mut called = FxHashSet::default();
        let mut pending = self.calls_of_known_macros(region);

        while let Some((name, caller)) = pending.pop() {
            if !called.insert(name.clone()) {
                continue;
            }
            let definitions = self.macro_definitions(&name, &caller);
            let bodies = definitions.iter().filter_map(DeclarationRef::body);
            for scope in bodies.flat_map(|body| body.with_inner_scopes()) {
                for mention in &scope.contents().mentions {
                    let name_at =
                        |position: usize| scope.file().name_at(mention.segments[position]);
                    let is_call = mention.usage == Usage::Macro;
                    let counts = is_call || stays(&scope, mention.segments[0]);
                    if counts && mention.root == PathRoot::Scope {
                        names.insert(name_at(0));
                    }
                    if is_call {
                        pending.push((name_at(mention.segments.len() - 1), scope.clone()));
                    }
                }
            }
        }
        names
    }

    /// One call of each macro that may have a definition at hand. Only their scopes are read.
    fn calls_of_known_macros(&self, region: &ScopeRef) -> Vec<(Name, ScopeRef)> {
        let file = region.file();
        let defined = file.language.macro_names(&file.text).into_iter();
        let defined: FxHashSet<_> = defined.map(|word| file.name_at(word)).collect();

        let mut calls = Vec::new();
        let mut settled = FxHashSet::default();
        for word in file.language.macro_calls(&file.text, region.scope().span) {
            let name = file.name_at(word);
            if settled.contains(&name) {
                continue;
            }
            if !defined.contains(&name) && self.macro_definitions(&name, region).is_empty() {
                settled.insert(name);
            } else if let Some(call) = region.first_reference_at(word) {
                settled.insert(name.clone());
                calls.push((name, call.scope().clone()));
            }
        }
        calls
    }
}

fn definitions_in<'s>(
    name: &Name,
    scopes: impl Iterator<Item = &'s ScopeRef>,
) -> Vec<DeclarationRef> {
    for scope in scopes {
        let positions = scope.contents().declarations_of(name);
        let declared = positions.map(|position| DeclarationRef {
            scope: scope.clone(),
            position,
        });
        let macros: Vec<_> = declared
            .filter(|it| it.declaration().kind == ItemKind::Macro)
            .collect();
        if !macros.is_empty() {
            return macros;
        }
    }
    Vec::new()
}

/// A macro is seen in all that follows it, the modules there included.
fn definitions_round(name: &Name, from: &ScopeRef) -> Vec<DeclarationRef> {
    definitions_in(name, from.outwards())
}

fn definitions_in_function(name: &Name, from: &ScopeRef) -> Vec<DeclarationRef> {
    let blocks = from.visible_scopes();
    definitions_in(name, blocks.filter(|it| it.kind() != ScopeKind::Module))
}
