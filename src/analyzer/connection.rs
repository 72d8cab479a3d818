//! Carries messages to and from a server's process. Each pipe has a thread, so that a server which
//! neither reads nor writes cannot block its client.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::failure::Failure;
use crate::process::Running;

const LINE_LIMIT: u64 = 400;
pub const MESSAGE_LIMIT: u64 = 256 << 20;
/// How many messages may wait to be read.
const BACKLOG: usize = 256;
/// How long a server that has closed its output gets to say why, and to exit.
const LAST_WORDS: Duration = Duration::from_millis(500);

pub struct Connection {
    process: Running,
    outgoing: Sender<Value>,
    incoming: Receiver<Result<Value, Failure>>,
    complaint: Receiver<Option<String>>,
}

impl Connection {
    pub fn open(command: &mut Command) -> Result<Self, Failure> {
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Running::start(command).map_err(Failure::CannotStart)?;
        let input = process.0.stdin.take().expect("it was piped");
        let output = process.0.stdout.take().expect("it was piped");
        let errors = process.0.stderr.take().expect("it was piped");

        let (outgoing, to_write) = mpsc::channel();
        let (was_read, incoming) = mpsc::sync_channel(BACKLOG);
        let (complained, complaint) = mpsc::channel();
        thread::spawn(move || write_messages(to_write, input));
        thread::spawn(move || read_messages(BufReader::new(output), &was_read));
        thread::spawn(move || complained.send(find_complaint(BufReader::new(errors))));

        Ok(Self {
            process,
            outgoing,
            incoming,
            complaint,
        })
    }

    /// If the server is gone, `receive` says so.
    pub fn send(&self, message: Value) {
        let _ = self.outgoing.send(message);
    }

    /// `None` if nothing comes within `patience`.
    pub fn receive(&mut self, patience: Duration) -> Result<Option<Value>, Failure> {
        let received = self.incoming.recv_timeout(patience);
        match received {
            Ok(message) => message.map(Some),
            Err(RecvTimeoutError::Timeout) if self.exit_status().is_none() => Ok(None),
            Err(_) => Err(self.ended()),
        }
    }

    /// `None` while it runs.
    fn exit_status(&mut self) -> Option<ExitStatus> {
        self.process.0.try_wait().ok()?
    }

    fn ended(&mut self) -> Failure {
        let started = Instant::now();
        let complaint = self.complaint.recv_timeout(LAST_WORDS).ok().flatten();
        while self.exit_status().is_none() && started.elapsed() < LAST_WORDS {
            thread::sleep(Duration::from_millis(2));
        }

        let status = self.exit_status();
        Failure::Ended { status, complaint }
    }
}

impl Drop for Connection {
    /// The server has nothing to save, and would take long to free its memory.
    fn drop(&mut self) {
        let _ = self.process.0.kill();
        let _ = self.process.0.wait();
    }
}

fn write_messages(messages: Receiver<Value>, mut input: impl Write) -> io::Result<()> {
    for message in messages {
        input.write_all(framed(&message.to_string()).as_bytes())?;
    }
    Ok(())
}

/// A message with its header.
pub fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read_messages(mut output: impl BufRead, messages: &SyncSender<Result<Value, Failure>>) {
    while let Some(message) = read_message(&mut output).transpose() {
        let is_garbled = message.is_err();
        if messages.send(message).is_err() || is_garbled {
            return;
        }
    }
}

/// `None` where the output ends, even within a message.
fn read_message(output: &mut impl BufRead) -> Result<Option<Value>, Failure> {
    let mut length = None;
    loop {
        let Some(line) = read_line(output) else {
            return Ok(None);
        };
        match line.to_ascii_lowercase().split_once(':') {
            None if line.is_empty() => break,
            Some(("content-length", value)) => length = value.trim().parse().ok(),
            Some(("content-type", _)) => {}
            _ => return Err(Failure::Garbled(format!("it wrote {line:?}"))),
        }
    }

    let Some(length) = length.filter(|&length| length <= MESSAGE_LIMIT) else {
        return Err(Failure::Garbled("a message has no usable length".into()));
    };
    let mut body = Vec::new();
    if output.take(length).read_to_end(&mut body).ok() != Some(length as usize) {
        return Ok(None);
    }
    serde_json::from_slice(&body)
        .map(Some)
        .map_err(|error| Failure::Garbled(format!("a message is not JSON: {error}")))
}

/// A long line comes in parts.
fn read_line(pipe: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    let length = pipe.take(LINE_LIMIT).read_until(b'\n', &mut line).ok()?;
    (length > 0).then(|| String::from_utf8_lossy(&line).trim().to_owned())
}

/// The last line that reports an error or a panic, or else the last of all. A backtrace may follow
/// the cause.
fn find_complaint(mut errors: impl BufRead) -> Option<String> {
    let (mut last_error, mut last) = (None, None);
    while let Some(line) = read_line(&mut errors) {
        if line.to_ascii_lowercase().starts_with("error") || line.contains("panicked") {
            last_error = Some(line);
        } else if !line.is_empty() {
            last = Some(line);
        }
    }
    last_error.or(last)
}
