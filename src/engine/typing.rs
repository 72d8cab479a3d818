//! The primitives about types: `has_type` and `type_of`, and the writing of what they give.

use super::build::{Instantiator, in_place_of};
use super::inferred::TypeValues;
use super::matcher::Purpose;
use super::rule::Activation;
use super::state::{Applied, Engine};
use super::step::Step;
use super::unknown::Unknown;
use crate::lang::{Code, CodeKind, FileTypes, TypeQuestion, TypeWriting, Typed};
use crate::program::{Primitive, RuleId, Strategy, StrategyId};
use crate::term::{Origin, Role, Term, TypeId, with_stack};

/// The slots of a type's pattern, after a match.
type Bound<'a> = Vec<Option<Term<'a>>>;

impl<'a> Engine<'a, '_> {
    pub(super) fn has_type(
        &mut self,
        strategy: StrategyId,
        pattern: RuleId,
        term: Term<'a>,
    ) -> bool {
        let noted = self.unknown_types.len();
        let fits = self.fit_type(strategy, pattern, term).is_some();
        self.blame_unknown(noted, strategy, term);
        fits
    }

    pub(super) fn type_of(&mut self, strategy: StrategyId, term: Term<'a>) -> Applied<'a> {
        let noted = self.unknown_types.len();
        let Some((values, typed)) = self.typed(strategy, term) else {
            self.blame_unknown(noted, strategy, term);
            return Ok(None);
        };
        self.may_write_types |= self.purpose == Purpose::Rewrite;

        // In a condition it is no step: the code is only read.
        let value = values.value(typed.exact);
        if !self.is_acting() {
            return Ok(Some(value));
        }
        self.take(Step {
            by: strategy,
            span: term.placement.span,
            before: term,
            after: in_place_of(self.arena, value, term.placement),
            captures: &[],
        })
    }

    /// Matches the left side of `pattern` against the type of `term`.
    fn fit_type(
        &mut self,
        strategy: StrategyId,
        pattern: RuleId,
        term: Term<'a>,
    ) -> Option<Bound<'a>> {
        let (values, typed) = self.typed(strategy, term)?;
        let active = self.activate(strategy, pattern);
        let mut seen_as = typed.seen_as.iter();
        let fits = seen_as.any(|&id| self.matches_somehow(active, values.value(id), term));

        let bound = self.slots.split_off(active.first_slot);
        fits.then_some(bound)
    }

    /// Runs the type condition at `position`, and gives the rule what its pattern captures.
    pub(super) fn bind_from_type(
        &mut self,
        active: Activation<'a>,
        position: usize,
        subject: Term<'a>,
    ) -> Option<()> {
        let program = self.program;
        let strategy = program[active.strategy].parts()[position];
        let Strategy::Primitive(Primitive::HasType(pattern)) = program[strategy] else {
            return None;
        };
        let bound = self.fit_type(strategy, pattern, self.host.parsed(subject))?;
        self.may_write_types = true;

        for slot in &active.rule.conditions[position].from_type {
            let name = &active.rule.captures[slot.index()].name;
            let theirs = program[pattern]
                .captures
                .iter()
                .position(|it| it.name == *name)?;
            self.slots[active.first_slot + slot.index()] = bound[theirs];
        }
        Some(())
    }

    /// `None` for code that has no type. If it has one that is not known, that is noted.
    fn typed(&mut self, by: StrategyId, term: Term<'a>) -> Option<(TypeValues<'a>, &'a Typed)> {
        let term = term.undecorated();
        let kind = match term.placement.role {
            Role::Expression | Role::Any => CodeKind::Expression,
            Role::Pattern => CodeKind::Pattern,
            _ => return None,
        };
        let Origin::Source(span) = term.origin else {
            return self.note_unknown(by, term.placement.span, Unknown::Rewritten);
        };
        let Some(types) = self.host.types() else {
            return self.note_unknown(by, span, Unknown::NoFile);
        };

        let code = Code { span, kind };
        let arena = self.arena;
        match types.typed.get(&code) {
            Some(Ok(typed)) => Some((TypeValues { types, arena, span }, typed)),
            Some(Err(reason)) => self.note_unknown(by, span, Unknown::NotInferred(reason)),
            None => self.note_unknown(by, span, Unknown::NotAsked(TypeQuestion::TypeOf(code))),
        }
    }

    /// The step, with each inferred type in its result spelled so that it means that type there.
    pub(super) fn with_types_spelled(&mut self, step: Step<'a>) -> Option<Step<'a>> {
        if !self.may_write_types || !self.is_acting() {
            return Some(step);
        }
        let Some(types) = self.host.types() else {
            return Some(step);
        };

        let noted = self.unknown_types.len();
        let after = self.spelled(step.after, &step, types);
        if self.unknown_types.len() > noted {
            self.leave_alone(step.span);
            return None;
        }
        Some(Step { after, ..step })
    }

    fn spelled(&mut self, term: Term<'a>, step: &Step<'a>, types: &'a FileTypes) -> Term<'a> {
        let inferred = term.inferred_type();
        match inferred.map(|id| (id, types[id].writing)) {
            _ if term.is_pristine() => return term,
            Some((id, TypeWriting::ByScope)) => {
                return self.spelled_name(term, id, step, types).unwrap_or(term);
            }
            Some((_, TypeWriting::Never)) => {
                return self
                    .note_unknown(step.by, step.span, Unknown::Unwritable(term))
                    .unwrap_or(term);
            }
            Some((_, TypeWriting::AsItIs)) | None => {}
        }

        let spell = |&child| with_stack(|| self.spelled(child, step, types));
        let children: Vec<_> = term.children.iter().map(spell).collect();
        let mut pairs = children.iter().zip(term.children);
        if inferred.is_none() && pairs.all(|(&new, &old)| std::ptr::eq(new, old)) {
            return term;
        }
        self.arena.edited(term, &children)
    }

    fn spelled_name(
        &mut self,
        name: Term<'a>,
        id: TypeId,
        step: &Step<'a>,
        types: &'a FileTypes,
    ) -> Option<Term<'a>> {
        let (by, span) = (step.by, step.span);
        let kind = match step.before.placement {
            placement if placement.statement => CodeKind::Statement,
            placement if placement.role == Role::Expression => CodeKind::Expression,
            _ => return self.note_unknown(by, span, Unknown::Unwritable(name)),
        };

        let place = Code { span, kind };
        let path = match types.spellings.get(&(place, id)) {
            Some(Some(path)) => path,
            Some(None) => return self.note_unknown(by, span, Unknown::Unwritable(name)),
            None => {
                let question = TypeQuestion::Spelling(place, id);
                return self.note_unknown(by, span, Unknown::NotAsked(question));
            }
        };
        let instantiator = Instantiator {
            arena: self.arena,
            slots: &[],
            span,
        };
        Some(instantiator.replacement(path, name.placement))
    }
}
