//! Source files in the editor: a project's findings and rewrites, and their fixes.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use super::client::{Editor, message_of, project};

const TEAM: &str = "\
/// Say why it cannot fail.
let no_unwrap = match `$_.unwrap()` ; deny \"no unwrap\"
let empty = rule `$v.len() == 0` -> `$v.is_empty()` ; warn \"ask it\"
let unit = rule x * 1 -> x
let main = no_unwrap <+ empty <+ unit
";
const CODE: &str = "fn f() {\n    a.unwrap();\n    g(v.len() == 0, 2 * 1);\n}\n";

fn editing(strategy: &str, code: &str) -> Editor {
    let mut editor = Editor::new(project(strategy));
    editor.set("a.rs", code);
    editor
}

/// The title and the result of each action.
fn fixes(editor: &mut Editor, name: &str, place: &str, kind: &str) -> Vec<[String; 2]> {
    let actions = editor.actions(name, place, kind);
    let fix = |it: &Value| {
        [
            it["title"].as_str().unwrap().to_owned(),
            editor.after(name, it),
        ]
    };
    actions.iter().map(fix).collect()
}

#[test]
fn findings_and_rewrites_are_shown_in_the_unsaved_text() {
    let mut editor = editing(TEAM, CODE);
    assert_eq!(
        editor.underlined("a.rs", 3),
        ["a.unwrap()", "v.len() == 0", "2 * 1"]
    );
    let shown = editor.diagnostics("a.rs", 3).into_iter();
    let shown: Vec<_> = shown
        .map(|it| json!([it["severity"], it["code"], it["message"]]))
        .collect();
    let expected = json!([
        [1, "no_unwrap", "no unwrap\nhelp: Say why it cannot fail."],
        [2, "empty", "ask it"],
        [2, "unit", "`unit` rewrites this code."],
    ]);
    assert_eq!(json!(shown), expected);

    // An item that is being typed hides only its own.
    editor.set("a.rs", "fn f() { 3 * 1; }\nfn g() { let = 4 * 1 }\n");
    assert_eq!(editor.underlined("a.rs", 1), ["3 * 1"]);
}

#[test]
fn a_quick_fix_makes_one_change_and_fix_all_the_rest() {
    let mut editor = editing(TEAM, CODE);
    let empty = CODE.replace("len() == 0", "is_empty()");
    let expected = [["Rewrite as `v.is_empty()` (empty)", &empty]];
    assert_eq!(fixes(&mut editor, "a.rs", "v.l|en", "quickfix"), expected);
    assert!(editor.actions("a.rs", "a.un|wrap", "quickfix").is_empty());

    for kind in ["source", "source.fixAll"] {
        let expected = [[
            "Apply all rewrites to this file",
            &empty.replace(" * 1", ""),
        ]];
        assert_eq!(fixes(&mut editor, "a.rs", "|fn", kind), expected);
    }
    assert!(editor.actions("a.rs", "v.l|en", "refactor").is_empty());
    assert_eq!(
        editor
            .ask("codeAction", "a.rs", "v.l|en")
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn an_edit_names_its_version_if_the_client_can_check_that() {
    let capabilities = json!({"workspace": {"workspaceEdit": {"documentChanges": true}}});
    let mut editor = Editor::start(project(TEAM), |_| ()).initialized(capabilities);
    editor.set("a.rs", "");
    editor.set("a.rs", CODE);
    let edit = &editor.actions("a.rs", "|2", "quickfix")[0]["edit"]["documentChanges"][0];
    assert_eq!(
        edit["textDocument"],
        json!({"uri": editor.uri("a.rs"), "version": 2})
    );
    assert_eq!(edit["edits"][0]["newText"], "2");
}

#[test]
fn imports_follow_the_fix_that_is_chosen() {
    let strategy =
        "using `use old::get; use new::fetch;`\nlet main = rule `get($x)` -> `fetch($x)`";
    let mut editor = editing(strategy, "use old::get;\n\nfn f() { get(1); get(2); }\n");
    assert_eq!(editor.underlined("a.rs", 2), ["get(1)", "get(2)"]);

    let both = "use new::fetch;\n\nfn f() { fetch(1); fetch(2); }\n";
    assert_eq!(
        fixes(&mut editor, "a.rs", "|use", "source.fixAll")[0][1],
        both
    );
    let one = "use new::fetch;\nuse old::get;\n\nfn f() { get(1); fetch(2); }\n";
    assert_eq!(fixes(&mut editor, "a.rs", "get(|2", "quickfix")[0][1], one);
    editor.set("a.rs", one);
    assert_eq!(fixes(&mut editor, "a.rs", "get(|1", "quickfix")[0][1], both);
}

#[test]
fn a_fix_brings_the_import_that_a_strategy_ensures() {
    let strategy =
        "let main = changed (everywhere (rule `a($x)` -> `mem::take($x)`)) ; ensure_use `std::mem`";
    let mut editor = editing(strategy, "fn f() { a(1); a(2); }\n");
    assert_eq!(editor.underlined("a.rs", 2), ["a(1)", "a(2)"]);
    let fixed = &fixes(&mut editor, "a.rs", "a(|2", "quickfix")[0][1];
    assert_eq!(fixed, "use std::mem;\n\nfn f() { a(1); mem::take(2); }\n");
}

#[test]
fn a_renaming_is_offered_only_if_it_stays_within_the_file() {
    let strategy = "using `use crate::util::parse;`\nlet main = rule name`parse` -> name`read`";
    let util = "pub fn parse() {}\nfn f() { parse(); }\n";
    let sandbox = project(strategy)
        .with("lib.rs", "mod util;\n")
        .with("util.rs", util);
    let mut editor = Editor::new(sandbox);
    editor.set("util.rs", util);
    let whole = [[
        "Apply `main` throughout this file",
        &util.replace("parse", "read"),
    ]];
    assert_eq!(fixes(&mut editor, "util.rs", "{ |parse", "quickfix"), whole);

    // The other use is not even saved.
    editor.set("lib.rs", "mod util;\nfn g() { util::parse(); }\n");
    for (name, count) in [("util.rs", 2), ("lib.rs", 1)] {
        let needs_others = |it: &Value| message_of(it).contains("other files must change too");
        editor.diagnostics_when(name, |all| {
            all.len() == count && all.iter().all(needs_others)
        });
        assert_eq!(editor.ask("codeAction", name, "|parse()"), json!([]));
    }
}

#[test]
fn a_change_for_all_files_or_none_is_not_offered_for_one() {
    let strategy =
        "let main = not (any_file (oncetd (match `stop()`))) ; everywhere (rule x * 1 -> x)";
    let mut editor = editing(strategy, CODE);
    assert_eq!(editor.actions("a.rs", "|2", "quickfix").len(), 1);

    let saved = |editor: &mut Editor, text| {
        editor.sandbox.write("b.rs", text);
        editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    };
    saved(&mut editor, "fn g() { stop(); }");
    editor.diagnostics("a.rs", 0);
    saved(&mut editor, "fn g() {}");
    assert!(message_of(&editor.diagnostics("a.rs", 1)[0]).contains("run `rewrite --write`"));
    assert_eq!(editor.ask("codeAction", "a.rs", "|2"), json!([]));
}

#[test]
fn what_the_package_declares_follows_its_unsaved_files() {
    let sandbox = project("let main = rule x * 1 -> x ; not (defines \"stop\")")
        .with("Cargo.toml", "[package]\nname = \"a\"")
        .with("src/lib.rs", "fn stop() {}");
    let mut editor = Editor::new(sandbox);
    editor.set("src/a.rs", CODE);
    editor.diagnostics("src/a.rs", 0);
    editor.set("src/lib.rs", "");
    editor.diagnostics("src/a.rs", 1);
}

#[test]
fn fix_all_applies_the_runs_in_order_to_the_files_that_they_take() {
    let config = "[[run]]\nstrategy = 'team.elv'\n[[run]]\nstrategy = 'b.elv'\nglob = ['src/**']";
    let sandbox = project(TEAM).with("rewrite.toml", config);
    let mut editor = Editor::new(sandbox.with("b.elv", "let main = rule `g($_, 2)` -> `h()`"));
    for (name, call) in [("src/a.rs", "h()"), ("a.rs", "g(v.is_empty(), 2)")] {
        editor.set(name, CODE);
        let fixed = &fixes(&mut editor, name, "|fn", "source.fixAll")[0][1];
        assert_eq!(*fixed, CODE.replace("g(v.len() == 0, 2 * 1)", call));
    }
}

#[test]
fn a_changed_strategy_or_list_is_read_again_unasked() {
    let mut editor = editing(TEAM, CODE);
    editor.diagnostics("a.rs", 3);
    editor
        .sandbox
        .write("team.elv", "let main = rule x * 1 -> x");
    assert_eq!(editor.underlined("a.rs", 1), ["2 * 1"]);
    editor.set("team.elv", TEAM);
    editor.diagnostics("a.rs", 3);

    editor
        .sandbox
        .write("rewrite.toml", "[[run]]\nstrategy = 'team.elv'\nglobs = []");
    let error = &editor.diagnostics("a.rs", 1)[0];
    assert!(
        message_of(error).contains("rewrite.toml are off: unknown key `globs`"),
        "{error}"
    );
    let cause = &error["relatedInformation"][0]["location"];
    assert_eq!(
        (&cause["uri"], &cause["range"]["start"]["line"]),
        (&json!(editor.uri("rewrite.toml")), &json!(2))
    );

    std::fs::remove_file(editor.sandbox.path("rewrite.toml")).unwrap();
    editor.diagnostics("a.rs", 0);
    editor
        .sandbox
        .write("rewrite.toml", "[[run]]\nstrategy = 'team.elv'");
    editor.diagnostics("a.rs", 3);
}

#[test]
fn the_list_itself_is_checked() {
    let mut editor = Editor::new(project(TEAM));
    editor.set("rewrite.toml", "[[run]] # é\nstrategy = 'gone.elv'");
    assert_eq!(editor.underlined("rewrite.toml", 1), ["'gone.elv'"]);
    editor.sandbox.write("gone.elv", TEAM);
    editor.diagnostics("rewrite.toml", 0);
}

#[test]
fn an_endless_strategy_is_stopped_and_holds_nothing_up() {
    let mut editor = editing("let main = innermost (rule a * b -> b * a)", CODE);
    assert!(message_of(&editor.diagnostics("a.rs", 1)[0]).contains("limit"));

    // On so much text it would take long to reach a limit.
    let doubled = "let slow = test slow ; test slow\n".repeat(40);
    editor.set(
        "team.elv",
        &format!("let slow = pure\n{doubled}let main = rule a * b -> a ; slow"),
    );
    editor.set("a.rs", &(CODE.to_owned() + &"\n".repeat(4 << 20)));
    let [cancelled, outdated] =
        [(); 2].map(|()| editor.send("textDocument/codeAction", editor.at("a.rs", "|2")));
    editor.notify("$/cancelRequest", json!({"id": cancelled}));
    assert_eq!(editor.response(cancelled)["error"]["code"], -32800);
    assert!(editor.ask("hover", "team.elv", "|main").is_object());

    editor.set("a.rs", "");
    assert_eq!(editor.response(outdated)["error"]["code"], -32801);
    editor.diagnostics("a.rs", 0);
}

#[test]
fn no_program_is_started_for_a_project() {
    let strategy = "let typed = rule `$v.len() == 0` -> `$v.is_empty()` where $v : `Vec<$_>`\n\
                    let main = typed <+ rule x * 1 -> x\n\
                    example typed: `vec![1].len() == 0` => `vec![1].is_empty()`";
    let sandbox = project(strategy).with("Cargo.toml", "[package]\nname = \"a\"");
    let trace = sandbox.path("started");
    for program in ["rust-analyzer", "cargo", "rustc", "rustfmt", "sh"] {
        let path = sandbox.path("bin").join(program);
        sandbox.write(&path, format!("#!/bin/sh\necho $0 >> {}", trace.display()));
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
    }
    let programs = sandbox.path("bin");
    let with_traps = |command: &mut std::process::Command| {
        command
            .env("PATH", &programs)
            .env_remove("REWRITE_ANALYZER");
    };

    let mut editor = Editor::start(sandbox, with_traps).initialized(json!({}));
    editor.set("team.elv", strategy);
    assert!(
        message_of(&editor.diagnostics("team.elv", 1)[0]).contains("only `rewrite test` runs it")
    );
    editor.set("src/lib.rs", CODE);
    assert!(message_of(&editor.diagnostics("src/lib.rs", 2)[1]).contains("need types"));
    let fixed = &fixes(&mut editor, "src/lib.rs", "|fn", "source.fixAll")[0][1];
    assert_eq!(*fixed, CODE.replace(" * 1", ""));
    assert!(!trace.exists());

    // The command line does start one.
    let mut command = editor.sandbox.command(crate::support::PROGRAM);
    with_traps(command.args(["test", "team.elv"]));
    command.output().unwrap();
    assert!(trace.exists());
}

#[test]
fn each_language_has_its_fixes() {
    for (language, name, code) in [
        ("go", "a.go", "package p\n\nvar a = len(b)\n"),
        ("python", "a.py", "a = len(b)\n"),
    ] {
        let strategy = format!("lang {language}\nlet main = rule `len($x)` -> `size($x)`");
        let mut editor = Editor::new(project(&strategy));
        editor.set(name, code);
        assert_eq!(editor.underlined(name, 1), ["len(b)"]);
        let [[_, fixed]] = &fixes(&mut editor, name, "l|en", "quickfix")[..] else {
            panic!("{language} has one fix");
        };
        assert_eq!(*fixed, code.replace("len", "size"));
    }
}
