//! Visits a tree, and keeps track of the locals in scope.

use super::in_scope::{Locals, Occurrence};
use crate::lang::{Child, Language, LocalScope, Modules, NamePosition, Sees};
use crate::term::{Label, ParseOnDemand, Role, Term, with_stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Descend {
    Into,
    /// The locals that the node declares for the code after it still count.
    Past,
}

/// Visits every node but tokens, parents first. An unparsed node is visited as it is, and is parsed
/// only to go into it. Nothing is in scope at `term` itself.
pub fn walk<'a>(
    language: &dyn Language,
    source: &dyn ParseOnDemand<'a>,
    term: Term<'a>,
    visit: &mut dyn FnMut(Term<'a>, &Locals<'a>) -> Descend,
) {
    let position = match term.placement.role {
        Role::Any | Role::Expression => NamePosition::Value,
        Role::Other if term.label != Label::Name => NamePosition::Value,
        Role::Pattern => NamePosition::Pattern,
        _ => NamePosition::Other,
    };

    let mut walker = Walker {
        language,
        source,
        visit,
        locals: Locals::default(),
        pending: Vec::new(),
        hoists: language.modules() == Modules::Packages,
    };
    walker.node(term, position, Descend::Into);
}

struct Walker<'a, 'w> {
    language: &'w dyn Language,
    source: &'w dyn ParseOnDemand<'a>,
    visit: &'w mut dyn FnMut(Term<'a>, &Locals<'a>) -> Descend,
    locals: Locals<'a>,
    /// The binders that have been passed, but are not in scope yet.
    pending: Vec<Term<'a>>,
    hoists: bool,
}

impl<'a> Walker<'a, '_> {
    /// Below a node that was passed, as `above` tells, it only looks for binders.
    fn node(&mut self, term: Term<'a>, position: NamePosition, above: Descend) {
        if term.label == Label::Token {
            return;
        }

        let occurrence = self.occurrence(term, position);
        if occurrence == Occurrence::Binder && position != NamePosition::Target {
            self.pending.push(term);
        }

        self.locals.visited = Some(term);
        self.locals.occurrence = occurrence;
        self.locals.is_assigned = position == NamePosition::Target;
        let descend = match above {
            Descend::Into => (self.visit)(term, &self.locals),
            Descend::Past => Descend::Past,
        };

        let term = match descend {
            Descend::Into => self.source.parsed(term),
            Descend::Past => term,
        };
        if !term.children.is_empty() {
            with_stack(|| self.children(term, position, descend));
        }
    }

    fn occurrence(&self, term: Term<'a>, position: NamePosition) -> Occurrence {
        if term.label != Label::Name || !self.language.may_be_local(term.text, position) {
            return Occurrence::Neither;
        }
        match position {
            NamePosition::Value => Occurrence::Use,
            NamePosition::Pattern | NamePosition::Binder => Occurrence::Binder,
            NamePosition::Target if self.locals.binder_of(term.text).is_some() => {
                Occurrence::Binder
            }
            NamePosition::Target => Occurrence::Use,
            NamePosition::ValueOrField => Occurrence::UseOrField,
            NamePosition::Other | NamePosition::Data => Occurrence::Neither,
        }
    }

    fn children(&mut self, parent: Term<'a>, position: NamePosition, descend: Descend) {
        let scope = self.language.scope(parent, position);
        if descend == Descend::Past && matches!(scope, LocalScope::Closed | LocalScope::Isolated) {
            return;
        }

        let outer_depth = self.locals.depth();
        let outer_hidden = self.locals.hidden;
        let outer_pending = self.pending.len();
        if scope == LocalScope::Isolated {
            self.locals.hidden = outer_depth;
        }

        for (index, term) in parent.children.iter().enumerate() {
            let child = Child { parent, index };
            match self.language.sees(child) {
                Sees::Declarations => {}
                Sees::Patterns => self.declare(outer_pending),
                Sees::Nothing => self.locals.truncate(outer_depth),
            }

            if self.hoists {
                self.locals
                    .declare(self.language.hoisted(child, self.source).into_iter());
            }

            self.locals.path.push(child);
            self.node(term, self.language.position(child, position), descend);
            self.locals.path.pop();
        }

        match scope {
            LocalScope::Transparent => {}
            LocalScope::Declaration => self.declare(outer_pending),
            LocalScope::Closed | LocalScope::Isolated => {
                self.pending.truncate(outer_pending);
                self.locals.truncate(outer_depth);
                self.locals.hidden = outer_hidden;
            }
        }
    }

    /// Brings the pending binders into scope, from the one at `first` on.
    fn declare(&mut self, first: usize) {
        self.locals.declare(self.pending.drain(first..));
    }
}
