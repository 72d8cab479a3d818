//! Strategy files in the editor.

use serde_json::{Value, json};

use super::client::{Editor, message_of};
use crate::support::Sandbox;

const BASE: &str = "/// Drops a factor of one.\nlet unit = rule x * 1 -> x\n";

fn editing(text: &str) -> Editor {
    let mut editor = Editor::new(Sandbox::new().with("lib/base.elv", BASE));
    editor.set("a.elv", text);
    editor
}

#[test]
fn diagnostics_follow_the_unsaved_text() {
    let mut editor = editing("let main = evrywhere id");
    let error = &editor.diagnostics("a.elv", 1)[0];
    assert_eq!(
        message_of(error),
        "no strategy is named `evrywhere`\nhelp: did you mean `everywhere`?"
    );
    assert_eq!(error["severity"], 1);

    editor.set("a.elv", "let main = rule 2 * n -> n + n ; rule 2 + 3 -> 5");
    assert_eq!(editor.underlined("a.elv", 1), ["rule 2 + 3 -> 5"]);
    let related = &editor.diagnostics("a.elv", 1)[0]["relatedInformation"][0];
    assert_eq!(related["message"], "this gives `a0 + a0`");
    let range = &related["location"]["range"];
    assert_eq!(
        editor.covered(editor.text("a.elv"), range),
        "rule 2 * n -> n + n"
    );

    editor.set("a.elv", "let main = innermost (rule a + b -> b + a)");
    let warning = &editor.diagnostics("a.elv", 1)[0];
    assert_eq!(
        (&warning["severity"], &warning["code"]),
        (&json!(2), &json!("endless-loop"))
    );

    editor.set("a.elv", "let main = rule a + b -> b + a");
    editor.diagnostics("a.elv", 0);
}

#[test]
fn imports_come_from_the_editor_or_else_the_disk() {
    let mut editor = editing("import \"lib/base.elv\"\nlet main = unit ; extra");
    assert_eq!(editor.underlined("a.elv", 1), ["extra"]);

    editor
        .sandbox
        .write("lib/base.elv", format!("{BASE}let extra = id"));
    editor.diagnostics("a.elv", 0);

    // The second file is in the editor only.
    editor.set("lib/new.elv", "let extra = id\nlet broken = nowhere");
    editor.set("lib/base.elv", &format!("import \"new.elv\"\n{BASE}"));
    let is_from_import = |all: &[Value]| all.iter().any(|it| message_of(it).contains("nowhere"));
    let error = &editor.diagnostics_when("a.elv", is_from_import)[0];
    assert_eq!(editor.underlined("a.elv", 1), ["\"lib/base.elv\""]);
    assert_eq!(
        error["relatedInformation"][0]["location"]["uri"],
        editor.uri("lib/new.elv")
    );
}

#[test]
fn an_import_does_not_read_the_clients_messages() {
    let mut editor = editing("import \"/dev/stdin\"");
    assert!(message_of(&editor.diagnostics("a.elv", 1)[0]).contains("not a regular file"));
}

#[test]
fn a_failing_example_says_what_it_gives() {
    let failing = "example unit: `2 * 1` => `3`";
    let mut editor = editing(&format!("{BASE}example unit: `2 * 1` => `2`\n{failing}\n"));
    assert_eq!(editor.underlined("a.elv", 1), [failing]);
    let error = &editor.diagnostics("a.elv", 1)[0];
    assert_eq!(
        message_of(error),
        "an example of `unit` fails: it gives `2`"
    );
}

#[test]
fn endless_examples_hold_nothing_up() {
    let examples = "example spin: `1` => `2`\n".repeat(2000);
    let mut editor = editing(&format!("def spin = not fail ; repeat id\n{examples}"));
    editor.diagnostics_when("a.elv", |_| true);
    assert!(editor.ask("hover", "a.elv", "|repeat").is_object());

    editor.set("b.elv", "let b = c");
    editor.diagnostics("b.elv", 1);
    editor.request("shutdown", Value::Null);
}

#[test]
fn hover_shows_the_traces_that_check_prints() {
    let mut editor = editing(
        "import \"lib/base.elv\"\nlet main = let both = unit ; unit in try both\nlet half = (",
    );
    let mut hover = |place| editor.ask("hover", "a.elv", place)["contents"]["value"].take();
    let checked = Sandbox::new().run(&["check", "-e", BASE]).stdout;
    assert_eq!(hover("un|it"), format!("{checked}\nDrops a factor of one."));

    assert_eq!(hover("try b|oth"), "both : a0 * 1 * 1 -> a0");
    assert_eq!(hover("|try"), "try s = s <+ id");
    assert_eq!(hover("|import"), Value::Null);

    let markdown = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
    let mut editor = Editor::start(Sandbox::new(), |_| ()).initialized(markdown);
    editor.set("a.elv", "let a = fail");
    let hover = editor.ask("hover", "a.elv", "fail|");
    assert_eq!(
        hover["contents"],
        json!({"kind": "markdown", "value": "````elv\nfail\n````\n\nFails."})
    );
}

#[test]
fn hover_follows_an_import_that_has_changed_since_the_check() {
    let mut editor = editing("import \"lib/base.elv\"\nlet main = unit");
    editor.diagnostics("a.elv", 0);
    let traces = |editor: &mut Editor| editor.ask("hover", "a.elv", "ma|in")["contents"].take();
    assert_eq!(traces(&mut editor)["value"], "main : a0 * 1 -> a0");

    editor.set("lib/base.elv", "let unit = rule x + 0 -> x");
    assert_eq!(traces(&mut editor)["value"], "main : a0 + 0 -> a0");
}

/// The line that a name leads to, with a `|` at the place.
fn definition(editor: &mut Editor, place: &str) -> Option<String> {
    let location = editor.ask("definition", "a.elv", place);
    let uri = location["uri"].as_str()?;
    let mut text = match uri == editor.uri("a.elv") {
        true => editor.text("a.elv").to_owned(),
        false => std::fs::read_to_string(uri.strip_prefix("file://").unwrap()).unwrap(),
    };
    text.insert(editor.offset(&text, &location["range"]["start"]), '|');
    let line = location["range"]["start"]["line"].as_u64().unwrap();
    text.lines().nth(line as usize).map(String::from)
}

#[test]
fn a_name_leads_to_the_binding_that_it_means() {
    let mut editor = editing(
        "import \"lib/base.elv\"\nimport \"std:paper\"\nimport \"std:idioms\"\n\
         let unit = unit ; later\n\
         def later = twice (unit)\n\
         def twice unit = unit ; let unit = fail in (st s => s) unit\n\
         let shadow = rule later * 1 -> later\n\
         example unit: `1` => unchanged\n\
         let half = emptiness ; try (",
    );
    let mut leads = |place, line: &str| {
        let found = definition(&mut editor, place).unwrap_or_default();
        assert!(
            found.contains(line) && found.is_empty() == line.is_empty(),
            "{place}: {found}"
        );
    };
    leads("= |unit ; later", "let |unit = rule x * 1");
    leads("; later|", "def |later");
    leads("(|unit)", "let |unit = unit ; later");
    leads("example |unit", "let |unit = unit ; later");
    leads("|unit ; let", "def twice |unit");
    leads("s) |unit", "let |unit = fail");
    leads("=> |s)", "st |s");
    leads("rule |later", "");
    leads("|fail", "");
    leads("lib/|base", "|/// Drops");
    leads("|emptiness", "def |emptiness receiver");
    leads("|try", "def |try s = s <+ id");

    let bundled = editor.ask("definition", "a.elv", "|try")["uri"].take();
    editor.request("shutdown", Value::Null);
    editor.hang_up();
    assert!(!std::path::Path::new(&bundled.as_str().unwrap()["file://".len()..]).exists());
}

/// What the text would end in with each completion at its end.
fn completions(editor: &mut Editor, typed: &str) -> Vec<String> {
    let before = "import \"lib/base.elv\"\nlet above = id\n";
    let text = format!("{before}{typed}\nlet below = id\ndef anywhere = id\n");
    editor.set("a.elv", &text);
    let params = editor.at_offset("a.elv", before.len() + typed.len());

    let items = editor.request("textDocument/completion", params);
    let completed = |item: &Value| {
        let start = editor.offset(&text, &item["textEdit"]["range"]["start"]);
        text[before.len()..start].to_owned() + item["textEdit"]["newText"].as_str().unwrap()
    };
    items.as_array().unwrap().iter().map(completed).collect()
}

#[test]
fn completion_offers_what_may_stand_there() {
    let mut editor = editing("");
    let cases: [(&str, &str, &[&str], &[&str]); 10] = [
        (
            "let a = (",
            "ev",
            &["everywhere", "above", "unit", "anywhere", "pure", "rule"],
            &["a", "below"],
        ),
        (
            "def a inner = let b = id in st c => ",
            "",
            &["inner", "b", "c"],
            &["below"],
        ),
        ("example ", "", &["above", "unit"], &["rule"]),
        ("let a = is ", "call", &["call_expression"], &["above"]),
        ("lang ", "", &["rust"], &["above"]),
        ("import \"", "std:i", &["std:idioms", "lib/"], &["a.elv"]),
        ("import \"", "lib/", &["lib/base.elv"], &[]),
        (
            "let a = rule `f($x, $ys..., $_)` -> `g(",
            "$",
            &["$x", "$ys..."],
            &["$_", "above"],
        ),
        ("let a = match `f($x)` where pure ", "$y", &["$x"], &["$y"]),
        ("// rewrite: allow ", "dead-", &["dead-rule"], &["above"]),
    ];
    for (before, word, wanted, unwanted) in cases {
        let offered = completions(&mut editor, &format!("{before}{word}"));
        let has = |word: &&str| offered.contains(&format!("{before}{word}"));
        assert!(
            wanted.iter().all(has) && !unwanted.iter().any(has),
            "{before}: {offered:?}"
        );
    }
    for typed in [
        "// ab",
        "/* ab",
        "let a = match `ab",
        "let a = text \"ab",
        "let ab",
    ] {
        assert_eq!(completions(&mut editor, typed), [""; 0], "{typed}");
    }
}

/// Each token's type, and its text.
pub fn colors(editor: &mut Editor, name: &str) -> Vec<String> {
    let params = json!({"textDocument": {"uri": editor.uri(name)}});
    let data = editor.request("textDocument/semanticTokens/full", params)["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let types = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];

    let (mut line, mut start, mut end) = (0, 0, 0);
    let mut colors = Vec::new();
    for &[lines, columns, length, kind, _] in data.as_chunks().0 {
        assert!(
            length > 0 && (lines > 0 || start + columns >= end),
            "tokens overlap"
        );
        line += lines;
        start = if lines == 0 { start + columns } else { columns };
        end = start + length;
        let at = |character| json!({"line": line, "character": character});
        let text = editor.covered(
            editor.text(name),
            &json!({"start": at(start), "end": at(end)}),
        );
        colors.push(format!("{} {text}", types[kind].as_str().unwrap()));
    }
    colors
}

#[test]
fn each_word_has_the_color_of_its_meaning() {
    let mut editor = editing(
        "using `use a::b;` /* é\n*/ def f s = try s ; is block -- why\n\
         let g = rule expr`😀($x)\n.y` -> Op 2 where text \"a\" $x",
    );
    let expected = [
        "keyword using|string `use a::b;`|comment /* é|comment */",
        "keyword def|function f|parameter s|operator =|function try|parameter s|operator ;",
        "macro is|type block|comment -- why",
        "keyword let|function g|operator =|keyword rule",
        "keyword expr|string `😀(|variable $x|string )|string .y`|operator ->|type Op|number 2",
        "keyword where|macro text|string \"a\"|variable $x",
    ];
    assert_eq!(colors(&mut editor, "a.elv").join("|"), expected.join("|"));
}
