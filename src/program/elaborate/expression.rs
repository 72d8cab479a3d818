//! Evaluates one expression.

use std::rc::Rc;

use super::{Callee, Elaborator, Env, Function, FunctionId, Value};
use crate::diagnostic::{Diagnostic, Location};
use crate::program::builtin::{self, Builtin};
use crate::program::compile::{Compiler, Outer};
use crate::program::scope::{self, Site};
use crate::program::{Binding, Reach, Rule, RuleId, Strategy, StrategyId};
use crate::syntax::ast::{Connective, Expr, ExprKind, Ident, RuleExpr};
use crate::term::{Slot, with_stack};

/// How many expressions one binding may evaluate. Nested combinators can multiply them.
const EVALUATION_LIMIT: usize = 400_000;

impl<'m> Elaborator<'m> {
    pub(super) fn evaluate(&mut self, expr: &'m Expr, env: &Env<'m>) -> Value {
        let at = self.at(env, expr.span);
        self.calls.evaluations += 1;
        if self.calls.evaluations == EVALUATION_LIMIT {
            self.report(self.error_at(
                format!(
                    "this strategy unfolds to more than the size limit of {EVALUATION_LIMIT} parts"
                ),
                at,
                "",
            ));
        }
        if self.calls.evaluations >= EVALUATION_LIMIT {
            return Value::Broken;
        }
        with_stack(|| match &expr.kind {
            ExprKind::Broken => Value::Broken,
            ExprKind::Name(name) => self.name(name, env, at),
            ExprKind::Capture(variable) => {
                let error = self.error_at(
                    format!("`${}` is a capture, not a strategy", variable.name),
                    at,
                    "",
                );
                self.report(error.note("a capture can only end a condition, as in `where pure $x`"))
            }
            ExprKind::Term(term) => {
                match self.compiled(env, at, |compiler| {
                    compiler.constant(env.binding, term, None)
                }) {
                    Some(rule) => Value::Result(self.add(Strategy::Rule(rule, Vec::new()), at)),
                    None => Value::Broken,
                }
            }
            ExprKind::Rule(rule) => self.rule(rule, env, at),
            ExprKind::Chain(connective, parts) => self.chain(*connective, parts, env, at),
            ExprKind::Combinator(parameter, body) => self.closure(parameter, body, env),
            ExprKind::Let(name, value, body) => {
                let bound = self.evaluate(
                    value,
                    &Env {
                        binding: &name.text,
                        ..env.clone()
                    },
                );
                self.record_local(name, bound, self.at(env, value.span));
                self.evaluate(body, &env.with(&name.text, bound))
            }
            ExprKind::Apply(function, arguments) => self.application(function, arguments, env, at),
        })
    }

    fn record_local(&mut self, name: &Ident, value: Value, body: Location) {
        if self.known.local_lets.insert(body) {
            let (meaning, strategy) = self.saturated(value, body);
            self.program.bindings.push(Binding {
                name: name.text.clone(),
                body,
                meaning,
                strategy,
                reach: Reach::Local,
                must_succeed: true,
            });
        }
    }

    /// The builtin that `name` means here, unless a binding hides it.
    pub(super) fn builtin(&self, name: &str, env: &Env<'m>) -> Option<Builtin> {
        builtin::named(name)
            .filter(|_| env.local(name).is_none() && self.scopes.resolve(name, env.site).is_none())
    }

    pub(super) fn name(&mut self, name: &str, env: &Env<'m>, at: Location) -> Value {
        if let Some(value) = env.local(name) {
            return value;
        } else if let Some(site) = self.scopes.resolve(name, env.site) {
            return self.global(site, at);
        }
        match builtin::named(name) {
            Some(Builtin::Strategy(strategy)) => Value::Strategy(self.add(strategy, at)),
            Some(Builtin::Combinator(combinator)) => {
                self.call(Callee::Builtin(combinator), Vec::new(), at)
            }
            Some(Builtin::Form(form)) => self.misused(form, at),
            None if self.modules[env.site.module.0].lacks_import => Value::Broken,
            None => self.report(self.unknown_name(name, env, at)),
        }
    }

    fn unknown_name(&self, name: &str, env: &Env<'m>, at: Location) -> Diagnostic {
        let error = self.error_at(format!("no strategy is named `{name}`"), at, "");
        if let Some((ours, alike)) = builtin::false_friend(name) {
            return error
                .help(format!(
                    "ELEVATE's `{name}` stops at the first success; here, as in Stratego, that is `{ours}`"
                ))
                .note(format!("`{alike}` is a different traversal, which must succeed at every node"));
        }
        match self.scopes.resolve(
            name,
            Site {
                position: usize::MAX,
                ..env.site
            },
        ) {
            Some(site) if site == env.site => error.help(format!(
                "a `let` cannot refer to itself; to recur, write `def {name} = …`"
            )),
            Some(_) => error.help(format!(
                "`{name}` is bound further down; move its `let` above this one"
            )),
            None => {
                let locals = env.locals().map(|local| local.name);
                error.suggest(
                    name,
                    self.scopes
                        .names(env.site.module)
                        .chain(builtin::all().map(|known| known.0))
                        .chain(locals),
                )
            }
        }
    }

    /// Compiles the rule written at `at`, once.
    pub(super) fn compiled(
        &mut self,
        env: &Env<'m>,
        at: Location,
        compile: impl FnOnce(Compiler) -> Result<Rule, Vec<Diagnostic>>,
    ) -> Option<RuleId> {
        if let Some(&known) = self.known.rules.get(&at) {
            return known;
        }
        let id = match compile(Compiler::new(
            self.program.language,
            &self.program.sources,
            at.file,
            &env.captures,
        )) {
            Ok(rule) => {
                self.program.rules.push(rule);
                Some(RuleId::new(self.program.rules.len() - 1))
            }
            Err(errors) => {
                for error in errors {
                    self.report(error);
                }
                None
            }
        };
        self.known.rules.insert(at, id);
        id
    }

    fn rule(&mut self, written: &'m RuleExpr, env: &Env<'m>, at: Location) -> Value {
        let Some(owner) = self.compiled(env, at, |compiler| compiler.rule(env.binding, written))
        else {
            return Value::Broken;
        };
        let mut conditions = Vec::new();
        for (index, condition) in written.conditions.iter().enumerate() {
            let rule = &self.program[owner];
            let is_bound = |slot: Slot| {
                rule.conditions[index..]
                    .iter()
                    .all(|later| later.result != Some(slot))
            };
            let own = (0..)
                .map(Slot)
                .zip(&rule.captures)
                .filter(|&(slot, capture)| {
                    let is_in_use = capture.on_left > 0
                        || rule
                            .conditions
                            .iter()
                            .any(|other| other.result == Some(slot));
                    capture.name.is_some() && is_in_use && is_bound(slot)
                });
            let own = own.map(|(slot, capture)| Outer {
                name: capture.name.clone().unwrap_or_default(),
                list: capture.is_list(),
                owner,
                slot,
            });
            let inner = Env {
                captures: Rc::new(env.captures.iter().cloned().chain(own).collect()),
                ..env.clone()
            };
            conditions.push(self.evaluate_strategy(&condition.strategy, &inner));
        }
        Value::Strategy(self.add(Strategy::Rule(owner, conditions), at))
    }

    pub(super) fn evaluate_strategy(&mut self, expr: &'m Expr, env: &Env<'m>) -> StrategyId {
        let value = self.evaluate(expr, env);
        self.strategy(value, self.at(env, expr.span))
    }

    fn chain(
        &mut self,
        connective: Connective,
        parts: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let part = |part: &'m Expr| {
            if connective != Connective::Alternative {
                return self.evaluate_strategy(part, env);
            }
            let value = self.evaluate(part, env);
            self.result(value, self.at(env, part.span))
        };
        let parts = parts.iter().map(part).collect();
        match connective {
            Connective::Sequence => Value::Strategy(self.add(Strategy::Sequence(parts), at)),
            Connective::Choice => Value::Strategy(self.add(Strategy::Choice(parts), at)),
            Connective::LeftChoice => Value::Strategy(self.add(Strategy::LeftChoice(parts), at)),
            Connective::Alternative => Value::Result(self.add(Strategy::Choice(parts), at)),
        }
    }

    fn closure(&mut self, parameter: &'m Ident, body: &'m Expr, env: &Env<'m>) -> Value {
        let name = &parameter.text;
        let mut uses = Vec::new();
        scope::uses(name, body, &mut uses);
        let error = match uses[..] {
            [_] => {
                self.known.functions.push(Function::Closure {
                    parameter: name,
                    body,
                    env: env.clone(),
                });
                return Value::Function(FunctionId(self.known.functions.len() - 1));
            }
            [] => self.error_at(
                format!("the strategy variable `{name}` is never used"),
                self.at(env, parameter.span),
                "",
            ),
            [first, second, ..] => self
                .error_at(
                    format!("the strategy variable `{name}` is used more than once"),
                    self.at(env, second.span),
                    "used again here",
                )
                .at(self
                    .program
                    .sources
                    .mark(self.at(env, first.span), "first used here")),
        };
        let help = format!(
            "`st` uses its variable exactly once; `def {} {name} = …` may use it freely",
            env.binding
        );
        self.report(error.help(help))
    }
}
