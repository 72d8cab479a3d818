//! Examples of what the editor does where rustfmt would accept several results.

use super::fixture::{applied, import, leaves_in, scope_of};
use crate::lang::ImportEdit;
use crate::lang::rust::imports::editor::batch::edit;
use crate::lang::rust::imports::style::ImportStyle;

/// Reads `-old`, `+new`, `old > new` and `new like old`, parted by commas.
fn edits(source: &str, script: &str) -> Vec<ImportEdit> {
    let scope = scope_of(source);
    let leaves = leaves_in(source, scope);
    let at = |old: &str| {
        leaves
            .iter()
            .find(|leaf| leaf.import == import(old))
            .expect(old)
            .at
    };

    let edit = |line: &str| {
        if let Some(old) = line.strip_prefix('-') {
            ImportEdit::Remove(at(old))
        } else if let Some((old, new)) = line.split_once(" > ") {
            ImportEdit::Replace {
                old: at(old),
                new: import(new),
            }
        } else if let Some((new, old)) = line.split_once(" like ") {
            ImportEdit::AddLike {
                statement: at(old).statement,
                new: import(new),
            }
        } else {
            ImportEdit::Add {
                scope,
                new: import(&line[1..]),
            }
        }
    };
    script.split(", ").map(edit).collect()
}

/// The file has examples in the form `=== title`, source, `--- edits`, result.
#[test]
fn examples() {
    let mut failures = String::new();
    for example in include_str!("examples.txt").split("=== ").skip(1) {
        let (title, rest) = example.split_once('\n').unwrap();
        let (source, rest) = rest.split_once("--- ").unwrap();
        let (script, expected) = rest.split_once('\n').unwrap();

        for newline in ["\n", "\r\n"] {
            let source = source.replace('\n', newline);
            let result = applied(&source, &edits(&source, script), ImportStyle::default());
            if result != expected.replace('\n', newline) {
                failures += &format!("=== {title} ({newline:?})\n{result}");
            }
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn the_edges_of_a_file_are_kept() {
    let cases = [
        ("", "+a::B", "use a::B;\n"),
        (
            "\u{feff}fn f() {}",
            "+a::B",
            "\u{feff}use a::B;\n\nfn f() {}",
        ),
        (
            "\u{feff}use a::B;\n\nfn f() {}",
            "-a::B",
            "\u{feff}fn f() {}",
        ),
        ("\u{feff}use b::B;", "+a::B", "\u{feff}use a::B;\nuse b::B;"),
        ("use a::B; // c", "+b::B", "use a::B; // c\nuse b::B;"),
        ("// c", "+b::B", "// c\n\nuse b::B;\n"),
    ];
    for (source, script, expected) in cases {
        let result = applied(source, &edits(source, script), ImportStyle::default());
        assert_eq!(result, expected);
    }
}

#[test]
fn a_replacement_is_no_larger_than_the_change() {
    let source = "use a::B;\nuse rand::distributions::{A, B};\n";
    let script = "rand::distributions::A > rand::distr::A, rand::distributions::B > rand::distr::B";

    let replacements = edit(
        source.as_bytes(),
        &edits(source, script),
        ImportStyle::default(),
    );
    assert_eq!(replacements.len(), 1);
    assert_eq!(&source[replacements[0].span.range()], "distributions");
    assert_eq!(replacements[0].text, b"distr");
}
