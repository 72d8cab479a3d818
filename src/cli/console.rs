//! The standard streams.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::sync::OnceLock;

use anstream::AutoStream;
use clap::ColorChoice;

use super::args::{Args, Command};
use super::status::Status;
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
    pub fn new(args: &Args) -> Self {
        let uses_color = |detected| match args.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => detected != anstream::ColorChoice::Never,
        };
        Self {
            colors_output: uses_color(AutoStream::choice(&io::stdout())),
            colors_messages: uses_color(AutoStream::choice(&io::stderr())),
            quiet: match &args.command {
                Some(Command::Find(find)) => find.quiet,
                _ => args.apply.quiet,
            },
            broken: OnceLock::new(),
        }
    }

    /// Writes to standard output.
    pub fn print(&self, bytes: impl AsRef<[u8]>) {
        self.print_all([bytes]);
    }

    pub fn print_all(&self, pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        let Err(error) = write_to_stdout(pieces) else {
            return;
        };
        let is_first_error = self.broken.set(error.kind()).is_ok();
        if is_first_error && !self.is_closed() {
            let message = format!("cannot write to standard output: {error}");
            self.report(&Diagnostic::error(message));
        }
    }

    /// The reader has gone, as `head` does. That is no error, and nothing more needs saying.
    pub fn is_closed(&self) -> bool {
        self.broken.get() == Some(&ErrorKind::BrokenPipe)
    }

    pub fn status(&self) -> Status {
        match self.broken.get() {
            None | Some(ErrorKind::BrokenPipe) => Status::Done,
            Some(_) => Status::NotDone,
        }
    }

    /// Writes to standard error. If that fails there is nowhere left to say so.
    pub fn say(&self, text: &str) {
        let _ = io::stderr().lock().write_all(text.as_bytes());
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.is_error() || !(self.quiet || self.is_closed()) {
            self.show(diagnostic);
        }
    }

    /// Like `report`, for what was asked for, which `--quiet` does not hide.
    pub fn show(&self, diagnostic: &Diagnostic) {
        let text = if self.colors_messages {
            diagnostic.styled()
        } else {
            diagnostic.to_string()
        };
        // GitHub Actions takes this for a command, wherever it stands in a line.
        self.say(&(text.replace("##[", "## [") + "\n"));
    }

    pub fn report_all<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) {
        for diagnostic in diagnostics {
            self.report(diagnostic);
        }
    }

    pub fn fail(&self, error: &Diagnostic) -> Status {
        self.report(error);
        Status::NotDone
    }
}

fn write_to_stdout(pieces: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    for piece in pieces {
        out.write_all(piece.as_ref())?;
    }
    out.flush()
}

/// Reads a file, or standard input for `-`, up to one byte past the size limit.
pub fn read_input(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let bytes = if path == "-" {
        read_limited(io::stdin())
    } else {
        File::open(path).and_then(read_limited)
    };
    bytes.map_err(|error| Diagnostic::cannot_read(path, error))
}

fn read_limited(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(SIZE_LIMIT as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
