//! Standard output and standard error.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::OnceLock;

use clap::ColorChoice;

use super::Status;
use crate::diagnostic::Diagnostic;
use crate::driver::SIZE_LIMIT;

pub struct Console {
    pub colors_output: bool,
    colors_messages: bool,
    pub quiet: bool,
    /// Why standard output cannot be written any more.
    broken: OnceLock<ErrorKind>,
}

impl Console {
    pub fn new(color: ColorChoice, quiet: bool) -> Self {
        let decide = |detected| {
            color == ColorChoice::Always
                || (color == ColorChoice::Auto && detected != anstream::ColorChoice::Never)
        };
        let (output, messages) = (
            anstream::AutoStream::choice(&io::stdout()),
            anstream::AutoStream::choice(&io::stderr()),
        );
        Self {
            colors_output: decide(output),
            colors_messages: decide(messages),
            quiet,
            broken: OnceLock::new(),
        }
    }

    pub fn print(&self, bytes: impl AsRef<[u8]>) {
        self.print_all([bytes.as_ref()]);
    }

    pub fn print_all<'b>(&self, pieces: impl IntoIterator<Item = &'b [u8]>) {
        let mut out = io::BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let written = pieces
            .into_iter()
            .try_for_each(|piece| out.write_all(piece))
            .and_then(|()| out.flush());
        if let Err(error) = written
            && self.broken.set(error.kind()).is_ok()
            && !self.is_closed()
        {
            self.report(&Diagnostic::error(format!(
                "cannot write to standard output: {error}"
            )));
        }
    }

    /// The reader has gone, as `head` does. That is no error, and nothing more needs saying.
    pub fn is_closed(&self) -> bool {
        self.broken.get() == Some(&ErrorKind::BrokenPipe)
    }

    pub fn status(&self) -> Status {
        if self.broken.get().is_none() || self.is_closed() {
            Status::Done
        } else {
            Status::NotDone
        }
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    pub fn say(&self, text: &str) {
        let _ = io::stderr().lock().write_all(text.as_bytes());
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.is_error() || !(self.quiet || self.is_closed()) {
            self.say(&format!(
                "{}\n",
                if self.colors_messages {
                    diagnostic.styled()
                } else {
                    diagnostic.to_string()
                }
            ));
        }
    }

    pub fn report_all<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        diagnostics
            .into_iter()
            .for_each(|diagnostic| self.report(diagnostic));
    }

    pub fn fail(&self, error: &Diagnostic) -> Status {
        self.report(error);
        Status::NotDone
    }
}

/// Reads a file, or standard input for `-`, up to one byte past the size limit.
pub fn read_input(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes);
    let result = if path == "-" {
        read(&mut io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| read(&mut file))
    };
    result
        .map(|_| bytes)
        .map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", path.display())))
}
