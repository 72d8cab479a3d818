//! Evaluates every binding down to the graph of strategies.

mod apply;
mod expression;
mod primitive;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::Combinator;
use super::compile::Outer;
use super::load::{Module, ModuleId, PRELUDE_MODULE};
use super::scope::{self, Scopes, Site};
use super::{Binding, Entry, Example, Meaning, Program, Reach, RuleId, Strategy, StrategyId};
use crate::diagnostic::{Diagnostic, Location};
use crate::lang::Sort;
use crate::syntax::ast::{self, BindingKind, Declaration, Expr};
use crate::term::{Span, with_stack};

/// More errors than this are not read by anyone.
pub const ERROR_LIMIT: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Value {
    Strategy(StrategyId),
    Result(StrategyId),
    Function(FunctionId),
    /// Its error is already reported.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct FunctionId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Callee {
    Builtin(Combinator),
    Def(Site),
}

#[derive(Clone)]
enum Function<'m> {
    /// Still short of arguments.
    Partial(Callee, Vec<Value>),
    Closure {
        parameter: &'m str,
        body: &'m Expr,
        env: Env<'m>,
    },
}

struct Local<'m> {
    name: &'m str,
    value: Value,
    next: Option<Rc<Local<'m>>>,
}

#[derive(Clone)]
struct Env<'m> {
    site: Site,
    locals: Option<Rc<Local<'m>>>,
    /// The captures of the rules whose conditions enclose this point.
    captures: Rc<Vec<Outer>>,
    /// The innermost binding, which gives rules their name.
    binding: &'m str,
}

impl<'m> Env<'m> {
    fn with(&self, name: &'m str, value: Value) -> Self {
        Self {
            locals: Some(Rc::new(Local {
                name,
                value,
                next: self.locals.clone(),
            })),
            ..self.clone()
        }
    }

    fn local(&self, name: &str) -> Option<Value> {
        self.locals()
            .find(|local| local.name == name)
            .map(|local| local.value)
    }

    fn locals(&self) -> impl Iterator<Item = &Local<'m>> {
        std::iter::successors(self.locals.as_deref(), |local| local.next.as_deref())
    }
}

/// A call of a `def` whose body is still to be evaluated.
struct Pending {
    call: StrategyId,
    def: Site,
    arguments: Vec<Value>,
    /// How many calls lie between it and the binding that was written.
    generation: usize,
    /// The nearest call that is not in the prelude.
    written_at: Location,
}

struct Elaborator<'m> {
    program: Program,
    modules: &'m [Module],
    scopes: Scopes<'m>,
    diagnostics: Vec<Diagnostic>,
    known: Known<'m>,
    calls: Calls,
}

/// What has been made already, so that it is made once.
#[derive(Default)]
struct Known<'m> {
    strategies: FxHashMap<(Strategy, Location), StrategyId>,
    rules: FxHashMap<Location, Option<RuleId>>,
    functions: Vec<Function<'m>>,
    applications: FxHashMap<(Callee, Vec<Value>), Value>,
    lets: FxHashMap<Site, Value>,
    /// The `let … in`s that are recorded as bindings.
    local_lets: FxHashSet<Location>,
}

/// The unfolding of the current top-level binding.
#[derive(Default)]
struct Calls {
    pending: VecDeque<Pending>,
    /// Of the call whose body is being evaluated.
    generation: usize,
    written_at: Option<Location>,
    /// What it has used of its allowances.
    deep_calls: usize,
    evaluations: usize,
}

pub fn elaborate(
    program: Program,
    modules: &[Module],
    diagnostics: Vec<Diagnostic>,
) -> (Program, Vec<Diagnostic>) {
    let mut elaborator = Elaborator {
        program,
        modules,
        scopes: Scopes::new(modules),
        diagnostics,
        known: Known::default(),
        calls: Calls::default(),
    };
    let root = ModuleId(modules.len() - 1);
    let mut meanings = FxHashMap::default();
    for (index, module) in modules.iter().enumerate().skip(PRELUDE_MODULE.0 + 1) {
        for (position, binding) in scope::bindings(module) {
            let site = Site {
                module: ModuleId(index),
                position,
            };
            meanings.insert(
                site,
                elaborator.top_level(
                    site,
                    binding,
                    if site.module == root {
                        Reach::Own
                    } else {
                        Reach::Imported
                    },
                ),
            );
        }
    }
    for (name, site) in elaborator.scopes.exported(root) {
        let (meaning, strategy, at) = meanings[&site];
        let entry = if meaning == Meaning::Strategy {
            Ok(elaborator.entry(strategy, at))
        } else {
            Err(meaning)
        };
        elaborator.program.entries.push((name.to_owned(), entry));
    }
    for (position, declaration) in modules[root.0].declarations.iter().enumerate() {
        if let Declaration::Example(example) = declaration {
            elaborator.example(
                example,
                Site {
                    module: root,
                    position,
                },
            );
        }
    }
    (elaborator.program, elaborator.diagnostics)
}

impl<'m> Elaborator<'m> {
    fn at(&self, env: &Env, span: Span) -> Location {
        self.modules[env.site.module.0].file.at(span)
    }

    /// A fault in the prelude is one of the call that led there.
    fn blamed(&self, at: Location) -> Location {
        self.calls
            .written_at
            .filter(|_| at.file == self.modules[PRELUDE_MODULE.0].file)
            .unwrap_or(at)
    }

    fn error_at(&self, message: impl Into<String>, at: Location, label: &str) -> Diagnostic {
        Diagnostic::error(message).at(self.program.sources.mark(self.blamed(at), label))
    }

    /// The body of a `def` is evaluated at each use, but its errors are reported once.
    fn report(&mut self, diagnostic: Diagnostic) -> Value {
        if self.diagnostics.len() < ERROR_LIMIT && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
        Value::Broken
    }

    fn add(&mut self, strategy: Strategy, at: Location) -> StrategyId {
        let strategies = &mut self.program.strategies;
        *self
            .known
            .strategies
            .entry((strategy, at))
            .or_insert_with_key(|key| {
                strategies.push(key.clone());
                StrategyId::new(strategies.len() - 1)
            })
    }

    fn env(&self, site: Site) -> Env<'m> {
        let binding = self
            .scopes
            .binding(site)
            .map_or("main", |binding| &binding.name.text);
        Env {
            site,
            locals: None,
            captures: Rc::default(),
            binding,
        }
    }

    /// The value of a top-level binding.
    fn global(&mut self, site: Site, used_at: Location) -> Value {
        let Some(binding) = self.scopes.binding(site) else {
            return Value::Broken;
        };
        if binding.kind == BindingKind::Def {
            return self.call(Callee::Def(site), Vec::new(), used_at);
        }
        if let Some(&value) = self.known.lets.get(&site) {
            return value;
        }
        let env = self.env(site);
        let value = with_stack(|| self.evaluate(&binding.body, &env));
        self.known.lets.insert(site, value);
        value
    }

    fn top_level(
        &mut self,
        site: Site,
        binding: &'m ast::Binding,
        reach: Reach,
    ) -> (Meaning, StrategyId, Location) {
        (self.calls.deep_calls, self.calls.evaluations) = (0, 0);
        let env = self.env(site);
        let (at, body) = (
            self.at(&env, binding.name.span),
            self.at(&env, binding.body.span),
        );
        let value = self.global(site, at);
        let (meaning, strategy) = self.saturated(value, body);
        self.expand_calls();
        let must_succeed = binding.kind != BindingKind::Bare || meaning != Meaning::Result;
        self.program.bindings.push(Binding {
            name: binding.name.text.clone(),
            body,
            meaning,
            strategy,
            reach,
            must_succeed,
        });
        (meaning, strategy, body)
    }

    /// Applies a combinator to stand-ins for its arguments.
    fn saturated(&mut self, mut value: Value, at: Location) -> (Meaning, StrategyId) {
        let mut arity = 0;
        while let Value::Function(_) = value {
            let parameter = Value::Strategy(self.add(Strategy::Parameter(arity), at));
            value = self.apply(value, (parameter, at), at);
            arity += 1;
        }
        match value {
            Value::Strategy(id) | Value::Result(id) if arity > 0 => {
                (Meaning::Combinator(arity), id)
            }
            Value::Strategy(id) => (Meaning::Strategy, id),
            Value::Result(id) => (Meaning::Result, id),
            _ => (Meaning::Strategy, self.add(Strategy::Unknown, at)),
        }
    }

    fn entry(&mut self, strategy: StrategyId, at: Location) -> Entry {
        (self.calls.deep_calls, self.calls.evaluations) = (0, 0);
        let prelude = Site {
            module: PRELUDE_MODULE,
            position: usize::MAX,
        };
        let everywhere = self
            .scopes
            .resolve("everywhere", prelude)
            .expect("the prelude defines `everywhere`");
        let applied = self.call(Callee::Def(everywhere), vec![Value::Strategy(strategy)], at);
        self.expand_calls();
        Entry {
            strategy,
            everywhere: self.strategy(applied, at),
            at,
        }
    }

    fn example(&mut self, example: &'m ast::Example, site: Site) {
        let env = self.env(site);
        let name_at = self.at(&env, example.name.span);
        // An example may stand above the binding that it is about.
        let sees_name = self.scopes.resolve(&example.name.text, site).is_some();
        let env = if sees_name {
            env
        } else {
            self.env(Site {
                position: usize::MAX,
                ..site
            })
        };
        let value = self.name(&example.name.text, &env, name_at);
        let strategy = self.strategy(value, name_at);
        let prefix = example.input.prefix.as_ref();
        let sort = prefix
            .and_then(|prefix| Sort::PREFIXES.iter().find(|known| known.0 == prefix.text))
            .map(|known| known.1);
        if let (Some(prefix), None) = (prefix, sort) {
            self.report(self.error_at(
                format!("unknown sort `{}`", prefix.text),
                self.at(&env, prefix.span),
                "",
            ));
        }
        let snippet = |quote: &ast::Quote| quote.code.text.replace("$$", "$");
        let example = Example {
            name: example.name.text.clone(),
            at: self.at(&env, example.span),
            entry: self.entry(strategy, name_at),
            sort,
            input: snippet(&example.input),
            output: example.output.as_ref().map(snippet),
        };
        self.program.examples.push(example);
    }
}
