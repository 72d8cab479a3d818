//! Which binding a name refers to.

use rustc_hash::FxHashMap;

use super::load::{Module, ModuleId};
use crate::syntax::ast::{self, BindingKind, Expr, ExprKind};
use crate::term::{Span, with_stack};

/// A top-level declaration. As a point of view, it sees those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub module: ModuleId,
    pub position: usize,
}

impl Site {
    /// The point of view that sees all of `module`.
    pub fn end_of(module: ModuleId) -> Self {
        Self {
            module,
            position: usize::MAX,
        }
    }
}

/// What a name refers to in a module, from some position on.
#[derive(Clone, Copy)]
struct Definition {
    visible_from: usize,
    site: Site,
}

/// For each name in a module, its definitions in the order in which they become visible.
type Definitions<'m> = FxHashMap<&'m str, Vec<Definition>>;

pub struct Scopes<'m> {
    modules: &'m [Module],
    /// One for each module.
    definitions: Vec<Definitions<'m>>,
}

impl<'m> Scopes<'m> {
    pub fn new(modules: &'m [Module]) -> Self {
        let mut scopes = Self {
            modules,
            definitions: Vec::new(),
        };
        for index in 0..modules.len() {
            let definitions = scopes.collect(ModuleId::new(index));
            scopes.definitions.push(definitions);
        }
        scopes
    }

    /// Those of the modules that it imports must be known.
    fn collect(&self, module: ModuleId) -> Definitions<'m> {
        let mut all = Definitions::default();
        let mut define = |name, visible_from, site| {
            let definition = Definition { visible_from, site };
            all.entry(name).or_default().push(definition);
        };

        for import in &self.modules[module.index()].imports {
            for (name, site) in self.exported(import.module) {
                define(name, import.position, site);
            }
        }
        for (position, binding) in self.modules[module.index()].bindings() {
            let visible_from = match binding.kind {
                BindingKind::Def => position,
                BindingKind::Let | BindingKind::Bare => position + 1,
            };
            define(&binding.name.text, visible_from, Site { module, position });
        }

        for definitions in all.values_mut() {
            definitions.sort_by_key(|definition| definition.visible_from);
        }
        all
    }

    pub fn binding(&self, site: Site) -> Option<&'m ast::Binding> {
        let declarations = &self.modules[site.module.index()].declarations;
        declarations.get(site.position)?.binding()
    }

    /// The latest binding above `from`, or else a `def` below it, or else the prelude's.
    pub fn resolve(&self, name: &str, from: Site) -> Option<Site> {
        let is_above = |definition: &&Definition| definition.visible_from <= from.position;
        let is_def = |definition: &&Definition| {
            let binding = self.binding(definition.site);
            binding.is_some_and(|binding| binding.kind == BindingKind::Def)
        };

        let own = self.definitions_of(name, from.module);
        let definition = own
            .iter()
            .rfind(is_above)
            .or_else(|| own.iter().find(is_def))
            .or_else(|| self.definitions_of(name, ModuleId::PRELUDE).last())?;
        Some(definition.site)
    }

    fn definitions_of(&self, name: &str, module: ModuleId) -> &[Definition] {
        let definitions = self.definitions[module.index()].get(name);
        definitions.map_or(&[], Vec::as_slice)
    }

    /// What each name means at the end of `module`, in no order.
    pub fn exported(&self, module: ModuleId) -> impl Iterator<Item = (&'m str, Site)> {
        self.definitions[module.index()]
            .iter()
            .filter_map(|(&name, definitions)| Some((name, definitions.last()?.site)))
    }

    /// All that `module` has, with the prelude's.
    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = &'m str> {
        let own = self.definitions[module.index()].keys();
        let prelude = self.definitions[ModuleId::PRELUDE.index()].keys();
        own.chain(prelude).copied()
    }
}

/// Adds the free uses of `name` in `expr` to `found`.
pub fn find_uses(name: &str, expr: &Expr, found: &mut Vec<Span>) {
    let mut visit = |part: &Expr| with_stack(|| find_uses(name, part, found));
    match &expr.kind {
        ExprKind::Name(used) if used == name => found.push(expr.span),
        ExprKind::Rule(rule) => {
            for condition in &rule.conditions {
                visit(&condition.strategy);
            }
        }
        ExprKind::Chain(_, parts) => {
            for part in parts {
                visit(part);
            }
        }
        ExprKind::Combinator { parameter, body } if parameter.text != name => visit(body),
        ExprKind::Let { bound, value, body } => {
            visit(value);
            if bound.text != name {
                visit(body);
            }
        }
        ExprKind::Apply {
            function,
            arguments,
        } => {
            visit(function);
            for argument in arguments {
                visit(argument);
            }
        }
        _ => {}
    }
}
