//! Runs the command on the copy, once for each state of the files.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::project_copy::ProjectCopy;
use crate::diagnostic::Diagnostic;
use crate::driver::{FileOutcome, SourceFile};
use crate::lang::{Project, Texts};
use crate::process::{Finished, Invocation, Streams};

/// A change may make a test loop for ever. A run gets this long, and `SLOWDOWN` times the first.
const SPARE_TIME: Duration = Duration::from_secs(60);
const SLOWDOWN: u32 = 10;

pub struct Runner<'r> {
    line: &'r str,
    copy: ProjectCopy,
    time_limit: Option<Duration>,
    /// What earlier runs have made of the files. It has passed.
    base: Texts,
    /// By a hash of the changes.
    known: FxHashMap<u64, Rc<Finished>>,
}

impl<'r> Runner<'r> {
    /// Makes the copy, and checks that the command passes there with no change.
    pub fn start(
        line: &'r str,
        projects: &[&dyn Project],
        changed: &[&SourceFile],
        time_limit: Option<Duration>,
    ) -> Result<Self, Diagnostic> {
        let copy = ProjectCopy::new(projects, changed)?;

        // So the first run builds as much as a later one, and tells how long that takes.
        changed.iter().try_for_each(|file| copy.touch(file))?;
        let mut runner = Self {
            line,
            copy,
            time_limit,
            base: Texts::default(),
            known: FxHashMap::default(),
        };

        let started = Instant::now();
        let unchanged = runner.run(&[], &[])?;
        if !unchanged.ending.is_success() {
            return Err(runner.fails_unchanged(&unchanged));
        }
        runner
            .time_limit
            .get_or_insert(SPARE_TIME + started.elapsed() * SLOWDOWN);
        Ok(runner)
    }

    fn fails_unchanged(&self, finished: &Finished) -> Diagnostic {
        let Self { line, copy, .. } = self;
        let message = format!("`{line}` fails before any change: it {}", finished.ending);
        let notes = copy.warnings.iter().map(|it| it.message().to_owned());
        let notes = finished.last_messages().into_iter().chain(notes);
        notes
            .fold(Diagnostic::error(message), Diagnostic::note)
            .help("`--verify` needs a command that passes in a copy of the project as it is")
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.copy.warnings
    }

    /// Later changes come on top of these texts, which must be those of a change that was run.
    pub fn build_on(&mut self, texts: Texts) {
        self.base = texts;
    }

    /// `outcomes` are by file.
    pub fn passes(
        &mut self,
        files: &[SourceFile],
        outcomes: &[FileOutcome],
    ) -> Result<bool, Diagnostic> {
        Ok(self.run(files, outcomes)?.ending.is_success())
    }

    pub(super) fn working_directory(&self) -> &Path {
        &self.copy.working_directory
    }

    /// `outcomes` are by file.
    pub(super) fn run(
        &mut self,
        files: &[SourceFile],
        outcomes: &[FileOutcome],
    ) -> Result<Rc<Finished>, Diagnostic> {
        let base = self.base.iter();
        let mut texts: BTreeMap<&Path, &[u8]> =
            base.map(|(path, text)| (&**path, &**text)).collect();
        for (file, outcome) in files.iter().zip(outcomes) {
            if let Some(change) = outcome.verdict.change() {
                self.copy.keep_original(&file.real, &change.old);
                texts.insert(&file.real, &change.new);
            }
        }
        let mut hasher = DefaultHasher::new();
        texts.hash(&mut hasher);
        if let Some(known) = self.known.get(&hasher.finish()) {
            return Ok(known.clone());
        }

        self.copy.set_texts(&texts)?;
        let finished = Rc::new(self.run_command()?);
        self.known.insert(hasher.finish(), finished.clone());
        Ok(finished)
    }

    fn run_command(&self) -> Result<Finished, Diagnostic> {
        let invocation = Invocation {
            command: self.copy.command(self.line),
            input: b"",
            streams: Streams::Merged,
            time_limit: self.time_limit,
        };
        let cannot = |error| Diagnostic::error(format!("cannot run `{}`: {error}", self.line));
        let mut finished = invocation.run().map_err(cannot)?;
        finished.messages = self.copy.with_real_paths(&finished.messages);
        Ok(finished)
    }
}
