//! A `rewrite.toml`, with its strategies ready to run.

use std::path::{Path, PathBuf};

use super::listing::{self, Listed, Written};
use crate::diagnostic::Diagnostic;
use crate::driver::{Compiled, Globs};
use crate::program::{Aim, Input, ReadFile, bundled};

pub const FILE_NAME: &str = "rewrite.toml";

pub struct Config {
    /// In order.
    pub runs: Vec<Run>,
}

pub struct Run {
    pub strategy: Compiled,
    pub scope: Scope,
}

/// The files that a run is for.
pub struct Scope {
    /// A real path. The globs start here.
    pub folder: PathBuf,
    globs: Globs,
}

/// The real path of the one for a folder or file on disk.
pub fn nearest_config(path: &Path) -> Option<PathBuf> {
    let real = path.canonicalize().ok()?;
    Config::places_for(&real).find(|place| place.symlink_metadata().is_ok())
}

impl Config {
    /// Where the one for a folder or file may be, the nearest first.
    pub fn places_for(real: &Path) -> impl Iterator<Item = PathBuf> {
        real.ancestors().map(|folder| folder.join(FILE_NAME))
    }

    /// The error holds every diagnostic, warnings included.
    pub fn read(path: &Path, read: ReadFile) -> Result<Self, Vec<Diagnostic>> {
        let name = path.display().to_string();
        let text = read(path).map_err(|it| vec![it.error(&name)])?;

        let mut runs = Vec::new();
        let mut diagnostics = Vec::new();
        for listed in listing::read(&name, &text)? {
            match Run::compile(listed, path.parent().unwrap_or(path), read) {
                Ok(run) => runs.push(run),
                Err(rejection) => diagnostics.extend(rejection),
            }
        }
        if diagnostics.is_empty() {
            Ok(Self { runs })
        } else {
            Err(diagnostics)
        }
    }
}

impl Run {
    fn compile(listed: Listed, folder: &Path, read: ReadFile) -> Result<Self, Vec<Diagnostic>> {
        let Listed {
            strategy,
            entry,
            globs,
            language,
        } = listed;
        let bundled_name = strategy.text.strip_prefix("std:");
        let path = &match bundled_name {
            Some(_) => PathBuf::from(&strategy.text),
            None => folder.join(&strategy.text),
        };

        let entry_name = entry.as_ref().map_or("main", |entry| &entry.text);
        let request = Input::ReadBy { path, read }.in_language(language);
        let compiled = Compiled::new(request, entry_name);
        let mut compiled = compiled.map_err(|diagnostics| {
            let is_found =
                bundled_name.map_or_else(|| read(path).is_ok(), |it| bundled(it).is_ok());
            let entry = entry.as_ref().filter(|_| is_found);
            pointing_at_run(diagnostics, &strategy, entry.unwrap_or(&strategy))
        })?;

        if compiled.aim() == Aim::Match {
            let warning =
                Diagnostic::warning("this run only matches, so it changes and reports nothing")
                    .at(strategy.mark)
                    .help("to report the matches, add `; warn \"why\"` or `; deny \"why\"`");
            compiled.warnings.push(warning);
        }

        let real_folder = Path::new(".").join(folder).canonicalize();
        Ok(Self {
            strategy: compiled,
            scope: Scope {
                folder: real_folder.unwrap_or(folder.into()),
                globs,
            },
        })
    }

    pub fn takes(&self, real: &Path) -> bool {
        self.strategy.reads(real) && self.scope.admits(real)
    }
}

impl Scope {
    pub fn admits(&self, real: &Path) -> bool {
        let below = real.strip_prefix(&self.folder);
        below.is_ok_and(|below| self.globs.admit_below(below))
    }
}

/// An error that has no place in the strategy is about what is `named`: its file or its binding.
fn pointing_at_run(
    mut rejection: Vec<Diagnostic>,
    strategy: &Written,
    named: &Written,
) -> Vec<Diagnostic> {
    let error = match rejection.pop_if(|it| it.position().is_none()) {
        Some(error) => error.at(named.mark.clone()),
        None => Diagnostic::error("this strategy is rejected").at(strategy.mark.clone()),
    };
    rejection.push(error);
    rejection
}
