//! Reads a strategy file and, in turn, the files that it imports.

use std::path::{Path, PathBuf};

use super::library::{self, PRELUDE};
use crate::diagnostic::{Diagnostic, FileId, Sources};
use crate::lang::{self, Language};
use crate::syntax::ast::{Declaration, Ident};
use crate::syntax::{self, TopLevel};
use crate::term::with_stack;

const SIZE_LIMIT: u64 = 16 << 20;

/// Where a strategy comes from.
#[derive(Clone, Copy, Debug)]
pub enum Input<'i> {
    /// A path, or `std:NAME`.
    File(&'i Path),
    /// An expression or a whole file's text. Its imports are relative to the working directory.
    Text { name: &'i str, text: &'i str },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(pub usize);

pub const PRELUDE_MODULE: ModuleId = ModuleId(0);

pub struct Module {
    pub file: FileId,
    pub declarations: Vec<Declaration>,
    /// Each import, after how many of the declarations it stands.
    pub imports: Vec<(usize, ModuleId)>,
    /// Some import could not be read, so an unknown name may be no fault of its own.
    pub lacks_import: bool,
}

/// A module comes after those it imports: the prelude is first, and the one asked for last.
pub struct Loaded {
    pub modules: Vec<Module>,
    pub sources: Sources,
    pub language: &'static dyn Language,
    pub diagnostics: Vec<Diagnostic>,
    pub was_found: bool,
}

struct Loader {
    loaded: Loaded,
    done: Vec<(PathBuf, ModuleId)>,
    /// The chain of imports that is being read: each file's identity and its name.
    open: Vec<(PathBuf, String)>,
}

pub fn load(input: Input, context: Option<Input>) -> Loaded {
    let loaded = Loaded {
        modules: Vec::new(),
        sources: Sources::default(),
        language: lang::DEFAULT,
        diagnostics: Vec::new(),
        was_found: true,
    };
    let mut loader = Loader {
        loaded,
        done: Vec::new(),
        open: Vec::new(),
    };
    loader.module(
        "std:prelude",
        PRELUDE,
        Path::new(""),
        TopLevel::DeclarationsOnly,
    );
    let context = context.map(|context| loader.input(context));
    let root = loader.input(input);
    loader.loaded.modules[root.0]
        .imports
        .splice(0..0, context.map(|context| (0, context)));
    loader.loaded
}

impl Loader {
    fn input(&mut self, input: Input) -> ModuleId {
        match input {
            Input::Text { name, text } => {
                self.module(name, text, Path::new(""), TopLevel::OrExpression)
            }
            Input::File(path) => self.file(path, Path::new("")).unwrap_or_else(|error| {
                self.loaded.diagnostics.push(error);
                self.loaded.was_found = false;
                self.module("", "", Path::new(""), TopLevel::DeclarationsOnly)
            }),
        }
    }

    fn file(&mut self, written: &Path, directory: &Path) -> Result<ModuleId, Diagnostic> {
        let bundled = written.to_str().and_then(|name| name.strip_prefix("std:"));
        let path = if bundled.is_some() {
            written.to_owned()
        } else {
            directory.join(written)
        };
        let name = path.display().to_string();
        let identity = path
            .canonicalize()
            .ok()
            .filter(|_| bundled.is_none())
            .unwrap_or_else(|| path.clone());
        if let Some(&(_, module)) = self.done.iter().find(|done| done.0 == identity) {
            return Ok(module);
        }
        if let Some(start) = self.open.iter().position(|open| open.0 == identity) {
            let chain: Vec<_> = self.open[start..]
                .iter()
                .map(|open| open.1.as_str())
                .chain([name.as_str()])
                .collect();
            return Err(Diagnostic::error(format!(
                "import cycle: {}",
                chain.join(" imports ")
            )));
        }
        let text = bundled.map_or_else(
            || read(&path),
            |name| library::bundled(name).map(str::to_owned),
        )?;
        self.open.push((identity.clone(), name.clone()));
        let module = with_stack(|| {
            self.module(
                &name,
                &text,
                path.parent().unwrap_or(directory),
                TopLevel::DeclarationsOnly,
            )
        });
        self.open.pop();
        self.done.push((identity, module));
        Ok(module)
    }

    fn module(
        &mut self,
        name: &str,
        text: &str,
        directory: &Path,
        top_level: TopLevel,
    ) -> ModuleId {
        let text = text
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let (declarations, errors) = syntax::parse(&text, top_level);
        let file = self.loaded.sources.add(name.to_owned(), text);
        for error in errors.into_iter().take(super::elaborate::ERROR_LIMIT) {
            let diagnostic = Diagnostic::error(error.message)
                .at(self.loaded.sources.mark(file.at(error.span), ""));
            self.loaded
                .diagnostics
                .push(error.help.into_iter().fold(diagnostic, Diagnostic::help));
        }
        let (mut imports, mut lacks_import) = (Vec::new(), false);
        for (position, declaration) in declarations.iter().enumerate() {
            let (result, written) = match declaration {
                Declaration::Import(path) => {
                    let imported = self.file(Path::new(&path.text), directory);
                    lacks_import |= imported.is_err();
                    (
                        imported.map(|module| imports.push((position, module))),
                        path,
                    )
                }
                Declaration::Language(name) => (
                    language(name).map(|language| self.loaded.language = language),
                    name,
                ),
                _ => continue,
            };
            if let Err(error) = result {
                self.loaded
                    .diagnostics
                    .push(error.at(self.loaded.sources.mark(file.at(written.span), "")));
            }
        }
        self.loaded.modules.push(Module {
            file,
            declarations,
            imports,
            lacks_import,
        });
        ModuleId(self.loaded.modules.len() - 1)
    }
}

fn language(name: &Ident) -> Result<&'static dyn Language, Diagnostic> {
    lang::ALL
        .iter()
        .copied()
        .find(|language| language.name().eq_ignore_ascii_case(&name.text))
        .ok_or_else(|| {
            let known: Vec<_> = lang::ALL
                .iter()
                .map(|language| language.name().to_lowercase())
                .collect();
            Diagnostic::error(format!("unknown language `{}`", name.text))
                .note(format!("the languages are: {}", known.join(", ")))
        })
}

fn read(path: &Path) -> Result<String, Diagnostic> {
    use std::io::Read;
    let cannot = |why: String| {
        Diagnostic::error(format!(
            "cannot read the strategy file {}: {why}",
            path.display()
        ))
    };
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path)
        .and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes));
    if file.map_err(|error| cannot(error.to_string()))? as u64 > SIZE_LIMIT {
        return Err(cannot(format!(
            "it is over the file size limit of {} MiB",
            SIZE_LIMIT >> 20
        )));
    }
    syntax::decode(&bytes).map_err(|line| {
        cannot(format!("line {line} is neither UTF-8 nor UTF-16")).help("save the file as UTF-8")
    })
}
