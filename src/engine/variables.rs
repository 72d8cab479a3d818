//! The primitives about local variables: `unused`, `use_of` and `substitute`.

use super::state::{Applied, Engine};
use crate::locals::{Reader, Substitution, escapes, is_unused, is_use_of};
use crate::program::{OnVariable, RuleId, StrategyId};
use crate::term::{Label, Span, Term};

/// A capture that a primitive is given, and the match that it comes from.
pub(super) struct Argument<'a> {
    pub value: Term<'a>,
    matched: Term<'a>,
}

impl<'a, 'e> Engine<'a, 'e> {
    pub(super) fn reader(&self) -> Reader<'a, 'e> {
        Reader {
            language: self.program.language,
            source: self.host,
        }
    }

    pub(super) fn on_variable(
        &mut self,
        strategy: StrategyId,
        operation: OnVariable,
        arguments: RuleId,
        term: Term<'a>,
    ) -> Applied<'a> {
        let reader = self.reader();
        let arguments = self.arguments(arguments).unwrap_or_default();
        let (searched, result) = match (operation, arguments.as_slice()) {
            (OnVariable::Unused | OnVariable::Substitute, [variable, ..])
                if self.is_seen_elsewhere(variable, term) =>
            {
                (variable.matched, None)
            }
            (OnVariable::Unused, [pattern]) => {
                (term, is_unused(reader, pattern.value, term).then_some(term))
            }
            (OnVariable::UseOf, [pattern]) if may_be_in(term, pattern.value) => {
                let is_use = is_use_of(reader, term, pattern.value, pattern.matched);
                (pattern.matched, is_use.then_some(term))
            }
            (OnVariable::Substitute, [variable, value]) => {
                let substitution = Substitution {
                    reader,
                    arena: self.arena,
                    variable: variable.value,
                    value: value.value,
                    matched: variable.matched,
                    enters_macros: self.settings.enters_macros,
                };
                (term, substitution.apply(term))
            }
            _ => return Ok(None),
        };

        let work = searched.size() as usize / 32;
        self.meter.count_work(work, strategy, term)?;
        Ok(result)
    }

    /// Whether code outside the match and `code` may have the variable too.
    fn is_seen_elsewhere(&self, variable: &Argument<'a>, code: Term<'a>) -> bool {
        let parts = code.run().unwrap_or(std::slice::from_ref(&code)).iter();
        let region = parts
            .filter_map(|it| it.source_span())
            .fold(variable.matched.placement.span, Span::join);
        self.program.language.has_function_scope()
            && escapes(self.reader(), self.host.file(), variable.value, region)
    }

    /// The captures that the right side of `rule` lists. Each is borrowed from an enclosing rule.
    pub(super) fn arguments(&self, rule: RuleId) -> Option<Vec<Argument<'a>>> {
        let rule = &self.program[rule];
        let argument = |slot| {
            let borrowed = rule
                .borrowed
                .iter()
                .find(|borrowed| borrowed.ours == slot)?;
            let mut enclosing = self.enclosing_rules.iter();
            let owner = enclosing.rfind(|rule| rule.id == borrowed.owner)?;
            Some(Argument {
                value: self.slots[owner.first_slot + borrowed.theirs.index()]?,
                matched: owner.matched,
            })
        };
        rule.right.slots().into_iter().map(argument).collect()
    }
}

/// A quick look, since `use_of` is mostly tried on every node of some code.
fn may_be_in(name: Term, pattern: Term) -> bool {
    name.label == Label::Name && (pattern.label != Label::Name || pattern.text == name.text)
}
