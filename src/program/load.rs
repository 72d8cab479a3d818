//! Reads a strategy file and, in turn, the files that it imports.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::library::{self, PRELUDE};
use super::text_file::{ReadFile, read_text};
use super::using::{Using, UsingReader};
use crate::diagnostic::{Diagnostic, FileId, Location, Sources};
use crate::lang::{self, Import, Language};
use crate::syntax::ast::{self, Declaration};
use crate::syntax::{self, SyntaxError, TopLevel};
use crate::term::with_stack;

/// More errors than this are not read by anyone.
pub const ERROR_LIMIT: usize = 100;

/// Where a strategy comes from.
#[derive(Clone, Copy)]
pub enum Input<'i> {
    /// A path, or `std:NAME`.
    File(&'i Path),
    /// An expression or a whole file's text. Its imports are relative to the working directory.
    Text { name: &'i str, text: &'i str },
    /// Like `File`, with another way to get its text and those of its imports.
    ReadBy { path: &'i Path, read: ReadFile<'i> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ModuleId(usize);

impl ModuleId {
    pub const PRELUDE: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index)
    }

    pub fn index(self) -> usize {
        self.0
    }
}

/// One strategy file, parsed.
pub struct Module {
    pub file: FileId,
    pub declarations: Vec<Declaration>,
    pub imports: Vec<ModuleImport>,
    usings: Vec<Using>,
    /// Some import could not be read, so an unknown name may be no fault of its own.
    pub lacks_import: bool,
}

impl Module {
    /// The imports that the quotes of the declaration at `position` see.
    pub fn usings_before(&self, position: usize) -> Vec<&Import> {
        let before = self.usings.iter().filter(|it| it.position < position);
        before.map(|using| &using.import).collect()
    }

    /// Each with its position among the declarations.
    pub fn bindings(&self) -> impl Iterator<Item = (usize, &ast::Binding)> {
        let declarations = self.declarations.iter().enumerate();
        declarations.filter_map(|(position, declaration)| Some((position, declaration.binding()?)))
    }
}

pub struct ModuleImport {
    /// After how many of the declarations it stands.
    pub position: usize,
    pub module: ModuleId,
}

pub struct Loaded {
    /// A module comes after those it imports: the prelude is first, and the one asked for last.
    pub modules: Vec<Module>,
    pub sources: Sources,
    pub bundled_files: Vec<FileId>,
    pub language: &'static dyn Language,
    pub diagnostics: Vec<Diagnostic>,
    pub was_found: bool,
}

/// `context` counts as the first import of `input`.
pub fn load(input: Input, context: Option<Input>) -> Loaded {
    let mut loader = Loader {
        read: match input {
            Input::ReadBy { read, .. } => read,
            Input::File(_) | Input::Text { .. } => &read_text,
        },
        loaded: Loaded {
            modules: Vec::new(),
            sources: Sources::default(),
            bundled_files: Vec::new(),
            language: lang::DEFAULT,
            diagnostics: Vec::new(),
            was_found: true,
        },
        done: FxHashMap::default(),
        open: Vec::new(),
    };

    loader.text("std:prelude", PRELUDE, TopLevel::DeclarationsOnly);
    let context = context.map(|context| loader.input(context));
    let root = loader.input(input);

    let mut loaded = loader.loaded;
    if let Some(module) = context {
        let import = ModuleImport {
            position: 0,
            module,
        };
        loaded.modules[root.index()].imports.insert(0, import);
    }
    loaded
}

struct Loader<'l> {
    read: ReadFile<'l>,
    loaded: Loaded,
    /// By each file's identity.
    done: FxHashMap<PathBuf, ModuleId>,
    /// The chain of imports that is being read.
    open: Vec<OpenFile>,
}

struct OpenFile {
    /// The same by whichever path the file is reached.
    identity: PathBuf,
    name: String,
}

impl Loader<'_> {
    fn input(&mut self, input: Input) -> ModuleId {
        let path = match input {
            Input::Text { name, text } => return self.text(name, text, TopLevel::OrExpression),
            Input::File(path) | Input::ReadBy { path, .. } => path,
        };

        match self.file(path, Path::new("")) {
            Ok(module) => module,
            Err(error) => {
                self.loaded.diagnostics.push(error);
                self.loaded.was_found = false;
                self.text("", "", TopLevel::DeclarationsOnly)
            }
        }
    }

    /// A module that is in no directory.
    fn text(&mut self, name: &str, text: &str, top_level: TopLevel) -> ModuleId {
        self.module(name, text, Path::new(""), top_level)
    }

    fn file(&mut self, written: &Path, directory: &Path) -> Result<ModuleId, Diagnostic> {
        let bundled = written.to_str().and_then(|name| name.strip_prefix("std:"));
        let path = match bundled {
            Some(_) => written.to_owned(),
            None => directory.join(written),
        };
        let identity = match bundled {
            Some(_) => path.clone(),
            None => path.canonicalize().unwrap_or_else(|_| path.clone()),
        };
        if let Some(&module) = self.done.get(&identity) {
            return Ok(module);
        }

        let name = path.display().to_string();
        self.check_for_cycle(&identity, &name)?;
        let text = match bundled {
            Some(bundled) => library::bundled(bundled)?.to_owned(),
            None => {
                (self.read)(&path).map_err(|it| it.error(&format!("the strategy file {name}")))?
            }
        };

        self.open.push(OpenFile {
            identity: identity.clone(),
            name: name.clone(),
        });
        let directory = path.parent().unwrap_or(directory);
        let module =
            with_stack(|| self.module(&name, &text, directory, TopLevel::DeclarationsOnly));
        self.open.pop();

        if bundled.is_some() {
            let file = self.loaded.modules[module.index()].file;
            self.loaded.bundled_files.push(file);
        }
        self.done.insert(identity, module);
        Ok(module)
    }

    fn check_for_cycle(&self, identity: &Path, name: &str) -> Result<(), Diagnostic> {
        let Some(start) = self.open.iter().position(|open| open.identity == identity) else {
            return Ok(());
        };

        let mut message = String::from("import cycle: ");
        for open in &self.open[start..] {
            message.push_str(&open.name);
            message.push_str(" imports ");
        }
        Err(Diagnostic::error(message + name))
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
        for error in errors.into_iter().take(ERROR_LIMIT) {
            self.report_syntax_error(error, file);
        }

        let mut imports = Vec::new();
        let mut lacks_import = false;
        for (position, declaration) in declarations.iter().enumerate() {
            match declaration {
                Declaration::Import(path) => match self.file(Path::new(&path.text), directory) {
                    Ok(module) => imports.push(ModuleImport { position, module }),
                    Err(error) => {
                        lacks_import = true;
                        self.report(error, file.at(path.span));
                    }
                },
                Declaration::Language(name) => match language(&name.text) {
                    Ok(language) => self.loaded.language = language,
                    Err(error) => self.report(error, file.at(name.span)),
                },
                Declaration::Using(_) | Declaration::Binding(_) | Declaration::Example(_) => {}
            }
        }

        let usings = self.usings(&declarations, file);
        self.loaded.modules.push(Module {
            file,
            usings,
            declarations,
            imports,
            lacks_import,
        });
        ModuleId(self.loaded.modules.len() - 1)
    }

    fn usings(&mut self, declarations: &[Declaration], file: FileId) -> Vec<Using> {
        let reader = UsingReader {
            language: self.loaded.language,
            sources: &self.loaded.sources,
            file,
        };
        let mut usings = Vec::new();
        for (position, declaration) in declarations.iter().enumerate() {
            if let Declaration::Using(quote) = declaration {
                let imports = reader.read(quote, &mut self.loaded.diagnostics);
                usings.extend(imports.into_iter().map(|import| Using { position, import }));
            }
        }
        usings
    }

    fn report_syntax_error(&mut self, error: SyntaxError, file: FileId) {
        let mut diagnostic = Diagnostic::error(error.message);
        if let Some(help) = error.help {
            diagnostic = diagnostic.help(help);
        }
        self.report(diagnostic, file.at(error.span));
    }

    fn report(&mut self, error: Diagnostic, at: Location) {
        let mark = self.loaded.sources.mark(at, "");
        self.loaded.diagnostics.push(error.at(mark));
    }
}

fn language(name: &str) -> Result<&'static dyn Language, Diagnostic> {
    let mut known = Vec::new();
    for &language in lang::ALL {
        if language.name().eq_ignore_ascii_case(name) {
            return Ok(language);
        }
        known.push(language.name().to_lowercase());
    }

    let error = Diagnostic::error(format!("unknown language `{name}`"));
    Err(error.note(format!("the languages are: {}", known.join(", "))))
}
