//! What is known while a program is being elaborated.

use std::cell::OnceCell;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::value::{Application, Env, Function, Value};
use crate::diagnostic::{Diagnostic, Location, WarningKind};
use crate::lang::NodeKind;
use crate::program::binding::Binding;
use crate::program::graph::Program;
use crate::program::id::{RuleId, StrategyId};
use crate::program::load::{ERROR_LIMIT, Module, ModuleId};
use crate::program::scope::{Scopes, Site};
use crate::program::strategy::Strategy;
use crate::term::Span;

pub struct Elaborator<'m> {
    pub program: Program,
    pub modules: &'m [Module],
    pub scopes: Scopes<'m>,
    pub diagnostics: Vec<Diagnostic>,
    /// Kept apart, so that they leave the errors their room.
    warnings: Vec<PendingWarning>,
    pub known: Known<'m>,
    pub calls: Calls,
    pub spent: Spent,
}

/// It waits for the end, when it is known whether its binding allows it.
#[derive(PartialEq)]
struct PendingWarning {
    kind: WarningKind,
    at: Location,
    warning: Diagnostic,
}

/// What has been made already, so that it is made once.
#[derive(Default)]
pub struct Known<'m> {
    strategies: FxHashMap<(Strategy, Location), StrategyId>,
    /// The forms of each written rule. One with an error has none.
    pub rules: FxHashMap<Location, Vec<RuleId>>,
    pub functions: Vec<Function<'m>>,
    pub applications: FxHashMap<Application, Value>,
    pub lets: FxHashMap<Site, Value>,
    /// The `let … in`s that are recorded as bindings.
    pub local_lets: FxHashSet<Location>,
    pub node_kinds: OnceCell<Vec<(&'static str, NodeKind)>>,
}

/// The unfolding of the `def`s that the current top-level binding calls.
#[derive(Default)]
pub struct Calls {
    pub pending: VecDeque<PendingCall>,
    /// Of the call whose body is being evaluated. It is 0 in the binding itself.
    pub generation: usize,
    /// Of the call that was last unfolded.
    pub written_at: Option<Location>,
}

/// A call of a `def` whose body is still to be evaluated.
pub struct PendingCall {
    pub call: StrategyId,
    pub def: Site,
    pub arguments: Vec<Value>,
    /// How many calls lie between it and the binding that was written.
    pub generation: usize,
    /// The nearest call that is not in the prelude.
    pub written_at: Location,
}

/// What the current top-level binding has used of its limits.
#[derive(Default)]
pub struct Spent {
    pub deep_calls: usize,
    pub evaluations: usize,
}

impl<'m> Elaborator<'m> {
    pub fn new(program: Program, modules: &'m [Module], diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            program,
            modules,
            scopes: Scopes::new(modules),
            diagnostics,
            warnings: Vec::new(),
            known: Known::default(),
            calls: Calls::default(),
            spent: Spent::default(),
        }
    }

    /// What the declaration at `site` sees.
    pub fn env(&self, site: Site) -> Env<'m> {
        match self.scopes.binding(site) {
            Some(binding) => Env::new(site, &binding.name.text),
            None => Env::new(site, "main"),
        }
    }

    pub fn at(&self, env: &Env, span: Span) -> Location {
        self.modules[env.site.module.index()].file.at(span)
    }

    /// The same strategy at the same location gives the same id.
    pub fn add(&mut self, strategy: Strategy, at: Location) -> StrategyId {
        if let Some(&id) = self.known.strategies.get(&(strategy.clone(), at)) {
            return id;
        }

        let id = self.program.add_strategy(strategy.clone(), at);
        self.known.strategies.insert((strategy, at), id);
        id
    }

    pub fn add_function(&mut self, function: Function<'m>) -> Value {
        self.known.functions.push(function);
        Value::Function(self.known.functions.len() - 1)
    }

    /// A fault in the prelude is one of the call that led there.
    pub fn blamed(&self, at: Location) -> Location {
        let prelude = self.modules[ModuleId::PRELUDE.index()].file;
        match self.calls.written_at {
            Some(call) if at.file == prelude => call,
            _ => at,
        }
    }

    pub fn error_at(&self, message: impl Into<String>, at: Location, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.program.sources.mark(self.blamed(at), label))
    }

    /// Gives `Value::Broken`. The body of a `def` is evaluated at each use, but each of its errors
    /// is reported once.
    pub fn report(&mut self, diagnostic: Diagnostic) -> Value {
        if self.diagnostics.len() < ERROR_LIMIT && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
        Value::Broken
    }

    pub fn warn(&mut self, kind: WarningKind, at: Location, warning: Diagnostic) {
        let pending = PendingWarning { kind, at, warning };
        if self.warnings.len() < ERROR_LIMIT && !self.warnings.contains(&pending) {
            self.warnings.push(pending);
        }
    }

    /// `name` is where the binding starts.
    pub fn add_binding(&mut self, binding: Binding, name: Location) {
        let body = binding.body;
        self.program.bindings.push(binding);
        for warning in self.program.read_allowances(name) {
            self.warn(WarningKind::UnknownWarning, body, warning);
        }
    }

    /// The program, with its errors and then its warnings.
    pub fn finish(mut self) -> (Program, Vec<Diagnostic>) {
        for PendingWarning { kind, at, warning } in self.warnings {
            if !self.program.allows(kind, at) {
                self.diagnostics.push(warning.named(kind));
            }
        }
        (self.program, self.diagnostics)
    }
}
