//! Puts a value in place of each use of a variable, unless that could change what a name means.

use std::ops::ControlFlow;

use super::in_scope::Locals;
use super::mentions::{MentionKind, Reader, VariableUse, may_mention};
use super::uses::is_same;
use crate::lang::{Access, Enclosure, NamePosition};
use crate::term::{Arena, Label, Placement, Term, with_stack};

pub struct Substitution<'a, 's> {
    pub reader: Reader<'a, 's>,
    pub arena: &'a Arena,
    pub variable: Term<'a>,
    pub value: Term<'a>,
    /// The code that `variable` was found in.
    pub matched: Term<'a>,
    pub enters_macros: bool,
}

/// What is known of the variable and the value before the code is looked at.
struct Premises<'a> {
    /// The least access by which the variable may change.
    changes_by: Access,
    /// The variables that the value reads.
    reads: Vec<&'a [u8]>,
    /// The variable, and every name that the value has.
    names: Vec<&'a [u8]>,
}

/// What becomes of one mention.
#[derive(Clone, Copy, PartialEq, Eq)]
enum UseOutcome {
    Stays,
    Replaced,
    Forbids,
}

impl<'a> Substitution<'a, '_> {
    pub fn apply(&self, code: Term<'a>) -> Option<Term<'a>> {
        let premises = self.premises()?;

        let mut verdicts = Vec::new();
        let names = &premises.names;
        let search = self
            .reader
            .mentions_of(names, code, &mut |mention, locals| {
                let verdict = self.verdict(mention, locals, &premises);
                if verdict == UseOutcome::Forbids {
                    return ControlFlow::Break(());
                }
                if self.is_spelled_alike(mention.term) {
                    verdicts.push(Decided {
                        name: mention.term,
                        verdict,
                    });
                }
                ControlFlow::Continue(())
            });

        search.continue_value()?;
        verdicts.reverse();
        Some(self.replaced(code, &mut verdicts))
    }

    /// `None` if there is no one variable, or if its declaration may not be compiled.
    fn premises(&self) -> Option<Premises<'a>> {
        let language = self.reader.language;
        let name = self.variable.text;
        if self.variable.label != Label::Name || !language.may_be_local(name, NamePosition::Binder)
        {
            return None;
        }

        let mut premises = Premises {
            changes_by: self.changes_by()?,
            reads: Vec::new(),
            names: vec![name],
        };
        self.reader
            .all_mentions(self.value, &mut |mention, locals| {
                if mention.may_read_outer(locals) && !premises.reads.contains(&mention.name) {
                    premises.reads.push(mention.name);
                }
                if !premises.names.contains(&mention.name) {
                    premises.names.push(mention.name);
                }
            });
        Some(premises)
    }

    fn changes_by(&self) -> Option<Access> {
        let language = self.reader.language;
        let mut changes_by = Some(Access::MayChange);

        let names = [self.variable.text];
        let _stopped = self
            .reader
            .mentions_of(&names, self.matched, &mut |mention, locals| {
                if mention.kind != MentionKind::Binder || !is_same(mention.term, self.variable) {
                    return ControlFlow::Continue(());
                }
                if mention.around.is_conditional {
                    changes_by = None;
                } else if !language.is_mutable(locals.path()) {
                    changes_by = Some(Access::Changes);
                }
                ControlFlow::Break(())
            });
        changes_by
    }

    fn verdict(
        &self,
        mention: VariableUse<'a>,
        locals: &Locals<'a>,
        premises: &Premises,
    ) -> UseOutcome {
        let language = self.reader.language;
        let is_bound = locals.binder_of(mention.name).is_some();

        // An item in the code may be what the name means there.
        if mention.around.is_isolated && mention.kind != MentionKind::Binder && !is_bound {
            return UseOutcome::Forbids;
        }
        if !mention.may_read_outer(locals) {
            return UseOutcome::Stays;
        }

        let is_opaque = mention.around.enclosure == Enclosure::Opaque;
        let access = language.access(locals.path());
        let is_read_by_value = premises.reads.contains(&mention.name)
            && language.may_be_local(mention.name, NamePosition::Pattern);
        if is_read_by_value && (is_opaque || access >= Access::MayChange) {
            return UseOutcome::Forbids;
        }
        if mention.name != self.variable.text {
            return UseOutcome::Stays;
        }

        let is_out_of_reach = is_opaque
            || mention.kind != MentionKind::Use
            || mention.around.is_protected
            || (mention.around.enclosure == Enclosure::Macro && !self.enters_macros);
        let is_shadowed = |name: &&[u8]| locals.binder_of(name).is_some();
        if is_out_of_reach
            || access >= premises.changes_by
            || premises.reads.iter().any(is_shadowed)
        {
            return UseOutcome::Forbids;
        }
        UseOutcome::Replaced
    }

    fn is_spelled_alike(&self, term: Term) -> bool {
        term.label == Label::Name && term.text == self.variable.text
    }

    /// `verdicts` has the next mention last. One node may stand in several places, so the order
    /// tells them apart.
    fn replaced(&self, term: Term<'a>, verdicts: &mut Vec<Decided<'a>>) -> Term<'a> {
        if verdicts.is_empty() || !may_mention(term, self.variable.text) {
            return term;
        }
        if let Some(decided) = verdicts.pop_if(|next| std::ptr::eq(next.name, term)) {
            if decided.verdict == UseOutcome::Stays {
                return term;
            }
            let placement = Placement {
                role: self.value.placement.role,
                ..term.placement
            };
            return self.arena.with_placement(self.value, placement);
        }

        let parsed = self.reader.source.parsed(term);
        let mut children = Vec::with_capacity(parsed.children.len());
        for child in parsed.children {
            children.push(with_stack(|| self.replaced(child, verdicts)));
        }

        let mut pairs = children.iter().zip(parsed.children);
        if pairs.all(|(&new, &old)| std::ptr::eq(new, old)) {
            return term;
        }
        self.arena.edited(parsed, &children)
    }
}

/// A node with the variable's name.
struct Decided<'a> {
    name: Term<'a>,
    verdict: UseOutcome,
}
