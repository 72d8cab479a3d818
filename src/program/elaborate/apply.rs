//! Applies combinators to strategies and strategies to results, and checks which a value is.

use super::elaborator::Elaborator;
use super::value::{Argument, Callee, Env, Function, Value};
use crate::diagnostic::Location;
use crate::program::binding::Meaning;
use crate::program::builtin::Builtin;
use crate::program::id::StrategyId;
use crate::program::strategy::Strategy;
use crate::syntax::ast::{Expr, ExprKind};

/// A value as the graph holds it.
pub struct Saturated {
    pub meaning: Meaning,
    pub strategy: StrategyId,
}

impl<'m> Elaborator<'m> {
    /// Evaluates `function argument…`.
    pub fn application(
        &mut self,
        function: &'m Expr,
        mut arguments: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let mut value = if let ExprKind::Name(name) = &function.kind
            && let Some(Builtin::SpecialForm(form)) = self.builtin(name, env)
            && let Some((own @ [.., last], rest)) = arguments.split_at_checked(form.arity())
        {
            arguments = rest;
            let form_at = self.at(env, function.span.join(last.span));
            self.special_form(form, own, env, form_at)
        } else {
            self.evaluate(function, env)
        };

        for written in arguments {
            let argument = Argument {
                value: self.evaluate(written, env),
                at: self.at(env, written.span),
            };
            value = self.apply(value, argument, at);
        }
        value
    }

    /// Applies a combinator to stand-ins for all its arguments. Other values stay as they are.
    pub fn saturate(&mut self, mut value: Value, at: Location) -> Saturated {
        let mut arity = 0;
        while let Value::Function(_) = value {
            let parameter = Argument {
                value: Value::Strategy(self.add(Strategy::Parameter(arity), at)),
                at,
            };
            value = self.apply(value, parameter, at);
            arity += 1;
        }

        let (meaning, strategy) = match value {
            Value::Strategy(id) | Value::Result(id) if arity > 0 => {
                (Meaning::Combinator(arity), id)
            }
            Value::Strategy(id) => (Meaning::Strategy, id),
            Value::Result(id) => (Meaning::Result, id),
            _ => (Meaning::Strategy, self.add(Strategy::Unknown, at)),
        };
        Saturated { meaning, strategy }
    }

    fn apply(&mut self, applied: Value, argument: Argument, at: Location) -> Value {
        if argument.value == Value::Broken {
            return Value::Broken;
        }

        match applied {
            Value::Broken => Value::Broken,
            Value::Function(index) => {
                self.apply_function(self.known.functions[index].clone(), argument, at)
            }
            Value::Strategy(strategy) => self.apply_strategy(strategy, argument, at),
            Value::Result(_) => {
                self.report(self.error_at("a term cannot be applied to anything", argument.at, ""))
            }
        }
    }

    fn apply_function(
        &mut self,
        function: Function<'m>,
        argument: Argument,
        at: Location,
    ) -> Value {
        match function {
            Function::Closure {
                parameter,
                body,
                env,
            } => {
                let strategy = self.expect_strategy(argument.value, argument.at);
                self.evaluate(body, &env.with(parameter, Value::Strategy(strategy)))
            }
            Function::Partial(mut application) => {
                let value = match (application.callee, argument.value) {
                    // Only a `def` may take a combinator.
                    (Callee::Def(_), Value::Function(_)) => argument.value,
                    _ => Value::Strategy(self.expect_strategy(argument.value, argument.at)),
                };
                application.arguments.push(value);
                self.call(application, at)
            }
        }
    }

    fn apply_strategy(&mut self, strategy: StrategyId, argument: Argument, at: Location) -> Value {
        if let Some(input) = self.as_result(argument.value) {
            return Value::Result(self.add(Strategy::Sequence(vec![input, strategy]), at));
        }

        // The parameter of a `def` may turn out to be a combinator.
        let is_stand_in = matches!(
            self.program[strategy],
            Strategy::Parameter(_) | Strategy::Unknown
        );
        if is_stand_in && self.calls.generation > 0 {
            return Value::Strategy(self.add(Strategy::Unknown, at));
        }

        let message = "a strategy can only be applied to a term or a result";
        let error = self
            .error_at(message, argument.at, "this is not one")
            .help("to run one strategy after another, put `;` between them");
        self.report(error)
    }

    /// It is an error if `value` is not a strategy.
    pub fn expect_strategy(&mut self, value: Value, at: Location) -> StrategyId {
        match value {
            Value::Strategy(id) => return id,
            Value::Broken => {}
            Value::Result(_) => {
                let error = self.error_at("expected a strategy, found a term", at, "");
                self.report(error.help("a rule is `rule P -> T`, and a test `match P`"));
            }
            Value::Function(_) => {
                let label = "a combinator here lacks its argument";
                let help = "an argument of several words needs parentheses, \
                            as in `repeat (oncetd s)`";
                let error = self.error_at("expected a strategy, found a combinator", at, label);
                self.report(error.help(help));
            }
        }
        self.add(Strategy::Unknown, at)
    }

    /// It is an error if `value`, an operand of `<>`, is not a result.
    pub fn expect_result(&mut self, value: Value, at: Location) -> StrategyId {
        if let Some(id) = self.as_result(value) {
            return id;
        }

        if value != Value::Broken {
            let error = self.error_at("`<>` chooses between results", at, "this is not one");
            self.report(error.help("between strategies, write `||`"));
        }
        self.add(Strategy::Unknown, at)
    }

    /// `fail` is both a strategy and a result.
    fn as_result(&self, value: Value) -> Option<StrategyId> {
        match value {
            Value::Result(id) => Some(id),
            Value::Strategy(id) if self.program[id] == Strategy::Fail => Some(id),
            _ => None,
        }
    }
}
