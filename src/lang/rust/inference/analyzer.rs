//! Takes a batch of questions to a server that has loaded their files' projects.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::asking::{AskedFile, Asking, Memory};
use super::session::Session;
use super::settings::Root;
use super::table::Numbering;
use crate::analyzer::{OpenText, uri_of};
use crate::diagnostic::{Diagnostic, counted};
use crate::lang::rust::manifest::Packages;
use crate::lang::rust::project::CargoProject;
use crate::lang::{Analyzer, Inquiry, Project, Status, Texts, TypePath};
use crate::process::ScratchFolder;

pub struct RustAnalyzer {
    memory: Memory,
    files: FxHashMap<Option<PathBuf>, Numbering>,
    packages: Packages,
    unsaved: Texts,
    /// It comes before `scratch`, so that the server has ended when that is removed.
    session: Option<Session>,
    scratch: Option<ScratchFolder>,
}

impl RustAnalyzer {
    pub fn new(paths: Vec<TypePath>) -> Self {
        Self {
            memory: Memory::new(paths),
            files: FxHashMap::default(),
            packages: Packages::default(),
            unsaved: Texts::default(),
            session: None,
            scratch: None,
        }
    }

    fn scratch(&mut self) -> Result<PathBuf, Diagnostic> {
        let scratch = match self.scratch.take() {
            Some(scratch) => scratch,
            None => ScratchFolder::new().map_err(no_scratch)?,
        };
        Ok(self.scratch.insert(scratch).path().to_owned())
    }

    fn root_of(&self, file: &Path) -> Root {
        if let Some(package) = self.packages.package_of(file) {
            return Root::Workspace(package.workspace_root.clone());
        }
        let libraries = CargoProject::default().libraries_round(file);
        Root::Crate(
            libraries
                .first()
                .map_or(file, |it| &it.root_file)
                .to_owned(),
        )
    }

    fn library_of(&self, file: &Path) -> Option<String> {
        let package = self.packages.package_of(file)?;
        Some(package.library.as_ref()?.name.to_string())
    }

    /// A server that lacks one of `roots` is replaced.
    fn take_session(
        &mut self,
        mut roots: BTreeSet<Root>,
        status: Status,
    ) -> Result<Session, Diagnostic> {
        match self.session.take() {
            Some(session) if roots.is_subset(&session.roots) => return Ok(session),
            Some(session) => roots.extend(session.roots.iter().cloned()),
            None => {}
        }
        status("waiting for rust-analyzer to load the project");
        let mut session = Session::start(roots, &self.scratch()?)?;
        for (path, text) in &self.unsaved {
            let text = String::from_utf8_lossy(text).into_owned();
            session.show(&OpenText::new(uri_of(path), text));
        }
        Ok(session)
    }

    /// A text that is in no file becomes a crate of its own.
    fn path_of(&mut self, inquiry: &Inquiry) -> Result<PathBuf, Diagnostic> {
        if let Some(path) = inquiry.path {
            return Ok(path.to_owned());
        }
        let path = self.scratch()?.join("main.rs");
        std::fs::write(&path, inquiry.text).map_err(no_scratch)?;
        Ok(path)
    }
}

fn no_scratch(error: std::io::Error) -> Diagnostic {
    Diagnostic::error(format!(
        "cannot make a temporary folder for rust-analyzer: {error}"
    ))
}

impl Analyzer for RustAnalyzer {
    fn overlay(&mut self, texts: Texts) {
        self.unsaved = texts;
    }

    fn answer(&mut self, inquiries: &mut [Inquiry], status: Status) -> Result<(), Diagnostic> {
        let mut roots = BTreeSet::new();
        let mut files = Vec::new();
        for inquiry in inquiries {
            let path = self.path_of(inquiry)?;
            roots.insert(match inquiry.path {
                Some(_) => self.root_of(&path),
                None => Root::Crate(path.clone()),
            });

            // Answers to an earlier text of the file are gone, and so are their numbers.
            let numbering = self.files.remove(&inquiry.path.map(Path::to_owned));
            let numbering = if inquiry.answers.typed.is_empty() {
                None
            } else {
                numbering
            };
            let library = self.library_of(&path);
            files.push(AskedFile::new(
                inquiry,
                uri_of(&path),
                library,
                numbering.unwrap_or_default(),
            ));
        }

        let mut session = self.take_session(roots, status)?;
        let questions = files.iter().map(|it| it.inquiry.questions.len()).sum();
        status(&format!(
            "asking rust-analyzer {}",
            counted(questions, "question")
        ));
        let mut asking = Asking {
            session: &mut session,
            memory: &mut self.memory,
        };
        asking.answer(&mut files)?;

        self.session = Some(session);
        for file in files {
            let path = file.inquiry.path.map(Path::to_owned);
            self.files.insert(path, file.numbering);
        }
        Ok(())
    }

    fn stop(&mut self) -> Option<Diagnostic> {
        let trouble = self.session.take().and_then(|session| session.trouble);
        self.scratch = None;

        let warning = Diagnostic::warning("rust-analyzer has loaded the project only in part");
        trouble.map(|trouble| warning.note(trouble))
    }
}
