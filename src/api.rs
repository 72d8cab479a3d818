//! The library's public face. Everything here is promised to keep working.

use std::fmt;
use std::path::Path;
use std::slice;

use crate::diagnostic::Diagnostic;
use crate::driver::{
    self, Batch, BatchOutcome, Change, Compiled, FileOutcome, Found, Options, Selection,
    SourceFile, Verdict,
};
use crate::lang::{Project, Texts};
use crate::program::Input;
use crate::report::{self, DiffRoot, DiffStyle};

/// A strategy that has passed the checker.
///
/// It runs its binding `main`, and can be shared between threads.
pub struct Strategy {
    compiled: Compiled,
}

impl fmt::Debug for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Strategy").finish_non_exhaustive()
    }
}

impl Strategy {
    /// Checks an expression, or the text of a whole strategy file.
    ///
    /// ```
    /// let text = "rule 2 * n -> n + n ; rule 2 + 3 -> 5";
    /// let rejected = rewrite::Strategy::compile(text).unwrap_err();
    /// let error = &rejected.diagnostics()[0];
    /// assert_eq!(error.message(), "`main` can never succeed");
    /// assert_eq!(error.position().unwrap().column, 23);
    /// ```
    pub fn compile(text: &str) -> Result<Self, Error> {
        Self::new(Input::Text {
            name: "<strategy>",
            text,
        })
    }

    /// Checks a strategy file, or a bundled one such as `std:opt`.
    ///
    /// ```
    /// let opt = rewrite::Strategy::load("std:opt")?;
    /// assert_eq!(opt.apply("fn f() -> u8 { 2 + 3 }")?.text(), "fn f() -> u8 { 5 }");
    /// # Ok::<(), rewrite::Error>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Input::File(path.as_ref()))
    }

    fn new(input: Input) -> Result<Self, Error> {
        match Compiled::new(input, "main") {
            Ok(compiled) => Ok(Self { compiled }),
            Err(diagnostics) => Err(Error { diagnostics }),
        }
    }

    /// What the checker warned of.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// Rewrites the text of a source file. It is an error if a limit stops the strategy.
    ///
    /// ```
    /// let strategy = rewrite::Strategy::compile("rule 2 * w -> w + w")?;
    /// let rewritten = strategy.apply("fn f() -> u8 { 2 * roll() }")?;
    /// assert_eq!(rewritten.text(), "fn f() -> u8 { roll() + roll() }");
    /// let warning = &rewritten.warnings()[0];
    /// assert!(warning.message().contains("copies code that may have an effect"));
    /// # Ok::<(), rewrite::Error>(())
    /// ```
    pub fn apply(&self, source: &str) -> Result<Rewritten, Error> {
        let options = Options::default();
        let outcome = driver::rewrite(&self.compiled, "<source>", source.into(), &options);
        Rewritten::new(source, "<source>", outcome)
    }

    /// As [`apply`](Self::apply), for a text that stands for the file at `path`.
    ///
    /// The file need not exist, and is neither read nor written. Its place gives the text a
    /// manifest and modules to import from, and messages name it. A change that other files would
    /// have to follow is not made.
    ///
    /// ```
    /// let lint = rewrite::Strategy::compile(r#"match `todo!()` ; warn "unfinished""#)?;
    /// let rewritten = lint.apply_as("src/new.rs", "fn f() { todo!() }")?;
    /// assert_eq!(rewritten.findings()[0].position().unwrap().file, "src/new.rs");
    /// # Ok::<(), rewrite::Error>(())
    /// ```
    pub fn apply_as(&self, path: impl AsRef<Path>, source: &str) -> Result<Rewritten, Error> {
        let file = self.file_at(path.as_ref()).map_err(Error::of)?;
        let project = &*self.compiled.program.language.project();
        let unsaved = (file.real.clone(), source.as_bytes().into());
        project.overlay().set(Texts::from_iter([unsaved]));

        let files = slice::from_ref(&file);
        let BatchOutcome {
            mut files,
            diagnostics,
        } = self
            .rewrite_batch(project, &Selection::of_unsaved(files), files)
            .map_err(Error::of)?;
        let mut outcome = files.remove(0);
        outcome.diagnostics.extend(diagnostics);
        Rewritten::new(source, &file.name(), outcome)
    }

    fn file_at(&self, path: &Path) -> Result<SourceFile, Diagnostic> {
        if !self.compiled.reads(path) {
            let (name, language) = (path.display(), self.compiled.program.language.name());
            return Err(Diagnostic::error(format!(
                "{name} is not {language} source"
            )));
        }
        let absolute = std::path::absolute(path).map_err(|it| Diagnostic::cannot_read(path, it))?;
        Ok(SourceFile {
            real: driver::real_path(&absolute),
            shown: path.to_owned(),
        })
    }

    /// Rewrites the source files under `paths`, in parallel, passing over hidden and ignored ones.
    /// Nothing is written until [`FileChange::write`] is called.
    pub fn run(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Run {
        let mut selection = Selection::default();
        for path in paths {
            selection.named.push(path.as_ref().to_owned());
        }
        self.rewrite_files(&selection).unwrap_or_else(|error| Run {
            changes: Vec::new(),
            findings: Vec::new(),
            diagnostics: vec![error],
        })
    }

    fn rewrite_batch(
        &self,
        project: &dyn Project,
        selection: &Selection,
        files: &[SourceFile],
    ) -> Result<BatchOutcome<FileOutcome>, Diagnostic> {
        let batch = Batch {
            strategy: &self.compiled,
            project,
            selection,
            files,
            options: Options::default(),
            declined: &[],
            types: &driver::RunTypes::default(),
        };
        driver::with_workers(0, || batch.run(&|| (), |_, outcome| outcome))
    }

    fn rewrite_files(&self, selection: &Selection) -> Result<Run, Diagnostic> {
        let language = self.compiled.program.language;
        let Found { files, problems } = driver::find(selection, language)?;
        let outcome = self.rewrite_batch(&*language.project(), selection, &files)?;

        let mut changes = Vec::new();
        let mut findings = Vec::new();
        let mut diagnostics = [problems, outcome.diagnostics].concat();
        for (file, outcome) in files.iter().cloned().zip(outcome.files) {
            diagnostics.extend(outcome.diagnostics);
            findings.extend(outcome.sightings.diagnostics(&file.name()));
            if let Verdict::Changed(change) = outcome.verdict {
                changes.push(FileChange { file, change });
            }
        }
        Ok(Run {
            changes,
            findings,
            diagnostics,
        })
    }
}

/// Why a strategy was rejected, or could not finish or write a file.
///
/// `Display` shows every diagnostic.
#[derive(Clone, Debug)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    fn of(error: Diagnostic) -> Self {
        Self {
            diagnostics: vec![error],
        }
    }

    /// At least one error, and any warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let texts: Vec<_> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        out.write_str(&texts.join("\n"))
    }
}

impl std::error::Error for Error {}

/// The result of [`Strategy::apply`].
#[derive(Clone, Debug)]
pub struct Rewritten {
    text: String,
    warnings: Vec<Diagnostic>,
    findings: Vec<Diagnostic>,
}

impl Rewritten {
    fn new(source: &str, name: &str, outcome: FileOutcome) -> Result<Self, Error> {
        let diagnostics = outcome.diagnostics;
        let text = match outcome.verdict {
            Verdict::Failed => return Err(Error { diagnostics }),
            Verdict::Changed(change) => String::from_utf8_lossy(&change.new).into_owned(),
            _ => source.to_owned(),
        };
        Ok(Self {
            text,
            warnings: diagnostics,
            findings: outcome.sightings.diagnostics(name),
        })
    }

    /// The new text, which is the old one if nothing matched or the strategy failed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The matches that were left alone, and the changes that deserve a look.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A warning for each `warn`, and an error for each `deny`, in the order of the source.
    ///
    /// ```
    /// let lint = rewrite::Strategy::compile(r#"match `todo!()` ; deny "unfinished""#)?;
    /// let rewritten = lint.apply("fn f() { todo!() }")?;
    /// assert_eq!(rewritten.findings()[0].message(), "unfinished");
    /// assert_eq!(rewritten.findings()[0].position().unwrap().column, 10);
    /// # Ok::<(), rewrite::Error>(())
    /// ```
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }
}

/// The result of [`Strategy::run`].
#[derive(Clone, Debug)]
pub struct Run {
    changes: Vec<FileChange>,
    findings: Vec<Diagnostic>,
    diagnostics: Vec<Diagnostic>,
}

impl Run {
    /// The files that would change, in order of their paths.
    pub fn changes(&self) -> &[FileChange] {
        &self.changes
    }

    /// As [`Rewritten::findings`], for all the files.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// Warnings, and an error for each path that could not be done.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// The change to one file.
#[derive(Clone, Debug)]
pub struct FileChange {
    file: SourceFile,
    change: Change,
}

impl FileChange {
    /// Relative to the working directory, if the file is under it.
    pub fn path(&self) -> &Path {
        &self.file.shown
    }

    /// A unified diff, as the command line prints it.
    ///
    /// It applies from the working directory, or from the nearest one above that holds the file.
    /// It is bytes, since a comment need not be UTF-8.
    pub fn diff(&self) -> Vec<u8> {
        let path = DiffRoot::of(&[self.path()]).path_to(self.path());
        report::diff(&path, &self.change, DiffStyle::default())
    }

    /// Replaces the file atomically, unless it is read-only or has changed since it was read.
    pub fn write(&self) -> Result<(), Error> {
        driver::replace(&self.file, &self.change.old, &self.change.new).map_err(Error::of)
    }
}
