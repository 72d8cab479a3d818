//! The life of a session, columns, and messages that are not as they should be.

use serde_json::{Value, json};

use super::client::{Editor, framed, message_of, project};
use crate::support::Sandbox;

const UNIT: &str = "let main = rule x * 1 -> x";

fn error_code(editor: &mut Editor, method: &str, params: Value) -> Value {
    let id = editor.send(method, params);
    editor.response(id)["error"]["code"].take()
}

#[test]
fn a_session_has_a_start_and_an_end() {
    let mut editor = Editor::start(Sandbox::new(), |it| _ = it.arg("--stdio"));
    assert_eq!(error_code(&mut editor, "shutdown", Value::Null), -32002);

    let mut editor = editor.initialized(Value::Null);
    assert_eq!(error_code(&mut editor, "initialize", json!({})), -32600);
    assert_eq!(
        error_code(&mut editor, "textDocument/rename", json!({})),
        -32601
    );
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(
        error_code(&mut editor, "textDocument/hover", json!({})),
        -32600
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.hang_up(), Some(0));
}

#[test]
fn an_end_without_shutdown_is_a_failure() {
    for last_words in [
        &framed(r#"{"method":"exit"}"#)[..],
        b"",
        b"Content-Length: 90\r\n\r\n{",
    ] {
        let mut editor = Editor::new(Sandbox::new());
        editor.write(last_words);
        assert_eq!(editor.hang_up(), Some(1));
    }
}

#[test]
fn columns_count_what_the_client_asks_for() {
    let offers = [
        (json!(["utf-8", "utf-16"]), "utf-8"),
        (json!(["ebcdic", "utf-32"]), "utf-32"),
        (json!(["utf-16", "utf-8"]), "utf-16"),
        (Value::Null, "utf-16"),
    ];
    for (offer, chosen) in offers {
        let capabilities = json!({"general": {"positionEncodings": offer}});
        let mut editor = Editor::start(project(UNIT), |_| ()).initialized(capabilities);
        assert_eq!(editor.capabilities["positionEncoding"], chosen);

        let source = "\u{feff}fn f() { g('😀', é * 1);\r\n /* 😀\r */ g('é', 2 * 1); }\n";
        editor.set("a b.rs", source);
        assert_eq!(editor.underlined("a b.rs", 2), ["é * 1", "2 * 1"]);
        let fix = &editor.actions("a b.rs", "2 * 1|", "quickfix")[0];
        assert_eq!(editor.after("a b.rs", fix), source.replace("2 * 1", "2"));

        let strategy = "\u{feff}/* 😀 */ let é = a\r\n/* é😀 */ let b = é ; c\r\n";
        editor.set("a.elv", strategy);
        assert_eq!(editor.underlined("a.elv", 2), ["a", "c"]);
        let definition = editor.ask("definition", "a.elv", "|é ;");
        assert_eq!(editor.covered(strategy, &definition["range"]), "é");
    }
}

#[test]
fn a_change_may_be_a_part_of_the_text() {
    let mut editor = Editor::new(Sandbox::new());
    editor.set("a.elv", "/* 😀 */ let a = id\n");
    let at = |line, character| json!({"line": line, "character": character});
    let changes = json!([
        {"range": {"start": at(0, 17), "end": at(0, 999)}, "text": "nonsense"},
        {"range": {"start": at(7, 0), "end": at(7, 0)}, "text": "let b = more"},
    ]);
    let change = json!({"textDocument": editor.next_version("a.elv"), "contentChanges": changes});
    editor.notify("textDocument/didChange", change);

    let diagnostics = editor.diagnostics("a.elv", 2);
    assert_eq!(
        message_of(&diagnostics[0]),
        "no strategy is named `nonsense`"
    );
    assert_eq!(diagnostics[1]["range"]["start"], at(1, 8));
}

#[test]
fn the_message_after_a_broken_one_is_answered() {
    let long_line = format!("{}\r\n\r\n", "x".repeat(5000));
    let broken = [
        (framed("{"), Some(-32700)),
        (framed(""), Some(-32700)),
        (framed(b"\xff\xfe\x00"), Some(-32700)),
        (framed("[".repeat(100_000)), Some(-32700)),
        (framed("[]"), Some(-32600)),
        (framed("7"), Some(-32600)),
        (framed(r#"{"id":"a"}"#), Some(-32600)),
        (framed(r#"{"id":{},"method":"shutdown"}"#), Some(-32600)),
        (framed(r#"{"id":"a","method":7}"#), Some(-32600)),
        (
            framed(r#"{"id":"a","method":"textDocument/hover"}"#),
            Some(-32602),
        ),
        (framed(r#"{"id":"a","result":null}"#), None),
        (framed(r#"{"method":"$/cancelRequest","params":[]}"#), None),
        (b"Content-Length: x\r\n\r\n{}".into(), Some(-32700)),
        (b"Content-Length: -1\r\n\r\n".into(), Some(-32700)),
        (
            b"Content-Length: 99999999999999\r\n\r\n{}".into(),
            Some(-32700),
        ),
        (
            b"Content-Length: 3\r\n\r\n{\"method\":\"a\"}".into(),
            Some(-32700),
        ),
        (
            b"Content-Length: 500\r\n\r\n{\"method\":\"a\"}".into(),
            None,
        ),
        (
            b"content-length:14\nX: y\n\n{\"method\":\"a\"}".into(),
            None,
        ),
        (b"Content-Type: a\r\n\r\n{}".into(), Some(-32700)),
        (b"\r\n\r\nhello\0".into(), None),
        (long_line.into(), Some(-32700)),
    ];

    let mut editor = Editor::new(Sandbox::new());
    for (bytes, code) in broken {
        editor.write(&bytes);
        let id = editor.send("unknown", Value::Null);
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(80)]);
        if let Some(code) = code {
            assert_eq!(editor.receive()["error"]["code"], code, "{shown}");
        }
        assert_eq!(editor.receive()["id"], id, "{shown}");
    }
}

#[test]
fn a_bad_notification_is_logged_and_changes_nothing() {
    let mut editor = Editor::new(Sandbox::new());
    editor.set("a.elv", "let a = id\nlet b = a");
    editor.diagnostics("a.elv", 0);

    let document = json!({"uri": editor.uri("a.elv"), "version": 2});
    let unopened = json!({"uri": "file:///b.elv", "version": 2});
    for params in [
        json!({"textDocument": document, "contentChanges": [{"range": 1, "text": ""}]}),
        json!({"textDocument": document, "contentChanges": [{"text": ""}, {}]}),
        json!({"textDocument": unopened, "contentChanges": []}),
        json!("text"),
    ] {
        editor.notify("textDocument/didChange", params);
        while editor.receive()["method"] != "window/logMessage" {}
    }
    assert_eq!(
        editor.ask("definition", "a.elv", "= |a")["range"]["start"]["line"],
        0
    );
}

#[test]
fn text_that_is_not_unicode_is_checked_and_never_spoilt() {
    for odd in [&b"\xe9"[..], br"\ud83d"] {
        let mut editor = Editor::new(project("let main = rule `f($a, $b)` -> `f($b, $a)`"));
        editor.set("a.rs", "fn g() { f('?', 2); f(3, 4); }");
        let text = editor.text("a.rs");
        let changes = json!([{"text": text}]);
        let params =
            json!({"textDocument": editor.next_version("a.rs"), "contentChanges": changes});
        let message = json!({"method": "textDocument/didChange", "params": params}).to_string();
        let (before, after) = message.split_once('?').unwrap();
        editor.write(&framed([before.as_bytes(), odd, after.as_bytes()].concat()));

        assert_eq!(editor.underlined("a.rs", 2), ["f('?', 2)", "f(3, 4)"]);
        assert_eq!(editor.actions("a.rs", "f(|3", "quickfix").len(), 1);
        assert!(editor.actions("a.rs", "f(|'", "quickfix").is_empty());
    }
}

#[test]
fn a_closed_document_loses_its_diagnostics() {
    let mut editor = Editor::new(Sandbox::new());
    editor.set("a.elv", "let");
    editor.diagnostics("a.elv", 1);
    let document = json!({"textDocument": {"uri": editor.uri("a.elv")}});
    editor.notify("textDocument/didClose", document);
    while editor.receive()["params"]["diagnostics"] != json!([]) {}
    assert_eq!(editor.ask("hover", "a.elv", "|let"), Value::Null);
}

#[test]
fn a_strategy_in_no_file_is_checked() {
    let mut editor = Editor::new(Sandbox::new());
    let document =
        json!({"uri": "untitled:1", "version": 1, "languageId": "elv", "text": "let a = b"});
    editor.notify("textDocument/didOpen", json!({"textDocument": document}));
    let diagnostic = &editor.receive()["params"]["diagnostics"][0];
    assert_eq!(
        diagnostic["range"]["start"],
        json!({"line": 0, "character": 8})
    );
}
