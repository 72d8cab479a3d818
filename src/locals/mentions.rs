//! Finds the names in code, also those in format strings and in macro arguments that are not read.

use std::ops::ControlFlow;

use memchr::memmem;

use super::in_scope::Locals;
use super::walk::{Descend, walk};
use crate::lang::{Enclosure, Language, LocalScope, NamePosition, NamedInText};
use crate::term::{Label, ParseOnDemand, Role, Term};

/// What it takes to look into a file's terms.
#[derive(Clone, Copy)]
pub struct Reader<'a, 'r> {
    pub language: &'r dyn Language,
    pub source: &'r dyn ParseOnDemand<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MentionKind {
    Binder,
    Use,
    /// It may be a use, but is no node of its own.
    Text(NamedInText),
    /// A type, a segment of a path, an item's own name. Fields and methods are not mentions at all.
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct VariableUse<'a> {
    pub name: &'a [u8],
    /// The name itself, or the token that holds it.
    pub term: Term<'a>,
    pub kind: MentionKind,
    pub around: Around,
}

/// What holds of a node because of those above it.
#[derive(Clone, Copy, Default)]
pub(super) struct Around {
    pub enclosure: Enclosure,
    /// In an item, which sees no locals from outside.
    pub is_isolated: bool,
    /// Under an attribute that decides whether it is compiled. Or a binder that may declare
    /// nothing.
    pub is_conditional: bool,
    pub is_protected: bool,
}

pub(super) type Visit<'a, 'v> = &'v mut dyn FnMut(VariableUse<'a>, &Locals<'a>) -> ControlFlow<()>;

impl VariableUse<'_> {
    /// Whether it may read a local that is declared outside the code that is searched.
    pub fn may_read_outer(&self, locals: &Locals) -> bool {
        let may_read = match self.kind {
            MentionKind::Use | MentionKind::Text(_) => true,
            _ if self.around.enclosure == Enclosure::Opaque => true,
            // Where it is not compiled, it shadows nothing.
            MentionKind::Binder => self.around.is_conditional,
            MentionKind::Other => false,
        };
        may_read && !self.around.is_isolated && locals.binder_of(self.name).is_none()
    }
}

/// Whether it is worth going into `term` to look for `name`.
pub(super) fn may_mention(term: Term, name: &[u8]) -> bool {
    !matches!(term.label, Label::Unparsed(_)) || memmem::find(term.text, name).is_some()
}

impl<'a> Reader<'a, '_> {
    /// Visits the mentions of these names, in the order of the tree.
    pub(super) fn mentions_of(
        self,
        names: &[&[u8]],
        code: Term<'a>,
        visit: Visit<'a, '_>,
    ) -> ControlFlow<()> {
        let enters = |term: Term| names.iter().any(|name| may_mention(term, name));
        self.mentions(code, &enters, &mut |mention, locals| {
            if names.contains(&mention.name) {
                visit(mention, locals)?;
            }
            ControlFlow::Continue(())
        })
    }

    /// Every mention in `code`.
    pub(super) fn all_mentions(
        self,
        code: Term<'a>,
        visit: &mut dyn FnMut(VariableUse<'a>, &Locals<'a>),
    ) {
        self.mentions_where(code, &|_| true, visit);
    }

    /// The mentions in the nodes that `enters` accepts.
    pub(super) fn mentions_where(
        self,
        code: Term<'a>,
        enters: &dyn Fn(Term<'a>) -> bool,
        visit: &mut dyn FnMut(VariableUse<'a>, &Locals<'a>),
    ) {
        let _never_broken = self.mentions(code, enters, &mut |mention, locals| {
            visit(mention, locals);
            ControlFlow::Continue(())
        });
    }

    fn mentions(
        self,
        code: Term<'a>,
        enters: &dyn Fn(Term<'a>) -> bool,
        visit: Visit<'a, '_>,
    ) -> ControlFlow<()> {
        let mut flow = ControlFlow::Continue(());
        // One for each node above the visited one.
        let mut above: Vec<Around> = Vec::new();

        walk(self.language, self.source, code, &mut |term, locals| {
            if flow.is_break() || !enters(term) {
                return Descend::Past;
            }

            let parsed = self.source.parsed(term);
            above.truncate(locals.path().len());
            let around = self.within(parsed, above.last().copied().unwrap_or_default());
            above.push(around);

            flow = match term.label {
                Label::Name => {
                    let is_conditional =
                        around.is_conditional || self.language.may_only_assign(locals.path());
                    visit_name(
                        term,
                        Around {
                            is_conditional,
                            ..around
                        },
                        locals,
                        visit,
                    )
                }
                _ => self.visit_tokens(parsed, around, locals, visit),
            };
            Descend::Into
        });
        flow
    }

    fn within(self, node: Term<'a>, outer: Around) -> Around {
        let (decoration, _) = node.split_decoration();
        let is_conditional = |attribute: &Term| self.language.is_conditional_attribute(attribute);
        Around {
            enclosure: outer.enclosure.max(self.language.enclosure(node)),
            is_isolated: outer.is_isolated || self.is_item(node),
            is_conditional: outer.is_conditional || decoration.iter().any(is_conditional),
            is_protected: outer.is_protected || node.protected,
        }
    }

    /// Whether `term`, parsed or not, sees no locals from outside.
    pub(super) fn is_item(self, term: Term) -> bool {
        match term.label {
            Label::Unparsed(_) => {
                !self.language.is_macro_arguments(term) && self.language.has_own_locals(term)
            }
            _ => self.language.scope(term, NamePosition::Value) == LocalScope::Isolated,
        }
    }

    fn visit_tokens(
        self,
        parent: Term<'a>,
        around: Around,
        locals: &Locals<'a>,
        visit: Visit<'a, '_>,
    ) -> ControlFlow<()> {
        if around.enclosure == Enclosure::Code {
            return ControlFlow::Continue(());
        }

        let children = parent.children.iter();
        for &term in children.filter(|child| child.label == Label::Token) {
            for (name, written) in self.language.names_in_text(term.text) {
                let mention = VariableUse {
                    name,
                    term,
                    kind: MentionKind::Text(written),
                    around,
                };
                visit(mention, locals)?;
            }
        }
        ControlFlow::Continue(())
    }
}

fn visit_name<'a>(
    term: Term<'a>,
    around: Around,
    locals: &Locals<'a>,
    visit: Visit<'a, '_>,
) -> ControlFlow<()> {
    let kind = if locals.is_binder(term) {
        MentionKind::Binder
    } else if locals.is_variable_use(term) {
        MentionKind::Use
    } else if locals.is_use_or_field(term) {
        MentionKind::Text(NamedInText::AsToken)
    } else if term.placement.role == Role::Member {
        return ControlFlow::Continue(());
    } else {
        MentionKind::Other
    };

    let mention = VariableUse {
        name: term.text,
        term,
        kind,
        around,
    };
    visit(mention, locals)
}
