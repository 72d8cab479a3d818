//! Reads a strategy file and, in turn, the files that it imports.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::library::{self, PRELUDE};
use super::own_language::first_piece_of_code;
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

/// A strategy, and the language to run it in if that is given from outside.
#[derive(Clone, Copy)]
pub struct Request<'i> {
    pub input: Input<'i>,
    pub language: Option<&'static dyn Language>,
}

impl<'i> Input<'i> {
    pub fn in_language(self, language: Option<&'static dyn Language>) -> Request<'i> {
        Request {
            input: self,
            language,
        }
    }
}

impl<'i> From<Input<'i>> for Request<'i> {
    fn from(input: Input<'i>) -> Self {
        input.in_language(None)
    }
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

/// `context` counts as the first import of the strategy.
pub fn load(request: Request, context: Option<Input>) -> Loaded {
    let Request { input, language } = request;
    let mut loader = Loader {
        read: match input {
            Input::ReadBy { read, .. } => read,
            Input::File(_) | Input::Text { .. } => &read_text,
        },
        loaded: Loaded {
            modules: Vec::new(),
            sources: Sources::default(),
            bundled_files: Vec::new(),
            language: language.unwrap_or(lang::DEFAULT),
            diagnostics: Vec::new(),
            was_found: true,
        },
        is_language_chosen: true,
        done: FxHashMap::default(),
        open: Vec::new(),
    };

    loader.text("std:prelude", PRELUDE, TopLevel::DeclarationsOnly);
    loader.is_language_chosen = language.is_some();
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
    /// If it is not, the next file chooses it.
    is_language_chosen: bool,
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
        let (mut declarations, errors) = syntax::parse(&text, top_level);
        let file = self.loaded.sources.add(name.to_owned(), text);
        for error in errors.into_iter().take(ERROR_LIMIT) {
            self.report_syntax_error(error, file);
        }

        let mut lacks_import = false;
        if let Err(error) = self.take_language(&declarations, file, top_level) {
            // Its quotes would only give more errors.
            self.loaded.diagnostics.push(error);
            declarations.clear();
            lacks_import = true;
        }

        let mut imports = Vec::new();
        for (position, declaration) in declarations.iter().enumerate() {
            let Declaration::Import(path) = declaration else {
                continue;
            };
            match self.file(Path::new(&path.text), directory) {
                Ok(module) => {
                    lacks_import |= self.loaded.modules[module.index()].lacks_import;
                    imports.push(ModuleImport { position, module });
                }
                Err(error) => {
                    lacks_import = true;
                    self.report(error, file.at(path.span));
                }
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

    /// A file with code and no `lang` is in the default language. Text from the command line is in
    /// that of the run.
    fn take_language(
        &mut self,
        declarations: &[Declaration],
        file: FileId,
        top_level: TopLevel,
    ) -> Result<(), Diagnostic> {
        let chooses = !std::mem::replace(&mut self.is_language_chosen, true);
        let mut names = declarations
            .iter()
            .filter_map(Declaration::language)
            .peekable();
        if names.peek().is_none() && top_level == TopLevel::DeclarationsOnly {
            let code = first_piece_of_code(declarations);
            return code.map_or(Ok(()), |code| self.require(lang::DEFAULT, file.at(code)));
        }

        for (position, name) in names.enumerate() {
            let at = file.at(name.span);
            let language = lang::named(&name.text).map_err(|known| {
                let error = Diagnostic::error(format!("unknown language `{}`", name.text));
                error.note(known).at(self.loaded.sources.mark(at, ""))
            })?;
            if chooses && position == 0 {
                self.loaded.language = language;
            }
            self.require(language, at)?;
        }
        Ok(())
    }

    fn require(&self, language: &dyn Language, at: Location) -> Result<(), Diagnostic> {
        let (own, wanted) = (language.name(), self.loaded.language.name());
        if own == wanted {
            return Ok(());
        }
        let message = format!("this strategy is about {own}, and the run is about {wanted}");
        let error = Diagnostic::error(message).at(self.loaded.sources.mark(at, ""));
        Err(error.help(format!(
            "a file names its language in a line such as `lang {}`; with quotes and no such line, \
             it is about {}",
            own.to_lowercase(),
            lang::DEFAULT.name()
        )))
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
