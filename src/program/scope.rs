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
    if matches!(&expr.kind, ExprKind::Name(used) if used == name) {
        found.push(expr.span);
    }
    for part in parts_that_see(name, expr) {
        with_stack(|| find_uses(name, part, found));
    }
}

/// The first two uses of a local `let` that holds the one use of `name` in `expr`, directly or
/// through other `let`s.
pub fn repeated_use(name: &str, expr: &Expr) -> Option<[Span; 2]> {
    let uses = |name: &str, expr: &Expr| {
        let mut found = Vec::new();
        find_uses(name, expr, &mut found);
        found
    };

    let parts = parts_that_see(name, expr);
    let holder = parts
        .into_iter()
        .find(|part| !uses(name, part).is_empty())?;
    let within = with_stack(|| repeated_use(name, holder));
    match &expr.kind {
        ExprKind::Let { bound, value, body }
            if within.is_none() && std::ptr::eq(holder, &**value) =>
        {
            match uses(&bound.text, body)[..] {
                [first, second, ..] => Some([first, second]),
                _ => with_stack(|| repeated_use(&bound.text, body)),
            }
        }
        _ => within,
    }
}

/// The expressions directly in `expr`, without those in which it hides `name`.
fn parts_that_see<'e>(name: &str, expr: &'e Expr) -> Vec<&'e Expr> {
    match &expr.kind {
        ExprKind::Rule(rule) => rule.conditions.iter().map(|it| &it.strategy).collect(),
        ExprKind::Chain(_, parts) => parts.iter().collect(),
        ExprKind::Combinator { parameter, body } if parameter.text != name => vec![body],
        ExprKind::Let { bound, value, .. } if bound.text == name => vec![value],
        ExprKind::Let { value, body, .. } => vec![value, body],
        ExprKind::Apply {
            function,
            arguments,
        } => [&**function].into_iter().chain(arguments).collect(),
        _ => Vec::new(),
    }
}
