//! A `rewrite.toml`, with its strategies ready to run.

use std::path::{Path, PathBuf};

use rayon::iter::{IntoParallelRefIterator, ParallelIterator};

use super::listing::{self, Listed, Written};
use crate::diagnostic::Diagnostic;
use crate::driver::{Compiled, Globs, with_workers};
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
        let listing = listing::read(&name, &text)?;
        let bundled = compile_bundled(&listing).map_err(|error| vec![error])?;
        for (listed, compiled) in listing.into_iter().zip(bundled) {
            match Run::compile(listed, compiled, path.parent().unwrap_or(path), read) {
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

type Compilation = Result<Compiled, Vec<Diagnostic>>;

/// By run. They are made side by side, as the others cannot be: `ReadFile` is for one thread.
fn compile_bundled(listing: &[Listed]) -> Result<Vec<Option<Compilation>>, Diagnostic> {
    const MOST_THREADS: usize = 4;
    let is_bundled = |listed: &Listed| listed.strategy.text.starts_with("std:");
    let compile = |listed: &Listed| {
        let request = Input::File(Path::new(&listed.strategy.text)).in_language(listed.language);
        is_bundled(listed).then(|| Compiled::new(request, listed.entry_name()))
    };

    match listing.iter().filter(|it| is_bundled(it)).count() {
        0 | 1 => Ok(listing.iter().map(compile).collect()),
        count => with_workers(count.min(MOST_THREADS), || {
            listing.par_iter().map(compile).collect()
        }),
    }
}

impl Run {
    /// `bundled_one` is its strategy, if that is bundled.
    fn compile(
        listed: Listed,
        bundled_one: Option<Compilation>,
        folder: &Path,
        read: ReadFile,
    ) -> Result<Self, Vec<Diagnostic>> {
        let path = &folder.join(&listed.strategy.text);
        let compiled = bundled_one.unwrap_or_else(|| {
            let request = Input::ReadBy { path, read }.in_language(listed.language);
            Compiled::new(request, listed.entry_name())
        });

        let Listed {
            strategy,
            entry,
            globs,
            ..
        } = listed;
        let bundled_name = strategy.text.strip_prefix("std:");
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
