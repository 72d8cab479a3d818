//! From source to a value and back, for the whole grammar.

use std::path::Path;

use rayon::prelude::*;

use crate::lang;
use crate::source::{self, Document};
use crate::term::{Arena, Node, Origin, ParseOnDemand, Placement, Term, with_stack};

/// Every node as if a traversal had rebuilt it, so that the printer must put each together from its parts.
fn edited<'a>(document: &Document<'a>, term: Term<'a>) -> Term<'a> {
    let term = document.parsed(term);
    let children: Vec<_> = with_stack(|| {
        term.children
            .iter()
            .map(|child| edited(document, child))
            .collect()
    });
    if children.is_empty() {
        term
    } else {
        document.arena.edited(term, &children)
    }
}

/// The bare value, as a rule in core syntax would build it. It has no source to copy.
fn built<'a>(document: &Document<'a>, term: Term<'a>) -> Term<'a> {
    let term = document.parsed(term);
    let children: Vec<_> = with_stack(|| {
        term.children
            .iter()
            .map(|child| built(document, child))
            .collect()
    });
    let (origin, placement) = (
        Origin::Built {
            layout: None,
            counterpart: None,
        },
        Placement {
            anchor: None,
            ..term.placement
        },
    );
    document.arena.node(Node {
        children: document.arena.terms(&children),
        origin,
        placement,
        ..*term
    })
}

fn check_file(path: &Path) -> Result<(), String> {
    let (text, arena) = (std::fs::read(path).unwrap(), Arena::default());
    let document = Document::new(lang::DEFAULT, &text, &arena);
    let place = |what: &str, offset| {
        format!(
            "{}:{}: {what}",
            path.display(),
            document.lines.line_of(offset) + 1
        )
    };
    let file = document.split_into_items();
    let copy = source::write(&document, file, edited(&document, file), Vec::new())
        .map_err(|wrong| place("is not copied", wrong[0].start()))?;
    if let Some(&(_, offset)) = document.take_broken().first() {
        return Err(place("does not parse", offset));
    } else if copy.text != text {
        return Err(place(
            "is not copied byte for byte",
            copy.edits[0].old.start(),
        ));
    }
    let respelled = source::write(
        &document,
        file,
        built(&document, file),
        vec![document.span()],
    );
    respelled
        .map(drop)
        .map_err(|wrong| place("does not read back from its value alone", wrong[0].start()))
}

fn check_folder(folder: &Path) {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = entries
        .filter(|path| path.extension().is_some_and(|extension| extension == "rs"))
        .collect();
    let failures: Vec<_> = files
        .par_iter()
        .filter_map(|file| check_file(file).err())
        .collect();
    assert!(
        !files.is_empty() && failures.is_empty(),
        "{} of {} files:\n{}",
        failures.len(),
        files.len(),
        failures.join("\n")
    );
    println!("{} files", files.len());
}

#[test]
fn the_fixtures_print_back() {
    check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures"));
}

#[test]
#[ignore = "needs a folder of source files in REWRITE_CORPUS"]
fn a_corpus_prints_back() {
    check_folder(Path::new(
        &std::env::var_os("REWRITE_CORPUS").expect("REWRITE_CORPUS is set"),
    ));
}
