//! The printer's indentation, as judged by rustfmt.

use std::collections::BTreeMap;
use std::process::Command;

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use testkit::seeded::check;

use crate::support::output_of;

/// Rules that delete, insert and rebuild. Each leaves code that rustfmt breaks where we do.
const RULES: &[&str] = &[
    "rule `old();` -> ``",
    "rule `OLD_ARGUMENT` -> ``",
    "rule arm`Old => $_` -> ``",
    "rule `fn gone() { $... }` -> ``",
    "rule `two();` -> `first();\nsecond();`",
    "rule `guarded();` -> `if live {\n    // Why.\n    go();\n}`",
    "rule stmt`if true { $b... }` -> `$b...`",
    "rule `mod open { $i... }` -> `$i...`",
    "rule `fn f() { $b... }` -> `fn f() {\n    start();\n    $b...\n}`",
    "rule `fn g() { $a; $b... }` -> `fn g() { $a; $b... finish(); }`",
    "rule `loop { $a; $b... }` -> `loop { if on { $a; $b... } }`",
    "rule `while w { $a... pivot(); $b... }` -> `while w { $b... pivot(); $a... }`",
    "rule `if !$c { $a... } else { $b... }` -> `if $c { $b... } else { $a... }`",
    "rule `run(|| { $b... });` -> `for _ in r { $b... }`",
    "rule `lock(); $m... unlock();` -> `{\n    let _g = lock();\n    $m...\n}`",
    "rule `send($a...)` -> `send($a..., one_more_argument_of_some_length)`",
    "rule `$x.old_link()` -> `$x.new_link().other_link()`",
    "rule `short` -> `if on {\n    go();\n    1\n} else {\n    2\n}`",
    "is mod_item ; ensure_use `std::mem`",
];

const LONG: &str = "an_argument_that_is_long_enough_to_need_a_line_of_its_own_in_any_list";

fn statements() -> impl Strategy<Value = String> {
    let simple = select(vec![
        "a();".to_owned(),
        "old();".to_owned(),
        // rustfmt would align a comment on the next line with this one.
        "old(); // Trailing.\nd();".to_owned(),
        "// Leading.\nb();".to_owned(),
        "\nc();".to_owned(),
        "two();".to_owned(),
        "guarded();".to_owned(),
        "pivot();".to_owned(),
        "#[cfg(x)]\nold();".to_owned(),
        "let v = unsafe { short };".to_owned(),
        format!("send(OLD_ARGUMENT, {LONG}, k, OLD_ARGUMENT);"),
        format!("{LONG}.first_link().old_link().last_link();"),
    ]);
    let block = |statement: BoxedStrategy<String>| {
        prop::collection::vec(statement, 1..4).prop_map(|lines| lines.join("\n") + "\n")
    };

    let statement = simple.prop_recursive(3, 16, 3, move |inner| {
        let forms = select(vec![
            "if true {\nA}",
            "if c {\nA}",
            "if !c {\nA} else {\nB}",
            "loop {\nk();\nA}",
            "while w {\nApivot();\nB}",
            "run(|| {\nk();\nA});",
            "lock();\nAunlock();",
            "match m {\nOld => {\nA}\nNew => {\nk();\nB}\nOld => 0,\n}",
            "fn f() {\nA}",
        ]);
        (forms, block(inner.clone()), block(inner)).prop_map(|(form, a, b)| filled(form, &a, &b))
    });
    block(statement.boxed())
}

fn items() -> impl Strategy<Value = String> {
    let forms = select(vec![
        "fn f() {\nA}",
        "fn g() {\nk();\nA}",
        "/// Doc.\nfn gone() {\nA}",
        "impl S {\nfn gone() {\nA}\n\n/// Doc.\npub fn f() {\nB}\n}",
    ]);
    let function =
        (forms, statements(), statements()).prop_map(|(form, a, b)| filled(form, &a, &b));

    let item = function.prop_recursive(2, 6, 2, |inner| {
        let forms = select(vec![
            "mod open {\nA\n\nB\n}",
            "mod m {\nuse std::io;\n\nA\nB\n}",
            "mod n {\nA\n}",
        ]);
        (forms, inner.clone(), inner).prop_map(|(form, a, b)| filled(form, &a, &b))
    });
    prop::collection::vec(item, 1..4).prop_map(|items| items.join("\n\n") + "\n")
}

fn filled(form: &str, a: &str, b: &str) -> String {
    let mut text = String::new();
    for letter in form.chars() {
        match letter {
            'A' => text += a,
            'B' => text += b,
            _ => text.push(letter),
        }
    }
    text
}

/// Some of the rules, in one pass or in a pass each.
fn strategy() -> impl Strategy<Value = String> {
    let rules = subsequence(RULES, 4..RULES.len()).prop_shuffle();
    let joiner = select(vec![") <+ (", ")) ; everywhere (("]);
    (rules, joiner).prop_map(|(rules, joiner)| format!("everywhere (({}))", rules.join(joiner)))
}

fn rustfmt(text: &str, settings: &str) -> String {
    let mut command = Command::new("rustfmt");
    command.args(["--edition=2021", "--config", settings]);
    output_of(&mut command, text.as_bytes()).exits(0).stdout
}

/// Each line that is not blank, by how many visible characters come before it.
fn lines_by_offset(text: &str) -> BTreeMap<usize, &str> {
    let mut lines = BTreeMap::new();
    let mut offset = 0;
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        lines.insert(offset, line);
        offset += line
            .chars()
            .filter(|&letter| !letter.is_whitespace() && letter != ',')
            .count();
    }
    lines
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

fn check_lines(ours: &str, formatted: &str) -> Result<(), String> {
    if let Some(line) = ours.lines().find(|line| line.trim_end() != *line) {
        return Err(format!("{line:?} ends in a space"));
    }

    let theirs = lines_by_offset(formatted);
    for (offset, line) in lines_by_offset(ours) {
        let (&start, their_line) = theirs.range(..=offset).next_back().expect("a first line");
        // rustfmt closes an empty block on the line that opens it, which has the same indentation.
        let is_comparable = start == offset || line.trim_start().starts_with('}');
        if !is_comparable || indentation(line) != indentation(their_line) {
            return Err(format!("we have {line:?} and rustfmt has {their_line:?}"));
        }
    }
    Ok(())
}

#[test]
fn every_line_is_indented_as_rustfmt_would_and_ends_in_no_space() {
    if Command::new("rustfmt").arg("--version").output().is_err() {
        eprintln!("skipped: rustfmt is not installed");
        return;
    }

    // Lines stay broken however deep they end up, so that only the indentation is at stake.
    let widths = "max_width=400,fn_call_width=60,chain_width=60,single_line_if_else_max_width=0";
    let habits = select(vec![
        "tab_spaces=4",
        "tab_spaces=2",
        "hard_tabs=true",
        "newline_style=Windows",
    ]);
    check(
        60,
        (items(), strategy(), habits),
        |(source, strategy, habit)| {
            let settings = format!("{widths},{habit}");
            let source = rustfmt(&source, &settings);
            let compiled = rewrite::Strategy::compile(&strategy).expect("the strategy is accepted");
            let rewritten = compiled.apply(&source).expect("the strategy ends");

            let ours = rewritten.text();
            let refusal = rewritten
                .warnings()
                .iter()
                .find(|warning| warning.message().contains("left alone"));
            prop_assert!(refusal.is_none(), "{}\n{source}", refusal.unwrap());
            if let Err(difference) = check_lines(ours, &rustfmt(ours, &settings)) {
                prop_assert!(false, "{difference}\n{source}\nbecame\n{ours}");
            }
            Ok(())
        },
    );
}
