//! Requests and their answers. No wait is longer than the time limit.

use std::collections::VecDeque;
use std::process::Command;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::connection::Connection;
use super::failure::Failure;

/// A server answers `initialize` before it reads the project, so that needs less patience.
const GREETING_LIMIT: Duration = Duration::from_secs(20);
/// How often a wait looks whether the server still runs.
const POLL_INTERVAL: Duration = Duration::from_millis(250);
/// How many requests may be open at once.
const WINDOW: usize = 16;
/// The errors by which a server says that its state changed under a request.
const TRY_AGAIN: [i64; 3] = [-32800, -32801, -32802];

/// Dropping it ends the server.
pub struct Client {
    /// What the server said that it can do.
    pub capabilities: Value,
    connection: Connection,
    limit: Duration,
    next_id: u64,
}

impl Client {
    /// Starts a server and initializes it with `parameters`.
    pub fn start(
        command: &mut Command,
        parameters: Value,
        limit: Duration,
    ) -> Result<Self, Failure> {
        let mut client = Self {
            capabilities: Value::Null,
            connection: Connection::open(command)?,
            limit: limit.min(GREETING_LIMIT),
            next_id: 0,
        };
        let greeting = client.request("initialize", parameters)?;
        if greeting.is_null() {
            return Err(Failure::Garbled("it refused to be initialized".into()));
        }

        client.capabilities = greeting["capabilities"].clone();
        client.limit = limit;
        client.notify("initialized", json!({}));
        Ok(client)
    }

    pub fn notify(&self, method: &str, parameters: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": parameters});
        self.connection.send(message);
    }

    /// The parameters of the first notification of this `method` that are `wanted`.
    pub fn wait_for(&mut self, method: &str, wanted: fn(&Value) -> bool) -> Result<Value, Failure> {
        let since = Instant::now();
        loop {
            let mut message = self.next_message(since)?;
            if message["method"] == method && wanted(&message["params"]) {
                return Ok(message["params"].take());
            }
        }
    }

    /// Null if the server answers with an error.
    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, Failure> {
        let mut results = self.request_each(method, &[parameters])?;
        Ok(results.pop().unwrap_or_default())
    }

    /// The result of each request, in order. The time limit is that between two of them.
    pub fn request_each(&mut self, method: &str, all: &[Value]) -> Result<Vec<Value>, Failure> {
        let mut results = vec![Value::Null; all.len()];
        let mut unsent: VecDeque<_> = (0..all.len()).collect();
        let mut open = FxHashMap::default();
        let mut since = Instant::now();

        while !(unsent.is_empty() && open.is_empty()) {
            while open.len() < WINDOW
                && let Some(index) = unsent.pop_front()
            {
                open.insert(self.send_request(method, &all[index]), index);
            }

            let mut message = self.next_message(since)?;
            let Some(index) = message["id"].as_u64().and_then(|id| open.remove(&id)) else {
                continue;
            };
            match message["error"]["code"].as_i64() {
                Some(code) if TRY_AGAIN.contains(&code) => unsent.push_back(index),
                _ => {
                    results[index] = message["result"].take();
                    since = Instant::now();
                }
            }
        }
        Ok(results)
    }

    fn send_request(&mut self, method: &str, parameters: &Value) -> u64 {
        self.next_id += 1;
        let id = self.next_id;
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters});
        self.connection.send(message);
        id
    }

    /// The next response or notification. The server's own requests get an empty answer.
    fn next_message(&mut self, waiting_since: Instant) -> Result<Value, Failure> {
        while let Some(left) = self.limit.checked_sub(waiting_since.elapsed()) {
            let Some(message) = self.connection.receive(left.min(POLL_INTERVAL))? else {
                continue;
            };
            if !message.is_object() {
                return Err(Failure::Garbled("a message is not an object".into()));
            }

            let (Some(id), Some(_)) = (message.get("id"), message.get("method")) else {
                return Ok(message);
            };
            let answer = json!({"jsonrpc": "2.0", "id": id, "result": null});
            self.connection.send(answer);
        }
        Err(Failure::Silent(self.limit))
    }
}
