//! The top level: every binding, the entries, and the examples.

use rustc_hash::FxHashMap;

use super::elaborator::{Elaborator, Spent};
use super::value::{Application, Callee, Env, Value};
use crate::diagnostic::{Diagnostic, Location};
use crate::lang::Sort;
use crate::program::binding::{Binding, Entry, Example, Export, Meaning, Reach};
use crate::program::doc_comment::doc_above;
use crate::program::graph::Program;
use crate::program::id::StrategyId;
use crate::program::load::{self, Input, Loaded, ModuleId, Request};
use crate::program::lower::sort_of_prefix;
use crate::program::scope::Site;
use crate::syntax::ast::{self, BindingKind, Declaration, Quote};

/// What is made beside the bindings.
#[derive(Clone, Copy)]
enum Wanted<'w> {
    Everything,
    Entry(&'w str),
    Nothing,
}

impl Program {
    /// Reads a strategy and its imports. With `context`, it also sees that file's bindings.
    pub fn read<'i>(
        request: impl Into<Request<'i>>,
        context: Option<Input>,
    ) -> (Self, Vec<Diagnostic>) {
        Self::elaborate(load::load(request.into(), context), Wanted::Everything)
    }

    /// Like `read`, but a bundled file is left without its examples and its other entries.
    pub fn read_to_run(request: Request, entry: &str) -> (Self, Vec<Diagnostic>) {
        Self::elaborate(load::load(request, None), Wanted::Entry(entry))
    }

    /// Like `read`, but with no entries or examples.
    pub fn read_bindings(input: Input) -> Self {
        Self::elaborate(load::load(input.into(), None), Wanted::Nothing).0
    }

    fn elaborate(loaded: Loaded, wanted: Wanted) -> (Self, Vec<Diagnostic>) {
        let root = ModuleId::new(loaded.modules.len() - 1);
        let mut program = Self::empty(loaded.language, loaded.sources);
        program.was_found = loaded.was_found;
        program.bundled_files = loaded.bundled_files;

        let is_bundled = (program.bundled_files).contains(&loaded.modules[root.index()].file);

        let mut elaborator = Elaborator::new(program, &loaded.modules, loaded.diagnostics);
        let bindings = elaborator.bindings(root);
        match wanted {
            Wanted::Nothing => {}
            Wanted::Entry(name) if is_bundled => elaborator.exports(root, &bindings, Some(name)),
            // A user's mistakes count wherever they are.
            Wanted::Entry(_) | Wanted::Everything => {
                elaborator.exports(root, &bindings, None);
                elaborator.examples(root);
            }
        }
        elaborator.warn_of_reports_in_tests();
        elaborator.warn_of_repeated_reports();
        elaborator.program.group_run_steps();
        elaborator.finish()
    }
}

impl<'m> Elaborator<'m> {
    /// Those of every module but the prelude, whose bindings are evaluated only when used.
    fn bindings(&mut self, root: ModuleId) -> FxHashMap<Site, Binding> {
        let mut bindings = FxHashMap::default();
        for index in ModuleId::PRELUDE.index() + 1..self.modules.len() {
            let module = ModuleId::new(index);
            let reach = if module == root {
                Reach::Own
            } else {
                Reach::Imported
            };

            for (position, written) in self.modules[index].bindings() {
                let site = Site { module, position };
                let binding = self.binding(site, written, reach);
                let name = self.at(&self.env(site), written.name.span);
                self.add_binding(binding.clone(), name);
                bindings.insert(site, binding);
            }
        }
        bindings
    }

    fn binding(&mut self, site: Site, written: &'m ast::Binding, reach: Reach) -> Binding {
        self.spent = Spent::default();
        let env = self.env(site);
        let body = self.at(&env, written.body.span);

        let value = self.global(site, self.at(&env, written.name.span));
        let saturated = self.saturate(value, body);
        self.expand_calls();

        let is_bare_result =
            written.kind == BindingKind::Bare && saturated.meaning == Meaning::Result;
        Binding {
            name: written.name.text.clone(),
            doc: doc_above(&self.program.sources, self.at(&env, written.name.span)),
            body,
            meaning: saturated.meaning,
            strategy: saturated.strategy,
            reach,
            must_succeed: !is_bare_result,
        }
    }

    fn exports(&mut self, root: ModuleId, bindings: &FxHashMap<Site, Binding>, only: Option<&str>) {
        let mut exported: Vec<_> = self.scopes.exported(root).collect();
        if let Some(&wanted) = exported.iter().find(|(name, _)| Some(*name) == only) {
            exported = vec![wanted];
        }
        exported.sort_by_key(|&(_, site)| site);

        for (name, site) in exported {
            let binding = &bindings[&site];
            let entry = match binding.meaning {
                Meaning::Strategy => Ok(self.entry(binding.strategy, binding.body)),
                other => Err(other),
            };
            let name = name.to_owned();
            self.program.exports.push(Export { name, entry });
        }
    }

    fn entry(&mut self, strategy: StrategyId, at: Location) -> Entry {
        self.spent = Spent::default();
        let everywhere = self
            .scopes
            .resolve("everywhere", Site::end_of(ModuleId::PRELUDE))
            .expect("the prelude defines `everywhere`");

        let application = Application {
            callee: Callee::Def(everywhere),
            arguments: vec![Value::Strategy(strategy)],
        };
        let applied = self.call(application, at);
        self.expand_calls();

        Entry {
            strategy,
            everywhere: self.expect_strategy(applied, at),
            at,
        }
    }

    fn examples(&mut self, module: ModuleId) {
        let declarations = &self.modules[module.index()].declarations;
        for (position, declaration) in declarations.iter().enumerate() {
            if let Declaration::Example(written) = declaration {
                let example = self.example(written, Site { module, position });
                self.program.examples.push(example);
            }
        }
    }

    fn example(&mut self, written: &'m ast::Example, site: Site) -> Example {
        let name = &written.name.text;
        // An example may stand above the binding that it is about.
        let env = match self.scopes.resolve(name, site) {
            Some(_) => self.env(site),
            None => self.env(Site::end_of(site.module)),
        };

        let name_at = self.at(&env, written.name.span);
        let value = self.name(name, &env, name_at);
        let strategy = self.expect_strategy(value, name_at);
        let sort = self.sort_of_snippet(&written.input, &env);

        let usings = self.modules[site.module.index()].usings_before(site.position);
        let snippet = |quote: &Quote| quote.code.text.replace("$$", "$");
        Example {
            name: name.clone(),
            at: self.at(&env, written.span),
            entry: self.entry(strategy, name_at),
            sort,
            usings: usings.into_iter().cloned().collect(),
            input: snippet(&written.input),
            output: written.output.as_ref().map(snippet),
        }
    }

    fn sort_of_snippet(&mut self, snippet: &Quote, env: &Env) -> Option<Sort> {
        let prefix = snippet.prefix.as_ref()?;
        let sort = sort_of_prefix(&prefix.text);
        if sort.is_none() {
            let message = format!("unknown sort `{}`", prefix.text);
            self.report(self.error_at(message, self.at(env, prefix.span), ""));
        }
        sort
    }
}
