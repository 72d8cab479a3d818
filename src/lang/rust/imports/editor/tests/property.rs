//! Random edits of random imports, with rustfmt as the judge.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::fixture::{Found, applied, leaves_in, scope_of};
use super::generate::{Batch, Case, Change, case, edits};
use crate::lang::rust::imports::header::Header;
use crate::lang::rust::imports::style::ImportStyle;
use crate::lang::rust::lexer::{Lexeme, Lexer};
use crate::lang::rust::manifest::Edition;
use crate::lang::{Import, ImportEdit};
use crate::term::Span;

/// Parts the sources that one run of rustfmt formats.
const DIVIDER: &str = "\nstruct Divider;\n\n";

/// The imports that the edits ask for, each with its header.
fn wanted(leaves: &[Found], edits: &[ImportEdit]) -> Vec<(Import, Header)> {
    let mut slots: Vec<_> = leaves
        .iter()
        .map(|it| Some((it.import.clone(), it.header.clone())))
        .collect();
    let index = |at| leaves.iter().position(|leaf| leaf.at == at).unwrap();
    for edit in edits.iter().cloned() {
        match edit {
            ImportEdit::Remove(old) => slots[index(old)] = None,
            ImportEdit::Replace { old, new } => {
                slots[index(old)] = Some((new, leaves[index(old)].header.clone()))
            }
            ImportEdit::Add { new, .. } => slots.push(Some((new, Header::default()))),
            ImportEdit::AddLike { statement, new } => {
                let model = leaves
                    .iter()
                    .find(|leaf| leaf.at.statement == statement)
                    .unwrap();
                slots.push(Some((new, model.header.conditions())));
            }
        }
    }
    slots.into_iter().flatten().collect()
}

fn comments(source: &str) -> Vec<&str> {
    let tokens = Lexer::new(source.as_bytes(), Span::new(0, source.len()));
    let comments = tokens.filter(|token| token.lexeme == Lexeme::Comment);
    let mut texts: Vec<_> = comments
        .map(|token| source[token.span().range()].trim_start_matches('/'))
        .collect();
    texts.sort_unstable();
    texts
}

/// Edits a source, and checks the leaves and the comments of the result.
fn edited(source: &str, changes: &[Change], style: ImportStyle) -> String {
    let leaves = leaves_in(source, scope_of(source));
    let edits = edits(changes, &leaves, scope_of(source));
    let result = applied(source, &edits, style);
    let story = format!("\n{source}\n{edits:?}\n{result}");

    let wanted = wanted(&leaves, &edits);
    let found = leaves_in(&result, scope_of(&result));
    for (import, header) in &wanted {
        let provides = |leaf: &Found| leaf.import == *import && leaf.header.covers(header);
        assert!(found.iter().any(provides), "{import:?} is missing{story}");
    }
    for leaf in &found {
        let is_leaf = |(import, header): &(Import, Header)| {
            leaf.import == *import && leaf.header.is_like(header)
        };
        assert!(
            wanted.iter().any(is_leaf),
            "{:?} is unwanted{story}",
            leaf.import
        );
    }

    assert!(
        duplicates(&found) <= duplicates(&leaves),
        "a duplicate is new{story}"
    );
    assert_eq!(comments(source), comments(&result), "{story}");
    result
}

fn duplicates(leaves: &[Found]) -> usize {
    let keys = leaves
        .iter()
        .map(|it| (&it.import, &it.header.attributes, &it.header.visibility));
    leaves.len() - keys.collect::<BTreeSet<_>>().len()
}

fn formatted(sources: &[String], settings: &str) -> Vec<String> {
    let mut rustfmt = Command::new("rustfmt")
        .args(["--edition", "2021", "--config", settings])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let input = sources.join(DIVIDER);
    rustfmt
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();

    let output = rustfmt.wait_with_output().unwrap();
    assert!(output.status.success(), "rustfmt refuses\n{input}");
    let output = String::from_utf8(output.stdout).unwrap();
    output.split(DIVIDER).map(str::to_owned).collect()
}

fn formatted_imports_stay_formatted(style: ImportStyle, settings: &str) {
    if Command::new("rustfmt").arg("--version").output().is_err() {
        eprintln!("skipped: rustfmt is not installed");
        return;
    }

    // A failure names its own case, so there is no need to shrink the batch.
    let batches = vec(case(), 400).prop_map(Batch).no_shrink();
    testkit::seeded::check(1, batches, |Batch(cases)| {
        let sources: Vec<_> = cases.iter().map(|case| case.source.clone()).collect();
        // Dropping braces can change the order, which rustfmt only sees in a second run.
        let sources = formatted(&formatted(&sources, settings), settings);
        let edit = |(source, case): (&String, &Case)| edited(source, &case.changes, style);
        let results: Vec<_> = sources.iter().zip(&cases).map(edit).collect();

        let expected = formatted(&results, settings);
        for ((source, result), expected) in sources.iter().zip(&results).zip(&expected) {
            prop_assert!(
                result == expected,
                "\n{source}\nbecame\n{result}\nand not\n{expected}"
            );
        }
        Ok(())
    });
}

#[test]
fn in_the_style_of_2021() {
    let style = ImportStyle {
        edition: Edition::E2021,
        ..ImportStyle::default()
    };
    formatted_imports_stay_formatted(style, "style_edition=2021");
}

#[test]
fn in_the_style_of_2024() {
    let style = ImportStyle {
        edition: Edition::E2024,
        ..ImportStyle::default()
    };
    formatted_imports_stay_formatted(style, "style_edition=2024");
}

#[test]
fn with_tabs_and_wide_lines() {
    let style = ImportStyle {
        edition: Edition::E2024,
        max_width: 120,
        hard_tabs: true,
        tab_spaces: 8,
        reorder_imports: true,
    };
    let settings = "style_edition=2024,max_width=120,hard_tabs=true,tab_spaces=8";
    formatted_imports_stay_formatted(style, settings);
}

#[test]
fn no_text_makes_the_editor_panic() {
    let pieces = "use a::b;|use a::{b, /* c */ d::{e}};|use|{|}|(|;|#[a]|#![a]|#!|#|pub|\
        /// d\n|// c\n|/* c */|/*|\"|\n|\r\n| |\u{feff}|é";
    let pieces: Vec<_> = pieces.split('|').collect();

    testkit::seeded::check(
        2000,
        (vec(select(pieces), 0..9), case()),
        |(pieces, case)| {
            let source = pieces.concat();
            let scope = Span::new(0, source.len());
            let edits = edits(&case.changes, &leaves_in(&source, scope), scope);
            applied(&source, &edits, ImportStyle::default());
            Ok(())
        },
    );
}
