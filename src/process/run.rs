//! Runs one program to its end, within limits.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::leftovers::Running;
use crate::diagnostic::counted;

const OUTPUT_LIMIT: u64 = 256 << 20;
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// A command line for the system's shell.
pub fn shell(line: &str) -> Command {
    let (program, flag) = if cfg!(windows) {
        ("cmd", "/C")
    } else {
        ("/bin/sh", "-c")
    };
    let mut command = Command::new(program);
    command.args([flag, line]);
    command
}

pub struct Invocation<'i> {
    pub command: Command,
    pub input: &'i [u8],
    pub streams: Streams,
    pub time_limit: Option<Duration>,
}

#[derive(Clone, Copy)]
pub enum Streams {
    Apart,
    /// Standard output goes among the messages, as on a terminal.
    Merged,
}

pub struct Finished {
    pub ending: Ending,
    pub output: Vec<u8>,
    /// Standard error, without colours.
    pub messages: String,
}

#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Exited(ExitStatus),
    TimedOut(Duration),
    TooMuchOutput,
}

impl Ending {
    pub fn is_success(self) -> bool {
        matches!(self, Self::Exited(status) if status.success())
    }

    /// Whether the shell says that it found nothing to run.
    pub fn is_command_missing(self) -> bool {
        matches!(self, Self::Exited(status) if matches!(status.code(), Some(126 | 127)))
    }
}

/// What follows the program's name in a sentence.
impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Exited(status) => match status.code() {
                Some(code) => write!(out, "exits with {code}"),
                None => write!(out, "is ended by {status}"),
            },
            Self::TimedOut(limit) => {
                let limit = counted(limit.as_secs() as usize, "second");
                write!(out, "does not finish within {limit}")
            }
            Self::TooMuchOutput => write!(out, "prints more than {} MiB", OUTPUT_LIMIT >> 20),
        }
    }
}

impl Finished {
    /// The end of the messages, if there are any.
    pub fn last_messages(&self) -> Option<String> {
        const LINES: usize = 20;
        const WIDTH: usize = 300;

        let lines: Vec<_> = self.messages.trim().lines().collect();
        let last = lines[lines.len().saturating_sub(LINES)..].iter();
        let clipped: Vec<String> = last.map(|it| it.chars().take(WIDTH).collect()).collect();
        (!clipped.is_empty()).then(|| clipped.join("\n"))
    }
}

impl Invocation<'_> {
    /// The streams are files, since a pipe stays open while any process that inherited it lives.
    pub fn run(mut self) -> io::Result<Finished> {
        let mut input = tempfile::tempfile()?;
        input.write_all(self.input)?;
        input.rewind()?;

        let output = tempfile::tempfile()?;
        let messages = tempfile::tempfile()?;
        let stdout = match self.streams {
            Streams::Apart => &output,
            Streams::Merged => &messages,
        };
        self.command.stdin(input).stdout(stdout.try_clone()?);
        self.command.stderr(messages.try_clone()?);

        let running = Running::start(&mut self.command)?;
        let ending = self.wait(running, [&output, &messages])?;

        let messages = read_output(messages)?;
        let messages = String::from_utf8_lossy(&messages);
        Ok(Finished {
            ending,
            output: read_output(output)?,
            messages: anstream::adapter::strip_str(&messages).to_string(),
        })
    }

    fn wait(&self, mut running: Running, streams: [&File; 2]) -> io::Result<Ending> {
        let started = Instant::now();
        loop {
            let status = running.0.try_wait()?;
            for stream in streams {
                if stream.metadata()?.len() > OUTPUT_LIMIT {
                    return Ok(Ending::TooMuchOutput);
                }
            }
            if let Some(status) = status {
                return Ok(Ending::Exited(status));
            }

            let elapsed = started.elapsed();
            if let Some(limit) = self.time_limit.filter(|&limit| elapsed > limit) {
                return Ok(Ending::TimedOut(limit));
            }
            std::thread::sleep((elapsed / 8).clamp(Duration::from_millis(1), LONGEST_PAUSE));
        }
    }
}

fn read_output(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(bytes)
}
