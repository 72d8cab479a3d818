//! Calls of builtin combinators and `def`s, and the unfolding of a `def` into the graph.

use super::elaborator::{Elaborator, PendingCall};
use super::value::{Application, Callee, Function, Value};
use crate::diagnostic::Location;
use crate::program::builtin::Combinator;
use crate::program::scope::Site;
use crate::program::strategy::{Primitive, Strategy};

/// Calls more than this far from the written binding count as recursion with growing arguments.
const SHALLOW_GENERATIONS: usize = 12;
/// How many such calls one binding may unfold.
const DEEP_CALL_LIMIT: usize = 2000;
/// How many calls may wait to be unfolded.
const PENDING_LIMIT: usize = 10_000;

impl Elaborator<'_> {
    /// The same application gives the same value, which is what closes a recursion.
    pub fn call(&mut self, application: Application, at: Location) -> Value {
        let is_complete = application.arguments.len() == self.arity(application.callee);
        if is_complete && let Callee::Builtin(combinator) = application.callee {
            return self.call_builtin(combinator, &application.arguments, at);
        }
        if let Some(&known) = self.known.applications.get(&application) {
            return known;
        }
        if is_complete && let Callee::Def(def) = application.callee {
            return self.call_def(def, application, at);
        }

        let value = self.add_function(Function::Partial(application.clone()));
        self.known.applications.insert(application, value);
        value
    }

    fn arity(&self, callee: Callee) -> usize {
        match callee {
            Callee::Builtin(combinator) => combinator.arity(),
            Callee::Def(site) => {
                let binding = self.scopes.binding(site);
                binding.map_or(0, |binding| binding.parameters.len())
            }
        }
    }

    fn call_builtin(&mut self, combinator: Combinator, arguments: &[Value], at: Location) -> Value {
        let mut parts = Vec::new();
        for &argument in arguments {
            parts.push(self.expect_strategy(argument, at));
        }
        if let Combinator::TestOn(relative) = combinator {
            parts.insert(
                0,
                self.add(Strategy::Primitive(Primitive::GoTo(relative)), at),
            );
            parts = vec![self.add(Strategy::Sequence(parts), at)];
        }
        if combinator == Combinator::Assume {
            let trusts = self.add(Strategy::Primitive(Primitive::TrustsAssumptions), at);
            parts.insert(0, trusts);
            parts = vec![self.add(Strategy::LeftChoice(parts), at)];
        }
        Value::Strategy(self.add(combinator.applied(parts), at))
    }

    /// Adds a node for `expand_calls` to fill in. Past the limits, it stays unexpanded.
    fn call_def(&mut self, def: Site, application: Application, at: Location) -> Value {
        let call = self.program.add_strategy(Strategy::Unexpanded, at);
        let value = Value::Strategy(call);

        if self.calls.generation > SHALLOW_GENERATIONS {
            self.spent.deep_calls += 1;
        }
        let is_past_limit =
            self.spent.deep_calls > DEEP_CALL_LIMIT || self.calls.pending.len() > PENDING_LIMIT;
        if is_past_limit && self.calls.generation > 0 {
            return value;
        }

        self.calls.pending.push_back(PendingCall {
            call,
            def,
            arguments: application.arguments.clone(),
            generation: self.calls.generation + 1,
            written_at: self.blamed(at),
        });
        self.known.applications.insert(application, value);
        value
    }

    /// Evaluates the bodies of the calls made so far, the shallowest first.
    pub fn expand_calls(&mut self) {
        while let Some(pending) = self.calls.pending.pop_front() {
            let Some(binding) = self.scopes.binding(pending.def) else {
                continue;
            };
            let mut env = self.env(pending.def);
            for (parameter, argument) in binding.parameters.iter().zip(pending.arguments) {
                env = env.with(&parameter.text, argument);
            }

            self.calls.generation = pending.generation;
            self.calls.written_at = Some(pending.written_at);
            let body = self.evaluate_strategy(&binding.body, &env);
            self.program.set_body(pending.call, body);
        }
        self.calls.generation = 0;
    }
}
