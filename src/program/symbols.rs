//! What each name in a strategy file refers to, for an editor. It needs no more than the syntax,
//! and goes by tokens where a declaration is half written.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin;
use super::doc_comment::doc_above;
use super::load::{self, Input, Module, ModuleId};
use super::scope::{Scopes, Site};
use crate::diagnostic::{FileId, Location, Sources};
use crate::lang::Language;
use crate::syntax::ast::{Declaration, Expr, ExprKind, Ident};
use crate::syntax::{self, ElvToken, ElvTokenKind};
use crate::term::{Span, with_stack};

/// A `let` or a `def`.
#[derive(Clone, Copy)]
pub struct Declared {
    pub name: Location,
    pub body: Location,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Binding(Declared),
    /// Of a `def` or a `st`, by where it is declared.
    Parameter(Location),
    Builtin,
    /// What follows `is`.
    NodeKind,
    /// What follows `import`.
    File(FileId),
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub span: Span,
    pub symbol: Symbol,
}

pub struct Symbols {
    pub sources: Sources,
    pub language: &'static dyn Language,
    /// The one that was asked for.
    pub file: FileId,
    pub tokens: Vec<ElvToken>,
    /// In order.
    pub mentions: Vec<Mention>,
    modules: Vec<Module>,
}

impl Symbols {
    pub fn read(input: Input) -> Self {
        let loaded = load::load(input.into(), None);
        let file = loaded.modules[loaded.modules.len() - 1].file;
        let mut symbols = Self {
            tokens: syntax::tokens(loaded.sources.text(file), &mut Vec::new()),
            sources: loaded.sources,
            language: loaded.language,
            file,
            mentions: Vec::new(),
            modules: loaded.modules,
        };
        symbols.mentions = symbols.find_mentions();
        symbols
    }

    pub fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    pub fn doc_of(&self, binding: Declared) -> Option<String> {
        doc_above(&self.sources, binding.name)
    }

    /// A cursor at the end of a word is on it.
    pub fn mention_at(&self, offset: usize) -> Option<Mention> {
        let started = self
            .mentions
            .partition_point(|it| it.span.start() <= offset);
        let last = self.mentions[..started].last();
        last.filter(|it| offset <= it.span.end()).copied()
    }

    /// The bindings that a declaration sees if it starts at `offset`.
    pub fn visible_from(&self, offset: usize) -> BTreeMap<&str, Declared> {
        let scopes = Scopes::new(&self.modules);
        let site = self.site(self.declarations_before(offset));
        let declared = |name| Some((name, self.declared(&scopes, scopes.resolve(name, site)?)?));
        scopes.names(self.root()).filter_map(declared).collect()
    }

    /// The path of the first import that leads to `file`, however indirectly.
    pub fn import_leading_to(&self, file: FileId) -> Option<Span> {
        let mut imports = self.modules[self.root().index()].imports.iter();
        let import = imports.find(|import| self.leads_to(import.module, file))?;
        Some(anchor(&self.declarations()[import.position]))
    }

    fn leads_to(&self, start: ModuleId, file: FileId) -> bool {
        // A module comes after those that it imports.
        let mut pending = BTreeSet::from([start]);
        while let Some(module) = pending.pop_last() {
            let module = &self.modules[module.index()];
            if module.file == file {
                return true;
            }
            pending.extend(module.imports.iter().map(|import| import.module));
        }
        false
    }

    fn root(&self) -> ModuleId {
        ModuleId::new(self.modules.len() - 1)
    }

    fn declarations(&self) -> &[Declaration] {
        &self.modules[self.root().index()].declarations
    }

    fn declarations_before(&self, offset: usize) -> usize {
        let declarations = self.declarations();
        declarations.partition_point(|it| anchor(it).start() < offset)
    }

    fn site(&self, position: usize) -> Site {
        let module = self.root();
        Site { module, position }
    }

    fn declared(&self, scopes: &Scopes, site: Site) -> Option<Declared> {
        let binding = scopes.binding(site)?;
        let file = self.modules[site.module.index()].file;
        Some(Declared {
            name: file.at(binding.name.span),
            body: file.at(binding.body.span),
        })
    }

    fn find_mentions(&self) -> Vec<Mention> {
        let scopes = Scopes::new(&self.modules);
        let builtins: FxHashSet<_> = builtin::names().collect();
        let known = self.known_from_syntax();

        let mut mentions: Vec<Mention> = Vec::new();
        let mut follows_is = false;
        for ElvToken { kind, span } in &self.tokens {
            let global = |name: &str| {
                let here = self.site(self.declarations_before(span.end()).saturating_sub(1));
                let binding = |site| self.declared(&scopes, scopes.resolve(name, site)?);
                let builtin = builtins.contains(name).then_some(Symbol::Builtin);
                let further_down = || binding(Site::end_of(self.root())).map(Symbol::Binding);
                let above = binding(here).map(Symbol::Binding);
                above.or(builtin).or_else(further_down)
            };
            let symbol = match kind {
                ElvTokenKind::Lower(_) if follows_is => Some(Symbol::NodeKind),
                ElvTokenKind::Lower(_) if known.is_in_term(*span) => None,
                ElvTokenKind::Lower(name) => {
                    known.found.get(span).copied().or_else(|| global(name))
                }
                _ => known.found.get(span).copied(),
            };

            follows_is =
                matches!(symbol, Some(Symbol::Builtin)) && &self.text()[span.range()] == "is";
            mentions.extend(symbol.map(|symbol| Mention {
                span: *span,
                symbol,
            }));
        }
        mentions
    }

    /// Imports, the names that are declared, and the uses of local ones.
    fn known_from_syntax(&self) -> Locals<'_> {
        let module = &self.modules[self.root().index()];
        let mut locals = Locals {
            file: self.file,
            in_scope: Vec::new(),
            found: FxHashMap::default(),
            terms: BTreeSet::new(),
        };
        for import in &module.imports {
            let path = anchor(&module.declarations[import.position]);
            let file = self.modules[import.module.index()].file;
            locals.found.insert(path, Symbol::File(file));
        }

        for (_, binding) in module.bindings() {
            let symbol = locals.binding(&binding.name, &binding.body);
            locals.found.insert(binding.name.span, symbol);
            for parameter in &binding.parameters {
                locals.declare(parameter, locals.parameter(parameter));
            }
            locals.walk(&binding.body);
            locals.in_scope.clear();
        }
        locals
    }
}

/// What follows a declaration's keyword.
fn anchor(declaration: &Declaration) -> Span {
    match declaration {
        Declaration::Language(word) | Declaration::Import(word) => word.span,
        Declaration::Using(quote) => quote.code.span,
        Declaration::Binding(binding) => binding.name.span,
        Declaration::Example(example) => example.name.span,
    }
}

struct Locals<'e> {
    file: FileId,
    /// The innermost last.
    in_scope: Vec<(&'e str, Symbol)>,
    found: FxHashMap<Span, Symbol>,
    /// Where a name is a rule's variable.
    terms: BTreeSet<Span>,
}

impl<'e> Locals<'e> {
    fn is_in_term(&self, word: Span) -> bool {
        let last = self.terms.range(..Span::at(word.end())).next_back();
        last.is_some_and(|term| term.contains(word))
    }

    fn binding(&self, name: &Ident, body: &Expr) -> Symbol {
        Symbol::Binding(Declared {
            name: self.file.at(name.span),
            body: self.file.at(body.span),
        })
    }

    fn parameter(&self, name: &Ident) -> Symbol {
        Symbol::Parameter(self.file.at(name.span))
    }

    fn declare(&mut self, name: &'e Ident, symbol: Symbol) {
        self.found.insert(name.span, symbol);
        self.in_scope.push((&name.text, symbol));
    }

    fn walk(&mut self, expr: &'e Expr) {
        let depth = self.in_scope.len();
        with_stack(|| self.walk_parts(expr));
        self.in_scope.truncate(depth);
    }

    fn walk_parts(&mut self, expr: &'e Expr) {
        match &expr.kind {
            ExprKind::Name(name) => {
                if let Some(&(_, symbol)) = self.in_scope.iter().rfind(|(it, _)| it == name) {
                    self.found.insert(expr.span, symbol);
                }
            }
            ExprKind::Rule(rule) => {
                self.terms.insert(rule.left.span);
                self.terms.extend(rule.right.as_ref().map(|it| it.span));
                for condition in &rule.conditions {
                    self.terms.insert(condition.subject.span);
                    self.terms
                        .extend(condition.result.as_ref().map(|it| it.span));
                    self.walk(&condition.strategy);
                }
            }
            ExprKind::Chain(_, parts) => parts.iter().for_each(|part| self.walk(part)),
            ExprKind::Combinator { parameter, body } => {
                self.declare(parameter, self.parameter(parameter));
                self.walk(body);
            }
            ExprKind::Let { bound, value, body } => {
                self.walk(value);
                self.declare(bound, self.binding(bound, value));
                self.walk(body);
            }
            ExprKind::Apply {
                function,
                arguments,
            } => {
                self.walk(function);
                arguments.iter().for_each(|argument| self.walk(argument));
            }
            ExprKind::Term(_) | ExprKind::Capture(_) | ExprKind::HasType(_) | ExprKind::Broken => {}
        }
    }
}
