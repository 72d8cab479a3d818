//! Runs the formatter on a file's change, and reports what goes wrong.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::choose::Reformatting;
use super::plain::{Plain, with_line_feeds};
use crate::diagnostic::{Diagnostic, LineIndex, Mark};
use crate::driver::{Change, Compiled, FileOutcome, SourceFile, Verdict};
use crate::engine::Cause;
use crate::lang::Project;
use crate::process::{self, Finished, Invocation, Streams};
use crate::sync::locked;
use crate::term::Span;

const USUAL_TIME_LIMIT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy)]
pub enum FormatterChoice<'c> {
    /// The language's own, with the project's settings.
    Usual,
    Shell(&'c str),
}

pub struct Formatter<'f> {
    choice: FormatterChoice<'f>,
    strategy: &'f Compiled,
    project: &'f dyn Project,
    time_limit: Duration,
    /// Reviewing and verifying come back to the same texts.
    known: Mutex<FxHashMap<Request, Result<Vec<u8>, Diagnostic>>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Request {
    file: PathBuf,
    text: Vec<u8>,
}

impl<'f> Formatter<'f> {
    pub fn new(
        choice: FormatterChoice<'f>,
        strategy: &'f Compiled,
        project: &'f dyn Project,
        time_limit: Option<Duration>,
    ) -> Self {
        Self {
            choice,
            strategy,
            project,
            time_limit: time_limit.unwrap_or(USUAL_TIME_LIMIT),
            known: Mutex::default(),
        }
    }

    /// Tries the formatter on an empty text, so that a missing one shows before any write.
    pub fn check_present(&self, file: &Path) -> Result<(), Diagnostic> {
        let finished = self.run(file, b"")?;
        let is_missing = match self.choice {
            FormatterChoice::Usual => !finished.ending.is_success(),
            FormatterChoice::Shell(_) => finished.ending.is_command_missing(),
        };
        if !is_missing {
            return Ok(());
        }
        let cause = finished.last_messages();
        Err(self.cannot_run(file, cause.unwrap_or(format!("it {}", finished.ending))))
    }

    /// Formats the outcome's change, if it has one.
    pub fn apply(&self, file: &SourceFile, outcome: &mut FileOutcome) {
        let Verdict::Changed(change) = &outcome.verdict else {
            return;
        };
        if matches!(self.choice, FormatterChoice::Usual) && self.project.is_unformatted(&file.real)
        {
            return;
        }

        match self.formatted(file, change, &mut outcome.diagnostics) {
            Ok(change) if change.edits.is_empty() => {
                outcome.verdict = Verdict::Unchanged;
                outcome.setback = Some(Cause::SameCode);
            }
            Ok(change) => outcome.verdict = Verdict::Changed(change),
            Err(error) if self.strategy.joins_files() => {
                let note = "its changes stay unformatted, since other files may depend on them";
                outcome.diagnostics.push(error.note(note));
            }
            Err(error) => {
                outcome
                    .diagnostics
                    .push(error.note("the file is left as it is"));
                outcome.verdict = Verdict::Failed;
            }
        }
    }

    fn formatted(
        &self,
        file: &SourceFile,
        change: &Change,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Change, Diagnostic> {
        let program = &self.strategy.program;
        let plain = &Plain::new(&change.new);
        let reformatting = Reformatting {
            language: program.language,
            change,
            plain,
            formatted: &self.format(file, &plain.text)?,
            format: &|text| self.format(file, text).ok(),
        };

        let chosen = reformatting.choose();
        if let Some(offset) = chosen.refused {
            let place = Span::at(change.old_offset(offset));
            let mark = Mark::new(&file.name(), &LineIndex::new(&change.old), place, "");
            let name = self.name(&file.real);
            let message = format!("a change is left unformatted: `{name}` would alter the code");
            warnings.push(Diagnostic::warning(message).at(mark));
        }
        Ok(change.followed_by(&chosen.replacements))
    }

    fn format(&self, file: &SourceFile, text: &[u8]) -> Result<Vec<u8>, Diagnostic> {
        let request = Request {
            file: file.real.clone(),
            text: text.to_vec(),
        };
        if let Some(known) = locked(&self.known).get(&request) {
            return known.clone();
        }

        let formatted = self.format_anew(file, text);
        locked(&self.known).insert(request, formatted.clone());
        formatted
    }

    fn format_anew(&self, file: &SourceFile, text: &[u8]) -> Result<Vec<u8>, Diagnostic> {
        let finished = self.run(&file.real, text)?;
        let fault = if !finished.ending.is_success() {
            finished.ending.to_string()
        } else if finished.output.is_empty() && !text.trim_ascii().is_empty() {
            "prints nothing, where it should print the formatted text".to_owned()
        } else if str::from_utf8(&finished.output).is_err() {
            "prints text that is not UTF-8".to_owned()
        } else {
            return Ok(with_line_feeds(&finished.output));
        };

        let name = self.name(&file.real);
        let error = Diagnostic::error(format!("cannot format {}: `{name}` {fault}", file.name()));
        Err(finished
            .last_messages()
            .into_iter()
            .fold(error, Diagnostic::note))
    }

    fn run(&self, file: &Path, input: &[u8]) -> Result<Finished, Diagnostic> {
        let invocation = Invocation {
            command: self.command(file),
            input,
            streams: Streams::Apart,
            time_limit: Some(self.time_limit),
        };
        let finished = invocation.run();
        finished.map_err(|error| self.cannot_run(file, error.to_string()))
    }

    fn command(&self, file: &Path) -> Command {
        match self.choice {
            FormatterChoice::Usual => self.project.formatter(file),
            FormatterChoice::Shell(line) => {
                let mut command = process::shell(line);
                command.env("REWRITE_FILE", file);
                command
            }
        }
    }

    fn name(&self, file: &Path) -> String {
        match self.choice {
            FormatterChoice::Usual => self.command(file).get_program().display().to_string(),
            FormatterChoice::Shell(line) => line.to_owned(),
        }
    }

    fn cannot_run(&self, file: &Path, cause: String) -> Diagnostic {
        Diagnostic::error(format!("cannot run the formatter `{}`", self.name(file)))
            .note(cause)
            .help("check that it is installed, or name another with `--fmt=COMMAND`")
    }
}
