//! Applies combinators and `def`s to their arguments, and strategies to results.

use super::{Callee, Elaborator, Env, Function, FunctionId, Pending, Value};
use crate::diagnostic::Location;
use crate::program::builtin::Builtin;
use crate::program::{Strategy, StrategyId};
use crate::syntax::ast::{Expr, ExprKind};

/// Calls more than this far from the written binding count as recursion with growing arguments.
const SHALLOW_GENERATIONS: usize = 12;
/// How many such calls one binding may unfold.
const DEEP_CALL_LIMIT: usize = 2000;
const PENDING_LIMIT: usize = 10_000;

impl<'m> Elaborator<'m> {
    pub(super) fn application(
        &mut self,
        function: &'m Expr,
        arguments: &'m [Expr],
        env: &Env<'m>,
        at: Location,
    ) -> Value {
        let (mut value, rest) = match &function.kind {
            ExprKind::Name(name) => match self.builtin(name, env) {
                Some(Builtin::Form(form)) if arguments.len() >= form.arity() => {
                    let (own, rest) = arguments.split_at(form.arity());
                    (
                        self.primitive(
                            form,
                            own,
                            env,
                            self.at(env, function.span.join(own[own.len() - 1].span)),
                        ),
                        rest,
                    )
                }
                _ => (self.evaluate(function, env), arguments),
            },
            _ => (self.evaluate(function, env), arguments),
        };
        for argument in rest {
            let given = self.evaluate(argument, env);
            value = self.apply(value, (given, self.at(env, argument.span)), at);
        }
        value
    }

    pub(super) fn apply(
        &mut self,
        function: Value,
        (argument, argument_at): (Value, Location),
        at: Location,
    ) -> Value {
        match (function, argument) {
            (Value::Broken, _) | (_, Value::Broken) => Value::Broken,
            (Value::Function(FunctionId(index)), _) => match self.known.functions[index].clone() {
                Function::Closure {
                    parameter,
                    body,
                    env,
                } => {
                    let argument = Value::Strategy(self.strategy(argument, argument_at));
                    self.evaluate(body, &env.with(parameter, argument))
                }
                Function::Partial(callee, mut arguments) => {
                    let is_any_allowed =
                        matches!((callee, argument), (Callee::Def(_), Value::Function(_)));
                    arguments.push(if is_any_allowed {
                        argument
                    } else {
                        Value::Strategy(self.strategy(argument, argument_at))
                    });
                    self.call(callee, arguments, at)
                }
            },
            (Value::Strategy(strategy), _) => match self.as_result(argument) {
                Some(input) => {
                    Value::Result(self.add(Strategy::Sequence(vec![input, strategy]), at))
                }
                // The parameter of a `def` may turn out to be a combinator.
                None if self.calls.generation > 0
                    && matches!(
                        self.program[strategy],
                        Strategy::Parameter(_) | Strategy::Unknown
                    ) =>
                {
                    Value::Strategy(self.add(Strategy::Unknown, at))
                }
                None => {
                    let error = self.error_at(
                        "a strategy can only be applied to a term or a result",
                        argument_at,
                        "this is not one",
                    );
                    self.report(
                        error.help("to run one strategy after another, put `;` between them"),
                    )
                }
            },
            (Value::Result(_), _) => {
                self.report(self.error_at("a term cannot be applied to anything", argument_at, ""))
            }
        }
    }

    /// The same callee with the same arguments gives the same value, which is what closes a recursion.
    pub(super) fn call(&mut self, callee: Callee, arguments: Vec<Value>, at: Location) -> Value {
        let arity = match callee {
            Callee::Builtin(combinator) => combinator.arity(),
            Callee::Def(site) => self
                .scopes
                .binding(site)
                .map_or(0, |binding| binding.parameters.len()),
        };
        if let (Callee::Builtin(combinator), true) = (callee, arguments.len() == arity) {
            let parts = arguments
                .iter()
                .map(|&argument| self.strategy(argument, at))
                .collect();
            return Value::Strategy(self.add(combinator.applied(parts), at));
        }
        let key = (callee, arguments);
        if let Some(&known) = self.known.applications.get(&key) {
            return known;
        }
        let value = match callee {
            Callee::Def(def) if key.1.len() == arity => {
                self.calls.deep_calls += usize::from(self.calls.generation > SHALLOW_GENERATIONS);
                let call = StrategyId::new(self.program.strategies.len());
                self.program.strategies.push((Strategy::Unexpanded, at));
                if self.calls.generation > 0
                    && (self.calls.deep_calls > DEEP_CALL_LIMIT
                        || self.calls.pending.len() > PENDING_LIMIT)
                {
                    return Value::Strategy(call);
                }
                self.calls.pending.push_back(Pending {
                    call,
                    def,
                    arguments: key.1.clone(),
                    generation: self.calls.generation + 1,
                    written_at: self.blamed(at),
                });
                Value::Strategy(call)
            }
            _ => {
                self.known
                    .functions
                    .push(Function::Partial(callee, key.1.clone()));
                Value::Function(FunctionId(self.known.functions.len() - 1))
            }
        };
        self.known.applications.insert(key, value);
        value
    }

    /// Evaluates the bodies of the calls made so far, the shallowest first.
    pub(super) fn expand_calls(&mut self) {
        while let Some(Pending {
            call,
            def,
            arguments,
            generation,
            written_at,
        }) = self.calls.pending.pop_front()
        {
            let Some(binding) = self.scopes.binding(def) else {
                continue;
            };
            let bound = binding.parameters.iter().zip(arguments);
            let env = bound.fold(self.env(def), |env, (parameter, argument)| {
                env.with(&parameter.text, argument)
            });
            (self.calls.generation, self.calls.written_at) = (generation, Some(written_at));
            let body = self.evaluate_strategy(&binding.body, &env);
            self.program.strategies[call.index()].0 = Strategy::Call(body);
        }
        self.calls.generation = 0;
    }

    pub(super) fn strategy(&mut self, value: Value, at: Location) -> StrategyId {
        let error = match value {
            Value::Strategy(id) => return id,
            Value::Broken => return self.add(Strategy::Unknown, at),
            Value::Result(_) => self
                .error_at("expected a strategy, found a term", at, "")
                .help("a rule is `rule P -> T`, and a test `match P`"),
            Value::Function(_) => self
                .error_at(
                    "expected a strategy, found a combinator",
                    at,
                    "a combinator here lacks its argument",
                )
                .help("an argument of several words needs parentheses, as in `repeat (oncetd s)`"),
        };
        self.report(error);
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

    pub(super) fn result(&mut self, value: Value, at: Location) -> StrategyId {
        self.as_result(value).unwrap_or_else(|| {
            if value != Value::Broken {
                self.report(
                    self.error_at("`<>` chooses between results", at, "this is not one")
                        .help("between strategies, write `||`"),
                );
            }
            self.add(Strategy::Unknown, at)
        })
    }
}
