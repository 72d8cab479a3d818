//! Evaluates one expression.

use super::elaborator::Elaborator;
use super::value::{Env, Function, Value};
use crate::diagnostic::{Diagnostic, Location, WarningKind};
use crate::program::binding::{Binding, Reach};
use crate::program::doc_comment::doc_above;
use crate::program::id::StrategyId;
use crate::program::scope::{find_uses, repeated_use};
use crate::program::strategy::Strategy;
use crate::syntax::ast::{Connective, Expr, ExprKind, Ident, Variable};
use crate::term::with_stack;

/// How many expressions one binding may evaluate. Nested combinators can multiply them.
const EVALUATION_LIMIT: usize = 400_000;

impl<'m> Elaborator<'m> {
    pub fn evaluate(&mut self, expr: &'m Expr, env: &Env<'m>) -> Value {
        let at = self.at(env, expr.span);
        self.spent.evaluations += 1;
        if self.spent.evaluations == EVALUATION_LIMIT {
            let message = format!(
                "this strategy unfolds to more than the size limit of {EVALUATION_LIMIT} parts"
            );
            self.report(self.error_at(message, at, ""));
        }
        if self.spent.evaluations >= EVALUATION_LIMIT {
            return Value::Broken;
        }

        with_stack(|| match &expr.kind {
            ExprKind::Broken => Value::Broken,
            ExprKind::Name(name) => self.name(name, env, at),
            ExprKind::Capture(variable) => self.stray_capture(variable, at),
            ExprKind::Term(term) => self.constant(term, env, at),
            ExprKind::Rule(rule) => self.rule(rule, env, at),
            ExprKind::HasType(pattern) => self.has_type(pattern, env, at),
            ExprKind::Chain(connective, parts) => self.chain(*connective, parts, env, at),
            ExprKind::Combinator { parameter, body } => self.closure(parameter, body, env),
            ExprKind::Let { bound, value, body } => self.local_let(bound, value, body, env),
            ExprKind::Apply {
                function,
                arguments,
            } => self.application(function, arguments, env, at),
        })
    }

    pub fn evaluate_strategy(&mut self, expr: &'m Expr, env: &Env<'m>) -> StrategyId {
        let value = self.evaluate(expr, env);
        self.expect_strategy(value, self.at(env, expr.span))
    }

    fn evaluate_result(&mut self, expr: &'m Expr, env: &Env<'m>) -> StrategyId {
        let value = self.evaluate(expr, env);
        self.expect_result(value, self.at(env, expr.span))
    }

    fn stray_capture(&mut self, variable: &Variable, at: Location) -> Value {
        let name = variable.name.as_deref().unwrap_or_default();
        let error = self.error_at(format!("`${name}` is a capture, not a strategy"), at, "");
        self.report(error.note("a capture can only end a condition, as in `where pure $x`"))
    }

    fn chain(
        &mut self,
        connective: Connective,
        written: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let mut parts = Vec::new();
        for part in written {
            parts.push(match connective {
                Connective::Alternative => self.evaluate_result(part, env),
                _ => self.evaluate_strategy(part, env),
            });
        }

        match connective {
            Connective::Sequence => {
                self.warn_of_lost_captures(&parts);
                Value::Strategy(self.add(Strategy::Sequence(parts), at))
            }
            Connective::Choice => Value::Strategy(self.add(Strategy::Choice(parts), at)),
            Connective::LeftChoice => Value::Strategy(self.add(Strategy::LeftChoice(parts), at)),
            Connective::Alternative => Value::Result(self.add(Strategy::Choice(parts), at)),
        }
    }

    /// `let bound = written in body`.
    fn local_let(
        &mut self,
        bound: &'m Ident,
        written: &'m Expr,
        body: &'m Expr,
        env: &Env<'m>,
    ) -> Value {
        let mut inner = env.clone();
        inner.binding = &bound.text;
        let value = self.evaluate(written, &inner);

        // The checker looks at it once, however often it is evaluated.
        let at = self.at(env, written.span);
        if self.known.local_lets.insert(at) {
            let saturated = self.saturate(value, at);
            let binding = Binding {
                name: bound.text.clone(),
                doc: doc_above(&self.program.sources, self.at(env, bound.span)),
                body: at,
                meaning: saturated.meaning,
                strategy: saturated.strategy,
                reach: Reach::Local,
                must_succeed: true,
            };
            self.add_binding(binding, self.at(env, bound.span));
        }

        self.evaluate(body, &env.with(&bound.text, value))
    }

    /// `st parameter => body`, which must use its parameter exactly once.
    fn closure(&mut self, parameter: &'m Ident, body: &'m Expr, env: &Env<'m>) -> Value {
        let name = &parameter.text;
        let mut uses = Vec::new();
        find_uses(name, body, &mut uses);

        let error = match uses[..] {
            [_] => {
                self.warn_of_second_use(name, body, env);
                return self.add_function(Function::Closure {
                    parameter: name,
                    body,
                    env: env.clone(),
                });
            }
            [] => {
                let message = format!("the strategy variable `{name}` is never used");
                self.error_at(message, self.at(env, parameter.span), "")
            }
            [first, second, ..] => {
                let message = format!("the strategy variable `{name}` is used more than once");
                let first = self.at(env, first);
                self.error_at(message, self.at(env, second), "used again here")
                    .at(self.program.sources.mark(first, "first used here"))
            }
        };

        let help = format!(
            "`st` uses its variable exactly once; `def {} {name} = …` may use it freely",
            env.binding
        );
        self.report(error.help(help))
    }

    /// A `let` in `body` can pass the one use of the parameter `name` on to several.
    fn warn_of_second_use(&mut self, name: &str, body: &Expr, env: &Env<'m>) {
        let Some([first, second]) = repeated_use(name, body) else {
            return;
        };
        let [first, second] = [first, second].map(|span| self.at(env, span));

        let message = format!("the strategy variable `{name}` is used twice, through a `let`");
        let help = format!("to use it freely, write `def {} {name} = …`", env.binding);
        let warning = Diagnostic::warning(message)
            .at(self.program.sources.mark(second, "used again here"))
            .at(self.program.sources.mark(first, "first used here"))
            .help(help);
        self.warn(WarningKind::UsedTwice, second, warning);
    }
}
