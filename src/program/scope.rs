//! Which binding a name refers to.

use rustc_hash::FxHashMap;

use super::load::{Module, ModuleId, PRELUDE_MODULE};
use crate::syntax::ast::{Binding, BindingKind, Declaration, Expr, ExprKind};
use crate::term::with_stack;

/// A top-level declaration. As a point of view, it sees those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub module: ModuleId,
    pub position: usize,
}

/// For each name, the positions from which it is visible and what it then refers to, in order.
type Table<'m> = FxHashMap<&'m str, Vec<(usize, Site)>>;

pub struct Scopes<'m> {
    modules: &'m [Module],
    tables: Vec<Table<'m>>,
}

impl<'m> Scopes<'m> {
    pub fn new(modules: &'m [Module]) -> Self {
        let mut tables: Vec<Table> = Vec::new();
        for (index, module) in modules.iter().enumerate() {
            let mut table = Table::default();
            for &(position, imported) in &module.imports {
                for (name, sites) in &tables[imported.0] {
                    table
                        .entry(name)
                        .or_default()
                        .extend(sites.last().map(|latest| (position, latest.1)));
                }
            }
            for (position, binding) in bindings(module) {
                // A `def` sees itself.
                let from = position + usize::from(binding.kind != BindingKind::Def);
                table.entry(&binding.name.text).or_default().push((
                    from,
                    Site {
                        module: ModuleId(index),
                        position,
                    },
                ));
            }
            table
                .values_mut()
                .for_each(|sites| sites.sort_by_key(|site| site.0));
            tables.push(table);
        }
        Self { modules, tables }
    }

    pub fn binding(&self, site: Site) -> Option<&'m Binding> {
        match self.modules[site.module.0]
            .declarations
            .get(site.position)?
        {
            Declaration::Binding(binding) => Some(binding),
            _ => None,
        }
    }

    /// The latest binding above `from`, or else a `def` below it, or else the prelude's.
    pub fn resolve(&self, name: &str, from: Site) -> Option<Site> {
        let sites = self.tables[from.module.0]
            .get(name)
            .map_or(&[][..], Vec::as_slice);
        let is_def = |site: &&(usize, Site)| {
            self.binding(site.1)
                .is_some_and(|binding| binding.kind == BindingKind::Def)
        };
        let own = sites
            .iter()
            .rfind(|site| site.0 <= from.position)
            .or_else(|| sites.iter().find(is_def));
        own.or_else(|| self.tables[PRELUDE_MODULE.0].get(name)?.last())
            .map(|site| site.1)
    }

    /// What each name means at the end of `module`.
    pub fn exported(&self, module: ModuleId) -> Vec<(&'m str, Site)> {
        let latest = self.tables[module.0]
            .iter()
            .filter_map(|(&name, sites)| Some((name, sites.last()?.1)));
        let mut exported: Vec<_> = latest.collect();
        exported.sort_by_key(|(_, site)| (site.module.0, site.position));
        exported
    }

    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = &'m str> {
        self.tables[module.0]
            .keys()
            .chain(self.tables[PRELUDE_MODULE.0].keys())
            .copied()
    }
}

pub fn bindings(module: &Module) -> impl Iterator<Item = (usize, &Binding)> {
    module
        .declarations
        .iter()
        .enumerate()
        .filter_map(|(position, declaration)| match declaration {
            Declaration::Binding(binding) => Some((position, binding)),
            _ => None,
        })
}

/// The free uses of `name` in `expr`.
pub fn uses<'e>(name: &str, expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    let mut visit = |part: &'e Expr| with_stack(|| uses(name, part, found));
    match &expr.kind {
        ExprKind::Name(used) if used == name => found.push(expr),
        ExprKind::Rule(rule) => rule
            .conditions
            .iter()
            .for_each(|condition| visit(&condition.strategy)),
        ExprKind::Chain(_, parts) => parts.iter().for_each(visit),
        ExprKind::Combinator(parameter, body) if parameter.text != name => visit(body),
        ExprKind::Let(bound, value, body) => {
            visit(value);
            if bound.text != name {
                visit(body);
            }
        }
        ExprKind::Apply(function, arguments) => {
            visit(function);
            arguments.iter().for_each(visit);
        }
        _ => {}
    }
}
