//! From a frame to a request or a notification, or to the error that answers it.

use std::borrow::Cow;
use std::sync::LazyLock;

use gen_lsp_types::ErrorCodes;
use regex::{Captures, Regex};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::frames::Frame;

/// What a text has in place of a byte or surrogate that is no character: ASCII's "substitute".
pub const STAND_IN: char = '\u{1a}';
const ESCAPED_STAND_IN: &str = r"\u001a";

pub enum Incoming {
    Request(Request),
    Notification {
        method: String,
        params: Value,
    },
    /// The id is null if it could not be read.
    Invalid {
        id: Value,
        fault: Fault,
    },
    /// The server asks nothing, so it has no use for these.
    Response,
}

pub struct Request {
    pub id: Value,
    pub method: String,
    pub params: Value,
}

/// Why a request has no result.
pub struct Fault {
    pub code: i32,
    pub message: String,
}

impl Fault {
    pub fn new(code: impl Into<i32>, message: impl Into<String>) -> Self {
        Self {
            code: code.into(),
            message: message.into(),
        }
    }
}

pub fn parameters<P: DeserializeOwned>(params: &Value) -> Result<P, Fault> {
    let fault = |error| {
        Fault::new(
            ErrorCodes::InvalidParams,
            format!("bad parameters: {error}"),
        )
    };
    P::deserialize(params).map_err(fault)
}

impl From<Frame> for Incoming {
    fn from(frame: Frame) -> Self {
        let parsed = match frame {
            Frame::Body(body) => parse(&body).map_err(|it| format!("a message is not JSON: {it}")),
            Frame::Garbled => Err("a message has no usable `Content-Length`".to_owned()),
        };
        match parsed {
            Ok(value) => classify(value),
            Err(message) => Self::Invalid {
                id: Value::Null,
                fault: Fault::new(ErrorCodes::ParseError, message),
            },
        }
    }
}

fn classify(mut value: Value) -> Incoming {
    let is_response = value.get("result").or(value.get("error")).is_some();
    let mut take = |field| value.get_mut(field).map(Value::take);
    let (id, method, params) = (take("id"), take("method"), take("params"));
    let params = params.unwrap_or_default();

    let is_usable = |id: &Value| id.is_number() || id.is_string();
    match (id, method) {
        (None, Some(Value::String(method))) => Incoming::Notification { method, params },
        (Some(id), Some(Value::String(method))) if is_usable(&id) => {
            Incoming::Request(Request { id, method, params })
        }
        (_, None) if is_response => Incoming::Response,
        (id, _) => Incoming::Invalid {
            id: id.filter(is_usable).unwrap_or_default(),
            fault: Fault::new(
                ErrorCodes::InvalidRequest,
                "a message must be an object with a `method`, and any `id` a number or a string",
            ),
        },
    }
}

/// An editor's text need not be Unicode. What is not gets a stand-in, so that the rest is not lost.
fn parse(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body).or_else(|_| {
        // One character for each byte keeps the columns, however they are counted.
        let mut text = String::new();
        for chunk in body.utf8_chunks() {
            text.push_str(chunk.valid());
            text.push_str(&ESCAPED_STAND_IN.repeat(chunk.invalid().len()));
        }
        serde_json::from_str(&without_lone_surrogates(&text))
    })
}

fn without_lone_surrogates(json: &str) -> Cow<'_, str> {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
        let (pair, lone) = (r"ud[89ab]..\\ud[c-f]..", "(ud[89a-f]..)");
        Regex::new(&format!(r"(?i)\\(?:{pair}|{lone}|.)")).expect("it is a regular expression")
    });
    ESCAPE.replace_all(json, |found: &Captures| match found.get(1) {
        Some(_) => ESCAPED_STAND_IN.to_owned(),
        None => found[0].to_owned(),
    })
}
