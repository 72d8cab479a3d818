//! Writes to the client. If it has gone, the input ends too, so a failed write needs no care.

use std::io::{self, Write};

use gen_lsp_types::{MessageType, PublishDiagnosticsParams, ShowMessageParams};
use serde::Serialize;
use serde_json::{Value, json};

use super::message::Fault;
use crate::analyzer::framed;

pub fn respond(id: &Value, answer: Result<Value, Fault>) {
    let message = match answer {
        Ok(result) => json!({"jsonrpc": "2.0", "id": id, "result": result}),
        Err(Fault { code, message }) => {
            json!({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": message}})
        }
    };
    send(&message.to_string());
}

pub fn publish(diagnostics: &PublishDiagnosticsParams) {
    notify("textDocument/publishDiagnostics", diagnostics);
}

/// For a fault that no response can carry.
pub fn log(message: String) {
    let kind = MessageType::Error;
    notify("window/logMessage", &ShowMessageParams { kind, message });
}

/// It goes straight to text, since a file may have thousands of diagnostics.
fn notify(method: &str, params: &impl Serialize) {
    if let Ok(params) = serde_json::to_string(params) {
        send(&format!(
            r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#
        ));
    }
}

fn send(body: &str) {
    let mut output = io::stdout().lock();
    let _ = output.write_all(framed(body).as_bytes());
    let _ = output.flush();
}
