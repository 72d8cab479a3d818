//! The loop: messages first, then the chores that they leave, then a look at the files.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use gen_lsp_types::{ErrorCodes, LspErrorCodes, Uri};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::inbox::{Inbox, Patience};
use super::message::{Fault, Incoming, Request};
use super::outbox;
use super::state::{News, State};
use super::strategy::Pace;
use crate::interruption::Interrupted;

/// Files are looked at again after this long without an edit.
const PAUSE: Duration = Duration::from_millis(500);
/// A check that was cut short goes on after this long without a message. An editor follows an edit
/// with requests, and those should not find the server busy.
const LULL: Duration = Duration::from_millis(150);
/// A request that an editor sends with a keystroke comes within this time, and goes before the check.
const BREATH: Duration = Duration::from_millis(1);
/// How long the last chores may hold up a shutdown.
const LAST_CHORES: Duration = Duration::from_secs(2);

pub enum Ending {
    AfterShutdown,
    Abrupt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

enum Chore {
    Check(Uri, Pace),
    /// It had to give way to a later message.
    Answer(Request),
}

struct Session {
    inbox: Inbox,
    phase: Phase,
    state: State,
    chores: VecDeque<Chore>,
    next_look: Instant,
    last_message: Instant,
}

/// Serves one client, until it says `exit` or its output ends.
pub fn serve() -> Ending {
    let mut session = Session {
        inbox: Inbox::of_stdin(),
        phase: Phase::Starting,
        state: State::default(),
        chores: VecDeque::new(),
        next_look: Instant::now() + PAUSE,
        last_message: Instant::now(),
    };
    while session.step().is_continue() {}

    match session.phase {
        Phase::ShutDown => Ending::AfterShutdown,
        Phase::Starting | Phase::Serving => Ending::Abrupt,
    }
}

impl Session {
    fn step(&mut self) -> ControlFlow<()> {
        let until_look = self.next_look.saturating_duration_since(Instant::now());
        let wait = match self.chores.front() {
            None => until_look,
            Some(_) if self.chores.iter().all(Chore::can_wait) => {
                LULL.saturating_sub(self.last_message.elapsed())
            }
            Some(_) => BREATH.saturating_sub(self.last_message.elapsed()),
        };
        let received = self.inbox.receive(wait);
        if received.is_ok() {
            self.last_message = Instant::now();
        }
        match received {
            Ok(Incoming::Request(request)) => self.request(request),
            Ok(Incoming::Notification { method, .. }) if method == "exit" => {
                return ControlFlow::Break(());
            }
            Ok(Incoming::Notification { method, params }) => self.notification(&method, &params),
            Ok(Incoming::Invalid { id, fault }) => outbox::respond(&id, Err(fault)),
            Ok(Incoming::Response) => {}
            Err(RecvTimeoutError::Disconnected) => return ControlFlow::Break(()),
            Err(RecvTimeoutError::Timeout) => match self.chores.pop_front() {
                Some(chore) => self.attempt(chore, &self.inbox.patience()),
                None => self.look_round(),
            },
        }
        ControlFlow::Continue(())
    }

    fn request(&mut self, request: Request) {
        let refusal = |code, message| Err(Fault::new(code, message));
        let answer = match (self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Serving;
                self.state.client = Client::of(&request.params);
                Ok(json!(self.state.client.welcome()))
            }
            (Phase::Starting, _) => {
                refusal(ErrorCodes::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => refusal(ErrorCodes::InvalidRequest, "the server is shut down"),
            (Phase::Serving, "initialize") => {
                refusal(ErrorCodes::InvalidRequest, "`initialize` comes once")
            }
            (Phase::Serving, "shutdown") => {
                self.shut_down();
                Ok(Value::Null)
            }
            (Phase::Serving, _) => {
                return self.attempt(Chore::Answer(request), &self.inbox.patience());
            }
        };
        outbox::respond(&request.id, answer);
    }

    fn shut_down(&mut self) {
        let patience = Patience::lasting(LAST_CHORES);
        for chore in std::mem::take(&mut self.chores) {
            let chore = match chore {
                Chore::Check(uri, _) => Chore::Check(uri, Pace::Thorough),
                answer @ Chore::Answer(_) => answer,
            };
            self.attempt(chore, &patience);
        }
        self.give_up(LspErrorCodes::ServerCancelled, |_| true);
        self.chores.clear();
        self.phase = Phase::ShutDown;
    }

    fn notification(&mut self, method: &str, params: &Value) {
        if self.phase != Phase::Serving {
            return;
        }
        if method == "$/cancelRequest" {
            return self.give_up(LspErrorCodes::RequestCancelled, |it| it.id == params["id"]);
        }

        match guarded(|| self.state.take_in(method, params)).flatten() {
            Ok(News::Text(uri)) => {
                let is_about_it = |it: &Request| it.params["textDocument"]["uri"] == *uri.0;
                self.give_up(LspErrorCodes::ContentModified, is_about_it);
                self.chores.retain(|chore| !chore.checks(&uri));
                self.chores.push_front(Chore::Check(uri, Pace::Quick));
                self.next_look = Instant::now() + PAUSE;
            }
            Ok(News::Files) => self.look_round(),
            Ok(News::Nothing) => {}
            Err(fault) => outbox::log(format!("`{method}` is passed over: {}", fault.message)),
        }
    }

    /// What is interrupted goes to the back, so that an endless strategy holds up nothing else.
    fn attempt(&mut self, chore: Chore, patience: &Patience) {
        match chore {
            Chore::Check(uri, pace) => match guarded(|| self.state.check(&uri, pace, patience)) {
                Ok(Ok(())) => {}
                Ok(Err(Interrupted)) => self.chores.push_back(Chore::Check(uri, Pace::Thorough)),
                Err(fault) => outbox::log(format!("{uri} is not checked: {}", fault.message)),
            },
            Chore::Answer(request) => match guarded(|| self.state.answer(&request, patience)) {
                Ok(Ok(answer)) => outbox::respond(&request.id, answer),
                Ok(Err(Interrupted)) => self.chores.push_back(Chore::Answer(request)),
                Err(fault) => outbox::respond(&request.id, Err(fault)),
            },
        }
    }

    /// Answers some of the requests that were put off with an error.
    fn give_up(&mut self, code: LspErrorCodes, is_meant: impl Fn(&Request) -> bool) {
        self.chores.retain(|chore| match chore {
            Chore::Answer(request) if is_meant(request) => {
                outbox::respond(
                    &request.id,
                    Err(Fault::new(code, "the request is given up")),
                );
                false
            }
            _ => true,
        });
    }

    fn look_round(&mut self) {
        self.next_look = Instant::now() + PAUSE;
        if self.phase != Phase::Serving {
            return;
        }
        for uri in self.state.out_of_date() {
            if !self.chores.iter().any(|chore| chore.checks(&uri)) {
                self.chores.push_back(Chore::Check(uri, Pace::Thorough));
            }
        }
    }
}

impl Chore {
    fn can_wait(&self) -> bool {
        matches!(self, Self::Check(_, Pace::Thorough))
    }

    fn checks(&self, document: &Uri) -> bool {
        matches!(self, Self::Check(uri, _) if uri == document)
    }
}

/// A bug costs one answer, and not the session. The panic's message goes to standard error.
fn guarded<R>(work: impl FnOnce() -> R) -> Result<R, Fault> {
    let fault = |_| {
        Fault::new(
            ErrorCodes::InternalError,
            "this is a bug in rewrite: see its log",
        )
    };
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(fault)
}
