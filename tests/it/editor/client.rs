//! A small editor. It has its own framing and its own counting of columns, to judge the server's.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{PROGRAM, Sandbox};

/// Only a server that hangs takes this long.
const TIME_LIMIT: Duration = Duration::from_secs(120);

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    messages: Receiver<Value>,
    /// What the server has agreed to.
    pub capabilities: Value,
    texts: HashMap<String, String>,
    /// The last that was published, by URI.
    published: HashMap<String, Value>,
    last_number: u64,
    versions: HashMap<String, u64>,
}

pub fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    let header = format!("Content-Length: {}\r\n\r\n", body.as_ref().len());
    [header.as_bytes(), body.as_ref()].concat()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length = header
        .strip_prefix("Content-Length: ")?
        .strip_suffix("\r\n")?;
    let mut rest = vec![0; length.parse::<usize>().unwrap() + 2];
    output.read_exact(&mut rest).ok()?;
    serde_json::from_slice(rest.strip_prefix(b"\r\n")?).ok()
}

impl Editor {
    pub fn new(sandbox: Sandbox) -> Self {
        Self::start(sandbox, |_| ()).initialized(json!({}))
    }

    /// Before `initialize`.
    pub fn start(sandbox: Sandbox, prepare: impl FnOnce(&mut Command)) -> Self {
        let mut command = sandbox.command(PROGRAM);
        command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        command.stderr(File::create(sandbox.path(".log")).unwrap());
        command.env("TMPDIR", sandbox.path(""));
        prepare(&mut command);
        let mut server = command.spawn().unwrap();

        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Self {
            sandbox,
            server,
            messages,
            capabilities: Value::Null,
            texts: HashMap::new(),
            published: HashMap::new(),
            last_number: 0,
            versions: HashMap::new(),
        }
    }

    pub fn initialized(mut self, capabilities: Value) -> Self {
        let welcome = self.request("initialize", json!({"capabilities": capabilities}));
        self.capabilities = welcome["capabilities"].clone();
        self.notify("initialized", json!({}));
        self
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({"jsonrpc": "2.0", "method": method, "params": params});
        self.write(&framed(message.to_string()));
    }

    /// Gives the request's id.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        self.last_number += 1;
        let id = self.last_number;
        let message = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.write(&framed(message.to_string()));
        id
    }

    #[track_caller]
    pub fn receive(&mut self) -> Value {
        let Ok(message) = self.messages.recv_timeout(TIME_LIMIT) else {
            panic!(
                "the server is silent: {:#?}\n{}",
                self.published,
                self.log()
            );
        };
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap().to_owned();
            self.published.insert(uri, message["params"].clone());
        }
        message
    }

    #[track_caller]
    pub fn response(&mut self, id: u64) -> Value {
        loop {
            let message = self.receive();
            if message["id"] == id {
                return message;
            }
        }
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(
            response.get("error").is_none(),
            "{response}\n{}",
            self.log()
        );
        response["result"].take()
    }

    pub fn log(&self) -> String {
        self.sandbox.read(".log")
    }

    /// Gives the exit status.
    pub fn hang_up(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code()
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.sandbox.path("").canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20")
    }

    pub fn text(&self, name: &str) -> &str {
        &self.texts[name]
    }

    /// Opens the file with this text, or gives it this text. Nothing is saved.
    pub fn set(&mut self, name: &str, text: &str) {
        let mut document = self.next_version(name);
        if self
            .texts
            .insert(name.to_owned(), text.to_owned())
            .is_some()
        {
            let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
            return self.notify("textDocument/didChange", change);
        }
        (document["languageId"], document["text"]) = (json!(""), json!(text));
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn next_version(&mut self, name: &str) -> Value {
        *self.versions.entry(name.to_owned()).or_default() += 1;
        json!({"uri": self.uri(name), "version": self.versions[name]})
    }

    /// Waits until the present text has this many diagnostics.
    #[track_caller]
    pub fn diagnostics(&mut self, name: &str, count: usize) -> Vec<Value> {
        self.diagnostics_when(name, |all| all.len() == count)
    }

    #[track_caller]
    pub fn diagnostics_when(
        &mut self,
        name: &str,
        is_awaited: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        loop {
            let last = self.published.get(&self.uri(name));
            let current = last.filter(|it| it["version"] == self.versions[name]);
            match current.map(|it| it["diagnostics"].as_array().unwrap()) {
                Some(all) if is_awaited(all) => return all.clone(),
                _ => _ = self.receive(),
            }
        }
    }

    fn width(&self, text: &str) -> usize {
        match self.capabilities["positionEncoding"].as_str() {
            Some("utf-8") => text.len(),
            Some("utf-32") => text.chars().count(),
            _ => text.encode_utf16().count(),
        }
    }

    pub fn position(&self, before: &str) -> Value {
        let before = before.replace("\r\n", "\n").replace('\r', "\n");
        let line = before.rsplit('\n').next().unwrap();
        json!({"line": before.matches('\n').count(), "character": self.width(line)})
    }

    /// It must be a place that the text has.
    #[track_caller]
    pub fn offset(&self, text: &str, position: &Value) -> usize {
        let mut start = 0;
        for _ in 0..position["line"].as_u64().unwrap() {
            start += text[start..]
                .find(['\n', '\r'])
                .expect("the text has the line");
            start += if text[start..].starts_with("\r\n") {
                2
            } else {
                1
            };
        }
        let line = text[start..].split(['\n', '\r']).next().unwrap();
        let is_there = |&end: &usize| {
            line.get(..end)
                .is_some_and(|it| position["character"] == self.width(it))
        };
        start
            + (0..=line.len())
                .find(is_there)
                .expect("the line has the column")
    }

    /// What a range of this text covers.
    #[track_caller]
    pub fn covered<'t>(&self, text: &'t str, range: &Value) -> &'t str {
        &text[self.offset(text, &range["start"])..self.offset(text, &range["end"])]
    }

    /// The code under each of this many diagnostics.
    #[track_caller]
    pub fn underlined(&mut self, name: &str, count: usize) -> Vec<String> {
        let diagnostics = self.diagnostics(name, count);
        let code = |it: &Value| self.covered(self.text(name), &it["range"]).to_owned();
        diagnostics.iter().map(code).collect()
    }

    /// The parameters of a request at the `|` of `place`, which is a piece of the file.
    #[track_caller]
    pub fn at(&self, name: &str, place: &str) -> Value {
        let text = self.text(name);
        let offset = text.find(&place.replace('|', "")).unwrap() + place.find('|').unwrap();
        self.at_offset(name, offset)
    }

    pub fn at_offset(&self, name: &str, offset: usize) -> Value {
        let position = self.position(&self.text(name)[..offset]);
        json!({
            "textDocument": {"uri": self.uri(name)},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"diagnostics": []},
        })
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, place))
    }

    #[track_caller]
    pub fn actions(&mut self, name: &str, place: &str, kind: &str) -> Vec<Value> {
        let mut params = self.at(name, place);
        params["context"]["only"] = json!([kind]);
        serde_json::from_value(self.request("textDocument/codeAction", params)).unwrap()
    }

    /// The text that an action would leave.
    #[track_caller]
    pub fn after(&self, name: &str, action: &Value) -> String {
        let changes = action["edit"]["changes"].as_object().unwrap();
        assert_eq!(changes.len(), 1, "{action}");
        let old = self.text(name);
        let mut text = old.to_owned();
        for edit in changes[&self.uri(name)].as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|it| self.offset(old, &edit["range"][it]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
        // The server outlives a panic, but says so.
        if !std::thread::panicking() {
            assert_eq!(self.log(), "");
        }
    }
}

pub fn message_of(diagnostic: &Value) -> &str {
    diagnostic["message"].as_str().unwrap()
}

/// A project whose one run is this strategy, as `team.elv`.
pub fn project(strategy: &str) -> Sandbox {
    Sandbox::new()
        .with("rewrite.toml", "[[run]]\nstrategy = \"team.elv\"\n")
        .with("team.elv", strategy)
}
