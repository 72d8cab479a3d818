//! The messages that wait, and how long other work may keep them waiting.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::frames::Frames;
use super::message::Incoming;
use crate::interruption::{Interrupted, interruptibly};

/// Work that ends within this time is not worth starting again.
const GRACE: Duration = Duration::from_millis(25);

pub struct Inbox {
    messages: Receiver<Incoming>,
    waiting: Arc<AtomicUsize>,
}

impl Inbox {
    /// Reading never waits for the server, so a client cannot get stuck in writing to it.
    pub fn of_stdin() -> Self {
        let (sender, messages) = mpsc::channel();
        let waiting = Arc::new(AtomicUsize::new(0));
        let count = Arc::clone(&waiting);
        thread::spawn(move || {
            for frame in Frames::new(io::stdin().lock()) {
                let message = Incoming::from(frame);
                count.fetch_add(1, Ordering::Relaxed);
                if sender.send(message).is_err() {
                    return;
                }
            }
            // The end of the input is news too.
            count.fetch_add(1, Ordering::Relaxed);
        });
        Self { messages, waiting }
    }

    pub fn receive(&self, timeout: Duration) -> Result<Incoming, RecvTimeoutError> {
        let message = self.messages.recv_timeout(timeout)?;
        self.waiting.fetch_sub(1, Ordering::Relaxed);
        Ok(message)
    }

    /// It lasts until a message waits.
    pub fn patience(&self) -> Patience {
        Patience {
            end: Instant::now() + GRACE,
            waiting: Some(Arc::clone(&self.waiting)),
        }
    }
}

/// How long strategies may run.
#[derive(Clone)]
pub struct Patience {
    end: Instant,
    /// With this, it goes on past `end` while no message waits.
    waiting: Option<Arc<AtomicUsize>>,
}

impl Patience {
    pub fn lasting(time: Duration) -> Self {
        Self {
            end: Instant::now() + time,
            waiting: None,
        }
    }

    fn is_over(&self) -> bool {
        let is_awaited = |waiting: &Arc<AtomicUsize>| waiting.load(Ordering::Relaxed) > 0;
        self.waiting.as_ref().is_none_or(is_awaited) && Instant::now() >= self.end
    }

    pub fn run<R>(&self, work: impl FnOnce() -> R) -> Result<R, Interrupted> {
        if self.is_over() {
            return Err(Interrupted);
        }
        let patience = self.clone();
        interruptibly(move || patience.is_over(), work)
    }
}
