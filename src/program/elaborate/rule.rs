//! Evaluates a rule or a term, and the strategies in a rule's conditions.

use std::rc::Rc;

use super::elaborator::Elaborator;
use super::value::{Env, Value};
use crate::diagnostic::{Diagnostic, Location};
use crate::program::builtin::{Builtin, SpecialForm};
use crate::program::graph::Program;
use crate::program::id::RuleId;
use crate::program::lower::{ItemFinder, Lowerer, OuterCapture, WhereClause};
use crate::program::rule::{Condition, FreshName, Rule};
use crate::program::strategy::Strategy;
use crate::syntax::ast::{ExprKind, RuleExpr, TermExpr};
use crate::term::Slot;

impl<'m> Elaborator<'m> {
    pub fn rule(&mut self, written: &'m RuleExpr, env: &Env<'m>, at: Location) -> Value {
        let clause = self.where_clause(written, env);
        let forms = self.lower_forms(env, at, |lowerer| {
            lowerer.rule(env.binding, written, &clause)
        });
        let Some(&rule) = forms.first() else {
            return Value::Broken;
        };
        self.warn_of_dollars_in_strings(written, rule, env);

        let mut conditions = Vec::new();
        for (position, condition) in clause.conditions.iter().enumerate() {
            let mut captures = env.captures.to_vec();
            captures.extend(self.captures_before(rule, position));

            let mut inner = env.clone();
            inner.captures = Rc::new(captures);
            conditions.push(self.evaluate_strategy(&condition.strategy, &inner));
        }

        let mut arms = Vec::new();
        for form in forms {
            arms.push(self.add(Strategy::Rule(form, conditions.clone()), at));
        }
        match arms[..] {
            [only] => Value::Strategy(only),
            _ => Value::Strategy(self.add(Strategy::Choice(arms), at)),
        }
    }

    /// `fresh $x` binds a name instead of testing one, unless the file has its own `fresh`.
    fn where_clause(&self, written: &'m RuleExpr, env: &Env<'m>) -> WhereClause<'m> {
        let mut clause = WhereClause::default();
        for condition in &written.conditions {
            if let ExprKind::Name(name) = &condition.strategy.kind
                && let Some(Builtin::SpecialForm(SpecialForm::Fresh)) = self.builtin(name, env)
                && condition.result.is_none()
            {
                clause.fresh.push(&condition.subject);
            } else {
                clause.conditions.push(condition);
            }
        }
        clause
    }

    /// A term, as the rule that gives it from any input.
    pub fn constant(&mut self, term: &TermExpr, env: &Env<'m>, at: Location) -> Value {
        match self.lower(env, at, |lowerer| lowerer.constant(env.binding, term, None)) {
            Some(rule) => Value::Result(self.add(Strategy::Rule(rule, Vec::new()), at)),
            None => Value::Broken,
        }
    }

    /// Lowers the rule written at `at`, once. `None` if it has errors.
    pub fn lower(
        &mut self,
        env: &Env<'m>,
        at: Location,
        lower: impl FnOnce(Lowerer) -> Result<Rule, Vec<Diagnostic>>,
    ) -> Option<RuleId> {
        let forms = self.lower_forms(env, at, |lowerer| Ok(vec![lower(lowerer)?]));
        forms.first().copied()
    }

    fn lower_forms(
        &mut self,
        env: &Env<'m>,
        at: Location,
        lower: impl FnOnce(Lowerer) -> Result<Vec<Rule>, Vec<Diagnostic>>,
    ) -> Vec<RuleId> {
        if let Some(known) = self.known.rules.get(&at) {
            return known.clone();
        }

        let usings = self.modules[env.site.module.index()].usings_before(env.site.position);
        let Program {
            language,
            sources,
            items,
            ..
        } = &mut self.program;
        let items = ItemFinder::new(*language, usings, items);
        let lowerer = Lowerer::new(*language, sources, at.file, &env.captures, items);
        let mut ids = Vec::new();
        match lower(lowerer) {
            Ok(forms) => {
                for form in forms {
                    let first_form = ids.first().copied();
                    ids.push(self.program.add_rule(Rule { first_form, ..form }));
                }
            }
            Err(errors) => {
                for error in errors {
                    self.report(error);
                }
            }
        }

        self.known.rules.insert(at, ids.clone());
        ids
    }

    /// The captures of `owner` that have a value when the condition at `position` starts.
    fn captures_before(&self, owner: RuleId, position: usize) -> Vec<OuterCapture> {
        let rule = &self.program[owner];
        let mut bound = Vec::new();

        for (index, capture) in rule.captures.iter().enumerate() {
            let Some(name) = &capture.name else {
                continue;
            };
            let slot = Slot(index as u32);
            let binds_it = |condition: &Condition| condition.binds().any(|it| it == slot);
            let is_in_slot = |fresh: &FreshName| fresh.slot == slot;
            let has_value = match rule.conditions.iter().position(binds_it) {
                Some(binder) => binder < position,
                None => capture.on_left > 0 || rule.fresh_names.iter().any(is_in_slot),
            };

            if has_value {
                bound.push(OuterCapture {
                    name: name.clone(),
                    arity: capture.arity,
                    owner,
                    slot,
                });
            }
        }
        bound
    }
}
