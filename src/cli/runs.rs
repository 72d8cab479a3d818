//! Which strategies run on which files: the one that was given, or those of `rewrite.toml`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::args::ApplyArgs;
use crate::config::{Config, FILE_NAME, Scope, nearest_config};
use crate::diagnostic::Diagnostic;
use crate::driver::{Compiled, RunNumber, Selection, relative_path};
use crate::lang::Language;
use crate::program::{Input, read_text};

#[derive(Default)]
pub struct Runs {
    /// In order.
    pub strategies: Vec<Compiled>,
    /// One for each strategy. That of the command line has none.
    scopes: Vec<Option<Scope>>,
    /// Each once.
    pub warnings: Vec<Diagnostic>,
}

impl Runs {
    /// The error holds every diagnostic, warnings included.
    pub fn new(args: &ApplyArgs, selection: &Selection) -> Result<Self, Vec<Diagnostic>> {
        let mut runs = Self::default();
        if let Some(input) = args.strategy_input() {
            runs.add(
                Compiled::new(input.in_language(args.lang), &args.entry)?,
                None,
            );
            return Ok(runs);
        }

        let (mut configs, without) = configs_of(selection);
        let default = args.default_strategy.as_deref();
        if configs.is_empty() && default.is_none() {
            // There may be no path at all, and then a project has nothing to do.
            configs.extend(nearest_config(Path::new(".")));
        }
        for path in &configs {
            runs.add_listed(&from_here(path), args.lang)?;
        }

        match default {
            Some(_) if without.is_empty() && !configs.is_empty() => {}
            Some(file) => {
                let request = Input::File(file).in_language(args.lang);
                runs.add(Compiled::new(request, &args.entry)?, None);
            }
            None if configs.is_empty() => return Err(vec![no_strategy()]),
            None => {
                let named = without
                    .into_iter()
                    .filter(|it| selection.named.contains(it));
                runs.warnings.extend(named.map(|path| passed_over(path)));
            }
        }
        Ok(runs)
    }

    /// With a language, only the runs in it.
    fn add_listed(
        &mut self,
        path: &Path,
        language: Option<&dyn Language>,
    ) -> Result<(), Vec<Diagnostic>> {
        let mut listed = Config::read(path, &read_text)?.runs;
        if let Some(wanted) = language.map(|it| it.name()) {
            listed.retain(|run| run.strategy.program.language.name() == wanted);
            if listed.is_empty() {
                let message = format!("{} lists no run for {wanted}", path.display());
                return Err(vec![Diagnostic::error(message)]);
            }
        }
        for run in listed {
            self.add(run.strategy, Some(run.scope));
        }
        Ok(())
    }

    fn add(&mut self, strategy: Compiled, scope: Option<Scope>) {
        let mut warnings = strategy.warnings.clone();
        warnings.retain(|it| !self.warnings.contains(it));
        self.warnings.extend(warnings);
        self.strategies.push(strategy);
        self.scopes.push(scope);
    }

    pub fn numbers(&self) -> impl Iterator<Item = RunNumber> + use<> {
        (0..self.strategies.len()).map(RunNumber)
    }

    pub fn strategy(&self, run: RunNumber) -> &Compiled {
        &self.strategies[run.0]
    }

    /// Of the `rewrite.toml`s that were read, a file goes by the nearest.
    pub fn takes(&self, run: RunNumber, real: &Path) -> bool {
        let folders = self.scopes.iter().flatten().map(|scope| &scope.folder);
        let nearest = folders.filter(|folder| real.starts_with(folder)).max();
        let is_in_scope = match &self.scopes[run.0] {
            Some(scope) => nearest == Some(&scope.folder) && scope.admits(real),
            None => nearest.is_none(),
        };
        is_in_scope && self.strategy(run).reads(real)
    }
}

/// The nearest `rewrite.toml` of each path, and the paths that have none. The walk reports those
/// that do not exist.
fn configs_of(selection: &Selection) -> (BTreeSet<PathBuf>, Vec<&PathBuf>) {
    let mut configs = BTreeSet::new();
    let mut without = Vec::new();
    for path in selection.named.iter().chain(&selection.listed) {
        match nearest_config(path) {
            Some(config) => _ = configs.insert(config),
            None if path.exists() => without.push(path),
            None => {}
        }
    }
    (configs, without)
}

/// As messages are to show it, and the strategies that it names.
fn from_here(real: &Path) -> PathBuf {
    let here = Path::new(".").canonicalize();
    here.map_or(real.to_owned(), |here| relative_path(&here, real))
}

fn no_strategy() -> Diagnostic {
    Diagnostic::error(format!(
        "no strategy is given, and there is no {FILE_NAME} here or above"
    ))
    .help("name one with `--strategy FILE` or `-e TEXT`")
    .help(format!(
        "or list it in a {FILE_NAME}: `[[run]]`, and below it `strategy = \"FILE\"`"
    ))
}

fn passed_over(path: &Path) -> Diagnostic {
    let path = path.display();
    Diagnostic::warning(format!(
        "{path} is passed over: there is no {FILE_NAME} above it"
    ))
}
