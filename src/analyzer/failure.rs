//! The ways in which a server lets its client down.

use std::fmt;
use std::io;
use std::process::ExitStatus;
use std::time::Duration;

#[derive(Debug)]
pub enum Failure {
    CannotStart(io::Error),
    Ended {
        /// `None` if it only closed its output.
        status: Option<ExitStatus>,
        /// What it said of the cause on standard error.
        complaint: Option<String>,
    },
    Silent(Duration),
    /// What it sent is not the protocol.
    Garbled(String),
}

/// It continues a sentence that starts with the server's name.
impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::CannotStart(error) => write!(formatter, "cannot be started: {error}"),
            Self::Ended { status, complaint } => {
                formatter.write_str("stopped before it had answered")?;
                if let Some(status) = status {
                    write!(formatter, " ({status})")?;
                }
                match complaint {
                    Some(complaint) => write!(formatter, ": {complaint}"),
                    None => Ok(()),
                }
            }
            Self::Silent(limit) => {
                let seconds = limit.as_secs_f64();
                write!(
                    formatter,
                    "gave no answer within the time limit of {seconds} s"
                )
            }
            Self::Garbled(what) => write!(formatter, "does not speak the protocol: {what}"),
        }
    }
}
