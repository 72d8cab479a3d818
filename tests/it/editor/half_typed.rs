//! Real files, cut short or spoilt as typing leaves them. Every answer must be about the text.

use std::cell::RefCell;
use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::client::{Editor, framed, project};
use super::strategies::colors;
use crate::support::{Sandbox, project_path};

const SLIPS: &[&str] = &[
    "",
    "`",
    "```",
    "\"",
    "'",
    "\\",
    "$",
    "...",
    "(",
    ")",
    "{",
    "}",
    "/*",
    "//",
    "\n",
    "\r",
    "\r\n",
    "é",
    "😀",
    "\u{feff}",
    "\0",
    "let ",
    " def ",
    " in ",
    "import \"",
    " where ",
    " -> ",
    ";",
];

#[derive(Clone, Debug)]
enum Slip {
    CutShort(Index),
    Replace(Index, usize, &'static str),
}

fn slips() -> impl Strategy<Value = Vec<Slip>> {
    let replace = (any::<Index>(), 0..12_usize, select(SLIPS));
    let slip = prop_oneof![
        1 => any::<Index>().prop_map(Slip::CutShort),
        2 => replace.prop_map(|(at, length, new)| Slip::Replace(at, length, new)),
    ];
    prop::collection::vec(slip, 1..4)
}

/// With the place of the last slip, where the cursor is.
fn spoilt(text: &str, slips: &[Slip]) -> (String, usize) {
    let mut characters: Vec<_> = text.chars().collect();
    let mut cursor = 0;
    for slip in slips {
        let count = characters.len();
        let (at, length, new) = match *slip {
            Slip::CutShort(at) => (at, count, ""),
            Slip::Replace(at, length, new) => (at, length, new),
        };
        cursor = at.index(count + 1);
        characters.splice(cursor..count.min(cursor + length), new.chars());
    }
    let offset = characters[..cursor].iter().map(|it| it.len_utf8()).sum();
    (characters.into_iter().collect(), offset)
}

fn read(file: &str) -> String {
    fs::read_to_string(project_path(file)).unwrap()
}

/// `covered` refuses a range that the text does not have.
fn check_diagnostics(editor: &mut Editor, name: &str) -> Vec<usize> {
    let diagnostics = editor.diagnostics_when(name, |_| true);
    let text = editor.text(name);
    let start = |it: &serde_json::Value| {
        editor.covered(text, &it["range"]);
        editor.offset(text, &it["range"]["start"])
    };
    diagnostics.iter().map(start).collect()
}

#[test]
fn a_strategy() {
    let files = [
        "strategies/paper.elv",
        "strategies/prelude.elv",
        "strategies/once_cell.elv",
        "strategies/format_args.elv",
        "fixtures/diagnostics/traces.elv",
        "fixtures/diagnostics/interactions.elv",
        "fixtures/released/format-1/strategies/guards.elv",
    ];
    let editor = RefCell::new(Editor::new(Sandbox::new()));
    testkit::seeded::check(80, (select(files.to_vec()), slips()), |(file, slips)| {
        let editor = &mut *editor.borrow_mut();
        let (text, cursor) = spoilt(&read(file), &slips);
        editor.set("a.elv", &text);
        check_diagnostics(editor, "a.elv");
        colors(editor, "a.elv");

        let place = editor.at_offset("a.elv", cursor);
        editor.request("textDocument/definition", place.clone());
        let hover = editor.request("textDocument/hover", place.clone());
        let completions = editor.request("textDocument/completion", place);
        for range in [&hover["range"], &completions[0]["textEdit"]["range"]] {
            if !range.is_null() {
                editor.covered(&text, range);
            }
        }
        prop_assert_eq!(editor.log(), "");
        Ok(())
    });
}

/// The command line is the judge of fix-all.
#[test]
fn a_source_file() {
    let strategy = "using `use std::mem::take;`\n\
                    let main = rule `$v.len() == 0` -> `take($v)` <+ rule `$a + $b` -> `add($a, $b)` ; warn \"sum\"";
    let files = [
        "fixtures/library/untidy.rs",
        "fixtures/grammar.rs",
        "src/text.rs",
    ];
    let editor = RefCell::new(Editor::new(project(strategy)));
    testkit::seeded::check(40, (select(files.to_vec()), slips()), |(file, slips)| {
        let editor = &mut *editor.borrow_mut();
        let (text, cursor) = spoilt(&read(file), &slips);
        editor.set("a.rs", &text);
        let first = check_diagnostics(editor, "a.rs").first().copied();

        let place = editor.at_offset("a.rs", first.unwrap_or(cursor));
        let mut fixed = text.clone();
        for action in editor
            .request("textDocument/codeAction", place)
            .as_array()
            .unwrap()
        {
            let after = editor.after("a.rs", action);
            if action["kind"] == "source.fixAll" {
                fixed = after;
            }
        }
        prop_assert_eq!(fixed, editor.sandbox.feed(&["--stdin"], &text).stdout);
        prop_assert_eq!(editor.log(), "");
        Ok(())
    });
}

#[test]
fn a_message() {
    let editor = RefCell::new(Editor::new(project("let main = rule x * 1 -> x")));
    let uri = editor.borrow().uri("a.elv");
    let document = format!(
        r#""textDocument":{{"uri":"{uri}","version":1,"languageId":"","text":"let a = id"}}"#
    );
    let at = r#"{"line":0,"character":5}"#;
    let params = format!(
        r#"{{{document},"position":{at},"range":{{"start":{at},"end":{at}}},"context":{{"diagnostics":[]}},"contentChanges":[{{"text":"a"}}]}}"#
    );
    let methods = [
        "didOpen",
        "didChange",
        "didClose",
        "hover",
        "completion",
        "codeAction",
    ];

    testkit::seeded::check(
        400,
        (select(methods.to_vec()), slips(), any::<bool>()),
        |(method, slips, spoils_frame)| {
            let editor = &mut *editor.borrow_mut();
            let id = if method.starts_with("did") {
                ""
            } else {
                r#""id":"a","#
            };
            let body = format!(r#"{{{id}"method":"textDocument/{method}","params":{params}}}"#);
            editor.write(&match spoils_frame {
                true => spoilt(&String::from_utf8(framed(body)).unwrap(), &slips)
                    .0
                    .into(),
                false => framed(spoilt(&body, &slips).0),
            });

            // A length that ends within the next header takes that one message with it.
            editor.notify("padding", serde_json::Value::Null);
            let id = editor.send("unknown", serde_json::Value::Null);
            prop_assert_eq!(&editor.response(id)["error"]["code"], -32601);
            prop_assert_eq!(editor.log(), "");
            Ok(())
        },
    );
}
